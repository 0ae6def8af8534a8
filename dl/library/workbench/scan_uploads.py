"""The jobs that make folios of uploaded scans."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from dl.library.admin.uploads import UploadBatch
from dl.library.context import LibraryContext
from dl.library.ingest.report import Added, AddReport, Progress
from dl.library.workbench import scans

_SYSTEM_FILES = ("thumbs.db", "desktop.ini")


def start(
    library: LibraryContext,
    name: str,
    title: str,
    lang: str,
    as_draft: bool,
    progress: Progress | None,
) -> AddReport:
    """Begin an edition from the scans in the upload called `name`."""
    with _unpacked(library, name) as files:
        return AddReport([Added(title, scans.start_edition(library, title, lang, files, as_draft))])


def append(
    library: LibraryContext, name: str, version: str, editor: str, progress: Progress | None
) -> AddReport:
    """Add the scans in the upload called `name` to an edition."""
    with _unpacked(library, name) as files:
        outcome = scans.append_scans(library, version, files, editor)
        return AddReport([Added(outcome.folio, version)])


@contextmanager
def _unpacked(library: LibraryContext, name: str) -> Iterator[list[Path]]:
    batch = UploadBatch(library.folder, name)
    try:
        batch.unpack()
        yield [path for path in batch.files if path.name.lower() not in _SYSTEM_FILES]
    finally:
        shutil.rmtree(batch.folder)
