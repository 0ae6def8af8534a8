"""Indexing documents again from the library's own copies of their files."""

import logging
from collections.abc import Iterable
from dataclasses import replace

from dl.library.catalogue.records import refresh_works
from dl.library.context import LibraryContext
from dl.library.ingest.input_document import InputDocument
from dl.library.ingest.pipeline import index_documents, link_citations
from dl.library.ingest.preserve_edits import with_edits
from dl.library.ingest.report import AddReport, Progress
from dl.store.documents import DocumentRecord

_log = logging.getLogger(__name__)


def reindex(library: LibraryContext, progress: Progress | None = None) -> AddReport:
    """Rebuild the whole index from the stored originals."""
    with library.writing():
        refresh_all_works(library)
        return reindex_documents(library, library.documents.all(), progress)


def refresh_all_works(library: LibraryContext) -> None:
    """Derive every work's record again, even where no document of it is reindexed."""
    with library.database.transaction(write=True):
        refresh_works(library, [work.id for work in library.records.works()])


def reindex_documents(
    library: LibraryContext, records: Iterable[DocumentRecord], progress: Progress | None
) -> AddReport:
    """Rebuild the index of some documents. The caller holds the write lock."""
    documents = [stored_job(library, record) for record in records]
    _log.info("documents to reindex: %d", len(documents))
    report = AddReport()
    index_documents(library, documents, report, progress)
    link_citations(library)
    return report


def stored_job(library: LibraryContext, record: DocumentRecord) -> InputDocument:
    """An input that reads a document from the library's own copies, with any edits."""
    sources = library.documents.sources(record.id)
    document = replace(InputDocument.from_record(record), stored=sources)
    return with_edits(library, document, record)
