"""Taking in the analysed files of one add, and comparing them as a whole with what is stored.

Most files are plainly new, or plainly revisions, and are stored at once. Those that may have been
moved or swapped wait in a temporary file until all are known.
"""

import pickle
from collections.abc import Iterator, Sequence
from typing import IO

from dl.library.context import LibraryContext
from dl.library.ingest import preserve_edits
from dl.library.ingest.analyse import AnalysedDocument
from dl.library.ingest.identity.claims import claims_of
from dl.library.ingest.identity.identify import records_of_same_files
from dl.library.ingest.identity.known_files import is_gone
from dl.library.ingest.identity.predecessors import Arrival, StoredDocument, pair_with_predecessors
from dl.library.ingest.store_document import DocumentWriter
from dl.store.documents import DocumentRecord


class Intake:
    """Give `take` the files that the library has a document for before the others."""

    def __init__(
        self,
        library: LibraryContext,
        writer: DocumentWriter,
        missing: Sequence[DocumentRecord],
        spool: IO[bytes],
    ) -> None:
        """`missing` are the documents whose files are gone from the folders that are added."""
        self._library = library
        self._writer = writer
        self._spool = spool
        self._waiting: list[tuple[Arrival, int]] = []
        self._movable = {record.id: record for record in missing}
        self._gone_by_claim: dict[str, dict[str, list[DocumentRecord]]] = {}

    def take(self, analysis: AnalysedDocument) -> None:
        """Store a file, or keep it for `finish`."""
        library = self._library
        same_files = records_of_same_files(library, analysis)
        own = (each for each in same_files if each.path == analysis.input.path or each.assembler)
        record = next(own, None)
        at_path = StoredDocument.load(library, record) if record else None
        claims = claims_of(analysis, library.names)
        arrival = Arrival(
            analysis.input, analysis.original, claims, at_path, bool(analysis.inventory_by_name)
        )
        is_fixed = bool(record and record.assembler) or bool(
            preserve_edits.describe_edits(library, same_files)
        )
        if not (is_fixed or arrival.is_plain_revision):
            self._movable |= {each.id: each for each in self._gone_elsewhere(arrival)}
            if record:
                self._movable[record.id] = record
            if self._movable or arrival.has_doubtful_urn:
                self._waiting.append((arrival, self._spool.tell()))
                pickle.dump(analysis, self._spool)
                return
        for each in same_files:
            self._movable.pop(each.id, None)
        self._writer.store(analysis, at_path)

    def finish(self) -> None:
        """Store the files that waited, each in place of the document that it continues."""
        if not self._waiting:
            return
        arrivals = [arrival for arrival, _ in self._waiting]
        movable = [StoredDocument.load(self._library, each) for each in self._movable.values()]
        predecessors = pair_with_predecessors(arrivals, movable)
        self._make_way(arrivals, predecessors)
        order = sorted(range(len(arrivals)), key=lambda n: _turn(arrivals[n], predecessors[n]))
        for position in order:
            self._spool.seek(self._waiting[position][1])
            self._writer.store(pickle.load(self._spool), predecessors[position])

    def _gone_elsewhere(self, arrival: Arrival) -> Iterator[DocumentRecord]:
        """Documents from any folder whose files are gone, and that this file may have been."""
        if arrival.input.stored is not None:
            return
        documents = self._library.documents
        copies = documents.with_content(arrival.original)
        yield from (record for record in copies if is_gone(self._library, record))
        claimed = arrival.claims.version
        if claimed not in self._gone_by_claim:
            by_name = self._gone_by_claim[claimed] = {}
            for record in documents.claiming(claimed):
                if is_gone(self._library, record):
                    by_name.setdefault(record.path.name, []).append(record)
        by_name = self._gone_by_claim[claimed]
        names = (
            list(by_name) if arrival.claims.fingerprint.declares_id else [arrival.input.path.name]
        )
        for name in names:
            yield from by_name.pop(name, ())

    def _make_way(
        self, arrivals: Sequence[Arrival], predecessors: Sequence[StoredDocument | None]
    ) -> None:
        """Keep what the files used to hold from getting in the way of what they hold now."""
        library = self._library
        overwritten = {each.at_path.record.id: each.at_path for each in arrivals if each.at_path}
        self._writer.set_aside([*overwritten.values(), *filter(None, predecessors)])
        for arrival, stored in zip(arrivals, predecessors, strict=True):
            if stored is None:
                continue
            for claimed in set(stored.claimed_works) - set(arrival.claims.works):
                library.claims.withdraw(stored.record.id, claimed)
            if stored.record.id in overwritten and stored.record.path != arrival.input.path:
                library.documents.vacate_path(stored.record.id)


def _turn(arrival: Arrival, predecessor: StoredDocument | None) -> int:
    """Files that keep their ids go first, then those that may change them, then the new ones."""
    if predecessor is None:
        return 4 if arrival.has_doubtful_urn else 3
    if predecessor.record.claimed != arrival.claims.version:
        return 2
    return int(predecessor.fingerprint.labels != arrival.claims.fingerprint.labels)
