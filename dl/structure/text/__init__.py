"""From bytes to text, in three steps: `fragment`, then `flow`, then `reading_text`.

`tokens` are what `flow` makes, and `word_boundaries` corrects the white space between them.
"""
