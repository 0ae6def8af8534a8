"""Reads an edited document from its edited copy, in place of its original files."""

from dl.library.ingest.input_document import EditedCopy, InputDocument
from dl.library.ingest.input_files import InputFiles
from dl.model.errors import DocumentError
from dl.structure.source.files import Files
from dl.structure.source.read import Source, read_source
from dl.structure.text.fragment import parse_fragment

_PROLOG_BYTES = 65_536


def assemble(document: InputDocument, edited: EditedCopy, files: InputFiles) -> Source:
    copy = files.stored(edited.copy)
    return Source(parse_fragment(copy), copy, _doctype(document, files), list(edited.warnings))


def _doctype(document: InputDocument, files: Files) -> str:
    """The original's DOCTYPE, which the copy lacks and a mapping may be recognised by."""
    if b"<!DOCTYPE" not in (files.read(document.path) or b"")[:_PROLOG_BYTES].replace(b"\0", b""):
        return ""
    try:
        return read_source(document.path, files).doctype
    except DocumentError:
        return ""  # such as hOCR, which need not be XML
