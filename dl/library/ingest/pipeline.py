"""What adding and reindexing share: analyse documents, store them in batches, link citations."""

import logging
import time

from dl.library.cited_by.linking import update_links
from dl.library.context import LibraryContext
from dl.library.ingest.indexers import Indexes
from dl.library.ingest.input_document import InputDocument
from dl.library.ingest.report import AddReport, Progress
from dl.library.ingest.store_document import commit, refuse
from dl.library.ingest.workers import analyse_in_batches

_log = logging.getLogger(__name__)


def index_documents(
    library: LibraryContext,
    documents: list[InputDocument],
    report: AddReport,
    progress: Progress | None,
) -> None:
    """Index documents, and note each outcome in `report`. The caller holds the write lock."""
    indexes = Indexes(library)
    done = 0
    for batch in analyse_in_batches(library, documents):
        with library.database.transaction(write=True):
            for document, outcome in batch:
                if isinstance(outcome, str):
                    refuse(report, document.path, outcome)
                else:
                    commit(library, outcome, indexes, report)
                done += 1
                if progress:
                    progress(done, len(documents))
        _log.info("committed a batch; documents done: %d of %d", done, len(documents))
    _log.info("linking citations")
    started = time.monotonic()
    update_links(library)
    _log.info("linked citations in %.2f s", time.monotonic() - started)
