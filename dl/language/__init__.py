"""What is known of languages and words, with no database.

Start at `words`, which says what a word is, and `folding`, which says when two spellings are the
same word. `query` parses searches, `lemmas` and `greek` analyse and convert words, and the
`*_files` modules read imported lists.
"""
