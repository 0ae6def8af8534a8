"""The search index: every text's words in fixed-size blocks, and which blocks have which words."""

import json
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dl.model.parts import Part
from dl.store.database import IN_JSON_ARRAY, Database


class WordStream(NamedTuple):
    """The words of one part's text, or of its notes, as a run of consecutive blocks."""

    part: int
    is_notes: bool
    language: str
    scheme: int
    first_block: int
    last_block: int
    words: int
    passages: int
    orthography: str = ""
    """A key of `variants.ORTHOGRAPHIES`, if the text follows one."""


class PartSummary(NamedTuple):
    """A part's id, with the catalogue's names for its work, author and version."""

    part: int
    work: str
    title: str
    author: str
    author_name: str
    version: str
    version_title: str
    language: str


class Blocks:
    """The tables of word streams and their blocks."""

    def __init__(self, database: Database) -> None:
        self._db = database

    def next_id(self) -> int:
        """The first block id for a new stream. One is skipped, so no phrase spans two streams."""
        return int(self._db.column("SELECT coalesce(max(id), 0) + 2 FROM block")[0])

    def count(self) -> int:
        """How many blocks the streams have."""
        sql = "SELECT coalesce(sum(last_block - first_block + 1), 0) FROM stream"
        return int(self._db.state_cache.one("blocks", "", lambda: self._db.column(sql)[0]))

    def insert(
        self,
        stream: WordStream,
        segments: Sequence[bytes],
        forms: Iterable[bytes],
        texts: Sequence[str],
        keys: Sequence[str],
    ) -> None:
        """Store a stream. Each of the other arguments has one item for each of its blocks."""
        ids = range(stream.first_block, stream.last_block + 1)
        self._db.run("INSERT INTO stream VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", *stream)
        self._db.run_many(
            f"INSERT INTO block VALUES (?, {int(stream.part)}, {int(stream.is_notes)}, ?, ?)",
            zip(ids, segments, forms, strict=True),
        )
        self._db.run_many("INSERT INTO block_text VALUES (?, ?)", zip(ids, texts, strict=True))
        sql = "INSERT INTO block_keys (rowid, keys) VALUES (?, ?)"
        self._db.run_many(sql, zip(ids, keys, strict=True))

    def insert_interruptions(self, stream: WordStream, runs: bytes) -> None:
        sql = "INSERT INTO interruption VALUES (?, ?, ?)"
        self._db.run(sql, stream.first_block, stream.part, runs)

    def interruptions(self) -> bytes:
        """The start and end of every interruption of every stream, in order."""
        return b"".join(self._db.column("SELECT runs FROM interruption ORDER BY first_block"))

    def insert_source_spellings(self, part: int, rows: Iterable[tuple[int, bytes]]) -> None:
        """Store forms' ids, each with the positions at which the source has it."""
        self._db.run_many(f"INSERT INTO source_spelling VALUES (?, {int(part)}, ?)", rows)

    def source_spellings(self, forms: Iterable[int]) -> bytes:
        """The positions at which the source has one of these forms, and the editor another."""
        sql = f"SELECT positions FROM source_spelling WHERE form {IN_JSON_ARRAY}"
        return b"".join(self._db.column(sql, json.dumps(list(forms))))

    def orthographies(self) -> list[tuple[str, int]]:
        """Each part that follows a special orthography, after the name of that."""
        return self._db.all("SELECT DISTINCT orthography, part FROM stream WHERE orthography > ''")

    def key_beginnings(self, beginnings: Iterable[str]) -> set[str]:
        """Those of some strings that an index key begins with."""
        sql = (
            "SELECT value FROM json_each(?) WHERE EXISTS (SELECT 1 FROM form"
            " WHERE form.key >= value AND form.key < value || char(0x10ffff))"
        )
        return set(self._db.column(sql, json.dumps(list(beginnings))))

    def has_keys_in(self, characters: range) -> bool:
        """Whether an index key begins with a character of some range of code points."""
        sql = "SELECT 1 FROM form WHERE key >= char(?) AND key < char(?) LIMIT 1"
        return bool(self._db.column(sql, characters.start, characters.stop))

    def holding(self, keys: Iterable[str], limit: int = -1) -> list[int]:
        """The blocks that have any of these keys, in order; with a `limit`, only the first."""
        if not (expression := " OR ".join(f'"{key}"' for key in keys if key)):
            return []
        rows = "block_keys WHERE block_keys MATCH ?"
        if limit >= 0:
            rows = f"(SELECT rowid FROM {rows} LIMIT {int(limit)})"
        sql = f"SELECT json_group_array(rowid) FROM {rows}"
        return list(json.loads(self._db.column(sql, expression)[0]))

    def read(self, ids: Sequence[int]) -> list[tuple[int, int, bytes, bytes]]:
        """The id, part, segments and forms of each of these blocks that exists."""
        return self._db.all(
            "SELECT block.id, part, segments, forms FROM json_each(?)"
            " CROSS JOIN block ON block.id = value",
            json.dumps(ids),
        )

    def text(self, block: int) -> str:
        return "".join(self._db.column("SELECT text FROM block_text WHERE id = ?", block))

    def streams(self, parts: Iterable[int]) -> list[WordStream]:
        rows = self._db.all(
            f"SELECT * FROM stream WHERE part {IN_JSON_ARRAY}", json.dumps(list(parts))
        )
        return list(map(WordStream._make, rows))

    def language(self, part: Part) -> str:
        """The language that a part was indexed in, even if the catalogue has changed since."""
        return next((stream.language for stream in self.streams([part.id])), part.version.language)

    def extents(self, parts: Iterable[int] | None, notes: bool) -> list[tuple[int, int, int, int]]:
        """Each stream's first and last block, words and passages, in the blocks' order."""
        return self._db.all(
            "SELECT first_block, last_block, words, passages FROM stream WHERE is_notes <= ?"
            f" AND {'? ISNULL' if parts is None else f'part {IN_JSON_ARRAY}'} ORDER BY first_block",
            notes,
            None if parts is None else json.dumps(list(parts)),
        )

    def held(self, parts: Iterable[int] | None = None) -> list[PartSummary]:
        """Summaries of these parts, or of all parts, in the catalogue's order."""
        rows = self._db.all(
            "SELECT part.id, work.id, work.title, author, author_name,"
            " version.id, version.title, version.language"
            " FROM part JOIN document ON document.id = part.document"
            " JOIN version ON version.id = document.version JOIN work ON work.id = part.work"
            f" WHERE {'? ISNULL' if parts is None else f'part.id {IN_JSON_ARRAY}'}"
            " ORDER BY collection = '', collection, author_name COLLATE NOCASE, position,"
            " work.title, work.id, version.id, sort_key",
            None if parts is None else json.dumps(list(parts)),
        )
        return list(map(PartSummary._make, rows))
