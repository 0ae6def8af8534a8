"""Backups. Each is a consistent copy of a library, and can itself be opened or served."""

import logging
import os
import shutil
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

from dl.library.admin.check import damage_in
from dl.library.cited_by.linking import update_links
from dl.library.context import LibraryContext
from dl.library.folder import CREDENTIAL, DATABASE, NAMED_CREDENTIALS, PUBLIC_PATHS, UPLOADS
from dl.library.ingest.remove import prune_documents
from dl.library.ingest.report import AddReport
from dl.library.replacement import finish_restore
from dl.model.errors import LibraryError, RequestError
from dl.support.locks import locked

_log = logging.getLogger(__name__)

_PRIVATE_PATHS = (UPLOADS, CREDENTIAL, NAMED_CREDENTIALS)


class Snapshot(NamedTuple):
    """A finished backup: how many documents it has, and any damage found in it."""

    documents: int
    damage: list[str]


def back_up(library: LibraryContext, target: Path, public: bool = False) -> Snapshot:
    """Copy the library to a new folder, which appears complete or not at all.

    A `public` backup leaves out the credentials, the uploads and the drafts.
    """
    target = target.expanduser().resolve()
    _check_target(library, target)
    _log.info("backing up %s to %s", library.folder, target)
    partial = target.with_name(f".{target.name}.partial")
    try:
        partial.mkdir(parents=True, exist_ok=True)
        with locked(partial):
            try:
                _empty(partial)  # a killed backup may have left files there
                _copy_library(
                    library, partial, PUBLIC_PATHS if public else PUBLIC_PATHS + _PRIVATE_PATHS
                )
                if public and not library.database.is_outdated:  # format 1 has no drafts
                    _wipe_drafts(partial)
                snapshot = _delete_unused_and_verify(partial)
                partial.rename(target)
            except BaseException:
                shutil.rmtree(partial, ignore_errors=True)
                raise
    except OSError as error:
        cause = f"{error.strerror} ({error.filename})" if error.filename else error.strerror
        raise LibraryError(f"the backup to {target} failed: {cause}") from None
    _log.info(
        "backup finished; documents: %d; faults: %d", snapshot.documents, len(snapshot.damage)
    )
    return snapshot


def _check_target(library: LibraryContext, target: Path) -> None:
    if target.is_relative_to(library.folder):
        raise RequestError(f"{target} is inside the library; name a folder elsewhere")
    if target.exists() and (not target.is_dir() or any(target.iterdir())):
        raise RequestError(f"{target} exists, and a backup overwrites nothing; name a new folder")


def _empty(folder: Path) -> None:
    for path in list(folder.iterdir()):
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()


def _copy_library(library: LibraryContext, partial: Path, names: tuple[str, ...]) -> None:
    _log.info("copying the stored files")
    # Stored files never change, so most are copied before writers are kept waiting.
    copy_tree(library.folder / "files", partial / "files")
    with locked(library.folder):
        finish_restore(library.folder)
        _log.info("copying the database and the settings; writers wait meanwhile")
        library.database.copy_to(partial / DATABASE)
        for name in ("files", *names):
            copy_tree(library.folder / name, partial / name)


def copy_tree(source: Path, target: Path) -> None:
    """Copy a file or a tree, skipping half-written files and those already copied."""
    with suppress(FileNotFoundError):  # it was never there, or has just been deleted as unused
        if source.is_dir():
            for child in list(source.iterdir()):
                if child.suffix != ".draft":
                    copy_tree(child, target / child.name)
        elif source.is_file() and not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(source, target)
            with target.open("rb") as file:
                os.fsync(file.fileno())


def _wipe_drafts(partial: Path) -> None:
    """Remove the drafts from a copy, and every byte that they left. The caller has its lock."""
    copy = LibraryContext(partial)
    with closing(copy.database):
        if not copy.drafts.are_any():
            return
        _log.info("removing the drafts from the copy")
        drafts = copy.drafts.versions()
        documents = [each for each in copy.documents.all() if each.version in drafts]
        prune_documents(copy, documents, discard_edits=True, report=AddReport())
        update_links(copy)
        copy.drafts.wipe_traces()


def _delete_unused_and_verify(partial: Path) -> Snapshot:
    _log.info("verifying the copy")
    copy = LibraryContext(partial, as_is=True)
    with closing(copy.database):
        if not copy.database.is_outdated:  # an older format may use its files in other ways
            for path in copy.blobs.others_than(copy.documents.stored_files()):
                path.unlink()
        return verify(copy)


def verify(backup: LibraryContext) -> Snapshot:
    """Check the database and the stored files of a library of any format."""
    return backup.read(lambda: Snapshot(backup.documents.count(), damage_in(backup)))
