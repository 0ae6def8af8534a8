"""Reading USFM, the backslash markup of Bible translations, as the USX that means the same.

Start at `reader.read_usfm`. `markers` sorts the markers of the specification into kinds, and
`usx_builder` keeps the tree.

The USFM committee's own parser, `usfmtc`, is not used: its time grows with the square of a
book's size, and it drops the text after a `|`, which many Indian Bibles write for a full stop.
"""
