"""Databases that are built once from an installed package, and kept in the user's cache folder.

They belong to no library, so a read-only library can use them, and any of them may be deleted.
"""

import logging
import os
import sqlite3
import threading
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from dl.model.errors import LibraryError
from dl.support.files import temporary_cache
from dl.support.garbage_collection import collector_paused
from dl.support.locks import locked

_log = logging.getLogger(__name__)


class CacheFile:
    """A read-only database, which `fill` builds when it is first needed.

    Its `name` must change whenever its content would. `title` says what it is, for a log.
    """

    def __init__(self, name: str, title: str, fill: Callable[[sqlite3.Connection], None]) -> None:
        self._name = f"{name}.sqlite"
        self._title = title
        self._fill = fill
        self._local = threading.local()

    def all(self, sql: str, *parameters: object) -> list[Any]:
        """The rows of a query."""
        if getattr(self._local, "process", None) != os.getpid():  # none may cross a fork
            address = f"{self.prepare().as_uri()}?immutable=1"
            self._local.connection = sqlite3.connect(address, uri=True)
            self._local.process = os.getpid()
        try:
            return list(self._local.connection.execute(sql, parameters))
        except sqlite3.DatabaseError as error:
            raise LibraryError(f"{self.prepare()} is damaged ({error}); delete it") from None

    def prepare(self) -> Path:
        """Build the file unless it exists, and return its path. Other processes wait for it."""
        path = _user_cache() / self._name
        if not os.path.isfile(path) and not _is_writable(path.parent):  # noqa: PTH113
            path = temporary_cache() / self._name
        if not path.is_file():
            with locked(path.with_suffix(".lock")):
                if not path.is_file():
                    self._build(path)
        return path

    def _build(self, path: Path) -> None:
        _log.warning("preparing %s; this is done only once", self._title)
        draft = path.with_suffix(".draft")
        draft.unlink(missing_ok=True)
        try:
            with collector_paused(), closing(sqlite3.connect(draft)) as connection:
                connection.execute("PRAGMA journal_mode = OFF")
                self._fill(connection)
                connection.commit()
            draft.replace(path)
        except (OSError, sqlite3.OperationalError) as error:
            raise LibraryError(f"{path} cannot be written: {error}") from None
        finally:
            draft.unlink(missing_ok=True)


def _user_cache() -> Path:
    folder = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    return Path(folder).absolute() / "dl"


def _is_writable(folder: Path) -> bool:
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return os.access(folder, os.W_OK)
