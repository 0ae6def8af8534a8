"""Page files and other formats that describe folios. Start at `sheets`.

`alto`, `pagexml` and `hocr` each read a format into sheets, `detect` tells which is needed, and
`tei` writes sheets as TEI. `direction` and `broken_words` settle what the formats leave open.
`xptr` reads and writes Lecolinet and Robert's mapping files.
"""
