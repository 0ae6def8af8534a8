"""Adding files, folders and archives to a library."""

import logging
from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from dl.facsimile.labels import natural_key
from dl.library.context import LibraryContext
from dl.library.ingest.added_archives import archives_unpacked
from dl.library.ingest.assemblers.distributed import as_one_document
from dl.library.ingest.discover import discover, real_path
from dl.library.ingest.identity.known_files import is_gone, is_unchanged, match_stored_documents
from dl.library.ingest.input_document import InputDocument
from dl.library.ingest.pipeline import index_documents, link_citations
from dl.library.ingest.preserve_edits import with_edits
from dl.library.ingest.remove import prune_documents
from dl.library.ingest.report import Added, AddReport, Notice, Progress, Refused
from dl.store.documents import DocumentRecord

_log = logging.getLogger(__name__)


def add(
    library: LibraryContext,
    paths: Iterable[Path],
    mapping: str = "",
    progress: Progress | None = None,
    distributed: bool = False,
    discard_edits: bool = False,
    *,
    prune: bool = False,
    dry_run: bool = False,
    as_draft: bool = False,
) -> AddReport:
    """Add files, and compare each folder or archive with what was added from it before.

    With `distributed`, the files must be the components of one document, or they are refused.
    `prune` removes the texts whose files are missing. A `dry_run` does all this and undoes it.
    With `as_draft`, the versions of new and changed files are hidden from the public.
    """
    report = AddReport()
    with library.writing():
        if mapping:
            library.mappings.get(mapping)  # an unknown name raises before any file is read
        undone = library.database.rolled_back() if dry_run else nullcontext()
        with archives_unpacked(library.folder, paths, report) as unpacked, undone:
            missing = _missing(library, unpacked)
            documents = _find(library, unpacked, mapping, report, may_be_empty=bool(missing))
            if distributed and documents:
                documents = [as_one_document(documents)]
            documents = [replace(each, discards_edits=discard_edits) for each in documents]
            to_index = _changed_then_new(library, documents, report)
            to_index = [replace(each, as_draft=as_draft) for each in to_index]
            index_documents(library, to_index, report, progress, missing)
            if missing:
                missing = _missing(library, unpacked)  # some were only moved
            if prune:
                missing = prune_documents(library, missing, discard_edits, report)
            report.missing += (Added(str(record.path), record.version) for record in missing)
        if not dry_run:
            link_citations(library)
    return report


def _find(
    library: LibraryContext,
    paths: Sequence[Path],
    mapping: str,
    report: AddReport,
    may_be_empty: bool,
) -> list[InputDocument]:
    found = discover(paths, mapping, library.folder, may_be_empty)
    report.refused += (Refused(str(path), why) for path, why in found.refused.items())
    report.warnings += (Notice(str(path), why) for path, why in found.passed_over.items())
    return found.documents


def _missing(library: LibraryContext, paths: Sequence[Path]) -> list[DocumentRecord]:
    """The documents that were added from any of these folders, and whose files are gone."""
    folders = (folder for folder in map(real_path, paths) if folder.is_dir())
    records = {
        record.id: record for folder in folders for record in library.documents.under(folder)
    }
    return [record for record in records.values() if is_gone(library, record)]


def _changed_then_new(
    library: LibraryContext, documents: list[InputDocument], report: AddReport
) -> list[InputDocument]:
    """The documents to index, in an order of their own. The others are reported as unchanged."""
    changed: list[InputDocument] = []
    new: list[InputDocument] = []
    matched = match_stored_documents(library, documents)
    for document in sorted(matched, key=lambda each: (natural_key(str(each.path)), each.path)):
        record = library.documents.at(document.path)
        if record is None:
            new.append(document)
        elif is_unchanged(library, record, edited := with_edits(library, document, record)):
            _log.debug("%s is unchanged", document.path)
            report.unchanged.append(Added(str(document.path), record.version))
        else:
            changed.append(edited)
    to_index = changed + new
    _log.info("documents to index: %d; unchanged: %d", len(to_index), len(report.unchanged))
    return to_index
