"""The use cases of a version that has folios. Start at `manuscript`.

`queries` goes from a box to text and back, `images` cuts pictures from scans, `export` writes the
text with its zones as files, and `wall` sets the folios of several versions side by side.
"""
