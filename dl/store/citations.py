"""The citations that documents make, and what each resolves to.

Table `citation` has them as written, `aim` has the works and places that they name, and `cited` has
the spans that those cover in each version.
"""

import json
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from dl.model.citations import Citation, CitationTarget
from dl.store.database import Database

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


class UnlinkedCitation(NamedTuple):
    """A citation that awaits resolving, with where it stands."""

    id: int
    target: str
    longer_name: str
    detected: bool
    comments: bool
    version: str
    work: str
    part: int
    start: int


class Citations:
    """Reads and writes the three tables. A citation is `linked` once it has been resolved."""

    def __init__(self, database: Database) -> None:
        self._db = database

    def insert(self, part: int, citations: Iterable[Citation]) -> None:
        rows = ((part, *citation) for citation in citations)
        self._db.run_many(
            "INSERT INTO citation (part, start_char, end_char, target, detected, comments, snippet,"
            " longer_name) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            rows,
        )

    def unlink(self, works: Iterable[str]) -> None:
        """Mark for resolving again the citations of these works, and those of uncertain works."""
        with_rivals = "SELECT citation FROM aim WHERE has_rivals"
        self._db.run(f"UPDATE citation SET linked = 0 WHERE id IN ({with_rivals})")
        self._db.run_many(
            "UPDATE citation SET linked = 0 WHERE id IN (SELECT citation FROM aim WHERE work = ?)",
            ((work,) for work in (*works, "")),
        )

    def unlink_made_by(self, version: str) -> None:
        """Mark for resolving again the citations that a version makes."""
        self._db.run(
            "UPDATE citation SET linked = 0 WHERE part IN (SELECT part.id FROM part"
            " JOIN document ON document.id = part.document WHERE version = ?)",
            version,
        )

    def unlinked(self, limit: int) -> list[UnlinkedCitation]:
        """Up to `limit` citations that await resolving."""
        rows = self._db.all(
            "SELECT citation.id, target, longer_name, detected, comments, version, part.work,"
            " part.id, citation.start_char FROM citation INDEXED BY citation_unlinked"
            " JOIN part ON part.id = citation.part JOIN document ON document.id = part.document"
            " WHERE NOT linked LIMIT ?",
            limit,
        )
        return list(map(UnlinkedCitation._make, rows))

    def link(self, targets_by_citation: Sequence[tuple[int, list[CitationTarget]]]) -> None:
        """Store what each citation, given by its id, resolves to."""
        ids = [(citation,) for citation, _ in targets_by_citation]
        self._db.run_many("DELETE FROM aim WHERE citation = ?", ids)
        self._db.run_many("DELETE FROM cited WHERE citation = ?", ids)
        self._db.run_many("UPDATE citation SET linked = 1 WHERE id = ?", ids)
        pairs = [
            (citation, target) for citation, targets in targets_by_citation for target in targets
        ]
        rows = (
            (citation, target.work, target.place, target.problem, target.has_rivals)
            for citation, target in pairs
        )
        self._db.run_many("INSERT INTO aim VALUES (?, ?, ?, ?, ?)", rows)
        spans = ((*span, citation) for citation, target in pairs for span in target.spans)
        self._db.run_many("INSERT OR IGNORE INTO cited VALUES (?, ?, ?, ?)", spans)

    def made_in(self, part: int, start: int, end: int) -> list[tuple[int, int, bool, str, str]]:
        """The resolved citations that start in a span: start, end, detected, work and place."""
        return self._db.all(
            "SELECT start_char, end_char, detected, work, place"
            " FROM citation JOIN aim ON aim.citation = citation.id"
            " WHERE part = ? AND start_char >= ? AND start_char < ? AND problem = ''"
            " ORDER BY start_char, citation.id, aim.rowid",
            part,
            start,
            end,
        )

    def of_span(self, part: int, start: int, end: int) -> list[IncomingCitation]:
        """The citations that point at any of a span of a part."""
        rows = self._db.all(
            f"SELECT citation.id, citation.part, {_FIELDS}, cited.start_char, cited.end_char"
            " FROM cited JOIN citation ON citation.id = cited.citation"
            " WHERE cited.part = ? AND cited.start_char < ? AND cited.end_char > ?",
            part,
            end,
            start,
        )
        return [
            IncomingCitation(citation_id, citing_part, _citation(fields), cited_start, cited_end)
            for citation_id, citing_part, *fields, cited_start, cited_end in rows
        ]

    def count_of(self, work: str) -> int:
        """How many citations name a work."""
        return int(self._db.column("SELECT count(*) FROM aim WHERE work = ?", work)[0])

    def of_work(self, work: str) -> list[tuple[str, IncomingCitation]]:
        """Every citation of a work with its place as written, for a work that has no version."""
        rows = self._db.all(
            f"SELECT place, citation.id, part, {_FIELDS}"
            " FROM aim JOIN citation ON citation.id = aim.citation WHERE work = ?",
            work,
        )
        return [
            (place, IncomingCitation(citation_id, citing_part, _citation(fields), start=0, end=0))
            for place, citation_id, citing_part, *fields in rows
        ]

    def outcomes(self, versions: Sequence[str] = ()) -> list[tuple[str, str, bool, str]]:
        """For each place cited: the citing version, the citation, detected, and any problem."""
        return self._db.all(
            "SELECT version, target, detected, problem FROM aim"
            " JOIN citation ON citation.id = aim.citation JOIN part ON part.id = citation.part"
            " JOIN document ON document.id = part.document"
            " WHERE ?1 = '[]' OR version IN (SELECT value FROM json_each(?1))"
            " ORDER BY version, citation.id",
            json.dumps(list(versions)),
        )


def _citation(fields: Sequence[Any]) -> Citation:
    start, end, target, detected, comments, snippet = fields
    return Citation(start, end, target, bool(detected), bool(comments), snippet)
