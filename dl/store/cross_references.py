"""The imported cross-references, which lead from a verse to other passages."""

from collections.abc import Iterable

from dl.model.citations import CrossReference
from dl.store.database import Database


class CrossReferences:
    """Reads and writes the table `cross_reference`. Its rows go when their list does."""

    def __init__(self, database: Database) -> None:
        self._db = database

    def insert(self, list_id: int, references: Iterable[CrossReference]) -> None:
        sql = f"INSERT INTO cross_reference VALUES (?, ?, ?, {int(list_id)}, ?, ?, ?)"
        self._db.run_many(sql, references)

    def has_any(self, work: str) -> bool:
        """Whether any verse of a work has a cross-reference."""
        return self._db.one("SELECT 1 FROM cross_reference WHERE work = ?", work) is not None

    def of_chapter(self, work: str, chapter: int) -> list[tuple[str, CrossReference]]:
        """The cross-references of a chapter's verses, each after the name of its list."""
        rows = self._db.all(
            "SELECT name, work, chapter, verse, target_work, target_place, votes"
            " FROM cross_reference JOIN list ON list.id = list WHERE work = ? AND chapter = ?",
            work,
            chapter,
        )
        return [(name, CrossReference._make(fields)) for name, *fields in rows]
