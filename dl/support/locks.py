"""Locks on files and folders. The system releases a lock when its holder dies."""

import fcntl
import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

_log = logging.getLogger(__name__)
_held_descriptors: set[int] = set()


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Hold a lock on a folder, or on a file that is created if need be. Waits until it is free.

    A folder is locked itself, so a backup needs no right to write to the library.
    """
    is_folder = path.is_dir()
    descriptor = os.open(path, os.O_RDONLY if is_folder else os.O_WRONLY | os.O_CREAT, 0o666)
    _held_descriptors.add(descriptor)
    try:
        if not _try_flock(descriptor, fcntl.LOCK_EX):
            level = logging.WARNING if is_folder else logging.DEBUG
            _log.log(level, "waiting for another writer of %s", path)
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        if descriptor in _held_descriptors:
            _held_descriptors.remove(descriptor)
            os.close(descriptor)


def try_lock(path: Path, shared: bool = False) -> IO[bytes] | None:
    """An open file that holds the lock until it is closed; None if another process has it."""
    file = path.open("ab")
    if _try_flock(file.fileno(), fcntl.LOCK_SH if shared else fcntl.LOCK_EX):
        return file
    file.close()
    return None


def is_locked(path: Path) -> bool:
    if lock := try_lock(path, shared=True):
        lock.close()
    return lock is None


def _try_flock(descriptor: int, kind: int) -> bool:
    try:
        fcntl.flock(descriptor, kind | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def _close_inherited_locks() -> None:
    """A forked worker would otherwise keep the lock after its parent was killed."""
    while _held_descriptors:
        os.close(_held_descriptors.pop())


os.register_at_fork(after_in_child=_close_inherited_locks)
