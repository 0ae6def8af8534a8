"""Decides a file's identity: whether the library has it already, and which version it is.

`known_files` answers the first question before a file is parsed, from its path and its hash.
`version_id` answers the second afterwards, with the comparisons of `same_document`.
"""
