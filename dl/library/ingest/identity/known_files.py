"""Recognising, before a file is parsed, that the library already has it or a document around it."""

from dataclasses import replace
from pathlib import Path

from dl.library.context import LibraryContext
from dl.library.ingest.added_archives import source_of
from dl.library.ingest.assemblers import pages
from dl.library.ingest.input_document import InputDocument
from dl.library.ingest.input_files import current_hashes
from dl.library.ingest.omitted_pages import is_omission_warning
from dl.store.documents import DocumentRecord

OWN_EDITIONS = "editions"
"""The library's folder in the paths of documents that only the library holds."""


def match_stored_documents(
    library: LibraryContext, documents: list[InputDocument]
) -> list[InputDocument]:
    """The documents to add, once each, with the settings under which they were added before.

    A file that a stored document includes stands for that whole document.
    """
    matched = (_match(library, document) for document in documents)
    return list({document.path: document for document in matched}.values())


def is_unchanged(library: LibraryContext, record: DocumentRecord, document: InputDocument) -> bool:
    """Whether the files and settings are as they were, and the stored copies are intact."""
    if (
        record.recipe != library.recipe(record.mapping)
        or record.chosen_mapping != document.mapping
        or record.members != document.members
    ):
        return False
    if any(is_omission_warning(warning) for warning in record.warnings):
        return False  # so that the page is refused again
    if record.folder != document.folder and record.warnings:
        return False  # a wider folder may hold what was missing
    sources = library.documents.sources(record.id)
    if current_hashes(document, library.blobs, sources) != sources:
        return False
    stored_files = {record.delivery, *sources.values()}
    return all(library.blobs.is_intact(name) for name in stored_files if name)


def records_sharing_pages(library: LibraryContext, document: InputDocument) -> list[DocumentRecord]:
    """The stored documents that contain any of this one's page files, oldest first."""
    if not pages.has_pages(document.assembler):
        return []
    records = []
    unchecked = set(document.members)
    while unchecked:
        page = unchecked.pop()
        for record in (library.documents.at(page), *library.documents.including(page)):
            if record:
                records.append(record)
                unchecked -= set(record.members)
    return sorted(records, key=lambda record: record.id)


def _match(library: LibraryContext, document: InputDocument) -> InputDocument:
    document = _with_stored_pages(library, document)
    includers = (r for r in library.documents.including(document.path) if r.path.is_file())
    record = library.documents.at(document.path) or next(includers, None)
    if record is None:
        return document
    folder = record.folder if document.folder.is_relative_to(record.folder) else document.folder
    base = document if document.members else InputDocument.from_record(record)
    return replace(base, folder=folder, mapping=document.mapping or record.chosen_mapping)


def _with_stored_pages(library: LibraryContext, document: InputDocument) -> InputDocument:
    """Add a manuscript's stored pages to pages named one by one, which must not replace them."""
    if document.found_in_folder:
        return document
    records = records_sharing_pages(library, document)
    if not any(record.assembler == pages.NAME for record in records):
        return document
    members = [*document.members, *(member for record in records for member in record.members)]
    return pages.with_members(replace(document, assembler=pages.NAME), members)


def is_gone(library: LibraryContext, record: DocumentRecord) -> bool:
    """Whether none of the files that a document was added from is there any longer.

    An edition that was begun in the workbench never had a file, and so has lost none.
    """
    if record.path.is_relative_to(library.folder / OWN_EDITIONS):
        return False
    paths = record.members or (record.path,)
    return all(_is_absent(source_of(library.folder, path)) for path in paths)


def _is_absent(path: Path) -> bool:
    """A file in a folder that cannot be read may well be there."""
    try:
        path.stat()
    except OSError as error:
        return isinstance(error, FileNotFoundError | NotADirectoryError)
    return False
