"""Assemblers make one XML document of several files, or of a file that must be rewritten.

`pages` handles ALTO, PAGE and hOCR; `coupled`, a transcription with its image mapping files;
`distributed`, overlapping hierarchies; and `edited`, a document that an editor has changed.
"""

from typing import Protocol

from dl.library.ingest.assemblers import coupled, distributed, edited, pages
from dl.library.ingest.input_document import InputDocument
from dl.library.ingest.input_files import InputFiles
from dl.structure.source.files import Files
from dl.structure.source.read import Source, read_source


class Assembler(Protocol):
    """What each assembler's module provides. `NAME` is stored with its documents."""

    NAME: str

    def gather(self, documents: list[InputDocument]) -> list[InputDocument]:
        """Return the documents, with those that belong together joined into one."""

    def assemble(self, document: InputDocument, files: Files) -> Source:
        """Build the XML. Every file read through `files` is stored for later reindexing."""


_ASSEMBLERS: tuple[Assembler, ...] = (pages, coupled, distributed)


def gather(documents: list[InputDocument]) -> list[InputDocument]:
    """Join the files that belong together, by each assembler in turn."""
    for assembler in _ASSEMBLERS:
        documents = assembler.gather(documents)
    return documents


def assemble(document: InputDocument, files: InputFiles) -> Source:
    """Read a document as one XML source, through its assembler if it has one."""
    if document.edited:
        return edited.assemble(document, document.edited, files)
    name = pages.NAME if pages.has_pages(document.assembler) else document.assembler
    for assembler in _ASSEMBLERS:
        if name == assembler.NAME:
            return assembler.assemble(document, files)
    return read_source(document.path, files)
