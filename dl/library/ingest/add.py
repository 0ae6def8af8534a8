"""Adding files and folders to a library."""

import logging
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from dl.library.context import LibraryContext
from dl.library.ingest.assemblers.distributed import as_one_document
from dl.library.ingest.discover import discover
from dl.library.ingest.identity.known_files import is_gone, is_unchanged, match_stored_documents
from dl.library.ingest.input_document import InputDocument
from dl.library.ingest.pipeline import index_documents, link_citations
from dl.library.ingest.preserve_edits import with_edits
from dl.library.ingest.reindex import reindex, reindex_documents, stored_job
from dl.library.ingest.remove import remove
from dl.library.ingest.report import Added, AddReport, Notice, Progress, Refused
from dl.library.ingest.store_document import commit

# Temporary: other modules still import these names from here.
__all__ = [
    "AddReport",
    "Added",
    "Notice",
    "Progress",
    "add",
    "commit",
    "reindex",
    "reindex_documents",
    "remove",
    "stored_job",
]

_log = logging.getLogger(__name__)


def add(
    library: LibraryContext,
    paths: Iterable[Path],
    mapping: str = "",
    progress: Progress | None = None,
    distributed: bool = False,
    discard_edits: bool = False,
) -> AddReport:
    """Add files and folders, skipping the documents that have not changed.

    With `distributed`, the files must be the components of one document, or they are refused.
    """
    paths = list(paths)
    with library.writing():
        if mapping:
            library.mappings.get(mapping)  # an unknown name raises before any file is read
        documents, refused = discover(paths, mapping, library.folder)
        if distributed and documents:
            documents = [as_one_document(documents)]
        report = AddReport(refused=[Refused(str(path), why) for path, why in refused.items()])
        revised: list[InputDocument] = []
        new: list[InputDocument] = []
        for document in match_stored_documents(library, documents):
            if record := library.documents.at(document.path):
                document = with_edits(library, document, record)
                if is_unchanged(library, record, document):
                    _log.debug("%s is unchanged", document.path)
                    report.unchanged.append(Added(str(document.path), record.version))
                    continue
            (revised if record else new).append(replace(document, discards_edits=discard_edits))
        to_index = revised + new
        _log.info("documents to index: %d; unchanged: %d", len(to_index), len(report.unchanged))
        missing = [
            r for p in paths for r in library.documents.under(p.resolve()) if is_gone(library, r)
        ]
        index_documents(library, to_index, report, progress, missing)
        link_citations(library)
    return report
