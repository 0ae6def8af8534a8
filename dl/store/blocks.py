"""The words of every text in order, in blocks, and which blocks hold which words."""

import json
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dl.model.parts import Part
from dl.store.database import Database

_IN = "IN (SELECT value FROM json_each(?))"


class WordStream(NamedTuple):
    part: int
    is_notes: bool
    language: str
    scheme: int
    first_block: int
    last_block: int
    words: int
    passages: int


class PartSummary(NamedTuple):
    """What the catalogue says of a part."""

    part: int
    work: str
    title: str
    author: str
    author_name: str
    version: str
    version_title: str
    language: str


class Blocks:
    def __init__(self, database: Database) -> None:
        self._db = database

    def next_id(self) -> int:
        """One id is left out between streams, so that no phrase runs from one into the next."""
        return int(self._db.column("SELECT coalesce(max(id), 0) + 2 FROM block")[0])

    def insert(
        self,
        stream: WordStream,
        segments: Sequence[bytes],
        forms: Iterable[bytes],
        texts: Sequence[str],
        keys: Sequence[str],
    ) -> None:
        ids = range(stream.first_block, stream.last_block + 1)
        self._db.run("INSERT INTO stream VALUES (?, ?, ?, ?, ?, ?, ?, ?)", *stream)
        self._db.run_many(
            f"INSERT INTO block VALUES (?, {int(stream.part)}, {int(stream.is_notes)}, ?, ?)",
            zip(ids, segments, forms, strict=True),
        )
        self._db.run_many("INSERT INTO block_text VALUES (?, ?)", zip(ids, texts, strict=True))
        sql = "INSERT INTO block_keys (rowid, keys) VALUES (?, ?)"
        self._db.run_many(sql, zip(ids, keys, strict=True))

    def holding(self, keys: Iterable[str]) -> list[int]:
        """The blocks that have any of these keys, in order."""
        if not (expression := " OR ".join(f'"{key}"' for key in keys if key)):
            return []
        sql = "SELECT json_group_array(rowid) FROM block_keys WHERE block_keys MATCH ?"
        return list(json.loads(self._db.column(sql, expression)[0]))

    def read(self, ids: Sequence[int]) -> list[tuple[int, int, bytes, bytes]]:
        """Id, part, segments and forms of those that exist."""
        return self._db.all(
            "SELECT block.id, part, segments, forms FROM json_each(?)"
            " CROSS JOIN block ON block.id = value",
            json.dumps(ids),
        )

    def text(self, block: int) -> str:
        return "".join(self._db.column("SELECT text FROM block_text WHERE id = ?", block))

    def streams(self, parts: Iterable[int]) -> list[WordStream]:
        rows = self._db.all(f"SELECT * FROM stream WHERE part {_IN}", json.dumps(list(parts)))
        return list(map(WordStream._make, rows))

    def language(self, part: Part) -> str:
        """The one that its words were filed under, whatever the catalogue has said since."""
        return next((stream.language for stream in self.streams([part.id])), part.version.language)

    def extents(self, parts: Iterable[int] | None, notes: bool) -> list[tuple[int, int, int, int]]:
        """Each stream's first and last block, words and passages, in the blocks' order."""
        return self._db.all(
            "SELECT first_block, last_block, words, passages FROM stream WHERE is_notes <= ?"
            f" AND {'? ISNULL' if parts is None else f'part {_IN}'} ORDER BY first_block",
            *(notes, None if parts is None else json.dumps(list(parts))),
        )

    def held(self, parts: Iterable[int] | None = None) -> list[PartSummary]:
        """In reading order."""
        rows = self._db.all(
            "SELECT part.id, work.id, work.title, author, author_name,"
            " version.id, version.title, version.language"
            " FROM part JOIN document ON document.id = part.document"
            " JOIN version ON version.id = document.version JOIN work ON work.id = part.work"
            f" WHERE {'? ISNULL' if parts is None else f'part.id {_IN}'}"
            " ORDER BY collection = '', collection, author_name COLLATE NOCASE, position,"
            " work.title, work.id, version.id, sort_key",
            None if parts is None else json.dumps(list(parts)),
        )
        return list(map(PartSummary._make, rows))
