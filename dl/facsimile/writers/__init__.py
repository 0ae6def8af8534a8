"""Writes sheets as page files, for programs such as eScriptorium, Transkribus and OCR-D.

`alto` and `pagexml` each write one sheet, `mets` lists the files, and `record` holds the title and
credits that every export carries.
"""
