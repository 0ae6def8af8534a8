"""Converts between the numbers by which a work is cited and the labels that a version has.

Start at `work_numbering`, which answers a line of the original from a translation's `anchors`.
`renumber` does the same through a table, as for Hebrew and English verses. The relations that they
use are found by `dl.library.alignment` when a version is added.
"""
