"""Writing analysed documents to the database, in place of those that they replace."""

import logging
import time
from collections.abc import Iterable, Sequence
from pathlib import Path

from dl.library.catalogue.inheritance import inherit_statements
from dl.library.catalogue.records import refresh_version, refresh_works, stated_work
from dl.library.catalogue.status import make_draft
from dl.library.context import LibraryContext
from dl.library.ingest import preserve_edits
from dl.library.ingest.analyse import AnalysedDocument
from dl.library.ingest.describe import Describer
from dl.library.ingest.identity.forwarding import ServedPart, note_move, note_piece, served_parts
from dl.library.ingest.identity.identify import (
    Identifier,
    Identity,
    original_of_copy,
    records_of_same_files,
)
from dl.library.ingest.identity.predecessors import StoredDocument
from dl.library.ingest.identity.work_id import counterparts
from dl.library.ingest.indexers import Indexes, folios
from dl.library.ingest.omitted_pages import is_omission_warning, was_omitted
from dl.library.ingest.pieces import Piece
from dl.library.ingest.report import Added, AddReport, Moved, Notice, Refused
from dl.model.identity import FormerId
from dl.store.documents import DocumentRecord

_log = logging.getLogger(__name__)


class DocumentWriter:
    """Stores and removes documents, and tells `report`.

    The caller holds the write lock, and calls `refresh_records` before it ends each transaction.
    """

    def __init__(self, library: LibraryContext, report: AddReport) -> None:
        self._library = library
        self._report = report
        self._indexes = Indexes(library)
        self._identifier = Identifier(library)
        self._leaving: set[int] = set()
        self._versions: set[str] = set()
        self._works: set[str] = set()
        self._successors: list[tuple[ServedPart, ServedPart]] = []

    def set_aside(self, documents: Sequence[StoredDocument]) -> None:
        """Disregard documents that are about to be replaced: their files hold something else."""
        self._identifier.editions.set_aside(documents)
        self._leaving.update(stored.record.id for stored in documents)

    def store(self, analysis: AnalysedDocument, predecessor: StoredDocument | None) -> None:
        """Store a document, unless it is a copy or would destroy something."""
        started = time.monotonic()
        path = analysis.input.path
        others = [
            StoredDocument.load(self._library, record)
            for record in records_of_same_files(self._library, analysis)
            if predecessor is None or record.id != predecessor.record.id
        ]
        replaced = [predecessor, *others] if predecessor else others
        if not self._may_replace(analysis, [stored.record for stored in replaced]):
            return
        self.set_aside(replaced)
        for stored in [each for each in others if each.record.path == path]:
            others.remove(stored)
            self.remove([stored.record])
            lost = (
                f"the file now holds another text, so {stored.record.version} has lost its old one"
            )
            self._report.warnings.append(Notice(str(path), lost))
        if not (predecessor or others) and (original := self._original_of(analysis)):
            _log.info("skipped %s: it is a copy of %s", path, original.path)
            self._report.unchanged.append(Added(str(path), original.version))
            return
        identity = self._identifier.identify(analysis, predecessor)
        continued = [predecessor, *others] if predecessor else others
        old_parts = [self._delete(stored) for stored in continued]
        new_parts = self._insert(analysis, identity)
        for parts in old_parts:
            self._forward(parts, new_parts, analysis.piece)
        self._identifier.removed_texts.note_return(identity.returning, new_parts)
        if analysis.piece and new_parts:
            note_piece(self._library, analysis.piece, new_parts[0].ids)
        self._report_stored(analysis, identity.version, predecessor, time.monotonic() - started)

    def remove(self, records: Iterable[DocumentRecord]) -> None:
        """Delete documents for good. Their addresses will say that they were removed."""
        for record in records:
            for part in self._delete(StoredDocument.load(self._library, record)):
                self._library.former_ids.insert(part.ids)
            self._report.removed.append(Added(str(record.path), record.version))

    def refresh_records(self) -> None:
        """Bring the catalogue up to date. Once for many files, as each costs what all do."""
        library = self._library
        for old, new in self._successors:
            self._works |= inherit_statements(library, old.ids, new.ids, old.subject, new.subject)
        for version in self._versions:
            refresh_version(library, version)
        refresh_works(library, self._works)
        self._successors.clear()
        self._versions.clear()
        self._works.clear()

    def _may_replace(self, analysis: AnalysedDocument, records: list[DocumentRecord]) -> bool:
        """Refuse a document if pages or edits would be lost; else discard any edits."""
        path = analysis.input.path
        if keeper := _record_losing_pages(analysis, records):
            outcome = f"{keeper.version} stays as it was, so that the page is not lost"
            for page, reason in analysis.refused_pages.items():
                refuse(self._report, page, f"{reason}; {outcome}")
            return False
        for page, reason in analysis.refused_pages.items():
            refuse(self._report, page, reason)
        # The edits of the document itself are kept if it is their outcome that was analysed.
        losing = [each for each in records if not (analysis.input.edited and each.path == path)]
        edits = preserve_edits.describe_edits(self._library, losing)
        if edits and not analysis.input.discards_edits:
            reason = f"{path.name}: {edits}, which this would replace. {preserve_edits.ADVICE}"
            refuse(self._report, path, reason)
            return False
        preserve_edits.discard(self._library, losing)
        return True

    def _original_of(self, analysis: AnalysedDocument) -> DocumentRecord | None:
        records = self._library.documents.with_content(analysis.original)
        staying = [record for record in records if record.id not in self._leaving]
        return original_of_copy(self._library, analysis, staying)

    def _delete(self, stored: StoredDocument) -> list[ServedPart]:
        """Delete a document, and return the parts that it had."""
        library = self._library
        parts = served_parts(library, stored)
        self.set_aside([stored])
        folios.delete(library, stored.record.id)
        library.documents.delete([stored.record.id])
        self._versions.add(stored.record.version)
        self._works.update(part.ids.work for part in parts)
        return parts

    def _insert(self, analysis: AnalysedDocument, identity: Identity) -> list[ServedPart]:
        """Insert a document with all that is derived from it, and return its parts."""
        library = self._library
        describer = Describer(analysis, library.names, identity.version, identity.works)
        record = _new_record(library, analysis, identity)
        record = record._replace(id=library.documents.insert(record, analysis.sources))
        stored = StoredDocument(record, identity.works, identity.claims.fingerprint)
        library.claims.insert(record.id, stored.claims, stored.fingerprint)
        library.statements.insert(describer.statements(), record.id)
        if analysis.input.as_draft:
            make_draft(library, record.version)
        library.lookup.insert_open_tags(record.id, analysis.open_tags)
        part_ids = _insert_parts(library, record.id, analysis, describer)
        self._indexes.insert(record.id, part_ids, analysis.index_rows)
        self._identifier.editions.add(stored)
        self._leaving.discard(record.id)  # the database uses its ids again
        parts = served_parts(library, stored)
        self._versions.add(record.version)
        self._works.update(part.ids.work for part in parts)
        return parts

    def _forward(self, old: list[ServedPart], new: list[ServedPart], piece: Piece | None) -> None:
        """Let the ids of a replaced document's parts lead to the parts that continue them."""
        positions = counterparts([part.label for part in old], [part.label for part in new])
        for part, position in zip(old, positions, strict=True):
            if position is None:
                self._library.former_ids.insert(part.ids)
                continue
            successor = new[position]
            old_labels = set(part.ids.labels)
            if piece and piece.work == part.ids.work:
                # What the librarian said of one book is not true of the whole, and stays behind.
                note_move(self._library, part.ids, *_ids(successor.ids), piece.top_level)
                continue
            if old_labels and old_labels.isdisjoint(successor.ids.labels):
                self._library.former_ids.insert(part.ids)  # it holds other books now
            else:
                note_move(self._library, part.ids, *_ids(successor.ids))
            if _ids(part.ids) != _ids(successor.ids):
                self._successors.append((part, successor))

    def _report_stored(
        self,
        analysis: AnalysedDocument,
        version: str,
        predecessor: StoredDocument | None,
        seconds: float,
    ) -> None:
        report = self._report
        path = str(analysis.input.path)
        report.added.append(Added(path, version))
        if predecessor is None:
            report.new.append(Added(path, version))
        elif predecessor.record.path != analysis.input.path:
            former_path = str(predecessor.record.path)
            report.moved.append(Moved(path, version, former_path))
            if predecessor.record.original != analysis.original:
                message = f"it replaces the earlier state that was added from {former_path}"
                report.warnings.append(Notice(path, message))
        elif analysis.input.stored is None:
            report.changed.append(Added(path, version))
        for warning in analysis.warnings:
            if not is_omission_warning(warning):  # that page is reported as refused
                report.warnings.append(Notice(path, warning))
        _log.info(
            "indexed %s as %s with the mapping %s (analysed in %.2f s, stored in %.2f s)",
            path,
            version,
            analysis.mapping,
            analysis.seconds,
            seconds,
        )


