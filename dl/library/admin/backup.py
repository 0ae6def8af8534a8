"""A snapshot: one state of a library, which is itself a library and can be served read-only."""

import os
import shutil
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from dl.library.admin.check import damaged_files
from dl.library.context import DATABASE, SETTINGS, LibraryContext
from dl.model.errors import LibraryError, RequestError
from dl.support.locks import locked

_FOR_READERS = (*SETTINGS, "layouts")
_FOR_LIBRARIANS = ("uploads", "desk/credential")


class Snapshot(NamedTuple):
    documents: int
    damage: list[str]


def back_up(library: LibraryContext, target: Path, public: bool = False) -> Snapshot:
    """The target appears whole or not at all. A `public` one has no credential and no uploads."""
    target = _checked(library, target.expanduser().resolve())
    draft = target.with_name(f".{target.name}.partial")
    try:
        draft.mkdir(parents=True, exist_ok=True)
        with locked(draft):
            try:
                _empty(draft)  # of what a killed backup left
                _fill(library, draft, _FOR_READERS if public else _FOR_READERS + _FOR_LIBRARIANS)
                snapshot = _verified(draft)
                draft.rename(target)
            except BaseException:
                shutil.rmtree(draft, ignore_errors=True)
                raise
    except OSError as error:
        cause = f"{error.strerror} ({error.filename})" if error.filename else error.strerror
        raise LibraryError(f"the backup to {target} failed: {cause}") from None
    return snapshot


def _checked(library: LibraryContext, target: Path) -> Path:
    if target.is_relative_to(library.folder):
        raise RequestError(f"{target} is inside the library; name a folder elsewhere")
    if target.exists() and (not target.is_dir() or any(target.iterdir())):
        raise RequestError(f"{target} exists, and a backup overwrites nothing; name a new folder")
    return target


def _empty(folder: Path) -> None:
    for path in list(folder.iterdir()):
        shutil.rmtree(path) if path.is_dir() else path.unlink()


def _fill(library: LibraryContext, draft: Path, names: tuple[str, ...]) -> None:
    # Stored files never change, so most are copied before writers are kept waiting.
    _copy(library.folder / "files", draft / "files")
    with locked(library.folder):
        library.database.copy_to(draft / DATABASE)
        for name in ("files", *names):
            _copy(library.folder / name, draft / name)


def _copy(source: Path, target: Path) -> None:
    """A file or a tree, but for drafts and what is there already."""
    with suppress(FileNotFoundError):  # it was never there, or has just been swept away
        if source.is_dir():
            for inner in list(source.iterdir()):
                if inner.suffix != ".draft":
                    _copy(inner, target / inner.name)
        elif source.is_file() and not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(source, target)
            with target.open("rb") as file:
                os.fsync(file.fileno())


def _verified(draft: Path) -> Snapshot:
    copy = LibraryContext(draft)
    try:
        for path in copy.blobs.others_than(copy.documents.stored_files()):
            path.unlink()
        documents = copy.documents.all()
        damage = [f"the database: {fault}" for fault in copy.database.faults()]
        return Snapshot(len(documents), damage + damaged_files(copy, documents))
    finally:
        copy.database.close()
