"""The SQLite database: a connection for each thread, transactions, copies and migration."""

import os
import sqlite3
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from dl.model.errors import LibraryError, RequestError
from dl.store.database_file import BUSY_SECONDS, connect, log_of
from dl.store.public_views import CREATE_VIEWS
from dl.store.schema import APPLICATION_ID, FORMAT, migration_to
from dl.store.state_cache import StateCache
from dl.store.transactions import Connection, Transaction
from dl.support.files import hash_of

Row = tuple[Any, ...]
IN_JSON_ARRAY = "IN (SELECT value FROM json_each(?))"
"""SQL that tests membership in a list of any length, which is bound as one JSON array."""
_process_id = os.getpid()


def _note_fork() -> None:
    """Update the cached process id. Asking for it before each statement would be a system call."""
    global _process_id
    _process_id = os.getpid()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_note_fork)


class Database:
    """A library's SQLite file, which may be used from any thread and after a fork.

    An empty file is given the present format. One of an older format is left as it is.
    """

    def __init__(self, path: Path, read_only: bool = False, hides_drafts: bool = False) -> None:
        self._path = path
        self._hides_drafts = hides_drafts
        self.folder = path.parent
        self._local = threading.local()
        self._log_path = log_of(path)
        may_write = all(os.access(each, os.W_OK) for each in (path.parent, path) if each.exists())
        self.is_writable = may_write and not read_only
        try:
            stored_format = self.stored_format()
            if stored_format == 0:
                self.migrate()
        except sqlite3.Error as error:
            advice = "" if may_write else "; to serve it read-only, take a `dl backup`"
            raise LibraryError(f"{path} cannot be opened as a library: {error}{advice}") from None
        self.is_outdated = 0 < stored_format < FORMAT

    def all(self, sql: str, *parameters: object) -> list[Row]:
        """Run a query, and return all its rows."""
        try:
            return self._connection().execute(sql, parameters).fetchall()
        except sqlite3.DatabaseError as error:
            self._raise_if_corrupt(error)
            raise
        except UnicodeEncodeError as error:  # such as an argument in another code page
            raise RequestError(f"{error.object!r} is not UTF-8") from None

    def one(self, sql: str, *parameters: object) -> Row | None:
        """Run a query, and return its first row if it has one."""
        rows = self.all(sql, *parameters)
        return rows[0] if rows else None

    def column(self, sql: str, *parameters: object) -> list[Any]:
        """Run a query, and return the first value of each row."""
        return [row[0] for row in self.all(sql, *parameters)]

    def run(self, sql: str, *parameters: object) -> int:
        """Execute a statement, and return the id of the row that it inserted."""
        return self._connection().execute(sql, parameters).lastrowid or 0

    def run_many(self, sql: str, rows: Iterable[Sequence[object]]) -> None:
        self._connection().executemany(sql, rows)

    def transaction(self, write: bool = False, seconds: float = 0) -> Transaction:
        """A context that is atomic for a writer, and one unchanging state for a reader.

        Transactions may be nested. With `seconds`, a statement that is still running after that
        time is interrupted.
        """
        try:
            return Transaction(self._connection(), self._path, write, seconds)
        except sqlite3.DatabaseError as error:
            raise LibraryError(f"{self._path}: {error}") from error

    @contextmanager
    def rolled_back(self) -> Iterator[None]:
        """A write transaction whose changes are undone at its end, and that no reader ever sees."""
        with self.transaction(write=True):
            self.run("SAVEPOINT trial")
            yield
            self.run("ROLLBACK TO trial")

    @property
    def is_in_transaction(self) -> bool:
        return self._connection().in_transaction

    @property
    def state_cache(self) -> StateCache:
        """The cache for the state being read. Outside a read transaction it is always empty."""
        return self._connection().cache()

    def faults(self) -> list[str]:
        """The problems that SQLite's integrity check finds."""
        return [line for line in self.column("PRAGMA quick_check") if line != "ok"]

    def copy_to(self, path: Path) -> None:
        """Write a consistent copy that has no write-ahead log, and so can be opened read-only."""
        try:
            with closing(sqlite3.connect(path, isolation_level=None)) as copy:
                self._connection().backup(copy)
                copy.execute("PRAGMA journal_mode = DELETE")
        except sqlite3.Error as error:
            raise LibraryError(f"{self._path} cannot be copied to {path}: {error}") from None

    def size(self) -> int:
        """The database's size in bytes."""
        sql = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
        return int(self.column(sql)[0])

    def fingerprint(self) -> str:
        """A value that changes whenever the database's files are written or replaced."""
        status = self._path.stat()
        facts = [FORMAT, status.st_ino, status.st_size, status.st_ctime_ns]
        with suppress(FileNotFoundError):
            log = self._log_path.stat()
            if log.st_size:  # a mere reader makes an empty one
                facts += [log.st_size, log.st_mtime_ns]
        return hash_of(repr(facts).encode())[:16]

    def drop_log(self) -> None:
        """Do without a write-ahead log, as a backup does. Nothing else may have the file open."""
        try:
            self.all("PRAGMA journal_mode = DELETE")
        except sqlite3.Error as error:
            raise LibraryError(f"{self._path}: {error}") from error

    def migrate(self) -> None:
        """Give the tables the present format, in one transaction. This fills no new index."""
        self._enable_wal()
        with self.transaction(write=True):
            for number in range(self.stored_format() + 1, FORMAT + 1):
                for statement in _split_statements(migration_to(number)):
                    self.run(statement)
            self.run(f"PRAGMA application_id = {APPLICATION_ID}")
            self.run(f"PRAGMA user_version = {FORMAT}")

    def stored_format(self) -> int:
        """The file's format number. Raises if it is no library, or is too new to read."""
        application_id, stored_format, tables = self.all(
            "SELECT *, (SELECT count(*) FROM sqlite_master)"
            " FROM pragma_application_id, pragma_user_version"
        )[0]
        if application_id != APPLICATION_ID and tables:
            raise LibraryError(f"{self._path} is some other program's database")
        if stored_format > FORMAT:
            raise LibraryError(
                f"{self._path} has format {stored_format}, and this dl reads up to format {FORMAT};"
                " upgrade dl"
            )
        return int(stored_format)

    def prepare_to_write(self) -> None:
        """Check the format again, and turn on the write-ahead log."""
        self.stored_format()  # a newer dl may have upgraded the library since it was opened
        self._enable_wal()  # a backup has none

    def _enable_wal(self) -> None:
        """Turn on the write-ahead log, so that readers and a writer do not block each other."""
        deadline = time.monotonic() + BUSY_SECONDS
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
        """Flush commits to the disk, so that they survive a power cut. A commit alone does not."""
        with suppress(FileNotFoundError), self._log_path.open("rb") as log:
            os.fsync(log.fileno())

    def close(self) -> None:
        """Close this thread's connection. The next use opens another."""
        if getattr(self._local, "process", None) == _process_id:
            self._local.connection.close()
        self._local.process = None

    def _raise_if_corrupt(self, error: sqlite3.DatabaseError) -> None:
        """Report corruption as a LibraryError, for reads made outside any transaction."""
        if getattr(error, "sqlite_errorcode", 0) & 0xFF == sqlite3.SQLITE_CORRUPT:
            raise LibraryError(f"{self._path} is damaged ({error}); restore a backup") from error

    def _connection(self) -> Connection:
        # A connection must not cross a fork.
        if getattr(self._local, "process", None) != _process_id:
            connection = connect(self._path, read_only=not self.is_writable)
            try:
                connection.execute("PRAGMA foreign_keys = ON")
                connection.execute("PRAGMA synchronous = NORMAL")
                connection.execute("PRAGMA cache_size = -32000")
                if self._hides_drafts:
                    connection.executescript(CREATE_VIEWS)
            except sqlite3.Error:
                connection.close()
                raise
            self._local.connection = connection
            self._local.process = _process_id
        current: Connection = self._local.connection
        return current


def _split_statements(script: str) -> Iterator[str]:
    """Split a script, since `executescript` would commit the migration's transaction."""
    pending = ""
    for line in script.splitlines(keepends=True):
        pending += line
        if sqlite3.complete_statement(pending):
            yield pending
            pending = ""
