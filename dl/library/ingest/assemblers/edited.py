"""A document that has been edited is read from its edited copy, in place of its own files."""

from dl.library.ingest.input_document import EditedCopy, InputDocument
from dl.library.ingest.input_files import InputFiles
from dl.model.errors import DocumentError
from dl.structure.source.files import Files
from dl.structure.source.read import Source, read_source
from dl.structure.text.fragment import parse_fragment

_PROLOG = 65_536


def assemble(job: InputDocument, edited: EditedCopy, files: InputFiles) -> Source:
    copy = files.stored(edited.copy)
    return Source(parse_fragment(copy), copy, _doctype(job, files), list(edited.warnings))


def _doctype(job: InputDocument, files: Files) -> str:
    """The copy has none, and a mapping may know its documents by theirs."""
    if b"<!DOCTYPE" not in (files.read(job.path) or b"")[:_PROLOG].replace(b"\0", b""):
        return ""
    try:
        return read_source(job.path, files).doctype
    except DocumentError:
        return ""  # such as hOCR, which need not be XML
