"""What adding, reindexing and removing must do so that no editor's work is lost."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from dl.library.context import LibraryContext
from dl.library.ingest.assemblers.pages import LEFT_OUT
from dl.library.ingest.image_paths import LISTING, is_image
from dl.library.ingest.input_document import EditedCopy, InputDocument
from dl.library.ingest.input_files import InputFiles
from dl.store.documents import DocumentRecord
from dl.store.edits import Edits

APPENDED = "appended-scans"
"""The folder, beside a document, by which it knows the images that an editor gave it."""
ADVICE = "Export the edition first, and then say to discard its edits (--discard-edits)"


def with_edits(library: LibraryContext, job: InputDocument, held: DocumentRecord) -> InputDocument:
    """A job goes on from the edited text, unless the files that it was made from have changed."""
    if (state := Edits(library.database, held.path).state()) is None:
        return job
    sources = library.documents.sources(held.id)
    if job.stored is None:
        texts = {path: name for path, name in sources.items() if _is_text(path)}
        if job.members != held.members or not _are_on_disk(library, job, texts):
            return job
        sources = texts | {p: name for p, name in sources.items() if APPENDED in p.parts[-3:-2]}
    return replace(job, edited=EditedCopy(state.copy, sources, lasting_warnings(held)))


def lasting_warnings(held: DocumentRecord) -> tuple[str, ...]:
    return tuple(warning for warning in held.warnings if warning.startswith(LEFT_OUT))


def _is_text(path: Path) -> bool:
    return not is_image(path) and path.name != LISTING


def _are_on_disk(
    library: LibraryContext, job: InputDocument, sources: dict[Path, str | None]
) -> bool:
    files = InputFiles(job, library.blobs)
    for path in sources:
        files.read(path)
    return files.hashes() == sources


def work_at_stake(library: LibraryContext, documents: Iterable[DocumentRecord]) -> str:
    """What would be lost with these documents; empty if nothing."""
    for held in documents:
        if count := Edits(library.database, held.path).count():
            return f"{held.version} has {count} edit{'s' * (count > 1)} from the workbench"
    return ""


def discard(library: LibraryContext, documents: Iterable[DocumentRecord]) -> None:
    for held in documents:
        Edits(library.database, held.path).discard()
