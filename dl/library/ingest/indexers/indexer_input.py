"""What an indexer is given."""

from typing import NamedTuple

from dl.library.ingest.input_document import InputDocument
from dl.library.ingest.reading_texts import ReadingTexts
from dl.structure.source.files import Files
from dl.structure.units.document import Document
from dl.structure.units.parts import IndexedPart


class IndexerInput(NamedTuple):
    """A parsed document, with the files that it came from and the parts found in it."""

    job: InputDocument
    files: Files
    document: Document
    texts: ReadingTexts
    parts: list[IndexedPart]
    language: str
    date: str
    """When the text was written or printed, as its header says."""
