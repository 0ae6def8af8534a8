"""Removing versions from a library."""

import logging
from collections.abc import Sequence

from dl.library.cited_by.linking import update_links
from dl.library.context import LibraryContext
from dl.library.ingest import preserve_edits
from dl.library.ingest.report import AddReport
from dl.library.ingest.store_document import DocumentWriter
from dl.model.errors import NotFoundError, RequestError

_log = logging.getLogger(__name__)


def remove(library: LibraryContext, versions: Sequence[str], discard_edits: bool = False) -> None:
    """Remove versions and the citations that they make. The librarian's statements stay."""
    with library.writing():
        with library.database.transaction(write=True):
            for version in dict.fromkeys(map(library.records.version_id, versions)):
                _remove_version(library, version, discard_edits)
        _log.info("removed %s", ", ".join(versions))
        update_links(library)


def _remove_version(library: LibraryContext, version: str, discard_edits: bool) -> None:
    records = library.documents.of_version(version)
    if not records:
        raise NotFoundError(f"the library has no version {version!r}; see `dl list`")
    if not discard_edits and (edits := preserve_edits.describe_edits(library, records)):
        raise RequestError(f"{edits}. {preserve_edits.ADVICE}")
    preserve_edits.discard(library, records)
    writer = DocumentWriter(library, AddReport())
    writer.remove(records)
    writer.refresh_records()
