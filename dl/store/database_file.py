"""The database as a file: connecting to it, and what must be known when it is replaced."""

import fcntl
import logging
import os
import sqlite3
import threading
import time
from contextlib import closing, suppress
from pathlib import Path

from dl.model.errors import LibraryError
from dl.store.transactions import Connection

_log = logging.getLogger(__name__)

BUSY_SECONDS = 60
_WAL_FLAG_OFFSET = 18
"""Where SQLite's header has a 2 in a database that uses a write-ahead log, and else a 1."""
_SECONDS_TO_WAIT_FOR_USERS = 2
_DAMAGE_CODES = (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT)
_connecting = threading.Lock()


def log_of(path: Path) -> Path:
    """The path of a database's write-ahead log."""
    return Path(f"{path}-wal")


def connect(path: Path, read_only: bool = False, seconds: float = BUSY_SECONDS) -> Connection:
    """Open a connection in autocommit mode, which waits `seconds` for another's lock."""
    with _connecting:
        if not Connection.is_any_open(path):
            _discard_foreign_log(path)
        uri = path.absolute().as_uri() + (_read_only_options(path) if read_only else "")
        connection = sqlite3.connect(
            uri, timeout=seconds, isolation_level=None, factory=Connection, uri=True
        )
        connection.note_open(path)
        return connection


def _read_only_options(path: Path) -> str:
    """The URI options that open a database read-only.

    SQLite reads a database in WAL mode only if its log exists or can be made. Failing that it must
    be told that the file never changes, which is safe if nobody may write to it.
    """
    is_frozen = path.exists() and not path.stat().st_mode & 0o222
    return "?immutable=1" if is_frozen and not log_of(path).exists() else "?mode=ro"


def _discard_foreign_log(path: Path) -> None:
    """Delete a log that was left from before a backup was copied over the database.

    SQLite would lay its pages over the backup's. This process must have no connection to the
    database, since closing any descriptor of a file releases all the process's locks on it.
    """
    deadline = time.monotonic() + _SECONDS_TO_WAIT_FOR_USERS
    while _has_foreign_log(path):
        try:
            with path.open("r+b", buffering=0) as file:
                fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)  # fails if anything has it open
                if os.pread(file.fileno(), 1, _WAL_FLAG_OFFSET) == b"\1":
                    _delete_log(path)
                    _log.warning("%s was replaced by a copy, so its old log was discarded", path)
        except OSError:
            if time.monotonic() > deadline:
                raise LibraryError(
                    f"{path} was replaced by a copy, and the log of the old one is in use or cannot"
                    " be deleted; stop whatever uses the library, and run `dl restore BACKUP`"
                ) from None
            time.sleep(0.05)


def _has_foreign_log(path: Path) -> bool:
    """Whether there is a log beside a database whose header says that it keeps none."""
    try:
        # In this order, as SQLite changes the header before it makes a log.
        if not log_of(path).stat().st_size:
            return False
        with path.open("rb", buffering=0) as file:
            return os.pread(file.fileno(), 1, _WAL_FLAG_OFFSET) == b"\1"
    except OSError:
        return False


def _delete_log(path: Path) -> None:
    Path(f"{path}-shm").unlink(missing_ok=True)
    log_of(path).unlink(missing_ok=True)


def overwrite(path: Path, source: Path) -> None:
    """Make one database a copy of another, in one transaction that readers can run beside.

    One that is too damaged for a transaction is deleted first. Whatever had that one open must
    open it again.
    """
    try:
        try:
            _copy_pages(source, path)
        except sqlite3.DatabaseError as error:
            if error.sqlite_errorcode & 0xFF not in _DAMAGE_CODES:
                raise
            _delete_log(path)
            path.unlink()
            _copy_pages(source, path)
    except sqlite3.Error as error:
        raise LibraryError(f"{path} cannot be written: {error}") from None


def _copy_pages(source: Path, target: Path) -> None:
    with closing(connect(source, read_only=True)) as old, closing(connect(target)) as new:
        old.backup(new)


def checkpoint(path: Path) -> None:
    """Move what the log holds into the database, as far as readers and the disk allow."""
    with suppress(sqlite3.Error), closing(connect(path, seconds=1)) as connection:
        connection.execute("PRAGMA wal_checkpoint(TRUNCATE)")


def _reset_lock() -> None:
    """Another thread may have held it at the moment of a fork."""
    global _connecting
    _connecting = threading.Lock()


os.register_at_fork(after_in_child=_reset_lock)
