"""Registering, restoring and withdrawing a librarian's mappings."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from dl.library.context import LibraryContext
from dl.library.ingest.analyse import files_of
from dl.library.ingest.assemblers import assemble
from dl.library.ingest.reindex import reindex_documents, stored_job
from dl.library.ingest.report import AddReport, Progress
from dl.library.mappings.dry_run import DryRun
from dl.library.mappings.revisions import MappingFile
from dl.model.errors import DocumentError, MappingError, NotFoundError, RequestError
from dl.store.documents import DocumentRecord
from dl.structure.mapping.loading import Mappings
from dl.structure.mapping.rules import Mapping
from dl.structure.source.read import Source
from dl.support.shipped import MAPPINGS
from dl.support.toml_files import toml_files


class MappingSummary(NamedTuple):
    """A row of the list of mappings. `documents` is how many were indexed with it."""

    name: str
    title: str
    origin: str
    """`shipped` or `own`; or `withdrawn`, where only its revisions are left."""
    documents: int


def mapping_summaries(library: LibraryContext) -> list[MappingSummary]:
    """Every shipped, own and withdrawn mapping, by name."""
    folder = library.folder / "mappings"
    uses = Counter(library.documents.count_by_mapping())
    origins = {path.name: "withdrawn" for path in folder.glob("revisions/[!.]*")}
    origins |= {path.stem: "shipped" for path in toml_files([MAPPINGS])}
    origins |= {path.stem: "own" for path in toml_files([folder])}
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
    """Store a mapping, and reindex the documents that it affects.

    It is tried first, as readers use it from the moment that it is stored.
    """
    with library.writing():
        affected = list(_affected_documents(library, DryRun(library.folder, name, text)))
        MappingFile(library.folder, name).store(text)
        return _reindex(library, affected, progress)


def restore(
    library: LibraryContext, name: str, revision: int, progress: Progress | None = None
) -> AddReport:
    """Register an earlier revision again, as the latest."""
    return register(library, name, MappingFile(library.folder, name).text(revision), progress)


def withdraw(library: LibraryContext, name: str, progress: Progress | None = None) -> AddReport:
    """Remove a mapping but keep its revisions. A shipped one that it hid applies again."""
    with library.writing():
        file = MappingFile(library.folder, name)
        affected = []
        if not file.path.is_file():
            raise NotFoundError(f"the library has no mapping of its own named {name!r}")
        if file.shipped.is_file():
            as_shipped = DryRun(library.folder, name, f'extends = "{name}"')
            affected = list(_affected_documents(library, as_shipped))
        elif users := list(_dependants(library, name)):
            raise RequestError(f"the mapping {name} is still needed by {', '.join(users[:5])}")
        file.delete()
        return _reindex(library, affected, progress)


def _dependants(library: LibraryContext, name: str) -> Iterator[str]:
    yield from dict.fromkeys(
        record.version for record in library.documents.all() if record.mapping == name
    )
    for path in toml_files([library.folder / "mappings"]):
        if path.stem != name and name in library.mappings.get(path.stem).lineage:
            yield f"the mapping {path.stem}"


def _affected_documents(
    library: LibraryContext, dry_run: DryRun
) -> Iterator[tuple[DocumentRecord, str]]:
    """The documents that a mapping reads or takes over, each with the name of its next mapping."""
    extending = [mapping for mapping in dry_run.mappings.all() if dry_run.name in mapping.lineage]
    tried: set[tuple[str, str]] = set()
    for record in library.documents.all():
        if not _may_be_affected(dry_run.mappings, extending, record):
            continue
        source = stored_source(library, record)
        mapping = _next_mapping(dry_run, record, source)
        if mapping.name != record.mapping or mapping in extending:
            if (record.mapping, mapping.name) not in tried:
                dry_run.read(source, mapping, library.names)
                tried.add((record.mapping, mapping.name))
            yield record, mapping.name


def stored_source(library: LibraryContext, record: DocumentRecord) -> Source:
    """Read a document of the library from its stored files."""
    document = stored_job(library, record)
    return assemble(document, files_of(document, library.blobs))


def _may_be_affected(mappings: Mappings, extending: list[Mapping], record: DocumentRecord) -> bool:
    """Rule out most documents unread, by the root elements that their mappings are for."""
    if record.mapping not in mappings or any(
        mapping.name == record.mapping for mapping in extending
    ):
        return True
    roots = set(mappings.get(record.mapping).recognise.root)
    wanted = (set(mapping.recognise.root) for mapping in extending)
    return not record.chosen_mapping and any(
        not (root_names and roots) or root_names & roots for root_names in wanted
    )


def _next_mapping(dry_run: DryRun, record: DocumentRecord, source: Source) -> Mapping:
    if record.chosen_mapping:
        return dry_run.mappings.get(record.chosen_mapping)
    try:
        return dry_run.chosen_for(source, record.path.name)
    except DocumentError:
        cause = f"{record.version} ({record.path.name}) would be left with no mapping that fits it"
        raise dry_run.fault("recognise", cause) from None


def _reindex(
    library: LibraryContext, affected: list[tuple[DocumentRecord, str]], progress: Progress | None
) -> AddReport:
    """Reindex only where the recipe changed: not after an edited comment, and never twice."""
    library.reload_settings()
    outdated = [
        record
        for record, name in affected
        if (record.mapping, record.recipe) != (name, library.recipe(name))
    ]
    return reindex_documents(library, outdated, progress)
