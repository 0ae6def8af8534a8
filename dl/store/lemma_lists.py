"""A language's list of forms and their lemmas, which can be asked in both directions."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping

from dl.language import folding
from dl.store.cache_files import CacheFile

_SEVERAL_FORMS = 5
_SCHEMA = """
CREATE TABLE form (text TEXT PRIMARY KEY, lemma TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE lemma (key TEXT NOT NULL, text TEXT NOT NULL, forms TEXT NOT NULL);
CREATE INDEX lemma_key ON lemma (key);
"""


class LemmaList(Mapping[str, str]):
    """Maps a form to its lemma. `read_pairs` gives the forms and lemmas, to build the file from."""

    def __init__(
        self, name: str, title: str, read_pairs: Callable[[], Iterable[tuple[str, str]]]
    ) -> None:
        self.file = CacheFile(name, title, lambda connection: _fill(connection, read_pairs()))

    def __getitem__(self, form: str) -> str:
        if rows := self.file.all("SELECT lemma FROM form WHERE text = ?", form):
            return str(rows[0][0])
        raise KeyError(form)

    def __iter__(self) -> Iterator[str]:
        return (text for (text,) in self.file.all("SELECT text FROM form"))

    def __len__(self) -> int:
        return int(self.file.all("SELECT count(*) FROM form")[0][0])

    def __bool__(self) -> bool:
        return True

    def inflected_lemmas(self, key: str) -> list[str]:
        """The lemmas with an index key that have several forms, and so are no stray spellings."""
        rows = self.file.all("SELECT text, forms FROM lemma WHERE key = ?", key)
        return [text for text, forms in rows if len(forms.split("\n")) >= _SEVERAL_FORMS]

    def forms_of(self, lemma_keys: Iterable[str]) -> dict[str, str]:
        """The part of the list that holds the lemmas with some index keys."""
        sql = "SELECT text, forms FROM lemma WHERE key IN (SELECT value FROM json_each(?))"
        listed: dict[str, str] = {}
        for lemma, forms in self.file.all(sql, json.dumps(list(lemma_keys))):
            listed |= dict.fromkeys(forms.split("\n"), lemma)
        return listed

    def form_keys(self, lemma_key: str) -> set[str]:
        """The index keys of the forms of the lemmas that have an index key."""
        rows = self.file.all("SELECT forms FROM lemma WHERE key = ?", lemma_key)
        return {key for (forms,) in rows for key in folding.index_key(forms).split("\n")}


def _fill(connection: sqlite3.Connection, pairs: Iterable[tuple[str, str]]) -> None:
    listed = sorted(pairs)
    by_lemma = defaultdict(list)
    for form, lemma in listed:
        by_lemma[lemma].append(form)
    keys = folding.map_words(folding.index_key, list(by_lemma))
    lemmas = zip(keys, by_lemma, map("\n".join, by_lemma.values()), strict=True)
    connection.executescript(_SCHEMA)
    connection.executemany("INSERT INTO form VALUES (?, ?)", listed)
    connection.executemany("INSERT INTO lemma VALUES (?, ?, ?)", lemmas)
