"""Analysing files on every core."""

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
from dl.library.ingest.analyse import AnalysedDocument, DocumentAnalyser, size_of
from dl.library.ingest.input_document import InputDocument
from dl.model.errors import LibraryError
from dl.support.subprocesses import (
    exit_with_parent,
)

_WORTH_A_POOL = 500_000
_BATCH = 12_000_000  # bytes
_AHEAD = 24
"""How many files may be under way, so that a large one does not leave the other cores idle."""


def analysed_in_batches(
    library: LibraryContext, jobs: list[InputDocument]
) -> Iterator[Iterator[tuple[InputDocument, AnalysedDocument | str]]]:
    """A batch is a transaction's worth. One for each file would write most index pages again."""
    sizes = [size_of(job, library.blobs) for job in jobs]
    batches = (before // _BATCH for before in accumulate(sizes, initial=0))
    outcomes = zip(jobs, _analyses(library, jobs, sum(sizes)), strict=True)
    return (batch for _, batch in groupby(outcomes, lambda _: next(batches)))


def _analyses(
    library: LibraryContext, jobs: list[InputDocument], size: int
) -> Iterator[AnalysedDocument | str]:
    """In the jobs' order, with few enough under way that memory stays bounded."""
    workers = min(os.cpu_count() or 1, len(jobs), 8)
    if workers < 2 or size < _WORTH_A_POOL or "fork" not in multiprocessing.get_all_start_methods():
        yield from map(DocumentAnalyser(library.folder), jobs)
        return
    # Forked workers need no importable main module, so any script can call Library.add.
    library.database.close()
    context = multiprocessing.get_context("fork")
    with ProcessPoolExecutor(workers, context, exit_with_parent, (os.getpid(),)) as pool:
        waiting: deque[Future[AnalysedDocument | str]] = deque()
        try:
            for job in jobs:
                waiting.append(pool.submit(_analyse, library.folder, job))
                if len(waiting) > _AHEAD:
                    yield waiting.popleft().result()
            while waiting:
                yield waiting.popleft().result()
        except BrokenProcessPool:
            raise LibraryError("a worker was killed, perhaps for lack of memory") from None
        finally:
            pool.shutdown(cancel_futures=True)


_analyser_of = cache(DocumentAnalyser)


def _analyse(library_folder: Path, job: InputDocument) -> AnalysedDocument | str:
    return _analyser_of(library_folder)(job)
