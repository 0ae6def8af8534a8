"""Reads how a document's text is tied to its images. Start at `coupling`.

`surfaces` finds the declared surfaces and zones, and `line_walker` the text's folios and lines.
"""
