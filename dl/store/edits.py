"""The edited text of documents, and the history that led to it."""

from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from dl.store.database import Database
from dl.store.documents import Documents


class EditState(NamedTuple):
    """Where an edited document stands in its history."""

    copy: str
    """The content hash of its present text."""
    step: int
    """How many edits are in effect. Undoing lowers it."""
    changes: int
    """How many edits, undos and redos there have been. It only rises."""


class HistoryEntry(NamedTuple):
    """One edit, as the history lists it."""

    step: int
    title: str
    position: int
    """The position of the folio that was edited."""
    made: str
    """When, in ISO 8601 and UTC."""
    editor: str
    """Who made it; empty if the credential had no name."""


class Edits:
    """The history of edits of one document."""

    def __init__(self, database: Database, path: Path) -> None:
        self._db = database
        self._key = Documents(database).portable(path)

    def state(self) -> EditState | None:
        """None if the document has never been edited."""
        row = self._db.one("SELECT copy, step, changes FROM edition WHERE path = ?", self._key)
        return EditState._make(row) if row else None

    def count(self) -> int:
        """How many edits the history holds, including those that were undone."""
        return int(self._db.column("SELECT count(*) FROM edit WHERE path = ?", self._key)[0])

    def entries(self, first: int, last: int) -> list[HistoryEntry]:
        """The edits from step `first` to step `last` inclusive, the latest first."""
        rows = self._db.all(
            "SELECT step, title, position, made, editor FROM edit"
            " WHERE path = ? AND step BETWEEN ? AND ? ORDER BY step DESC",
            self._key,
            first,
            last,
        )
        return [HistoryEntry._make(row) for row in rows]

    def delta(self, step: int, is_forward: bool) -> bytes:
        """The delta (see `dl.store.deltas`) that redoes a step, or that undoes it."""
        column = "forward" if is_forward else "backward"
        sql = f"SELECT {column} FROM edit WHERE path = ? AND step = ?"
        return bytes(self._db.column(sql, self._key, step)[0])

    def go_to(self, copy: str, step: int) -> None:
        """Make the stored file with the hash `copy` the present text, at a step of the history."""
        self._db.run(
            "INSERT INTO edition VALUES (?1, ?2, ?3, 1)"
            " ON CONFLICT DO UPDATE SET copy = ?2, step = ?3, changes = changes + 1",
            self._key,
            copy,
            step,
        )

    def record(
        self, step: int, title: str, position: int, editor: str, deltas: tuple[bytes, bytes]
    ) -> None:
        """Add an edit with its forward and backward deltas, and drop what could be redone."""
        self._db.run("DELETE FROM edit WHERE path = ? AND step >= ?", self._key, step)
        made = datetime.now(UTC).isoformat(timespec="seconds")
        values = (self._key, step, title, position, made, *deltas, editor)
        self._db.run("INSERT INTO edit VALUES (?, ?, ?, ?, ?, ?, ?, ?)", *values)

    def discard(self) -> None:
        """Forget the edited text and its whole history."""
        self._db.run("DELETE FROM edition WHERE path = ?", self._key)
