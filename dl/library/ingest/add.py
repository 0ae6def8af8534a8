"""Adding, replacing, reindexing and removing documents."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from dl.library.catalogue.records import refresh_version, refresh_works
from dl.library.cited_by.linking import update_links
from dl.library.context import LibraryContext
from dl.library.ingest import preserve_edits
from dl.library.ingest.analyse import AnalysedDocument
from dl.library.ingest.assemblers import pages
from dl.library.ingest.assemblers.distributed import as_one
from dl.library.ingest.describe import Describer
from dl.library.ingest.discover import discover
from dl.library.ingest.identity import Placement, place, sharing_pages
from dl.library.ingest.indexers import Indexes
from dl.library.ingest.input_document import InputDocument
from dl.library.ingest.input_files import InputFiles
from dl.library.ingest.workers import analysed_in_batches
from dl.model.errors import NotFoundError, RequestError
from dl.store.documents import DocumentRecord

Progress = Callable[[int, int], None]
"""Told how many files are done, and of how many."""


class Added(NamedTuple):
    path: str
    version: str


class Refused(NamedTuple):
    path: str
    reason: str


class Notice(NamedTuple):
    path: str
    message: str


@dataclass
class AddReport:
    added: list[Added] = field(default_factory=list)
    unchanged: list[Added] = field(default_factory=list)
    refused: list[Refused] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)


def add(
    library: LibraryContext,
    paths: Iterable[Path],
    mapping: str = "",
    progress: Progress | None = None,
    distributed: bool = False,
    discard_edits: bool = False,
) -> AddReport:
    """With `distributed`, the files are the components of one document, or are refused."""
    with library.writing():
        if mapping:
            library.mappings.get(mapping)
        jobs, refused = discover(paths, mapping, library.folder)
        jobs = [as_one(jobs)] if distributed and jobs else jobs
        report = AddReport(refused=[Refused(str(path), why) for path, why in refused.items()])
        due = []
        for job in {job.path: job for job in (_as_held(library, job) for job in jobs)}.values():
            held = library.documents.at(job.path)
            job = preserve_edits.with_edits(library, job, held) if held else job
            if held and _is_unchanged(library, held, job):
                report.unchanged.append(Added(str(job.path), held.version))
            else:
                due.append(replace(job, discards_edits=discard_edits))
        _index(library, due, report, progress)
    return report


def reindex(library: LibraryContext, progress: Progress | None = None) -> AddReport:
    """Rebuild the index from the stored originals."""
    with library.writing():
        with library.database.transaction(write=True):
            refresh_works(library, [work.id for work in library.records.works()])
        return reindex_documents(library, library.documents.all(), progress)


def reindex_documents(
    library: LibraryContext, documents: Iterable[DocumentRecord], progress: Progress | None
) -> AddReport:
    """The caller holds the write lock."""
    report = AddReport()
    _index(library, [stored_job(library, held) for held in documents], report, progress)
    return report


def stored_job(library: LibraryContext, held: DocumentRecord) -> InputDocument:
    """The job that reads a document from the library's own copies."""
    job = replace(_job_of(held), stored=library.documents.sources(held.id))
    return preserve_edits.with_edits(library, job, held)


def remove(library: LibraryContext, versions: Sequence[str], discard_edits: bool = False) -> None:
    """Take versions out, with the citations that they make. The librarian's statements stay."""
    with library.writing():
        with library.database.transaction(write=True):
            for version in dict.fromkeys(versions):
                if not (documents := library.documents.of_version(version)):
                    raise NotFoundError(f"the library has no version {version!r}; see `dl list`")
                if not discard_edits and (work := preserve_edits.work_at_stake(library, documents)):
                    raise RequestError(f"{work}. {preserve_edits.ADVICE}")
                preserve_edits.discard(library, documents)
                refresh_works(library, _delete(library, documents))
        update_links(library)


def _as_held(library: LibraryContext, job: InputDocument) -> InputDocument:
    """A file that a held document includes stands for that document, which keeps its settings."""
    if pages.has_pages(job.assembler):
        job = _with_held_pages(library, job)
    whole = next((d for d in library.documents.including(job.path) if d.path.is_file()), None)
    held = library.documents.at(job.path) or whole
    if held is None:
        return job
    folder = held.folder if job.folder.is_relative_to(held.folder) else job.folder
    like = job if job.members else _job_of(held)
    return replace(like, folder=folder, mapping=job.mapping or held.chosen_mapping)


def _with_held_pages(library: LibraryContext, job: InputDocument) -> InputDocument:
    """Pages that are named one by one join the others of their version, and do not oust them."""
    held = sharing_pages(library, job)
    if job.is_walked or not any(document.assembler == pages.NAME for document in held):
        return job
    members = [*job.members, *(member for document in held for member in document.members)]
    return pages.with_members(replace(job, assembler=pages.NAME), members)


