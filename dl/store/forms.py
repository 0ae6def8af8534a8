"""The library's word forms (its distinct spellings), and their imported parses."""

import json
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dl.model.words import Analysis
from dl.store.database import IN_JSON_ARRAY, Database, Row


class FormRow(NamedTuple):
    """A spelling in one language. `key` is its folded spelling, which it is indexed under."""

    id: int
    key: str
    language: str
    text: str


class Forms:
    """The tables of forms and of imported parses."""

    def __init__(self, database: Database) -> None:
        self._db = database

    def ids(self, language: str, keys: Sequence[str], texts: Sequence[str]) -> list[int]:
        """The id of each form, given by its key and text; 0 for one that is not stored."""
        arrays = self._db.column(
            "SELECT json_group_array(coalesce((SELECT id FROM form"
            " WHERE form.key = pair.key AND language = ? AND text = pair.value), 0))"
            " FROM json_each(?) AS pair",
            language,
            _json_pairs(keys, texts),
        )
        return list(json.loads(arrays[0]))

    def next_id(self) -> int:
        return int(self._db.column("SELECT coalesce(max(id), 0) + 1 FROM form")[0])

    def insert(self, language: str, forms: Iterable[Row]) -> None:
        """Store forms, each given as (id, key, text)."""
        rows = ((form_id, key, language, text) for form_id, key, text in forms)
        self._db.run_many("INSERT INTO form VALUES (?, ?, ?, ?)", rows)
        self._db.run("INSERT OR IGNORE INTO form_language VALUES (?)", language)

    def with_ids(self, ids: Iterable[int]) -> list[FormRow]:
        return self._where(f"id {IN_JSON_ARRAY}", json.dumps(list(ids)))

    def with_keys(self, keys: Iterable[str]) -> list[FormRow]:
        return self._where(f"key {IN_JSON_ARRAY}", json_array(keys))

    def like(self, pattern: str, limit: int) -> list[FormRow]:
        """The forms whose keys match a pattern with the wildcards * and ?."""
        prefix = pattern.replace("?", "*").partition("*")[0]
        condition = "key >= ? AND key < ? AND key GLOB ? LIMIT ?"
        return self._where(condition, prefix, prefix + "\U0010ffff", pattern, limit)

    def ending_in(self, language: str, endings: Sequence[str]) -> list[FormRow]:
        """A language's forms whose keys have one of some endings. This reads every form."""
        condition = " OR ".join(["0", *["key GLOB ?"] * len(endings)])
        patterns = (f"*{ending}" for ending in endings)
        return self._where(f"language = ? AND ({condition})", language, *patterns)

    def keys_starting(self, prefix: str, shortest: int, longest: int) -> list[str]:
        return self._db.column(
            "SELECT DISTINCT key FROM form WHERE key >= ? AND key < ?"
            " AND length(key) BETWEEN ? AND ?",
            prefix,
            prefix + "\U0010ffff",
            shortest,
            longest,
        )

    def languages_among(self, languages: Iterable[str]) -> list[str]:
        """Those of some languages that at least one form is in."""
        return self._db.column(
            f"SELECT language FROM form_language WHERE language {IN_JSON_ARRAY}",
            json_array(languages),
        )

    def parsed_keys(self, lemma_keys: Iterable[str]) -> list[str]:
        """The keys of the forms that imported parses give a lemma with one of these keys."""
        sql = f"SELECT DISTINCT key FROM parse WHERE lemma_key {IN_JSON_ARRAY}"
        return self._db.column(sql, json_array(lemma_keys))

    def parsed_lemma_keys(self, keys: Iterable[str]) -> list[tuple[str, str]]:
        """Pairs of a form's key and the key of a lemma that imported parses give it."""
        sql = f"SELECT DISTINCT key, lemma_key FROM parse WHERE key {IN_JSON_ARRAY}"
        return self._db.all(sql, json_array(keys))

    def parses(self, keys: Iterable[str]) -> list[tuple[str, str, str, Analysis]]:
        """Imported parses, commonest first, each after its form's key, language and spelling."""
        rows = self._db.all(
            "SELECT key, language, spelling, lemma, description, name, count, '', meaning"
            f" FROM parse JOIN list ON list.id = parse.list WHERE key {IN_JSON_ARRAY}"
            " ORDER BY count DESC, parse.rowid",
            json_array(keys),
        )
        return [(row[0], row[1], row[2], Analysis(*row[3:])) for row in rows]

    def _where(self, condition: str, *parameters: object) -> list[FormRow]:
        rows = self._db.all(f"SELECT * FROM form WHERE {condition}", *parameters)
        return list(map(FormRow._make, rows))


def json_array(texts: Iterable[str]) -> str:
    """Texts as one parameter for `IN_JSON_ARRAY`."""
    return json.dumps(list(texts), ensure_ascii=False)


def _json_pairs(keys: Sequence[str], texts: Sequence[str]) -> str:
    """A JSON object that may repeat a name. Fast path: words have nothing to escape."""
    return '{"' + '","'.join(map('":"'.join, zip(keys, texts, strict=True))) + '"}'
