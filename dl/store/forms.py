"""The library's word forms (its distinct spellings), with their lemmas and parses."""

import json
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dl.store.database import IN_JSON_ARRAY, Database, Row


class FormRow(NamedTuple):
    """A spelling in one language. `key` is its folded spelling, which it is indexed under."""

    id: int
    key: str
    language: str
    text: str


class Forms:
    """The tables of forms, lemmas, headwords and imported parses."""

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

    def insert(self, language: str, forms: Iterable[Row], lemmas: Sequence[Row]) -> None:
        """Store forms (id, key, text) and their lemmas (form id, rank, lemma, lemma's key)."""
        rows = ((form_id, key, language, text) for form_id, key, text in forms)
        self._db.run_many("INSERT INTO form VALUES (?, ?, ?, ?)", rows)
        self._db.run_many("INSERT INTO lemma VALUES (?, ?, ?, ?)", lemmas)
        headwords = sorted({(key, language, lemma) for _, _, lemma, key in lemmas})
        self._db.run_many("INSERT OR IGNORE INTO headword VALUES (?, ?, ?)", headwords)

    def with_ids(self, ids: Iterable[int]) -> list[FormRow]:
        return self._where(f"id {IN_JSON_ARRAY}", json.dumps(list(ids)))

    def with_keys(self, keys: Iterable[str]) -> list[FormRow]:
        return self._where(f"key {IN_JSON_ARRAY}", json_array(keys))

    def like(self, pattern: str, limit: int) -> list[FormRow]:
        """The forms whose keys match a pattern with the wildcards * and ?."""
        prefix = pattern.replace("?", "*").partition("*")[0]
        condition = "key >= ? AND key < ? AND key GLOB ? LIMIT ?"
        return self._where(condition, prefix, prefix + "\U0010ffff", pattern, limit)

    def keys_starting(self, prefix: str, shortest: int, longest: int) -> list[str]:
        return self._db.column(
            "SELECT DISTINCT key FROM form WHERE key >= ? AND key < ?"
            " AND length(key) BETWEEN ? AND ?",
            prefix,
            prefix + "\U0010ffff",
            shortest,
            longest,
        )

    def ids_under(self, lemma_keys: Iterable[str]) -> list[int]:
        """The ids of the forms whose own key, or the key of one of whose lemmas, is given."""
        keys = json_array(lemma_keys)
        arrays = self._db.column(
            f"SELECT json_group_array(form) FROM (SELECT form FROM lemma WHERE key {IN_JSON_ARRAY}"
            f" UNION SELECT id FROM form WHERE key {IN_JSON_ARRAY}"
            f" OR key IN (SELECT key FROM parse WHERE lemma_key {IN_JSON_ARRAY}))",
            keys,
            keys,
            keys,
        )
        return list(json.loads(arrays[0]))

    def lemma_keys(self, keys: Iterable[str]) -> list[tuple[str, str]]:
        """Pairs of a form's key and its lemma's key, from simplemma and imported parses."""
        sql = (
            f"SELECT form.key, lemma.key FROM form JOIN lemma ON form = id"
            f" WHERE form.key {IN_JSON_ARRAY}"
            f" UNION SELECT key, lemma_key FROM parse WHERE key {IN_JSON_ARRAY}"
        )

        def load(new_keys: list[str]) -> list[tuple[str, str]]:
            array = json_array(new_keys)
            return self._db.all(sql, array, array)

        return self._db.state_cache.rows(sql, keys, load)

    def lemmas(self, ids: Iterable[int]) -> list[tuple[int, str]]:
        """Pairs of a form's id and a lemma from simplemma, the likeliest lemma first."""
        sql = f"SELECT form, lemma FROM lemma WHERE form {IN_JSON_ARRAY} ORDER BY form, rank"
        return self._db.all(sql, json.dumps(list(ids)))

    def headwords(self, keys: Iterable[str]) -> list[tuple[str, str, str]]:
        """The key, language and spelling of the lemmas that simplemma has given."""
        return self._db.all(f"SELECT * FROM headword WHERE key {IN_JSON_ARRAY}", json_array(keys))

    def parses(self, keys: Iterable[str]) -> list[tuple[str, str, str, str, str, str, int]]:
        """Imported parses, commonest first: key, language, spelling, lemma, parse, list, count."""
        return self._db.all(
            "SELECT key, language, spelling, lemma, description, name, count"
            f" FROM parse JOIN list ON list.id = parse.list WHERE key {IN_JSON_ARRAY}"
            " ORDER BY count DESC, parse.rowid",
            json_array(keys),
        )

    def _where(self, condition: str, *parameters: object) -> list[FormRow]:
        rows = self._db.all(f"SELECT * FROM form WHERE {condition}", *parameters)
        return list(map(FormRow._make, rows))


def json_array(texts: Iterable[str]) -> str:
    """Texts as one parameter for `IN_JSON_ARRAY`."""
    return json.dumps(list(texts), ensure_ascii=False)


def _json_pairs(keys: Sequence[str], texts: Sequence[str]) -> str:
    """A JSON object that may repeat a name. Fast path: words have nothing to escape."""
    return '{"' + '","'.join(map('":"'.join, zip(keys, texts, strict=True))) + '"}'
