"""A connection, and the transactions on it."""

import sqlite3
import time
from pathlib import Path

from dl.model.errors import LibraryError, RequestError
from dl.store.state_cache import StateCache

_FAULTS_OF_THE_FILE = (sqlite3.OperationalError, sqlite3.DatabaseError)  # not their subclasses
_STEPS_BETWEEN_CLOCKS = 50_000


class Connection(sqlite3.Connection):
    unchanged_at = -1
    """In a reader's transaction, the changes that this connection had made before it."""
    is_memory_checked = False
    _state: tuple[int, int] | None = None
    _memory: StateCache

    def memory(self) -> StateCache:
        if self.unchanged_at != self.total_changes:
            return StateCache()
        if not self.is_memory_checked:
            others = self.execute("PRAGMA data_version").fetchone()[0]
            if (state := (others, self.total_changes)) != self._state:
                self._state = state
                self._memory = StateCache()
            self.is_memory_checked = True
        return self._memory


class Transaction:
    """A class, as a generator's context manager would cost a lookup a tenth of its time."""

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
        connection.unchanged_at = -1 if self._write else connection.total_changes
        connection.is_memory_checked = False
        if self._seconds:
            end = time.monotonic() + self._seconds
            connection.set_progress_handler(lambda: time.monotonic() > end, _STEPS_BETWEEN_CLOCKS)

    def __exit__(self, kind: type | None, error: BaseException | None, _: object) -> None:
        if not self._is_outermost:
            return
        self._connection.unchanged_at = -1
        if self._seconds:
            self._connection.set_progress_handler(None, 0)
        try:
            if error is None:
                self._run("COMMIT")
            else:
                self._explain(error)
        finally:
            if self._connection.in_transaction:
                self._connection.execute("ROLLBACK")

    def _run(self, statement: str) -> None:
        try:
            self._connection.execute(statement)
        except sqlite3.DatabaseError as error:
            self._explain(error)
            raise

    def _explain(self, error: BaseException) -> None:
        if self._seconds and getattr(error, "sqlite_errorcode", 0) == sqlite3.SQLITE_INTERRUPT:
            raise RequestError(
                f"the request took more than {self._seconds:g} seconds; ask for less at a time"
            ) from None
        if type(error) in _FAULTS_OF_THE_FILE:
            raise LibraryError(f"{self._path}: {error}") from error
