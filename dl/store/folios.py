"""The tables of folios: their labels and other names, their spans of text, and their images."""

import json
from collections.abc import Iterable
from typing import NamedTuple

from dl.facsimile.geometry import Box
from dl.facsimile.rtree.folio import Folio, Scan
from dl.model.labels import exact_key
from dl.model.spans import Span
from dl.store.database import Database, Row
from dl.store.folio_rtree import FolioTree

_OF_VERSION = "document IN (SELECT id FROM document WHERE version = ?1)"


class NewFolio(NamedTuple):
    """A folio that is ready to be stored."""

    label: str
    size: tuple[int, int]
    names: list[str]
    """The names that find it besides its label, the best first."""
    scans: list[Scan]
    leaves: list[Span]
    """The spans of the text that lie on it."""
    digest: str = ""
    """A hash of all that it was laid out from. An edit reuses the folios whose digests stay."""
    origin: int = 0
    """The offset from which the digest counts, so that moving along the text does not change it."""
    warning: str = ""
    """What is wrong with its image, if anything."""


LaidOut = tuple[NewFolio, list[Row]]
"""A folio, and its lines as `FolioTree.insert` takes them."""


class Folios:
    """The folios of all documents. Their lines and characters are in `FolioTree`."""

    def __init__(self, database: Database) -> None:
        self._db = database

    def get(self, folio: int) -> Folio:
        return self._where("id = ?", folio)[0]

    def at(self, document: int, position: int) -> Folio | None:
        """A document's folio at a position, counted from 0."""
        return next(iter(self._where("document = ? AND position = ?", document, position)), None)

    def of_document(self, document: int, limit: int = -1) -> list[Folio]:
        """A document's folios in order. A limit of -1 means all."""
        return self._where("document = ? ORDER BY position LIMIT ?", document, limit)

    def versions(self) -> list[str]:
        """The ids of the versions that have folios."""
        has = "EXISTS (SELECT 1 FROM folio WHERE document = document.id)"
        return self._db.column(f"SELECT DISTINCT version FROM document WHERE {has} ORDER BY 1")

    def named(self, version: str, name: str) -> Folio | None:
        """The folio with a name; failing that, ignoring case, punctuation and leading zeros."""
        for key in (name, _inexact_key(name)):
            row = self._db.one(
                f"SELECT document, position FROM folio_name WHERE {_OF_VERSION} AND key = ?2"
                " ORDER BY rank, document, position LIMIT 1",
                version,
                key,
            )
            if row:
                return self.at(*row)
        return None

    def under(self, document: int, start: int, end: int) -> list[Folio]:
        """The folios on which a span of the text lies, in the text's order."""
        positions = self._db.column(
            """SELECT position FROM folio_leaf WHERE document = ?1
               AND start_char >= (SELECT coalesce(max(start_char), 0) FROM folio_leaf
                                  WHERE document = ?1 AND start_char <= ?2)
               AND start_char < max(?3, ?2 + 1)
               AND CASE WHEN ?2 = ?3 THEN start_char = end_char ELSE end_char > ?2 END
               ORDER BY start_char""",
            document,
            start,
            end,
        )
        return [
            folio for position in dict.fromkeys(positions) if (folio := self.at(document, position))
        ]

    def leaves(self, folio: Folio) -> list[Span]:
        """The spans of the text that lie on a folio."""
        rows = self._db.all(
            "SELECT start_char, end_char FROM folio_leaf INDEXED BY folio_leaf_position"
            " WHERE document = ? AND position = ? ORDER BY 1",
            folio.document,
            folio.position,
        )
        return [Span(start, end) for start, end in rows]

    def scans(self, folio: Folio) -> list[Scan]:
        """A folio's images, including those whose files are missing."""
        sql = "SELECT * FROM folio_image WHERE folio = ? ORDER BY position"
        return list(map(_scan, self._db.all(sql, folio.id)))

    def scan(self, identifier: str) -> Scan | None:
        """The image with a IIIF identifier."""
        row = self._db.one("SELECT * FROM folio_image WHERE id = ? LIMIT 1", identifier)
        return _scan(row) if row and identifier else None

    def insert(self, document: int, position: int, new: NewFolio) -> Folio:
        """Store a folio with its names, spans and images, but no lines."""
        width, height = new.size
        sql = "INSERT INTO folio VALUES (NULL, ?, ?, ?, ?, ?)"
        folio_id = self._db.run(sql, document, position, new.label, width, height)
        names = enumerate([new.label, *new.names])
        keys = {(key, rank) for rank, name in names for key in (name, _inexact_key(name))}
        self._insert("folio_name", ((document, key, rank, position) for key, rank in keys))
        self._insert("folio_leaf", ((document, *span, position) for span in set(new.leaves)))
        scans = enumerate(new.scans)
        self._insert("folio_image", ((folio_id, index, *_scan_row(scan)) for index, scan in scans))
        recipe = (folio_id, new.digest, new.origin, json.dumps(new.names), new.warning)
        self._insert("folio_recipe", [recipe])
        return Folio(folio_id, document, position, new.label, width, height)

    def laid_out(self, document: int) -> dict[str, LaidOut]:
        """A document's folios as they were inserted, but without their leaves, by digest."""
        by_digest: dict[str, LaidOut] = {}
        for folio in self.of_document(document):
            sql = "SELECT digest, origin, names, trouble FROM folio_recipe WHERE folio = ?"
            digest, origin, names, warning = self._db.all(sql, folio.id)[0]
            new = NewFolio(
                label=folio.label,
                size=(folio.width, folio.height),
                names=json.loads(names),
                scans=self.scans(folio),
                leaves=[],
                digest=digest,
                origin=origin,
                warning=warning,
            )
            by_digest[digest] = new, FolioTree(self._db).rows(folio)
        return by_digest

    def _insert(self, table: str, rows: Iterable[Row]) -> None:
        if values := list(rows):
            placeholders = ", ".join("?" * len(values[0]))
            self._db.run_many(f"INSERT INTO {table} VALUES ({placeholders})", values)

    def _where(self, condition: str, *parameters: object) -> list[Folio]:
        rows = self._db.all(f"SELECT * FROM folio WHERE {condition}", *parameters)
        return list(map(Folio._make, rows))


def _inexact_key(name: str) -> str:
    """A name's key for inexact matches. The tab keeps it apart from every exact name."""
    return "\t" + exact_key(name).lower()


def _scan_row(scan: Scan) -> Row:
    *fields, covers = scan
    return *fields, *covers


def _scan(row: Row) -> Scan:
    _, _, identifier, name, caption, file, frame, is_turned, width, height, *covers = row
    return Scan(
        identifier, name, caption, file, frame, bool(is_turned), width, height, Box(*covers)
    )
