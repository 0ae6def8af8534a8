"""Decides what a file is to the library: a text that it has already, or a new one; and its ids.

A file *claims* ids, by its URN or its title. It is *given* ids once, and keeps them when its claims
change. In the order of the work:

- `known_files` recognises an unchanged file before it is parsed.
- `claims` reads what an analysed file claims, and takes its fingerprint with `sketch`.
- `predecessors` pairs changed and new files with the stored documents that they continue, by the
  comparisons of `same_document`.
- `identify` gives the ids, by `work_id` and `version_id`. `editions` knows what a file can join.
- `forwarding` notes what became of every id that goes out of use.
"""
