"""The credits of gazetteers, and their lists of the passages that name each place."""

from collections.abc import Iterable

from dl.model.words import Subject
from dl.store.database import Database
from dl.store.lists import SUBJECT_COLUMNS


class Gazetteers:
    """The tables that only lists of places use."""

    def __init__(self, database: Database) -> None:
        self._db = database

    def insert_credit(self, list_id: int, credit: str) -> None:
        self._db.run("INSERT INTO list_credit VALUES (?, ?)", list_id, credit)

    def credits(self) -> dict[str, str]:
        """The credit of each gazetteer that has one, by the gazetteer's name."""
        return dict(self._db.all("SELECT name, credit FROM list_credit JOIN list ON id = list"))

    def insert_passages(self, subject_id: int, passages: Iterable[tuple[str, str]]) -> None:
        """Store the passages that name a place, each as a work's id and a citation."""
        self._db.run_many(f"INSERT INTO subject_passage VALUES ({int(subject_id)}, ?, ?)", passages)

    def passages_in(self, work: str) -> list[tuple[str, Subject]]:
        """The listed passages of a work, each as its citation and the place that it names."""
        rows = self._db.all(
            f"SELECT citation, {SUBJECT_COLUMNS} FROM subject_passage"
            " JOIN subject ON subject.id = subject_passage.subject"
            " JOIN list ON list.id = subject.list WHERE work = ?",
            work,
        )
        return [(citation, Subject._make(subject)) for citation, *subject in rows]

    def has_passages(self, place: Subject) -> bool:
        """Whether any passage, of any work, is listed for a place."""
        sql = (
            "SELECT 1 FROM list JOIN subject ON subject.list = list.id"
            " JOIN subject_passage ON subject_passage.subject = subject.id"
            " WHERE kind = 'places' AND list.name = ? AND identifier = ? LIMIT 1"
        )
        return bool(self._db.column(sql, place.source, place.identifier))
