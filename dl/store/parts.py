"""The table of parts. A part is the stretch of one document that holds one work."""

import json
import re
from collections.abc import Sequence
from dataclasses import asdict
from functools import lru_cache
from pathlib import Path

from dl.model.parts import Part, Version
from dl.model.relations import SAME_NUMBERS, Relation
from dl.model.units import Level, Point, Scheme
from dl.store.database import Database, Row

_SELECT = """
SELECT part.id, document.id, part.work, part.label,
       start_byte, start_char, start_open, end_byte, end_char, end_open,
       schemes, part.chunking, numbering, delivery, mapping, recipe, beta_code, relation,
       first_number, last_number, version.*
FROM part JOIN document ON document.id = part.document JOIN version ON version.id = document.version
"""


class Parts:
    """Reads and writes parts. Lists of them are in reading order."""

    def __init__(self, database: Database) -> None:
        self._db = database

    def get(self, part: int) -> Part:
        return self._where("part.id = ?", part)[0]

    def of_work(self, work: str) -> list[Part]:
        return self._where("part.work = ?", work)

    def of_version(self, version: str) -> list[Part]:
        return self._where("document.version = ?", version)

    def of_version_and_work(self, version: str, work: str) -> list[Part]:
        return self._where("+document.version = ? AND part.work = ?", version, work)

    def subjects(self, version: str) -> list[tuple[str, str]]:
        """The catalogue IRI and the work of each part of a version."""
        return self._db.all(
            "SELECT subject, work FROM part JOIN document ON document.id = part.document"
            " WHERE version = ? ORDER BY sort_key",
            version,
        )

    def of_document(self, document: int) -> list[tuple[str, str, str]]:
        """The label, the catalogue IRI and the work of each part of a document."""
        sql = "SELECT label, subject, work FROM part WHERE document = ? ORDER BY id"
        return self._db.all(sql, document)

    def versions_of_work(self, work: str) -> list[str]:
        """The ids of the versions that hold a work."""
        return self._db.column(
            "SELECT DISTINCT version FROM part JOIN document ON document.id = part.document"
            " WHERE work = ?",
            work,
        )

    def has_top_unit(self, version: str, work: str, key: str) -> bool:
        """Whether a version, or with an empty id any version, has a work's top-level unit."""
        found = self._db.one(
            "SELECT 1 FROM part JOIN document ON document.id = part.document"
            " JOIN unit INDEXED BY unit_key ON unit.part = part.id AND scheme = 0 AND key = ?3"
            " WHERE work = ?2 AND ?1 IN ('', version) LIMIT 1",
            version,
            work,
            key,
        )
        return found is not None

    def holdings(self) -> list[tuple[str, str]]:
        """Every pair of a work and a version that contains it."""
        return self._db.all(
            "SELECT DISTINCT work, version FROM part JOIN document ON document.id = part.document"
        )

    def insert(
        self,
        document: int,
        path: Path,
        *,
        subject: str,
        work: str,
        label: str,
        start: Point,
        end: Point,
        schemes: Sequence[Scheme],
        chunking: str,
        numbers: tuple[int, int] | None,
    ) -> int:
        """Insert a part, and return its id. `subject` is its IRI in the catalogue."""
        # Files sort in natural order (2 before 10), and the parts of a file by position.
        sort_key = re.sub(r"\d+", lambda n: n.group().zfill(10), f"{path}\t{start.byte}")
        schemes_json = json.dumps([asdict(scheme) for scheme in schemes])
        return self._db.run(
            "INSERT INTO part (document, subject, work, label, sort_key, start_byte, start_char,"
            " start_open, end_byte, end_char, end_open, schemes, chunking, first_number,"
            " last_number, numbering) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, '')",
            document,
            subject,
            work,
            label,
            sort_key,
            *start,
            *end,
            schemes_json,
            chunking,
            *(numbers or (None, None)),
        )

    def set_work(self, subject: str, work: str) -> None:
        self._db.run("UPDATE part SET work = ? WHERE subject = ?", work, subject)

    def set_numbering(self, part: int, numbering: str) -> None:
        self._db.run("UPDATE part SET numbering = ? WHERE id = ?", numbering, part)

    def set_relation(self, part: int, relation: Relation) -> None:
        stored = "" if relation == SAME_NUMBERS else json.dumps(asdict(relation), default=sorted)
        self._db.run("UPDATE part SET relation = ? WHERE id = ?", stored, part)

    def _where(self, condition: str, *parameters: object) -> list[Part]:
        def load() -> list[Part]:
            rows = self._db.all(f"{_SELECT} WHERE {condition} ORDER BY sort_key", *parameters)
            return _in_order_of_numbers(list(map(_part, rows)))

        return self._db.state_cache.one("parts", (condition, parameters), load).copy()


def _in_order_of_numbers(parts: list[Part]) -> list[Part]:
    """Sort the files of each text by their own numbers: liber-v.xml comes before liber-ix.xml.

    A file without numbers, such as a preface or an appendix, stays where its name puts it.
    """
    places: dict[tuple[str, str], list[int]] = {}
    for place, part in enumerate(parts):
        if part.numbers:
            places.setdefault((part.version.id, part.work), []).append(place)
    for own in places.values():
        by_number = sorted((parts[place] for place in own), key=lambda part: part.numbers or ())
        for place, part in zip(own, by_number, strict=True):
            parts[place] = part
    return parts


def _part(row: Row) -> Part:
    """A Part from a row of `_SELECT`. Fast path: it slices the row."""
    start = Point._make(row[4:7])
    end = Point._make(row[7:10])
    version = Version._make(row[20:])
    return Part._make(
        (
            *row[:2],
            version,
            *row[2:4],
            start,
            end,
            _schemes(row[10]),
            *row[11:17],
            _relation(row[17]),
            None if row[18] is None else row[18:20],
        )
    )


@lru_cache(maxsize=4096)
def _relation(stored: str) -> Relation:
    if not stored:
        return SAME_NUMBERS
    values = json.loads(stored)
    values["agreeing"] = frozenset(values["agreeing"])
    values["anchors"] = tuple(values["anchors"])
    return Relation(**values)


@lru_cache(maxsize=4096)
def _schemes(text: str) -> tuple[Scheme, ...]:
    return tuple(
        Scheme(**(scheme | {"levels": tuple(Level(**level) for level in scheme["levels"])}))
        for scheme in json.loads(text)
    )
