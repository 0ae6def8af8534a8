"""Removing versions, or single files of them, from a library."""

import logging
from collections.abc import Sequence
from pathlib import Path

from dl.library.cited_by.linking import update_links
from dl.library.context import LibraryContext
from dl.library.ingest import preserve_edits
from dl.library.ingest.added_archives import stored_path
from dl.library.ingest.discover import real_path
from dl.library.ingest.report import AddReport
from dl.library.ingest.store_document import DocumentWriter, refuse
from dl.library.lookup.former_ids import present_version
from dl.model.errors import NotFoundError, RequestError
from dl.store.documents import DocumentRecord

_log = logging.getLogger(__name__)


def remove(library: LibraryContext, names: Sequence[str], discard_edits: bool = False) -> None:
    """Remove versions by their ids, or files by the paths that they were added from.

    The citations that they make go with them. The librarian's statements stay.
    """
    with library.writing():
        with library.database.transaction(write=True):
            named = {record.id: record for name in names for record in _documents(library, name)}
            records = list(named.values())
            if not discard_edits and (edits := preserve_edits.describe_edits(library, records)):
                raise RequestError(f"{edits}. {preserve_edits.ADVICE}")
            _delete(library, records, AddReport())
        _log.info("removed %s", ", ".join(names))
        update_links(library)


def prune_documents(
    library: LibraryContext, records: list[DocumentRecord], discard_edits: bool, report: AddReport
) -> list[DocumentRecord]:
    """Remove documents whose files are gone, and return those that stay because of their edits."""
    kept = []
    pruned = []
    for record in records:
        if not discard_edits and (edits := preserve_edits.describe_edits(library, [record])):
            reason = f"{record.path.name} is not pruned: {edits}. {preserve_edits.ADVICE}"
            refuse(report, record.path, reason)
            kept.append(record)
        else:
            pruned.append(record)
    with library.database.transaction(write=True):
        _delete(library, pruned, report)
    return kept


def _delete(library: LibraryContext, records: list[DocumentRecord], report: AddReport) -> None:
    preserve_edits.discard(library, records)
    writer = DocumentWriter(library, report)
    writer.remove(records)
    writer.refresh_records()


def _documents(library: LibraryContext, name: str) -> list[DocumentRecord]:
    """The documents of the version with this id, or else the one from the file with this path."""
    if records := library.documents.of_version(library.records.version_id(name)):
        return records
    if "\0" not in name:
        path = stored_path(library.folder, real_path(Path(name)))
        if record := library.documents.at(path):
            return [record]
    # A former id may have been that of one book, so it must not remove the whole edition.
    if (version := present_version(library, name)) != name:
        raise NotFoundError(f"{name} is now in {version}; remove that, or name a file of it")
    raise NotFoundError(
        f"the library has no version {name!r}, nor a file of that path; see `dl list`"
    )
