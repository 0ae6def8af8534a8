"""Finds the citations that stand untagged in running text.

Start at `scan.detect`. It looks for numbers with a known name before them. `place_extent` decides
where each place ends, and `confidence` whether the whole is really a citation.
`back_references` reads the "ibid." and "id." that follow one.
"""
