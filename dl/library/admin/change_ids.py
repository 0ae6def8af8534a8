"""A librarian's changes of identity: renaming an id, merging two works, splitting a version off.

Each indexes the documents concerned again under their new ids, in one transaction. The ids that go
out of use lead to the new ones from then on.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from dl.language.slugs import slug
from dl.library.admin.edit_catalogue import subject_of
from dl.library.catalogue.inheritance import inherit_work
from dl.library.catalogue.records import reassign_parts, refresh_works
from dl.library.context import LibraryContext
from dl.library.ingest.identity.work_id import numbered_ids
from dl.library.ingest.input_document import InputDocument, WorkChange
from dl.library.ingest.pipeline import index_documents, link_citations
from dl.library.ingest.reindex import stored_job
from dl.library.ingest.report import AddReport
from dl.library.lookup.former_ids import follow, present_version
from dl.model.errors import NotFoundError, RemovedError, RequestError
from dl.model.identity import MERGED, SPLIT, FormerId
from dl.model.parts import Work
from dl.model.statements import PROPERTIES, id_of, iri_of

_WORD = r"[^\W_]+(?:-[^\W_]+)*"
_WORK_URN = r"urn:cts:[\w-]+:[\w-]+\.[\w-]+"
_VALID_IDS = {
    "version": re.compile(rf"{_WORD}|{_WORK_URN}\.[\w-]+"),
    "work": re.compile(rf"{_WORD}(?:\.{_WORD})*|{_WORK_URN}"),
}
_MAX_ID_CHARS = 100


def rename(library: LibraryContext, subject: str, new_id: str) -> str:
    """Give a version or a work another id, and return the one that it had."""
    with _changing(library):
        iri = subject_of(library, subject)
        old_id = id_of(iri)
        if iri == iri_of("version", old_id) and library.records.version(old_id):
            _check_new_id(library, "version", new_id, old_id)
            records = library.documents.of_version(old_id)
            jobs = [replace(stored_job(library, each), new_version=new_id) for each in records]
            _index_again(library, jobs)
            return old_id
        work = _work(library, subject)
        if library.names.work(work.id):
            raise RequestError(
                f"the id {work.id} comes from the names files, and cannot be changed"
            )
        _check_new_id(library, "work", new_id, work.id)
        _move_work(library, work, WorkChange(work.id, new_id))
        return work.id


def merge(library: LibraryContext, name: str, into: str) -> tuple[Work, Work]:
    """Make the versions of one work versions of another, and return the two as they were."""
    with _changing(library):
        work = _work(library, name)
        target = _work(library, into)
        if work.id == target.id:
            raise RequestError(f"{name} and {into} are one work already")
        both = set(library.parts.versions_of_work(work.id))
        both &= set(library.parts.versions_of_work(target.id))
        if both:
            raise RequestError(f"{min(both)} holds both works, whose numbers would then clash")
        _move_work(library, work, WorkChange(work.id, target.id, MERGED))
        return work, target


def split(library: LibraryContext, version: str, new_id: str = "") -> str:
    """Make a version the text of a work of its own, and return that work's id."""
    with _changing(library):
        version = present_version(library, version.removeprefix("version:"))
        records = library.documents.of_version(version)
        if not records:
            raise NotFoundError(f"the library has no version {version!r}; see `dl list`")
        given = {claim.work for each in records for claim in library.claims.of_document(each.id)}
        if len(given) != 1:
            raise RequestError(f"{version} holds {len(given)} works; only one can be split off")
        work = library.parts.subjects(version)[0][1]
        if library.parts.versions_of_work(work) == [version] and not library.names.work(work):
            raise RequestError(f"{version} is the only version of its work already")
        if new_id:
            _check_new_id(library, "work", new_id, "")
        else:
            candidates = numbered_ids(slug(version.rpartition(":")[2]))
            new_id = next(each for each in candidates if not _is_taken(library, "work", each, ""))
        library.statements.withdraw([(iri_of("version", version), PROPERTIES["work"])])
        change = WorkChange(given.pop(), new_id, SPLIT)
        jobs = [replace(stored_job(library, each), work_change=change) for each in records]
        _index_again(library, jobs)
        return new_id


@contextmanager
def _changing(library: LibraryContext) -> Iterator[None]:
    with library.writing():
        with library.database.transaction(write=True):
            yield
        link_citations(library)


def _work(library: LibraryContext, name: str) -> Work:
    """The work that a name means. A version of one work stands for it."""
    if work := library.records.work(name):
        return work
    iri = subject_of(library, name)
    work_id = id_of(iri)
    if iri == iri_of("version", work_id):
        held = {work for _, work in library.parts.subjects(work_id)}
        work_id = held.pop() if len(held) == 1 else work_id
    if work := library.records.work(work_id):
        return work
    raise NotFoundError(f"the library has no work {name!r}")


def _move_work(library: LibraryContext, work: Work, change: WorkChange) -> None:
    inherit_work(library, work.id, change.new_work)
    records = library.documents.given_to(work.id)
    _index_again(library, [replace(stored_job(library, r), work_change=change) for r in records])
    for version in library.parts.versions_of_work(work.id):  # the librarian had tied them to it
        reassign_parts(library, version)
    library.former_ids.insert(FormerId("", work.id, "", change.new_work, work.title, work.author))
    refresh_works(library, [work.id, change.new_work])


def _index_again(library: LibraryContext, documents: list[InputDocument]) -> None:
    report = AddReport()
    index_documents(library, documents, report, None)
    if report.refused:
        raise RequestError(f"nothing was changed, because {report.refused[0].reason}")


def _check_new_id(library: LibraryContext, kind: str, new_id: str, old_id: str) -> None:
    if len(new_id) > _MAX_ID_CHARS or not _VALID_IDS[kind].fullmatch(new_id):
        raise RequestError(
            f"{new_id!r} cannot be the id of a {kind}; give words joined by hyphens, or a CTS URN"
        )
    if _is_taken(library, kind, new_id, old_id):
        raise RequestError(f"the id {new_id} is, or once was, that of a {kind}; choose another")


def _is_taken(library: LibraryContext, kind: str, new_id: str, old_id: str) -> bool:
    """Whether an id is in use, or was that of anything but the one that is being renamed."""
    try:
        if kind == "version":
            is_in_use = library.documents.has_version(new_id)
            former = follow(library, version=new_id)
        else:
            is_known = library.names.work(new_id) or library.names.by_urn(new_id)
            is_in_use = bool(is_known or library.records.work(new_id))
            former = follow(library, work=new_id)
    except RemovedError:
        return True
    if former is None:
        return is_in_use
    return is_in_use or former.top_level is not None or not old_id or old_id not in former[:2]
