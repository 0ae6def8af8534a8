"""Folios: how a text is tied to images of its pages. Nothing here knows the database.

The packages, in the order of the work: `formats` turns page files (ALTO, PAGE, hOCR) into TEI.
`coupled_text` reads a document's surfaces, zones and lines. `placement` gives each line and
character its place on the image. `rtree` holds the resulting records.

Beside them, `images` decodes and scales scans, `linefinding` finds the lines on a scan,
`editing` changes an edition, and `writers` writes page files. All use `geometry` and `labels`.
"""
