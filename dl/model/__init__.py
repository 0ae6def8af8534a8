"""The frozen values that every layer shares, and the errors.

Start at `spans`. `units` has the rows of a lookup table, and `parts` has works and versions.
"""
