"""Keeping an editor's work when a document is added again, reindexed or removed."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from dl.facsimile.labels import stem_of
from dl.library.context import LibraryContext
from dl.library.ingest.image_paths import LISTING, is_image
from dl.library.ingest.input_document import EditedCopy, InputDocument
from dl.library.ingest.input_files import current_hashes
from dl.library.ingest.omitted_pages import is_omission_warning
from dl.store.documents import DocumentRecord
from dl.store.edits import Edits
from dl.store.folios import Folios
from dl.support.messages import count_of

APPENDED = "appended-scans"
"""A folder name in the paths under which the scans that an editor appended are stored."""
ADVICE = "Export the edition first, and then say to discard its edits (--discard-edits)"


def with_edits(
    library: LibraryContext, document: InputDocument, record: DocumentRecord
) -> InputDocument:
    """The input, set to read the edited copy if there is one and the files have not changed."""
    state = Edits(library.database, record.path).state()
    if state is None:
        return document
    sources = library.documents.sources(record.id)
    if document.stored is None:
        texts = {path: name for path, name in sources.items() if _is_text(path)}
        if document.members != record.members:
            return document
        if current_hashes(document, library.blobs, texts) != texts:
            return document
        scans = {path: name for path, name in sources.items() if _is_appended_scan(path)}
        sources = texts | scans | _images_of_removed_folios(library, record, sources)
    return replace(document, edited=EditedCopy(state.copy, sources, lasting_warnings(record)))


def lasting_warnings(record: DocumentRecord) -> tuple[str, ...]:
    """The warnings that stay true however the document is edited: those of omitted pages."""
    return tuple(warning for warning in record.warnings if is_omission_warning(warning))


def _images_of_removed_folios(
    library: LibraryContext, record: DocumentRecord, sources: dict[Path, str | None]
) -> dict[Path, str | None]:
    """The stored images that no folio names. They are not read again, but an undo needs them."""
    folios = Folios(library.database)
    scans = [scan for folio in folios.of_document(record.id) for scan in folios.scans(folio)]
    shown = {scan.file for scan in scans}
    unreadable = {stem_of(scan.name) for scan in scans if not scan.file}
    return {
        path: file
        for path, file in sources.items()
        if file and is_image(path) and file not in shown and path.stem not in unreadable
    }


def _is_appended_scan(path: Path) -> bool:
    return path.parent.parent.name == APPENDED


def _is_text(path: Path) -> bool:
    return not is_image(path) and path.name != LISTING


def describe_edits(library: LibraryContext, records: Iterable[DocumentRecord]) -> str:
    """A phrase such as "beowulf has 3 edits from the workbench"; empty if none is edited."""
    for record in records:
        if count := Edits(library.database, record.path).count():
            return f"{record.version} has {count_of(count, 'edit')} from the workbench"
    return ""


def discard(library: LibraryContext, records: Iterable[DocumentRecord]) -> None:
    """Delete the edits of these documents."""
    for record in records:
        Edits(library.database, record.path).discard()
