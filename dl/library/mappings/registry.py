"""Registering, restoring and withdrawing a librarian's mappings."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from dl.library.context import LibraryContext
from dl.library.ingest.add import AddReport, Progress, reindex_documents, stored_job
from dl.library.ingest.analyse import files_of
from dl.library.ingest.assemblers import assemble
from dl.library.mappings.dry_run import DryRun
from dl.library.mappings.revisions import MappingFile
from dl.model.errors import DocumentError, MappingError, NotFoundError, RequestError
from dl.store.documents import DocumentRecord
from dl.structure.mapping.loading import Mappings
from dl.structure.mapping.rules import Mapping
from dl.structure.source.read import Source
from dl.support.shipped import MAPPINGS


class MappingSummary(NamedTuple):
    name: str
    title: str
    origin: str
    """`shipped` or `own`; or `withdrawn`, where only its revisions are left."""
    documents: int


def mapping_summaries(library: LibraryContext) -> list[MappingSummary]:
    folder = library.folder / "mappings"
    uses = Counter(d.mapping for d in library.documents.all())
    origins = {path.name: "withdrawn" for path in folder.glob("revisions/*")}
    origins |= {path.stem: "shipped" for path in MAPPINGS.glob("*.toml")}
    origins |= {path.stem: "own" for path in folder.glob("*.toml")}
    mappings = Mappings([folder])
    return [
        MappingSummary(name, _title(mappings, name), origin, uses[name])
        for name, origin in sorted(origins.items())
    ]


def _title(mappings: Mappings, name: str) -> str:
    try:
        return mappings.get(name).title if name in mappings else ""
    except MappingError as error:
        return f"Faulty: {error}"


def register(
    library: LibraryContext, name: str, text: str, progress: Progress | None = None
) -> AddReport:
    """Store a mapping, and reindex the documents that it concerns.

    It is tried first, as readers use it from the moment that it is stored.
    """
    with library.writing():
        concerned = list(_concerned(library, DryRun(library.folder, name, text)))
        MappingFile(library.folder, name).store(text)
        return _reindex(library, concerned, progress)


def restore(
    library: LibraryContext, name: str, revision: int, progress: Progress | None = None
) -> AddReport:
    """Register an earlier revision again, as the latest."""
    return register(library, name, MappingFile(library.folder, name).text(revision), progress)


def withdraw(library: LibraryContext, name: str, progress: Progress | None = None) -> AddReport:
    """Take a mapping out. A shipped one that it hid holds again, and its revisions stay."""
    with library.writing():
        file = MappingFile(library.folder, name)
        concerned = []
        if not file.path.is_file():
            raise NotFoundError(f"the library has no mapping of its own named {name!r}")
        if file.shipped.is_file():
            concerned = list(
                _concerned(library, DryRun(library.folder, name, f'extends = "{name}"'))
            )
        elif users := list(_users(library, name)):
            raise RequestError(f"the mapping {name} is still needed by {', '.join(users[:5])}")
        file.delete()
        return _reindex(library, concerned, progress)


def _users(library: LibraryContext, name: str) -> Iterator[str]:
    yield from dict.fromkeys(d.version for d in library.documents.all() if d.mapping == name)
    for path in library.folder.glob("mappings/*.toml"):
        if path.stem != name and name in library.mappings.get(path.stem).lineage:
            yield f"the mapping {path.stem}"


def _concerned(library: LibraryContext, dry_run: DryRun) -> Iterator[tuple[DocumentRecord, str]]:
    """The documents that it reads or takes over, each with the mapping that will read it."""
    heirs = [mapping for mapping in dry_run.mappings.all() if dry_run.name in mapping.lineage]
    tried: set[tuple[str, str]] = set()
    for held in library.documents.all():
        if not _may_concern(dry_run.mappings, heirs, held):
            continue
        source = stored_source(library, held)
        mapping = _next_mapping(dry_run, held, source)
        if mapping.name != held.mapping or mapping in heirs:
            if (held.mapping, mapping.name) not in tried:
                dry_run.read(source, mapping, library.names)
                tried.add((held.mapping, mapping.name))
            yield held, mapping.name


def stored_source(library: LibraryContext, held: DocumentRecord) -> Source:
    job = stored_job(library, held)
    return assemble(job, files_of(job, library.blobs))


def _may_concern(mappings: Mappings, heirs: list[Mapping], held: DocumentRecord) -> bool:
    """Most documents can be ruled out unread, by the roots that their mapping is for."""
    if held.mapping not in mappings or any(heir.name == held.mapping for heir in heirs):
        return True
    roots = set(mappings.get(held.mapping).recognise.root)
    wanted = (set(heir.recognise.root) for heir in heirs)
    return not held.chosen_mapping and any(not (own and roots) or own & roots for own in wanted)


def _next_mapping(dry_run: DryRun, held: DocumentRecord, source: Source) -> Mapping:
    if held.chosen_mapping:
        return dry_run.mappings.get(held.chosen_mapping)
    try:
        return dry_run.chosen_for(source, held.path.name)
    except DocumentError:
        cause = f"{held.version} ({held.path.name}) would be left with no mapping that fits it"
        raise dry_run.fault("recognise", cause) from None


def _reindex(
    library: LibraryContext, concerned: list[tuple[DocumentRecord, str]], progress: Progress | None
) -> AddReport:
    """What an interrupted run did is not done twice, nor is anything for a changed comment."""
    library.reload_settings()
    due = [d for d, name in concerned if (d.mapping, d.recipe) != (name, library.recipe(name))]
    return reindex_documents(library, due, progress)
