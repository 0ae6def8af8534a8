"""The edited text of documents, and the history that led to it."""

from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from dl.store.database import Database
from dl.store.documents import Documents


class EditState(NamedTuple):
    copy: str
    step: int
    changes: int


class HistoryEntry(NamedTuple):
    step: int
    title: str
    position: int
    """That of its folio."""
    made: str


class Edits:
    """Those of one document."""

    def __init__(self, database: Database, path: Path) -> None:
        self._db = database
        self._key = Documents(database).portable(path)

    def state(self) -> EditState | None:
        row = self._db.one("SELECT copy, step, changes FROM edition WHERE path = ?", self._key)
        return EditState._make(row) if row else None

    def count(self) -> int:
        return int(self._db.column("SELECT count(*) FROM edit WHERE path = ?", self._key)[0])

    def entries(self, first: int, last: int) -> list[HistoryEntry]:
        """The latest first."""
        return list(
            map(
                HistoryEntry._make,
                self._db.all(
                    "SELECT step, title, position, made FROM edit"
                    " WHERE path = ? AND step BETWEEN ? AND ? ORDER BY step DESC",
                    *(self._key, first, last),
                ),
            )
        )

    def delta(self, step: int, is_forward: bool) -> bytes:
        column = "forward" if is_forward else "backward"
        sql = f"SELECT {column} FROM edit WHERE path = ? AND step = ?"
        return bytes(self._db.column(sql, self._key, step)[0])

    def go_to(self, copy: str, step: int) -> None:
        self._db.run(
            "INSERT INTO edition VALUES (?1, ?2, ?3, 1)"
            " ON CONFLICT DO UPDATE SET copy = ?2, step = ?3, changes = changes + 1",
            *(self._key, copy, step),
        )

    def record(self, step: int, title: str, position: int, deltas: tuple[bytes, bytes]) -> None:
        """It takes the place of whatever could have been redone."""
        self._db.run("DELETE FROM edit WHERE path = ? AND step >= ?", self._key, step)
        made = datetime.now(UTC).isoformat(timespec="seconds")
        values = (self._key, step, title, position, made, *deltas)
        self._db.run("INSERT INTO edit VALUES (?, ?, ?, ?, ?, ?, ?)", *values)

    def discard(self) -> None:
        self._db.run("DELETE FROM edition WHERE path = ?", self._key)
