"""Who cites what."""

import json
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dl.model.citations import Citation, CitationTarget
from dl.store.database import Database, Row

_FIELDS = "citation.start_char, citation.end_char, target, detected, comments, snippet"


class IncomingCitation(NamedTuple):
    """A citation, seen from the text that it cites."""

    id: int
    part: int
    """The part that makes it."""
    citation: Citation
    start: int
    end: int
    """The span that it cites."""


class Citations:
    def __init__(self, database: Database) -> None:
        self._db = database

    def insert(self, part: int, citations: Iterable[Citation]) -> None:
        rows = ((part, *citation) for citation in citations)
        self._db.run_many("INSERT INTO citation VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, 0)", rows)

    def unlink(self, works: Iterable[str]) -> None:
        """Have citations of these works, and those whose work is in doubt, looked up again."""
        rivalled = "SELECT citation FROM aim WHERE has_rivals"
        self._db.run(f"UPDATE citation SET linked = 0 WHERE id IN ({rivalled})")
        self._db.run_many(
            "UPDATE citation SET linked = 0 WHERE id IN (SELECT citation FROM aim WHERE work = ?)",
            ((work,) for work in (*works, "")),
        )

    def unlink_made_by(self, version: str) -> None:
        self._db.run(
            "UPDATE citation SET linked = 0 WHERE part IN (SELECT part.id FROM part"
            " JOIN document ON document.id = part.document WHERE version = ?)",
            version,
        )

    def unlinked(self, limit: int) -> list[tuple[int, str, str]]:
        """For each: its id, its target, and the version that makes it."""
        return self._db.all(
            "SELECT citation.id, target, version FROM citation INDEXED BY citation_unlinked"
            " JOIN part ON part.id = citation.part JOIN document ON document.id = part.document"
            " WHERE NOT linked LIMIT ?",
            limit,
        )

    def link(self, aims: Sequence[tuple[int, list[CitationTarget]]]) -> None:
        ids = [(citation,) for citation, _ in aims]
        self._db.run_many("DELETE FROM aim WHERE citation = ?", ids)
        self._db.run_many("DELETE FROM cited WHERE citation = ?", ids)
        self._db.run_many("UPDATE citation SET linked = 1 WHERE id = ?", ids)
        flat = [(citation, aim) for citation, own in aims for aim in own]
        rows = ((citation, *aim[:3], aim.has_rivals) for citation, aim in flat)
        self._db.run_many("INSERT INTO aim VALUES (?, ?, ?, ?, ?)", rows)
        spans = ((*span, citation) for citation, aim in flat for span in aim.spans)
        self._db.run_many("INSERT OR IGNORE INTO cited VALUES (?, ?, ?, ?)", spans)

    def made_in(self, part: int, start: int, end: int) -> list[tuple[int, int, bool, str, str]]:
        """The citations that resolve in a span: their span, if detected, the work and the place."""
        return self._db.all(
            "SELECT start_char, end_char, detected, work, place"
            " FROM citation JOIN aim ON aim.citation = citation.id"
            " WHERE part = ? AND start_char >= ? AND start_char < ? AND problem = ''"
            " ORDER BY start_char, citation.id, aim.rowid",
            *(part, start, end),
        )

    def of_span(self, part: int, start: int, end: int) -> list[IncomingCitation]:
        rows = self._db.all(
            f"SELECT citation.id, citation.part, {_FIELDS}, cited.start_char, cited.end_char"
            " FROM cited JOIN citation ON citation.id = cited.citation"
            " WHERE cited.part = ? AND cited.start_char < ? AND cited.end_char > ?",
            *(part, end, start),
        )
        return [
            IncomingCitation(row[0], row[1], _citation(row[2:8]), row[8], row[9]) for row in rows
        ]

    def count_of(self, work: str) -> int:
        return int(self._db.column("SELECT count(*) FROM aim WHERE work = ?", work)[0])

    def of_work(self, work: str) -> list[tuple[str, IncomingCitation]]:
        """Every citation of a work with its place as written, for a work that has no version."""
        rows = self._db.all(
            f"SELECT place, citation.id, part, {_FIELDS}"
            " FROM aim JOIN citation ON citation.id = aim.citation WHERE work = ?",
            work,
        )
        return [
            (row[0], IncomingCitation(row[1], row[2], _citation(row[3:]), 0, 0)) for row in rows
        ]

    def outcomes(self, versions: Sequence[str] = ()) -> list[tuple[str, str, bool, str]]:
        """For each aim: the citing version, the target, whether detected, and the problem."""
        return self._db.all(
            "SELECT version, target, detected, problem FROM aim"
            " JOIN citation ON citation.id = aim.citation JOIN part ON part.id = citation.part"
            " JOIN document ON document.id = part.document"
            " WHERE ?1 = '[]' OR version IN (SELECT value FROM json_each(?1))"
            " ORDER BY version, citation.id",
            json.dumps(list(versions)),
        )


def _citation(row: Row) -> Citation:
    return Citation(row[0], row[1], row[2], bool(row[3]), bool(row[4]), row[5])
