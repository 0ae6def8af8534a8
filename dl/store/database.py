"""The SQLite file: one connection a thread, and the format's version."""

import os
import sqlite3
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from dl.model.errors import LibraryError, RequestError
from dl.store.schema import APPLICATION_ID, FORMAT, migration_to
from dl.store.state_cache import StateCache
from dl.store.transactions import Connection, Transaction

Row = tuple[Any, ...]
_BUSY_SECONDS = 60
_process = os.getpid()


def _note_fork() -> None:
    """To ask for the process's id before each statement would be a system call."""
    global _process
    _process = os.getpid()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_note_fork)


class Database:
    def __init__(self, path: Path) -> None:
        self._path = path
        self.folder = path.parent
        self._local = threading.local()
        self.is_writable = all(os.access(p, os.W_OK) for p in (path.parent, path) if p.exists())
        self._address = path.absolute().as_uri() + ("" if self.is_writable else _read_only(path))
        try:
            self._migrate()
        except sqlite3.Error as error:
            advice = "" if self.is_writable else "; to serve it read-only, take a `dl backup`"
            raise LibraryError(f"{path} cannot be opened as a library: {error}{advice}") from None

    def all(self, sql: str, *parameters: object) -> list[Row]:
        try:
            return self._connection().execute(sql, parameters).fetchall()
        except sqlite3.DatabaseError as error:
            self._explain_damage(error)
            raise
        except UnicodeEncodeError as error:  # such as an argument in another code page
            raise RequestError(f"{error.object!r} is not UTF-8") from None

    def one(self, sql: str, *parameters: object) -> Row | None:
        rows = self.all(sql, *parameters)
        return rows[0] if rows else None

    def column(self, sql: str, *parameters: object) -> list[Any]:
        return [row[0] for row in self.all(sql, *parameters)]

    def run(self, sql: str, *parameters: object) -> int:
        """Execute a statement, and return the id of the row that it inserted."""
        return self._connection().execute(sql, parameters).lastrowid or 0

    def run_many(self, sql: str, rows: Iterable[Sequence[object]]) -> None:
        self._connection().executemany(sql, rows)

    def transaction(self, write: bool = False, seconds: float = 0) -> Transaction:
        """All or nothing for a writer; one unchanging state for a reader. They may be nested.

        With `seconds`, a statement that runs when so many have passed is interrupted.
        """
        try:
            return Transaction(self._connection(), self._path, write, seconds)
        except sqlite3.DatabaseError as error:
            raise LibraryError(f"{self._path}: {error}") from error

    @property
    def memory(self) -> StateCache:
        """That of the state being read. Outside a reader's transaction, nothing is remembered."""
        return self._connection().memory()

    def faults(self) -> list[str]:
        return [line for line in self.column("PRAGMA quick_check") if line != "ok"]

    def copy_to(self, path: Path) -> None:
        """One state, in a file without a log, which can be read where nothing can be written."""
        try:
            with closing(sqlite3.connect(path, isolation_level=None)) as copy:
                self._connection().backup(copy)
                copy.execute("PRAGMA journal_mode = DELETE")
        except sqlite3.Error as error:
            raise LibraryError(f"{self._path} cannot be copied to {path}: {error}") from None

    def prepare_to_write(self) -> None:
        self._format()  # a newer dl may have upgraded the library since it was opened
        self._start_log()  # a backup has none

    def _start_log(self) -> None:
        """With a write-ahead log, readers and a writer do not wait for one another."""
        deadline = time.monotonic() + _BUSY_SECONDS
        while True:
            try:
                self.all("PRAGMA journal_mode = WAL")
                return
            except sqlite3.DatabaseError as error:
                # For this statement SQLite does not always wait by itself.
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                    raise LibraryError(f"{self._path}: {error}") from error
                time.sleep(0.01)

    def sync(self) -> None:
        """Make what is committed outlast a power cut, which commits themselves do not wait for."""
        with suppress(FileNotFoundError), Path(f"{self._path}-wal").open("rb") as log:
            os.fsync(log.fileno())

    def close(self) -> None:
        """Close this thread's connection. The next use opens another."""
        if getattr(self._local, "process", None) == _process:
            self._local.connection.close()
        self._local.process = None

    def _explain_damage(self, error: sqlite3.DatabaseError) -> None:
        """Some reading is done outside any transaction."""
        if getattr(error, "sqlite_errorcode", 0) & 0xFF == sqlite3.SQLITE_CORRUPT:
            raise LibraryError(f"{self._path} is damaged ({error}); restore a backup") from error

    def _connection(self) -> Connection:
        # A connection must not cross a fork.
        if getattr(self._local, "process", None) != _process:
            connection = sqlite3.connect(
                self._address,
                timeout=_BUSY_SECONDS,
                isolation_level=None,
                factory=Connection,
                uri=True,
            )
            connection.execute("PRAGMA foreign_keys = ON")
            connection.execute("PRAGMA synchronous = NORMAL")
            connection.execute("PRAGMA cache_size = -32000")
            self._local.connection = connection
            self._local.process = _process
        found: Connection = self._local.connection
        return found

    def _migrate(self) -> None:
        if (found := self._format()) == FORMAT:
            return
        if not self.is_writable:
            raise LibraryError(
                f"{self._path} has format {found} and is read-only; open a copy that can be"
                f" written, which brings it to format {FORMAT}, and take a new `dl backup`"
            )
        self._start_log()
        with self.transaction(write=True):
            for number in range(self._format() + 1, FORMAT + 1):
                for statement in _statements(migration_to(number)):
                    self.run(statement)
            self.run(f"PRAGMA application_id = {APPLICATION_ID}")
            self.run(f"PRAGMA user_version = {FORMAT}")

    def _format(self) -> int:
        owner, found, tables = self.all(
            "SELECT *, (SELECT count(*) FROM sqlite_master)"
            " FROM pragma_application_id, pragma_user_version"
        )[0]
        if owner != APPLICATION_ID and tables:
            raise LibraryError(f"{self._path} is some other program's database")
        if found > FORMAT:
            raise LibraryError(
                f"{self._path} has format {found}, and this dl reads up to format {FORMAT};"
                " upgrade dl"
            )
        return int(found)


def _read_only(path: Path) -> str:
    """SQLite reads a database in WAL mode only if its log exists or can be made.

    It can be told that the file never changes, which we believe if nobody may write to it.
    """
    is_frozen = path.exists() and not path.stat().st_mode & 0o222
    return "?immutable=1" if is_frozen and not Path(f"{path}-wal").exists() else "?mode=ro"


def _statements(script: str) -> Iterator[str]:
    """executescript() would commit the transaction that a migration must stay inside."""
    pending = ""
    for line in script.splitlines(keepends=True):
        pending += line
        if sqlite3.complete_statement(pending):
            yield pending
            pending = ""
