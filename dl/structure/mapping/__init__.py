"""Mappings: TOML files that say which elements of a DTD are units, and what roles they play.

Start at `rules.Mapping`. `format` lists and checks the keys, and `loading` reads the files.
"""