def commit(library: LibraryContext, analysis: AnalysedDocument, report: AddReport) -> None:
    """Store one document in place of the one at its path. The caller has begun a transaction."""
    record = library.documents.at(analysis.input.path)
    writer = DocumentWriter(library, report)
    writer.store(analysis, StoredDocument.load(library, record) if record else None)
    writer.refresh_records()


def refuse(report: AddReport, path: Path, reason: str) -> None:
    """Report and log that a file was not added."""
    _log.info("refused %s", reason)
    report.refused.append(Refused(str(path), reason))


def _ids(served: FormerId) -> tuple[str, str]:
    return served.version, served.work


def _record_losing_pages(
    analysis: AnalysedDocument, records: list[DocumentRecord]
) -> DocumentRecord | None:
    """The document that has a page which can no longer be read from its file, if any."""
    for record in records:
        for page in analysis.refused_pages:
            if page in record.members and not was_omitted(page, record.warnings):
                return record
    return None


def _new_record(
    library: LibraryContext, analysis: AnalysedDocument, identity: Identity
) -> DocumentRecord:
    document = analysis.input
    return DocumentRecord(
        id=0,  # the database assigns it
        path=document.path,
        folder=document.folder,
        original=analysis.original,
        version=identity.version,
        claimed=identity.claims.version,
        chosen_mapping=document.mapping,
        mapping=analysis.mapping,
        recipe=library.recipe(analysis.mapping),
        delivery=analysis.delivery,
        beta_code=analysis.beta_code,
        assembler=document.assembler,
        members=document.members,
        warnings=analysis.warnings,
    )


def _insert_parts(
    library: LibraryContext, document_id: int, analysis: AnalysedDocument, describer: Describer
) -> list[int]:
    """Insert the parts with their units and citations, and return the parts' ids."""
    part_ids = []
    stored_path = Path(library.documents.portable(analysis.input.path))
    for part, claim in zip(analysis.parts, describer.claims, strict=True):
        subject = describer.subject(claim)
        part_id = library.parts.insert(
            document_id,
            stored_path,
            subject=subject,
            work=stated_work(library, subject) or claim.work,
            label=part.label,
            start=part.start,
            end=part.end,
            schemes=part.schemes,
            chunking=part.chunking,
            numbers=part.top_numbers,
        )
        library.lookup.insert_units(part_id, part.unit_rows)
        library.citations.insert(part_id, part.citations)
        part_ids.append(part_id)
    return part_ids
