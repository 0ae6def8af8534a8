"""Reading an XML file as it was shipped, with its entities and includes. USFM is read as USX.

Start at `read.read_source`. `offsets` says where each element lies in the bytes and in the text,
and `xpath.Tree` evaluates a mapping's patterns.
"""
