"""Noting what becomes of ids that go out of use, so that `lookup.former_ids` can follow them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from dl.library.context import LibraryContext
from dl.library.ingest.identity.claims import FileClaims
from dl.library.ingest.identity.predecessors import StoredDocument
from dl.library.ingest.identity.same_document import is_same_at_other_path
from dl.library.ingest.pieces import Piece
from dl.model.identity import Fingerprint, FormerId, TopLevel


class ServedPart(NamedTuple):
    """A stored part, under the ids by which it is served."""

    label: str
    subject: str
    """Its IRI in the catalogue."""
    ids: FormerId
    """The row that says it was removed."""


def served_parts(library: LibraryContext, stored: StoredDocument) -> list[ServedPart]:
    """A document's parts. Call this before it is deleted."""
    record = stored.record
    claimed_works = {claim.label: claim.claimed for claim in stored.claims}
    served = []
    for position, (label, subject, work_id) in enumerate(library.parts.of_document(record.id)):
        work = library.records.work(work_id)
        labels = stored.fingerprint.labels[position : position + 1]
        ids = FormerId(
            version=record.version,
            work=work_id,
            title=work.title if work else "",
            author=work.author if work else "",
            labels=labels[0][1] if labels else (),
            claimed_version=record.claimed,
            claimed_work=claimed_works.get(label, ""),
            fingerprint=replace(stored.fingerprint, labels=labels),
        )
        served.append(ServedPart(label, subject, ids))
    return served


def note_move(
    library: LibraryContext,
    old: FormerId,
    version: str,
    work: str,
    top_level: TopLevel | None = None,
) -> None:
    """Note that a text now has these ids, unless it had them already."""
    if (old.version, old.work) != (version, work):
        moved = FormerId(old.version, old.work, version, work, old.title, old.author, old.labels)
        library.former_ids.insert(moved._replace(top_level=top_level))


def note_piece(library: LibraryContext, piece: Piece, new: FormerId) -> None:
    """Note that a piece's own ids lead into its work, whether or not this library served them."""
    moved = FormerId(piece.version, piece.work, new.version, new.work, labels=new.labels)
    library.former_ids.insert(moved._replace(top_level=piece.top_level))


class RemovedTexts:
    """Recognises the files that were removed and are added again."""

    def __init__(self, library: LibraryContext) -> None:
        self._library = library
        self._by_claim: dict[str, dict[tuple[str, str], dict[int, FormerId]]] = {}

    def matching(self, claims: FileClaims) -> dict[int, FormerId]:
        """The removed parts that a file brings back, by their rows' ids, the latest first."""
        by_unit = self._by_first_unit(claims.version)
        if not by_unit:
            return {}
        new = claims.fingerprint
        rows = {
            row_id: row
            for unit in new.units & by_unit.keys()
            for row_id, row in by_unit[unit].items()
            if row.fingerprint and _is_back(row.fingerprint, new, row.claimed_work in claims.works)
        }
        latest = rows[max(rows)].version if rows else ""
        return {row_id: rows[row_id] for row_id in sorted(rows) if rows[row_id].version == latest}

    def note_return(self, rows: dict[int, FormerId], parts: Sequence[ServedPart]) -> None:
        """Replace the rows that `matching` found by ones that lead to the stored parts."""
        by_claim = {part.ids.claimed_work: part.ids for part in parts}
        for row_id, row in rows.items():
            new = by_claim[row.claimed_work]
            self._library.former_ids.delete(row_id)
            del self._by_claim[row.claimed_version][_first_unit(row)][row_id]
            note_move(self._library, row, new.version, new.work)

    def _by_first_unit(self, claimed: str) -> dict[tuple[str, str], dict[int, FormerId]]:
        if claimed not in self._by_claim:
            by_unit = self._by_claim[claimed] = defaultdict(dict)
            for row_id, row in self._library.former_ids.removed_claiming_version(claimed).items():
                by_unit[_first_unit(row)][row_id] = row
        return self._by_claim[claimed]


def _first_unit(row: FormerId) -> tuple[str, str]:
    return min(row.fingerprint.units if row.fingerprint else (), default=("", ""))


def _is_back(old: Fingerprint, new: Fingerprint, claims_same_work: bool) -> bool:
    if not claims_same_work:
        return False
    has_same_file = (old.file_name, old.language) == (new.file_name, new.language)
    return has_same_file or is_same_at_other_path(old, new, claims_same_ids=True)
