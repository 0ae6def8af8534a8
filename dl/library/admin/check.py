"""`dl check`: damaged files, the documents' warnings, and citations that do not resolve."""

from collections import Counter
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from dl.library.admin.interpretation import Interpretation, interpret
from dl.library.alignment.compare_versions import Disagreement, compare_versions
from dl.library.context import LibraryContext
from dl.library.folder import DATABASE
from dl.library.lookup.former_ids import present_version
from dl.model.errors import NotFoundError
from dl.store.database import Database
from dl.store.documents import DocumentRecord, Documents
from dl.store.edits import Edits

_STALE = (
    "the concordances, its mapping or the names have changed since it was indexed; run `dl reindex`"
)


@dataclass
class Audit:
    """What a check found. `citations` is the number that were checked."""

    damage: list[str] = field(default_factory=list)
    warnings: list[tuple[DocumentRecord, str]] = field(default_factory=list)
    citations: int = 0
    unresolved: dict[str, Counter[tuple[str, str]]] = field(default_factory=dict)
    """For each cause, the count of each pair of citing version and citation."""
    disagreements: list[Disagreement] = field(default_factory=list)
    interpretations: list[Interpretation] = field(default_factory=list)
    """One for each version that was named. Its doubts are among the warnings."""


def check(library: LibraryContext, versions: Sequence[str] = (), compare: bool = False) -> Audit:
    """Audit some versions, or the whole library. `compare` also compares works' versions."""
    versions = [present_version(library, version) for version in versions]
    for version in versions:
        if library.records.version(version) is None:
            raise NotFoundError(f"the library has no version {version!r}; see `dl list`")
    audit = Audit(damage=damage_in(library, versions))
    documents = [d for d in library.documents.all() if not versions or d.version in versions]
    for document in documents:
        audit.warnings += ((document, warning) for warning in document.warnings)
        if not document.is_outdated and document.recipe != library.recipe(document.mapping):
            audit.warnings.append((document, _STALE))
    for version in dict.fromkeys(versions):
        own = [document for document in documents if document.version == version]
        is_readable = not audit.damage and all(each.mapping in library.mappings for each in own)
        if is_readable and (interpretation := interpret(library, version)):
            audit.interpretations.append(interpretation)
            audit.warnings += ((own[0], doubt) for doubt in interpretation.doubts)
    for version, target, _, problem in library.citations.outcomes(versions):
        audit.citations += 1
        if problem:
            audit.unresolved.setdefault(problem, Counter())[version, target] += 1
    if compare and not audit.damage:
        audit.disagreements += compare_versions(library, versions)
    return audit


def damage_in(library: LibraryContext, versions: Sequence[str] = ()) -> list[str]:
    """A message for each fault of the database, and each stored file that is missing or corrupt."""
    faults = [] if versions else [f"the database: {fault}" for fault in library.database.faults()]
    uses = [use for use in library.documents.file_uses() if not versions or use.version in versions]
    suspects = {name for name in {use.name for use in uses} if not library.blobs.is_intact(name)}
    if suspects:
        suspects &= _files_in_use(library)
    return faults + [
        f"the stored copy of {path} ({version}) is"
        f" {'damaged' if library.blobs.exists(name) else 'missing'};"
        f" add the file again, or take files/{name[:2]}/{name} from a backup"
        for name, path, version in uses
        if name in suspects and not library.blobs.is_intact(name)
    ]


def damaged_sources(library: LibraryContext, document: DocumentRecord) -> list[Path]:
    """The files that a reindex would read for a document, and of which no sound copy is stored."""
    stored = [(path, name) for path, name in library.documents.sources(document.id).items() if name]
    if edited := Edits(library.database, document.path).state():
        stored.append((document.path, edited.copy))
    return [path for path, name in stored if not library.blobs.is_intact(name)]


def _files_in_use(library: LibraryContext) -> set[str]:
    """The stored files in use now. A writer may have deleted some since the check began."""
    with closing(Database(library.database.folder / DATABASE, read_only=True)) as latest:
        return {use.name for use in Documents(latest).file_uses()}
