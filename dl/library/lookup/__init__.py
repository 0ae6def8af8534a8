"""Resolves a citation: citation, then work, version, units and bytes.

Start at `resolve`, which runs `find_work`, `find_version`, `find_place` and `find_unit` in turn and
returns a `selection`. `passage` and `fragments` then read its content.
"""
