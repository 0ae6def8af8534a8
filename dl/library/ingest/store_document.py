"""Writing one analysed document to the database, in place of those that it replaces."""

import logging
import time
from pathlib import Path

from dl.library.catalogue.records import refresh_version, refresh_works
from dl.library.context import LibraryContext
from dl.library.ingest import preserve_edits
from dl.library.ingest.analyse import AnalysedDocument
from dl.library.ingest.describe import Describer
from dl.library.ingest.identity.version_id import Identity, identify
from dl.library.ingest.indexers import Indexes, folios
from dl.library.ingest.omitted_pages import is_omission_warning, was_omitted
from dl.library.ingest.report import Added, AddReport, Notice, Refused
from dl.store.documents import DocumentRecord

_log = logging.getLogger(__name__)


def commit(
    library: LibraryContext, analysis: AnalysedDocument, indexes: Indexes, report: AddReport
) -> None:
    """Store a document unless it is a duplicate or would destroy something, and tell `report`.

    The caller holds the write lock, and has begun a transaction.
    """
    started = time.monotonic()
    path = analysis.input.path
    describer = Describer(analysis, library.names)
    identity = identify(library, analysis, set(describer.works))
    if _would_lose_pages(analysis, identity):
        outcome = f"{identity.version} stays as it was, so that the page is not lost"
        for page, reason in analysis.refused_pages.items():
            refuse(report, page, f"{reason}; {outcome}")
        return
    for page, reason in analysis.refused_pages.items():
        refuse(report, page, reason)
    if identity.duplicate_of:
        _log.info("skipped %s: it is a copy of %s", path, identity.duplicate_of.path)
        report.unchanged.append(Added(str(path), identity.version))
        return
    losing_edits = _records_losing_edits(analysis, identity)
    edits = preserve_edits.describe_edits(library, losing_edits)
    if edits and not analysis.input.discards_edits:
        reason = f"{path.name}: {edits}, which this would replace. {preserve_edits.ADVICE}"
        refuse(report, path, reason)
        return
    preserve_edits.discard(library, losing_edits)
    if identity.warning:
        analysis.warnings.append(identity.warning)
    _replace(library, analysis, describer, identity, indexes)
    _report_added(report, analysis, identity.version, time.monotonic() - started)


def refuse(report: AddReport, path: Path, reason: str) -> None:
    """Report and log that a file was not added."""
    _log.info("refused %s", reason)
    report.refused.append(Refused(str(path), reason))


def delete_documents(library: LibraryContext, records: list[DocumentRecord]) -> set[str]:
    """Delete documents, and return the works whose records the caller must now refresh."""
    works = {work for record in records for work in library.documents.works(record.id)}
    for record in records:
        folios.delete(library, record.id)
    library.documents.delete(record.id for record in records)
    for version in {record.version for record in records}:
        refresh_version(library, version, only=set())
    return works


def _would_lose_pages(analysis: AnalysedDocument, identity: Identity) -> bool:
    """Whether a page that the library has can no longer be read from its file."""
    return any(
        page in record.members and not was_omitted(page, record.warnings)
        for record in identity.replaces
        for page in analysis.refused_pages
    )


def _records_losing_edits(analysis: AnalysedDocument, identity: Identity) -> list[DocumentRecord]:
    """The replaced documents, except the one whose edited copy has just been analysed."""
    if not analysis.input.edited:
        return identity.replaces
    return [record for record in identity.replaces if record.path != analysis.input.path]


def _replace(
    library: LibraryContext,
    analysis: AnalysedDocument,
    describer: Describer,
    identity: Identity,
    indexes: Indexes,
) -> None:
    """Delete what the document replaces, insert it, and bring the catalogue up to date."""
    works = delete_documents(library, identity.replaces)
    record = _new_record(library, analysis, identity)
    document_id = library.documents.insert(record, analysis.sources)
    library.statements.insert(describer.statements(identity.version), document_id)
    library.lookup.insert_open_tags(document_id, analysis.open_tags)
    part_ids = _insert_parts(library, document_id, analysis, describer, identity.version)
    indexes.insert(document_id, part_ids, analysis.index_rows)
    works |= refresh_version(library, identity.version, only=set(describer.works))
    refresh_works(library, works)


def _new_record(
    library: LibraryContext, analysis: AnalysedDocument, identity: Identity
) -> DocumentRecord:
    document = analysis.input
    return DocumentRecord(
        id=0,  # the database assigns it
        path=document.path,
        folder=document.folder,
        original=analysis.sources[document.path] or "",
        version=identity.version,
        claimed=identity.claimed,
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
    library: LibraryContext,
    document_id: int,
    analysis: AnalysedDocument,
    describer: Describer,
    version: str,
) -> list[int]:
    """Insert the parts with their units and citations, and return the parts' ids."""
    part_ids = []
    stored_path = Path(library.documents.portable(analysis.input.path))
    for index, part in enumerate(analysis.parts):
        part_id = library.parts.insert(
            document_id,
            stored_path,
            subject=describer.subject(version, index),
            work=describer.works[index],
            label=part.label,
            start=part.start,
            end=part.end,
            schemes=part.schemes,
            chunking=part.chunking,
        )
        library.lookup.insert_units(part_id, part.unit_rows)
        library.citations.insert(part_id, part.citations)
        part_ids.append(part_id)
    return part_ids


def _report_added(
    report: AddReport, analysis: AnalysedDocument, version: str, seconds: float
) -> None:
    path = str(analysis.input.path)
    report.added.append(Added(path, version))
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
