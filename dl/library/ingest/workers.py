"""Analysing documents in parallel, in a pool of processes."""

import logging
import multiprocessing
import os
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from functools import cache
from itertools import accumulate, groupby
from pathlib import Path

from dl.library.context import LibraryContext
from dl.library.ingest.analyse import AnalysedDocument, DocumentAnalyser, input_size
from dl.library.ingest.input_document import InputDocument
from dl.model.errors import LibraryError
from dl.support.subprocesses import exit_with_parent

_log = logging.getLogger(__name__)

_MIN_BYTES_FOR_POOL = 500_000
_BATCH_BYTES = 12_000_000
_MAX_WORKERS = 8
_MAX_PENDING = 24
"""How many files may be under way, so that a large one does not leave the other cores idle."""


def analyse_in_batches(
    library: LibraryContext, documents: list[InputDocument]
) -> Iterator[Iterator[tuple[InputDocument, AnalysedDocument | str]]]:
    """Yield batches of documents, each with its analysis or the reason why it is refused.

    A batch is meant for one transaction. A transaction for each file would write most pages of the
    index again and again.
    """
    sizes = [input_size(document, library.blobs) for document in documents]
    batch_numbers = (before // _BATCH_BYTES for before in accumulate(sizes, initial=0))
    outcomes = zip(documents, _analyses(library, documents, sum(sizes)), strict=True)
    return (batch for _, batch in groupby(outcomes, lambda _: next(batch_numbers)))


def _analyses(
    library: LibraryContext, documents: list[InputDocument], total_bytes: int
) -> Iterator[AnalysedDocument | str]:
    """Yield the outcomes in the documents' order, with few enough pending to bound memory."""
    workers = min(os.cpu_count() or 1, len(documents), _MAX_WORKERS)
    can_fork = "fork" in multiprocessing.get_all_start_methods()
    if workers < 2 or total_bytes < _MIN_BYTES_FOR_POOL or not can_fork:
        yield from map(DocumentAnalyser(library.folder), documents)
        return
    _log.info("analysing %.1f MB in %d processes", total_bytes / 1e6, workers)
    # Forked workers need no importable main module, so any script can call Library.add.
    if not library.database.is_in_transaction:  # the workers never use the connection
        library.database.close()
    context = multiprocessing.get_context("fork")
    with ProcessPoolExecutor(
        workers, context, initializer=exit_with_parent, initargs=(os.getpid(),)
    ) as pool:
        pending: deque[Future[AnalysedDocument | str]] = deque()
        try:
            for document in documents:
                pending.append(pool.submit(_analyse_in_worker, library.folder, document))
                if len(pending) > _MAX_PENDING:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        except BrokenProcessPool:
            raise LibraryError("a worker was killed, perhaps for lack of memory") from None
        finally:
            pool.shutdown(cancel_futures=True)


_cached_analyser = cache(DocumentAnalyser)


def _analyse_in_worker(library_folder: Path, document: InputDocument) -> AnalysedDocument | str:
    return _cached_analyser(library_folder)(document)
