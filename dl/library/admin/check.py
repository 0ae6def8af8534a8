"""`dl check`: damaged files, the documents' warnings, and citations that do not resolve."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from dl.library.alignment.compare_versions import Disagreement, compare_versions
from dl.library.context import LibraryContext
from dl.model.errors import NotFoundError
from dl.store.documents import DocumentRecord
from dl.store.edits import Edits


@dataclass
class Audit:
    """What a check found. `citations` is the number that were checked."""

    damage: list[str] = field(default_factory=list)
    warnings: list[tuple[DocumentRecord, str]] = field(default_factory=list)
    citations: int = 0
    unresolved: dict[str, Counter[tuple[str, str]]] = field(default_factory=dict)
    """For each cause, the count of each pair of citing version and citation."""
    disagreements: list[Disagreement] = field(default_factory=list)


def check(library: LibraryContext, versions: Sequence[str] = (), compare: bool = False) -> Audit:
    """Audit some versions, or the whole library. `compare` also compares works' versions."""
    for version in versions:
        if library.records.version(version) is None:
            raise NotFoundError(f"the library has no version {version!r}; see `dl list`")
    audit = Audit()
    if not versions:
        audit.damage += (f"the database: {fault}" for fault in library.database.faults())
    documents = [d for d in library.documents.all() if not versions or d.version in versions]
    audit.damage += damaged_files(library, documents)
    for document in documents:
        audit.warnings += ((document, warning) for warning in document.warnings)
        if not document.is_outdated and document.recipe != library.recipe(document.mapping):
            stale = "its mapping or the names have changed since it was indexed; run `dl reindex`"
            audit.warnings.append((document, stale))
    for version, target, _, problem in library.citations.outcomes(versions):
        audit.citations += 1
        if problem:
            audit.unresolved.setdefault(problem, Counter())[version, target] += 1
    if compare and not audit.damage:
        audit.disagreements += compare_versions(library, versions)
    return audit


def damaged_files(library: LibraryContext, documents: Sequence[DocumentRecord]) -> list[str]:
    """A message for each stored file of these documents that is missing or corrupt."""
    suspects = [
        (name, f"the stored copy of {path} ({document.version})")
        for document in documents
        for name, path in _stored_files(library, document).items()
        if not library.blobs.is_intact(name)
    ]
    in_use = _files_in_use(library) if suspects else set()
    return [
        f"{description} is {'damaged' if library.blobs.exists(name) else 'missing'};"
        f" add the file again, or take files/{name[:2]}/{name} from a backup"
        for name, description in suspects
        if name in in_use and not library.blobs.is_intact(name)
    ]


def damaged_sources(library: LibraryContext, document: DocumentRecord) -> list[Path]:
    """The files that a reindex would read for a document, and of which no sound copy is stored."""
    stored = [(path, name) for path, name in library.documents.sources(document.id).items() if name]
    if edited := Edits(library.database, document.path).state():
        stored.append((document.path, edited.copy))
    return [path for path, name in stored if not library.blobs.is_intact(name)]


def _stored_files(library: LibraryContext, document: DocumentRecord) -> dict[str, Path]:
    stored = {name: path for path, name in library.documents.sources(document.id).items() if name}
    return {document.delivery: document.path} | stored


def _files_in_use(library: LibraryContext) -> set[str]:
    """The stored files in use now. A writer may have deleted some since the check began."""
    latest = LibraryContext(library.folder)
    try:
        return latest.documents.stored_files()
    finally:
        latest.database.close()
