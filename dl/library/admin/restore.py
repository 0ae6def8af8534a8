"""Making a library what a backup holds."""

import logging
import shutil
import time
from collections.abc import Callable
from contextlib import closing
from itertools import count
from pathlib import Path
from typing import NamedTuple

from dl.library.admin.backup import Snapshot, copy_tree, verify
from dl.library.admin.upgrade import check_room, stage_upgraded
from dl.library.context import LibraryContext
from dl.library.folder import (
    CREDENTIAL,
    DATABASE,
    NAMED_CREDENTIALS,
    PUBLIC_PATHS,
    RESTORING,
    SETTINGS,
    STAGING,
    UPLOADS,
    holds_library,
)
from dl.library.replacement import finish_restore
from dl.model.errors import DlError, LibraryError, RequestError
from dl.store.blobs import Blobs
from dl.store.database import Database
from dl.store.database_file import checkpoint
from dl.support.files import files_under, link_or_copy
from dl.support.locks import locked

_log = logging.getLogger(__name__)

SET_ASIDE = "replaced"
"""The folder of a library that keeps each state that a restore has replaced."""
_MAX_FAULTS_NAMED = 10


class Restored(NamedTuple):
    """A finished restore: how many documents the backup had, and where the state before it is."""

    documents: int
    set_aside: Path | None


def restore(
    folder: Path, backup: Path, confirm: Callable[[Snapshot], object] | None = None
) -> Restored:
    """Make the library in `folder` what a backup holds. It may be absent, damaged or in use.

    `confirm` is called when the backup has been verified, and may raise to change nothing.
    """
    folder = folder.expanduser().resolve()
    source = _open_backup(folder, backup.expanduser().resolve())
    with closing(source.database):
        snapshot = _verified(source)
        if confirm:
            confirm(snapshot)
        folder.mkdir(parents=True, exist_ok=True)
        with locked(folder):
            finish_restore(folder)  # an earlier one, which was killed
            set_aside = _prepare(folder, source)
            finish_restore(folder)
    library = LibraryContext(folder)
    with closing(library.database), library.writing():
        checkpoint(folder / DATABASE)  # and the end of `writing` deletes the unused stored files
    return Restored(snapshot.documents, set_aside)


def _open_backup(folder: Path, backup: Path) -> LibraryContext:
    if backup == folder:
        raise RequestError(f"{backup} is the library itself; name a backup of it")
    if not (backup / DATABASE).is_file():
        raise RequestError(f"{backup} is not a backup: it is no folder with a {DATABASE}")
    if folder.is_relative_to(backup):
        raise RequestError(f"{folder} is inside the backup; name a folder elsewhere")
    return LibraryContext(backup, as_is=True)


def _verified(backup: LibraryContext) -> Snapshot:
    snapshot = verify(backup)
    if snapshot.damage:
        heading = f"{backup.folder} is damaged, so nothing was restored:"
        raise LibraryError("\n  ".join([heading, *snapshot.damage[:_MAX_FAULTS_NAMED]]))
    return snapshot


def _prepare(folder: Path, backup: LibraryContext) -> Path | None:
    """Stage the backup's state and set the present one aside. Return where that is kept."""
    staged = folder / STAGING
    try:
        shutil.rmtree(staged, ignore_errors=True)
        with locked(backup.folder):  # it may be a library that is in use
            _stage(backup, folder, staged)
        set_aside = _set_aside(folder)
        check_room(staged, 2 * backup.database.size())
        staged.rename(folder / RESTORING)
    except (DlError, OSError) as error:
        shutil.rmtree(staged, ignore_errors=True)
        raise LibraryError(f"nothing was restored: {error}") from None
    return set_aside


def _stage(backup: LibraryContext, folder: Path, staged: Path) -> None:
    if backup.database.is_outdated:
        _log.warning("the backup has an older format, so a copy of it is upgraded")
        stage_upgraded(backup.database, staged, copies_needed=1)
        for name in SETTINGS:
            (staged / name).unlink()  # a link to the backup's
    else:
        staged.mkdir()
        backup.database.copy_to(staged / DATABASE)
        Blobs(staged / "files").link_to(backup.folder / "files")
    Blobs(staged / "files").copy_linked_files(unless_in=Blobs(folder / "files"))
    for name in (*PUBLIC_PATHS, UPLOADS):
        copy_tree(backup.folder / name, staged / name)
    if not holds_library(folder):  # or a credential that has since been revoked would work again
        for name in (CREDENTIAL, NAMED_CREDENTIALS):
            copy_tree(backup.folder / name, staged / name)


def _set_aside(folder: Path) -> Path | None:
    """Keep the present state as a backup inside the library, if there is anything to keep."""
    names = (*PUBLIC_PATHS, UPLOADS)
    if not holds_library(folder) and not any((folder / name).exists() for name in names):
        return None
    partial = folder / STAGING / SET_ASIDE
    partial.mkdir()
    _copy_database(folder, partial)
    for path in files_under(folder / "files"):  # they never change, so they can be shared
        link_or_copy(path, partial / path.relative_to(folder))
    for name in names:
        copy_tree(folder / name, partial / name)
    target = _unused_folder(folder / SET_ASIDE, time.strftime("%Y-%m-%d-%H%M%S"))
    target.parent.mkdir(exist_ok=True)
    return partial.rename(target)


def _copy_database(folder: Path, target: Path) -> None:
    """Copy a library's database; byte for byte with its log, if SQLite cannot read it."""
    try:
        with closing(Database(folder / DATABASE, read_only=True)) as database:
            database.copy_to(target / DATABASE)
    except LibraryError as error:
        _log.info("copying the database's files as they are: %s", error)
        (target / DATABASE).unlink(missing_ok=True)
        for name in (DATABASE, f"{DATABASE}-wal"):
            copy_tree(folder / name, target / name)


def _unused_folder(parent: Path, name: str) -> Path:
    candidates = (parent / (f"{name}-{number}" if number > 1 else name) for number in count(1))
    return next(path for path in candidates if not path.exists())
