"""Folios, what they answer to, and their images."""

import json
from collections.abc import Iterable
from typing import NamedTuple

from dl.facsimile.folio import Folio, Scan
from dl.facsimile.geometry import Box
from dl.model.labels import exact_key
from dl.store.database import Database, Row
from dl.store.folio_rtree import FolioTree

_OF_VERSION = "document IN (SELECT id FROM document WHERE version = ?1)"


class NewFolio(NamedTuple):
    label: str
    size: tuple[int, int]
    names: list[str]
    """Besides its label, the best first."""
    scans: list[Scan]
    leaves: list[tuple[int, int]]
    digest: str = ""
    """Of all that it was laid out from, with offsets counted from `origin`."""
    origin: int = 0
    trouble: str = ""


LaidOut = tuple[NewFolio, list[Row]]
"""A folio, and the rows of its lines."""


class Folios:
    def __init__(self, database: Database) -> None:
        self._db = database

    def get(self, folio: int) -> Folio:
        return self._where("id = ?", folio)[0]

    def at(self, document: int, position: int) -> Folio | None:
        return next(iter(self._where("document = ? AND position = ?", document, position)), None)

    def of_document(self, document: int, limit: int = -1) -> list[Folio]:
        return self._where("document = ? ORDER BY position LIMIT ?", document, limit)

    def versions(self) -> list[str]:
        """Those that have folios."""
        has = "EXISTS (SELECT 1 FROM folio WHERE document = document.id)"
        return self._db.column(f"SELECT DISTINCT version FROM document WHERE {has} ORDER BY 1")

    def named(self, version: str, name: str) -> Folio | None:
        """As it is spelled, or else but for case, punctuation and leading zeros."""
        for key in (name, _loose(name)):
            found = self._db.one(
                f"SELECT document, position FROM folio_name WHERE {_OF_VERSION} AND key = ?2"
                " ORDER BY rank, document, position LIMIT 1",
                *(version, key),
            )
            if found:
                return self.at(*found)
        return None

    def under(self, document: int, start: int, end: int) -> list[Folio]:
        """Those on which a span of the text lies, in the text's order."""
        positions = self._db.column(
            """SELECT position FROM folio_leaf WHERE document = ?1
               AND start_char >= (SELECT coalesce(max(start_char), 0) FROM folio_leaf
                                  WHERE document = ?1 AND start_char <= ?2)
               AND start_char < max(?3, ?2 + 1)
               AND CASE WHEN ?2 = ?3 THEN start_char = end_char ELSE end_char > ?2 END
               ORDER BY start_char""",
            *(document, start, end),
        )
        return [folio for at in dict.fromkeys(positions) if (folio := self.at(document, at))]

    def leaves(self, folio: Folio) -> list[tuple[int, int]]:
        """The stretches of the text that lie on a folio."""
        return self._db.all(
            "SELECT start_char, end_char FROM folio_leaf INDEXED BY folio_leaf_position"
            " WHERE document = ? AND position = ? ORDER BY 1",
            *(folio.document, folio.position),
        )

    def scans(self, folio: Folio) -> list[Scan]:
        """Also those whose files are missing."""
        sql = "SELECT * FROM folio_image WHERE folio = ? ORDER BY position"
        return list(map(_scan, self._db.all(sql, folio.id)))

    def scan(self, identifier: str) -> Scan | None:
        row = self._db.one("SELECT * FROM folio_image WHERE id = ? LIMIT 1", identifier)
        return _scan(row) if row and identifier else None

    def insert(self, document: int, position: int, new: NewFolio) -> Folio:
        values = (document, position, new.label, *new.size)
        folio = Folio(
            self._db.run("INSERT INTO folio VALUES (NULL, ?, ?, ?, ?, ?)", *values), *values
        )
        names = enumerate([new.label, *new.names])
        keys = {(key, rank) for rank, name in names for key in (name, _loose(name))}
        self._insert("folio_name", ((document, *key, position) for key in keys))
        self._insert("folio_leaf", ((document, *span, position) for span in set(new.leaves)))
        scans = enumerate(new.scans)
        self._insert("folio_image", ((folio.id, at, *s[:-1], *s.covers) for at, s in scans))
        recipe = (folio.id, new.digest, new.origin, json.dumps(new.names), new.trouble)
        self._insert("folio_recipe", [recipe])
        return folio

    def laid_out(self, document: int) -> dict[str, LaidOut]:
        """A document's folios as they were inserted, less their leaves, by digest."""
        found: dict[str, LaidOut] = {}
        for folio in self.of_document(document):
            sql = "SELECT digest, origin, names, trouble FROM folio_recipe WHERE folio = ?"
            digest, origin, names, trouble = self._db.all(sql, folio.id)[0]
            own = (folio.width, folio.height), json.loads(names), self.scans(folio)
            new = NewFolio(folio.label, *own, [], digest, origin, trouble)
            found[digest] = new, FolioTree(self._db).rows(folio)
        return found

    def _insert(self, table: str, rows: Iterable[Row]) -> None:
        if found := list(rows):
            marks = ", ".join("?" * len(found[0]))
            self._db.run_many(f"INSERT INTO {table} VALUES ({marks})", found)

    def _where(self, condition: str, *parameters: object) -> list[Folio]:
        rows = self._db.all(f"SELECT * FROM folio WHERE {condition}", *parameters)
        return list(map(Folio._make, rows))


def _loose(name: str) -> str:
    """The tab keeps it apart from every name as it is spelled."""
    return "\t" + exact_key(name).lower()


def _scan(row: Row) -> Scan:
    return Scan._make((*row[2:7], bool(row[7]), *row[8:10], Box._make(row[10:])))