def _job_of(held: DocumentRecord) -> InputDocument:
    return InputDocument(held.path, held.folder, held.chosen_mapping, held.assembler, held.members)


def _is_unchanged(library: LibraryContext, held: DocumentRecord, job: InputDocument) -> bool:
    was = (held.recipe, held.chosen_mapping, held.members)
    if was != (library.recipe(held.mapping), job.mapping, job.members):
        return False
    if any(warning.startswith(pages.LEFT_OUT) for warning in held.warnings):
        return False  # so that the page is refused again
    if held.folder != job.folder and held.warnings:
        return False  # a wider folder may hold what was missing
    files = InputFiles(job, library.blobs)
    stored = library.documents.sources(held.id)
    for path in stored:
        files.read(path)
    names = filter(None, {held.delivery, *stored.values()})
    return files.hashes() == stored and all(map(library.blobs.is_intact, names))


def _index(
    library: LibraryContext, jobs: list[InputDocument], report: AddReport, progress: Progress | None
) -> None:
    indexes = Indexes(library)
    done = 0
    for batch in analysed_in_batches(library, jobs):
        with library.database.transaction(write=True):
            for job, outcome in batch:
                if isinstance(outcome, str):
                    report.refused.append(Refused(str(job.path), outcome))
                else:
                    commit(library, outcome, indexes, report)
                done += 1
                if progress:
                    progress(done, len(jobs))
    update_links(library)


def commit(
    library: LibraryContext, analysis: AnalysedDocument, indexes: Indexes, report: AddReport
) -> None:
    """The caller holds the write lock, and has begun a transaction."""
    path = str(analysis.job.path)
    describer = Describer(analysis, library.names)
    placement = place(library, analysis, set(describer.works))
    if _would_lose_pages(analysis, placement):
        kept = f"; {placement.version} stays as it was, so that the page is not lost"
        report.refused += (Refused(str(p), why + kept) for p, why in analysis.refused.items())
        return
    report.refused += (Refused(str(page), why) for page, why in analysis.refused.items())
    if placement.twin:
        report.unchanged.append(Added(path, placement.version))
        return
    ousted = [
        d for d in placement.replaces if not analysis.job.edited or d.path != analysis.job.path
    ]
    if not analysis.job.discards_edits and (work := preserve_edits.work_at_stake(library, ousted)):
        cause = f"{work}, which this would replace. {preserve_edits.ADVICE}"
        report.refused.append(Refused(path, f"{analysis.job.path.name}: {cause}"))
        return
    preserve_edits.discard(library, ousted)
    if placement.warning:
        analysis.warnings.append(placement.warning)
    works = _delete(library, placement.replaces)
    indexes.insert(*_insert(library, analysis, describer, placement), analysis.extras)
    refresh_works(
        library, works | refresh_version(library, placement.version, set(describer.works))
    )
    report.added.append(Added(path, placement.version))
    news = (message for message in analysis.warnings if not message.startswith(pages.LEFT_OUT))
    report.warnings += (Notice(path, message) for message in news)


def _would_lose_pages(analysis: AnalysedDocument, placement: Placement) -> bool:
    """Whether a page that the library holds can no longer be read from its file."""
    return any(
        page in held.members
        and not any(w.startswith(f"{pages.LEFT_OUT}{page.name}") for w in held.warnings)
        for held in placement.replaces
        for page in analysis.refused
    )


def _insert(
    library: LibraryContext, analysis: AnalysedDocument, describer: Describer, placement: Placement
) -> tuple[int, list[int]]:
    """Returns the ids of the document and its parts."""
    job = analysis.job
    version = placement.version
    origin = (job.path, job.folder, analysis.sources[job.path] or "", version, placement.claimed)
    recipe = library.recipe(analysis.mapping)
    reading = (job.mapping, analysis.mapping, recipe, analysis.delivery, analysis.beta_code)
    record = DocumentRecord(0, *origin, *reading, job.assembler, job.members, analysis.warnings)
    document = library.documents.insert(record, analysis.sources)
    library.statements.insert(describer.statements(version), document)
    library.lookup.insert_open_tags(document, analysis.open_tags)
    numbers = []
    sort_key = Path(library.documents.portable(job.path))
    for at, part in enumerate(analysis.parts):
        names = (describer.subject(version, at), describer.works[at], part.label)
        extent = (part.start, part.end)
        number = library.parts.insert(
            document, sort_key, names, extent, part.schemes, part.chunking
        )
        library.lookup.insert_units(number, part.rows)
        library.citations.insert(number, part.citations)
        numbers.append(number)
    return document, numbers


def _delete(library: LibraryContext, documents: list[DocumentRecord]) -> set[str]:
    """Returns the works concerned."""
    works = {work for document in documents for work in library.documents.works(document.id)}
    library.documents.delete(document.id for document in documents)
    for version in {document.version for document in documents}:
        refresh_version(library, version, set())
    return works
