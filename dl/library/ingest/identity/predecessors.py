"""Pairing files with the stored documents that they continue, wherever those were added from.

A pair is judged by its two members alone, and the best pairs are made first. So files may be
renamed, renumbered or swapped, in any order.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from dl.library.context import LibraryContext
from dl.library.ingest.identity.claims import FileClaims
from dl.library.ingest.identity.same_document import (
    is_retouched,
    is_same_at_other_path,
    is_same_at_same_path,
    shared_wording,
)
from dl.library.ingest.input_document import InputDocument
from dl.model.identity import Claim, Fingerprint
from dl.store.documents import DocumentRecord

_INDEXED_HASHES = 8
_MAX_LOOKALIKES = 20
"""A key that more documents share tells none of them apart, and comparing all would be slow."""


class StoredDocument(NamedTuple):
    """A stored document, with what it claimed."""

    record: DocumentRecord
    claims: list[Claim]
    fingerprint: Fingerprint

    @classmethod
    def load(cls, library: LibraryContext, record: DocumentRecord) -> "StoredDocument":
        claims = library.claims.of_document(record.id)
        return cls(record, claims, library.claims.fingerprint(record.id))

    @property
    def claimed_works(self) -> tuple[str, ...]:
        return tuple(claim.claimed for claim in self.claims)


class Arrival(NamedTuple):
    """An analysed file that is waiting to be stored."""

    input: InputDocument
    original: str
    """The hash of the file."""
    claims: FileClaims
    at_path: StoredDocument | None
    """The document that was added from the same file before."""
    has_doubtful_urn: bool
    """Whether its name gives another URN than its text, so that another file has a better right."""

    @property
    def is_plain_revision(self) -> bool:
        """Whether it continues the document at its path so plainly that no other file matters."""
        stored = self.at_path
        if stored is None or not _claims_same_ids(stored, self.claims):
            return False
        if self.input.stored is not None:
            return True
        return is_retouched(stored.fingerprint, self.claims.fingerprint)


def pair_with_predecessors(
    arrivals: Sequence[Arrival], movable: Iterable[StoredDocument]
) -> list[StoredDocument | None]:
    """The document that each file continues, if any. `movable` are those that may have moved."""
    index: dict[Hashable, list[StoredDocument]] = defaultdict(list)
    for stored in movable:
        for key in _keys(stored.record.original, stored.record.claimed, stored.fingerprint):
            index[key].append(stored)
    pairs = [
        (_rank(arrival, stored), position, stored)
        for position, arrival in enumerate(arrivals)
        for stored in _candidates(arrival, index)
    ]
    predecessors: list[StoredDocument | None] = [None] * len(arrivals)
    taken: set[int] = set()
    for _, position, stored in sorted(pairs, key=lambda pair: (*pair[:2], pair[2].record.path)):
        if predecessors[position] is None and stored.record.id not in taken:
            predecessors[position] = stored
            taken.add(stored.record.id)
    return predecessors


def _keys(original: str, claimed: str, fingerprint: Fingerprint) -> list[Hashable]:
    """Values of which a moved document is likely to have kept at least one."""
    first_unit = min(fingerprint.units, default=None)
    return [
        original,
        (claimed, first_unit),
        (claimed, fingerprint.file_name),
        *fingerprint.sketch[:_INDEXED_HASHES],
    ]


def _candidates(
    arrival: Arrival, index: dict[Hashable, list[StoredDocument]]
) -> Iterator[StoredDocument]:
    """The stored documents that a file could be continuing."""
    at_path = arrival.at_path
    if at_path and _stays_at_its_path(arrival, at_path):
        yield at_path
    if arrival.input.stored is not None:
        return
    seen = {at_path.record.id} if at_path else set()
    for key in _keys(arrival.original, arrival.claims.version, arrival.claims.fingerprint):
        lookalikes = index.get(key, [])
        for stored in lookalikes if len(lookalikes) <= _MAX_LOOKALIKES else ():
            if stored.record.id not in seen and _has_moved(arrival, stored):
                yield stored
            seen.add(stored.record.id)


def _stays_at_its_path(arrival: Arrival, stored: StoredDocument) -> bool:
    if arrival.input.stored is not None or stored.record.assembler:
        return True
    claims_same_work = not set(stored.claimed_works).isdisjoint(arrival.claims.works)
    return is_same_at_same_path(stored.fingerprint, arrival.claims.fingerprint, claims_same_work)


def _has_moved(arrival: Arrival, stored: StoredDocument) -> bool:
    record = stored.record
    if (
        len(record.members) > len(arrival.input.members)
        and record.claimed != arrival.claims.version
    ):
        return False  # a copy of its first page is not the manuscript
    if record.original == arrival.original:
        return True
    claims_same_ids = _claims_same_ids(stored, arrival.claims)
    return is_same_at_other_path(stored.fingerprint, arrival.claims.fingerprint, claims_same_ids)


def _claims_same_ids(stored: StoredDocument, claims: FileClaims) -> bool:
    return stored.record.claimed == claims.version and stored.claimed_works == claims.works


def _rank(arrival: Arrival, stored: StoredDocument) -> tuple[float, ...]:
    """A key by which the likeliest pair sorts first."""
    fingerprint = arrival.claims.fingerprint
    return (
        stored.record.original != arrival.original,
        not _claims_same_ids(stored, arrival.claims),
        stored.fingerprint.units.isdisjoint(fingerprint.units),
        -shared_wording(stored.fingerprint, fingerprint),
        stored is not arrival.at_path,
    )
