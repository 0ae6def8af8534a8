"""SQLite connections, each with its cache, and transactions on them."""

import sqlite3
import time
from pathlib import Path
from typing import ClassVar
from weakref import WeakSet

from dl.model.errors import LibraryError, RequestError
from dl.store.state_cache import StateCache

_FILE_ERRORS = (sqlite3.OperationalError, sqlite3.DatabaseError)  # not their subclasses
_STEPS_PER_DEADLINE_CHECK = 50_000


class Connection(sqlite3.Connection):
    """A connection that keeps a cache for as long as nobody writes to the database."""

    changes_before_read = -1
    """`total_changes` when the current read transaction began; -1 outside one."""
    is_cache_checked = False
    _state: tuple[int, int] | None = None
    _cache: StateCache
    _open: ClassVar["WeakSet[Connection]"] = WeakSet()

    @classmethod
    def is_any_open(cls, path: Path) -> bool:
        """Whether this process has a connection to a database."""
        return any(each.path == path for each in list(cls._open))

    def note_open(self, path: Path) -> None:
        """Record which database this is a connection to, until it is closed or collected."""
        self.path: Path | None = path
        self._open.add(self)

    def close(self) -> None:
        super().close()
        self.path = None

    def cache(self) -> StateCache:
        """The cache of the state being read; a throwaway one outside a read transaction."""
        if self.changes_before_read != self.total_changes:
            return StateCache()
        if not self.is_cache_checked:
            data_version = self.execute("PRAGMA data_version").fetchone()[0]
            if (state := (data_version, self.total_changes)) != self._state:
                self._state = state
                self._cache = StateCache()
            self.is_cache_checked = True
        return self._cache


class Transaction:
    """The context manager of `Database.transaction`.

    Fast path: it is a class, because `contextmanager` would cost a lookup a tenth of its time.
    """

    def __init__(self, connection: Connection, path: Path, write: bool, seconds: float) -> None:
        self._connection = connection
        self._path = path
        self._write = write
        self._seconds = seconds

    def __enter__(self) -> None:
        connection = self._connection
        self._is_outermost = not connection.in_transaction
        if not self._is_outermost:
            return
        self._run("BEGIN IMMEDIATE" if self._write else "BEGIN")
        connection.changes_before_read = -1 if self._write else connection.total_changes
        connection.is_cache_checked = False
        if self._seconds:
            deadline = time.monotonic() + self._seconds
            connection.set_progress_handler(
                lambda: time.monotonic() > deadline, _STEPS_PER_DEADLINE_CHECK
            )

    def __exit__(self, kind: type | None, error: BaseException | None, _: object) -> None:
        if not self._is_outermost:
            return
        self._connection.changes_before_read = -1
        if self._seconds:
            self._connection.set_progress_handler(None, 0)
        try:
            if error is None:
                self._run("COMMIT")
            else:
                self._translate_error(error)
        finally:
            if self._connection.in_transaction:
                self._connection.execute("ROLLBACK")

    def _run(self, statement: str) -> None:
        try:
            self._connection.execute(statement)
        except sqlite3.DatabaseError as error:
            self._translate_error(error)
            raise

    def _translate_error(self, error: BaseException) -> None:
        """Raise a timeout or a fault of the file as one of dl's errors; else return."""
        if self._seconds and getattr(error, "sqlite_errorcode", 0) == sqlite3.SQLITE_INTERRUPT:
            raise RequestError(
                f"the request took more than {self._seconds:g} seconds; ask for less at a time"
            ) from None
        if type(error) in _FILE_ERRORS:
            raise LibraryError(f"{self._path}: {error}") from error
