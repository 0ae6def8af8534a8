"""What adding and reindexing share: analyse documents, store them in batches, link citations."""

import logging
import time
from collections.abc import Sequence
from tempfile import TemporaryFile

from dl.library.cited_by.linking import update_links
from dl.library.context import LibraryContext
from dl.library.ingest.input_document import InputDocument
from dl.library.ingest.intake import Intake
from dl.library.ingest.report import AddReport, Progress
from dl.library.ingest.store_document import DocumentWriter, refuse
from dl.library.ingest.workers import analyse_in_batches
from dl.store.documents import DocumentRecord

_log = logging.getLogger(__name__)


def index_documents(
    library: LibraryContext,
    documents: list[InputDocument],
    report: AddReport,
    progress: Progress | None,
    missing: Sequence[DocumentRecord] = (),
) -> None:
    """Index documents, and note each outcome in `report`. The caller holds the write lock.

    `missing` are stored documents whose files are gone, and may be among these under other names.
    """
    writer = DocumentWriter(library, report)
    done = 0
    with TemporaryFile(dir=library.folder) as spool:
        intake = Intake(library, writer, missing, spool)
        for batch in analyse_in_batches(library, documents):
            with library.database.transaction(write=True):
                for document, outcome in batch:
                    if isinstance(outcome, str):
                        refuse(report, document.path, outcome)
                    else:
                        intake.take(outcome)
                    done += 1
                    if progress:
                        progress(done, len(documents))
                writer.refresh_records()
            _log.info("committed a batch; documents done: %d of %d", done, len(documents))
        with library.database.transaction(write=True):
            intake.finish()
            writer.refresh_records()


def link_citations(library: LibraryContext) -> None:
    """Finish a change by looking up the citations that it concerns."""
    _log.info("linking citations")
    started = time.monotonic()
    update_links(library)
    _log.info("linked citations in %.2f s", time.monotonic() - started)
