"""Bringing a library from an older format to the present one.

The work is done in a staged copy: its tables are converted, and every document is indexed again
from the stored files. The library itself changes in one transaction, at the very end. So no reader
sees it half done, and an upgrade that was stopped goes on from where it was.
"""

import logging
import shutil
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from dl.library.admin.check import damaged_sources
from dl.library.context import LibraryContext, upgraded_copy
from dl.library.folder import DATABASE, SETTINGS, STAGING
from dl.library.ingest.reindex import refresh_all_works, reindex_documents
from dl.library.replacement import finish_restore
from dl.model.errors import DlError, LibraryError
from dl.store.blobs import Blobs
from dl.store.database import Database
from dl.store.database_file import checkpoint, overwrite
from dl.store.documents import Documents
from dl.store.schema import FORMAT
from dl.support.files import read_json, write_json
from dl.support.locks import locked
from dl.support.messages import count_of, printable

_log = logging.getLogger(__name__)

_ORIGIN = "origin.json"
"""A file of the staged copy that says which state of the library it was made from."""
_SECONDS_BETWEEN_REPORTS = 5


def upgrade(folder: Path) -> None:
    """Upgrade a library, or make an upgraded copy in the cache if it is read-only.

    Of several processes that come at once, one does the work and the others wait for it.
    """
    with closing(Database(folder / DATABASE)) as database:
        if database.is_writable:
            _upgrade_in_place(database)
        else:
            _upgrade_in_cache(database)


def _upgrade_in_place(database: Database) -> None:
    folder = database.folder
    staged = folder / STAGING
    with locked(folder):
        finish_restore(folder)
        if database.stored_format() == FORMAT:
            return
        checkpoint(folder / DATABASE)  # or its fingerprint would change when it is closed
        with _reporting(database, staged):
            stage_upgraded(database, staged, copies_needed=2)
            Blobs(folder / "files").take_over(staged / "files")
            overwrite(folder / DATABASE, staged / DATABASE)
        shutil.rmtree(staged)
        checkpoint(folder / DATABASE)
    _log.warning("%s now has format %d", folder, FORMAT)


def _upgrade_in_cache(database: Database) -> None:
    finished = upgraded_copy(database)
    copies = finished.parent
    copies.mkdir(parents=True, exist_ok=True)
    with locked(copies):
        if finished.exists():
            return
        staged = copies / STAGING
        for earlier in set(copies.iterdir()) - {staged}:
            shutil.rmtree(earlier)
        with _reporting(database, staged):
            stage_upgraded(database, staged, copies_needed=1)
            staged.rename(finished)
    _log.warning("%s is read-only, so it is read from a copy in %s", database.folder, finished)


@contextmanager
def _reporting(database: Database, staged: Path) -> Iterator[None]:
    """Say that the upgrade begins, and turn any failure into an error that says what to expect."""
    _log.warning(
        "upgrading %s from format %d to %d; it is safe to interrupt this",
        database.folder,
        database.stored_format(),
        FORMAT,
    )
    try:
        yield
    except (DlError, OSError) as error:
        shutil.rmtree(staged, ignore_errors=True)  # the disk may be full
        cause = str(error)
        for name in SETTINGS:  # name the librarian's own file, and not the link to it
            cause = cause.replace(str(staged / name), str(database.folder / name))
        raise LibraryError(
            f"{database.folder} could not be upgraded to format {FORMAT}: {cause}."
            " The library is unchanged, and the upgrade is tried again when it is next opened"
        ) from error


def stage_upgraded(database: Database, staged: Path, copies_needed: int) -> None:
    """Make `staged` a library of the present format, with all that an older one holds.

    Its settings, and the stored files that it shares with the older library, are links.
    `copies_needed` is how many times the database's size must be free on the disk.
    """
    origin = [str(database.folder), database.fingerprint()]
    if read_json(staged / _ORIGIN) != origin:
        shutil.rmtree(staged, ignore_errors=True)
        staged.mkdir()
        check_room(staged, copies_needed * database.size())
        _copy_and_convert(database, staged)
        write_json(staged / _ORIGIN, origin)
    library = LibraryContext(staged)
    with closing(library.database):
        with library.writing():
            _reindex_remaining(library)
        library.database.drop_log()


def check_room(folder: Path, needed: int) -> None:
    """Raise LibraryError unless the disk of a staging folder has so many bytes free."""
    free = shutil.disk_usage(folder).free
    if free < needed:
        raise LibraryError(
            f"it needs {needed / 1e6:.1f} MB of free space in {folder.parent},"
            f" which has {free / 1e6:.1f} MB"
        )


def _copy_and_convert(database: Database, staged: Path) -> None:
    database.copy_to(staged / DATABASE)
    with closing(Database(staged / DATABASE)) as copy:
        copy.migrate()
        with copy.transaction(write=True):
            Documents(copy).mark_all_outdated()
        copy.sync()
    Blobs(staged / "files").link_to(database.folder / "files")
    for name in SETTINGS:
        (staged / name).symlink_to(database.folder / name)


def _reindex_remaining(library: LibraryContext) -> None:
    """Index the documents that are not done yet. One that cannot be read keeps its old index."""
    library.mappings.all()  # a faulty one raises here, and does not get every document refused
    documents = library.documents.all()
    reasons: dict[Path, str] = {}
    readable = []
    for document in documents:
        if not document.is_outdated:
            continue
        if damaged := damaged_sources(library, document):
            reasons[document.path] = f"the stored copy of {damaged[0].name} is damaged or missing"
        else:
            readable.append(document)
    refresh_all_works(library)
    report = reindex_documents(library, readable, _ProgressLog(len(documents)))
    reasons |= {Path(path): reason for path, reason in report.refused}
    _warn_of_outdated(library, reasons)


def _warn_of_outdated(library: LibraryContext, reasons: dict[Path, str]) -> None:
    """Say which documents could not be indexed again, now and in every later `dl check`."""
    with library.database.transaction(write=True):
        for document in library.documents.all():
            if not document.is_outdated:
                continue
            paths = (document.path, *document.members)
            reason = next((reasons[path] for path in paths if path in reasons), "it was refused")
            warning = (
                f"it could not be indexed again ({reason}), so it keeps the index of an earlier"
                " release; mend the cause and run `dl reindex`, or add a corrected file"
            )
            library.documents.add_warning(document, warning)
            _log.warning("warning: %s", printable(f"{document.version}: {warning}"))


class _ProgressLog:
    """Logs how far the upgrade has come, which shows in a terminal and in a server's log alike."""

    def __init__(self, documents: int) -> None:
        self._documents = documents
        self._last_report = time.monotonic()

    def __call__(self, done: int, total: int) -> None:
        now = time.monotonic()
        if done < total and now - self._last_report < _SECONDS_BETWEEN_REPORTS:
            return
        self._last_report = now
        done_in_all = self._documents - (total - done)  # an earlier run may have done some
        _log.warning("upgrading: %d of %s", done_in_all, count_of(self._documents, "document"))
