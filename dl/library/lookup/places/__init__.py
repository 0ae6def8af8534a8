"""Finds a place, such as "4, 10, 23" or "p. 54", among the units of one version.

Start at `find_place`. It hands the text of a place to `read_place`, which tries the `readings` that
the place can have. Each reading seeks its labels through `unit_search` and `find_unit`. The other
modules are one kind of reading each, and `not_found` explains a failure.
"""
