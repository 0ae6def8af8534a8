"""The lists that a librarian imports."""

from collections.abc import Iterable
from typing import NamedTuple

from dl.model.words import Subject
from dl.store.database import IN_JSON_ARRAY, Database, Row
from dl.store.forms import json_array

SUBJECT_COLUMNS = "identifier, title, description, longitude, latitude, weight, list.name"
_NAMES_JOIN = (
    "subject_name JOIN subject ON subject.id = subject_name.subject"
    " JOIN list ON list.id = subject.list"
)


class Imported(NamedTuple):
    """An imported list of `parses`, `places`, `terms`, `headwords` or `cross-references`."""

    kind: str
    name: str
    size: int


class Lists:
    """The imported lists, with their parses, places and terms."""

    def __init__(self, database: Database) -> None:
        self._db = database

    def all(self) -> list[Imported]:
        rows = self._db.all("SELECT kind, name, size FROM list ORDER BY kind, name")
        return list(map(Imported._make, rows))

    def kinds(self) -> set[str]:
        return set(self._db.column("SELECT DISTINCT kind FROM list"))

    def replace(self, imported: Imported) -> int:
        """Create an empty list in place of any of the same kind and name, and return its id."""
        self.delete(imported)
        return self._db.run("INSERT INTO list VALUES (NULL, ?, ?, ?)", *imported)

    def delete(self, imported: Imported) -> None:
        self._db.run("DELETE FROM list WHERE kind = ? AND name = ?", imported.kind, imported.name)

    def rename_reference_work(self, version: str, new_version: str) -> None:
        """Let a list of headwords follow its version to a new id."""
        sql = "UPDATE OR IGNORE list SET name = ? WHERE kind = 'headwords' AND name = ?"
        self._db.run(sql, new_version, version)

    def insert_parses(self, list_id: int, rows: Iterable[Row]) -> None:
        self._db.run_many(f"INSERT INTO parse VALUES ({int(list_id)}{', ?' * 8})", rows)

    def insert_subject(self, list_id: int, subject: Subject, names: Iterable[Row]) -> int:
        """Store a place or term, and return its id. `names` has each with its first word's key."""
        sql = "INSERT INTO subject VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)"
        subject_id = self._db.run(
            sql,
            list_id,
            subject.identifier,
            subject.title,
            subject.description,
            subject.longitude,
            subject.latitude,
            subject.weight,
        )
        self._db.run_many(f"INSERT INTO subject_name VALUES ({subject_id}, ?, ?)", names)
        return subject_id

    def named(self, kind: str, first_keys: Iterable[str]) -> list[tuple[str, str, Subject]]:
        """The names whose first word has one of these keys, each as (key, name, subject)."""

        def load(keys: list[str]) -> list[tuple[str, tuple[int, str, Subject]]]:
            rows = self._db.all(
                f"SELECT first_key, subject.id, subject_name.name, {SUBJECT_COLUMNS}"
                f" FROM {_NAMES_JOIN} WHERE first_key {IN_JSON_ARRAY} AND +kind = ?",
                json_array(keys),
                kind,
            )
            return [
                (key, (subject_id, name, Subject._make(subject)))
                for key, subject_id, name, *subject in rows
            ]

        rows = self._db.state_cache.rows(f"names of {kind}", first_keys, load)
        rows.sort(key=lambda row: (row[1][0], row[0]))  # by the subject's id, and then by key
        return [(key, name, subject) for key, (_, name, subject) in rows]

    def names_of(self, kind: str, subject: Subject) -> list[str]:
        """A subject's names, without the identifiers that markup may tag it with."""
        return self._db.column(
            f"SELECT subject_name.name FROM {_NAMES_JOIN} WHERE kind = ? AND list.name = ?"
            " AND identifier = ? AND first_key NOT LIKE '#%' ORDER BY subject_name.rowid",
            kind,
            subject.source,
            subject.identifier,
        )

    def titles(self, kind: str) -> list[str]:
        return self._db.column(
            "SELECT DISTINCT title FROM subject JOIN list ON list.id = subject.list WHERE kind = ?"
            " ORDER BY title COLLATE NOCASE",
            kind,
        )
