"""Backups. Each is a consistent copy of a library, and can itself be opened or served."""

import logging
import os
import shutil
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from dl.library.admin.check import damaged_files
from dl.library.context import DATABASE, SETTINGS, LibraryContext
from dl.model.errors import LibraryError, RequestError
from dl.support.locks import locked

_log = logging.getLogger(__name__)

_PUBLIC_PATHS = (*SETTINGS, "layouts")
_PRIVATE_PATHS = ("uploads", "desk/credential")


class Snapshot(NamedTuple):
    """A finished backup: how many documents it has, and any damage found in it."""

    documents: int
    damage: list[str]


def back_up(library: LibraryContext, target: Path, public: bool = False) -> Snapshot:
    """Copy the library to a new folder, which appears complete or not at all.

    A `public` backup leaves out the credential and the uploads.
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
                    library, partial, _PUBLIC_PATHS if public else _PUBLIC_PATHS + _PRIVATE_PATHS
                )
                snapshot = _verify(partial)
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
    _copy(library.folder / "files", partial / "files")
    with locked(library.folder):
        _log.info("copying the database and the settings; writers wait meanwhile")
        library.database.copy_to(partial / DATABASE)
        for name in ("files", *names):
            _copy(library.folder / name, partial / name)


def _copy(source: Path, target: Path) -> None:
    """Copy a file or a tree, skipping half-written files and those already copied."""
    with suppress(FileNotFoundError):  # it was never there, or has just been deleted as unused
        if source.is_dir():
            for child in list(source.iterdir()):
                if child.suffix != ".draft":
                    _copy(child, target / child.name)
        elif source.is_file() and not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(source, target)
            with target.open("rb") as file:
                os.fsync(file.fileno())


def _verify(partial: Path) -> Snapshot:
    """Delete the copy's unused files, and check its database and the rest."""
    _log.info("verifying the copy")
    copy = LibraryContext(partial)
    try:
        for path in copy.blobs.others_than(copy.documents.stored_files()):
            path.unlink()
        documents = copy.documents.all()
        damage = [f"the database: {fault}" for fault in copy.database.faults()]
        return Snapshot(len(documents), damage + damaged_files(copy, documents))
    finally:
        copy.database.close()
