"""The words that documents tag themselves with a lemma, a parse or a Strong's number."""

import json
from collections.abc import Iterable
from typing import NamedTuple

from dl.model.words import WordTag
from dl.store.database import IN_JSON_ARRAY, Database, Row

_SOURCE_JOIN = (
    "JOIN part ON part.id = tagged_word.part JOIN document ON document.id = part.document"
    " JOIN version ON version.id = document.version"
)


class TaggedForm(NamedTuple):
    """The occurrences in one part of one form that has one tag."""

    form: int
    tag: WordTag
    positions: bytes
    """In the index. Of several words under one tag, only the longest is counted here."""
    offsets: bytes
    """In the document, of all the words."""
    part: int


class TaggedWords:
    """The table of tagged words. Positions and offsets are arrays of little-endian int64."""

    def __init__(self, database: Database) -> None:
        self._db = database

    def insert(self, part: int, rows: Iterable[Row]) -> None:
        """Store rows of form, lemma, lemma's key, parse, Strong's number, positions and offsets."""
        self._db.run_many(f"INSERT INTO tagged_word VALUES ({int(part)}{', ?' * 7})", rows)

    def has_any(self, part: int | None = None) -> bool:
        """Whether a part, or else the library, has a tagged word."""
        condition = "" if part is None else f"WHERE part = {int(part)}"
        sql = f"SELECT 1 FROM tagged_word {condition} LIMIT 1"
        return self._db.state_cache.one("tagged words", part, lambda: bool(self._db.all(sql)))

    def of_forms(self, forms: Iterable[int], part: int | None = None) -> list[TaggedForm]:
        """The rows of some forms, in one part or in all."""
        within = "" if part is None else f"AND part = {int(part)}"
        return self._where(f"form {IN_JSON_ARRAY} {within}", json.dumps(list(forms)))

    def with_number(self, strong: str) -> list[TaggedForm]:
        """The rows that have a Strong's number."""
        return self._where("strong = ? AND strong != '' AND length(positions)", strong)

    def form_keys(self, lemma_keys: Iterable[str]) -> list[str]:
        """The keys of the forms that are tagged with a lemma that has one of these keys."""
        return self._db.column(
            "SELECT DISTINCT key FROM tagged_word JOIN form ON form.id = tagged_word.form"
            f" WHERE lemma_key {IN_JSON_ARRAY} AND lemma_key != ''",
            json.dumps(list(lemma_keys)),
        )

    def lemmas(self, forms: Iterable[int]) -> list[tuple[int, str, str, str, int]]:
        """Form, lemma, parse, version's title and count of each lemma given, commonest first."""
        return self._db.all(
            "SELECT form, lemma, description, version.title, sum(length(positions)) / 8 AS count"
            f" FROM tagged_word {_SOURCE_JOIN} WHERE form {IN_JSON_ARRAY} AND lemma != ''"
            " GROUP BY form, lemma, description, version.title HAVING count ORDER BY count DESC",
            json.dumps(list(forms)),
        )

    def _where(self, condition: str, *parameters: object) -> list[TaggedForm]:
        rows = self._db.all(
            "SELECT form, lemma, description, strong, positions, offsets, part FROM tagged_word"
            f" JOIN part ON part.id = part WHERE {condition} ORDER BY tagged_word.rowid",
            *parameters,
        )
        return [TaggedForm(row[0], WordTag(*row[1:4]), *row[4:]) for row in rows]
