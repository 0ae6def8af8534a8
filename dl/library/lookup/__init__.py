"""Resolves a citation: citation, then work, version, units and bytes.

Start at `resolve`. It runs `find_work` and `find_version`, converts the citation's numbers to the
version's in `numbering`, finds the units in `places`, and returns a `selection`. `passage` and
`fragments` then read its content.
"""
