"""The entries of dictionaries, by their headwords."""

from collections.abc import Iterable
from typing import NamedTuple

from dl.store.database import IN_JSON_ARRAY, Database, Row
from dl.store.forms import json_array

_ENTRY_COLUMNS = "entry.part, scheme, seq, headword, brief"
_OF_VERSION = (
    "entry CROSS JOIN part ON part.id = entry.part"
    " CROSS JOIN document ON document.id = part.document WHERE version = ?"
)


class EntryRow(NamedTuple):
    """A dictionary entry: the unit that it is, its headword and a short definition."""

    part: int
    scheme: int
    seq: int
    headword: str
    brief: str


class Entries:
    """The entries of the documents that are dictionaries or other reference works."""

    def __init__(self, database: Database) -> None:
        self._db = database

    def insert(self, part: int, rows: Iterable[Row]) -> None:
        self._db.run_many(f"INSERT INTO entry VALUES ({int(part)}{', ?' * 7})", rows)

    def starting(self, first_keys: Iterable[str], terms_only: bool = False) -> list[EntryRow]:
        """The entries whose headwords begin with a word that has one of these keys.

        With `terms_only`, only those of the works whose headwords were imported as terms.
        """
        is_term = (
            " AND EXISTS (SELECT 1 FROM part JOIN document ON document.id = part.document JOIN list"
            " ON kind = 'headwords' AND name = document.version WHERE part.id = entry.part)"
        )
        rows = self._db.all(
            f"SELECT part, scheme, seq, headword, brief FROM entry WHERE first_key {IN_JSON_ARRAY}"
            f"{is_term if terms_only else ''} ORDER BY part, seq",
            json_array(first_keys),
        )
        return list(map(EntryRow._make, rows))

    def with_number(self, strong: str) -> list[EntryRow]:
        """The entries for a Strong's number."""
        sql = (
            f"SELECT {_ENTRY_COLUMNS} FROM entry JOIN part ON part.id = entry.part"
            " WHERE strong = ? AND strong != '' ORDER BY entry.part"
        )
        return list(map(EntryRow._make, self._db.all(sql, strong)))

    def dictionaries(self) -> list[tuple[str, str]]:
        """The id of each version that has entries, with that of its work."""
        sql = (
            "SELECT version, min(work) FROM part JOIN document ON document.id = part.document"
            " WHERE EXISTS (SELECT 1 FROM entry WHERE entry.part = part.id) GROUP BY version"
        )
        return self._db.state_cache.one("dictionaries", "", lambda: self._db.all(sql))

    def initials(self, version: str) -> list[str]:
        """The first letters of a version's headwords, folded, in order."""
        sql = f"SELECT DISTINCT substr(entry.sort_key, 1, 1) FROM {_OF_VERSION} ORDER BY 1"
        return self._db.state_cache.one("initials", version, lambda: self._db.column(sql, version))

    def listed_from(self, version: str, key: str, limit: int) -> list[EntryRow]:
        """A version's entries in alphabetical order, from a folded headword on."""
        return self._listed("entry.sort_key >= ? ORDER BY entry.sort_key", version, key, limit)

    def listed_before(self, version: str, key: str, limit: int) -> list[EntryRow]:
        """The entries of a version that come just before a folded headword, in order."""
        condition = "entry.sort_key < ? ORDER BY entry.sort_key DESC"
        return self._listed(condition, version, key, limit)[::-1]

    def _listed(self, condition: str, *parameters: object) -> list[EntryRow]:
        sql = f"SELECT {_ENTRY_COLUMNS} FROM {_OF_VERSION} AND {condition} LIMIT ?"
        return list(map(EntryRow._make, self._db.all(sql, *parameters)))

    def count(self, version: str) -> int:
        return int(
            self._db.column(
                "SELECT count(*) FROM entry JOIN part ON part.id = entry.part"
                " JOIN document ON document.id = part.document WHERE version = ?",
                version,
            )[0]
        )
