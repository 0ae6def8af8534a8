"""Browsing the catalogue: works by collection and author, versions, and completion of names."""

from collections.abc import Iterable
from typing import NamedTuple

from dl.citation.names import name_key
from dl.library.catalogue.records import CatalogueRecord
from dl.library.context import LibraryContext
from dl.library.site.settings import site_of
from dl.model.errors import NotFoundError
from dl.model.parts import Version, Work
from dl.model.statements import iri_of
from dl.store.holdings import HeldWork, editions_held

_MAX_TYPED_CHARS = 200
_CREDITS = (
    "author",
    "editor",
    "translator",
    "description",
    "date",
    "publisher",
    "source",
    "licence",
)


class VersionSummary(NamedTuple):
    """A line of `dl list`."""

    version: str
    title: str
    lang: str
    works: list[str]
    """The names by which they are cited."""


def version_summaries(library: LibraryContext) -> list[VersionSummary]:
    works = {work.id: work for work in library.records.works()}
    rank = {work_id: position for position, work_id in enumerate(works)}
    names: dict[str, list[str]] = {}
    for work_id, version_id in sorted(library.parts.holdings(), key=lambda pair: rank[pair[0]]):
        names.setdefault(version_id, []).append(works[work_id].cited_as)
    return [
        VersionSummary(version.id, version.title, version.language, names.get(version.id, []))
        for version in library.records.versions()
    ]


def all_works(library: LibraryContext) -> list[Work]:
    """Return every work, ordered by collection and author."""
    return library.records.works()


def all_versions(library: LibraryContext) -> list[Version]:
    """Return every version, ordered by id."""
    return library.database.state_cache.one("all versions", "", library.records.versions)


def find_work(library: LibraryContext, work_id: str) -> Work | None:
    return library.records.work(work_id)


def require_work(library: LibraryContext, work_id: str) -> Work:
    """Return the work with this id, or raise NotFoundError."""
    if work := find_work(library, work_id):
        return work
    raise NotFoundError(f"the library has no work {work_id!r}")


def find_version(library: LibraryContext, version_id: str) -> Version | None:
    return library.records.version(library.records.version_id(version_id))


def require_version(library: LibraryContext, version_id: str) -> Version:
    """Return the version with this id, or raise NotFoundError."""
    if version := find_version(library, version_id):
        return version
    raise NotFoundError(f"the library has no version {version_id!r}")


def works_by_author(library: LibraryContext, author_id: str) -> list[Work]:
    return _works(library, library.records.works_by(author_id))


def works_in_versions(library: LibraryContext) -> list[HeldWork]:
    """Return each pair of a version and a work that it holds."""
    return editions_held(library.database)


def version_read_by(library: LibraryContext, mapping: str) -> str:
    """Return the id of some version that a mapping reads, or "" if it reads none."""
    documents = library.documents.all()
    return next((document.version for document in documents if document.mapping == mapping), "")


def count_citations_of(library: LibraryContext, work_id: str) -> int:
    """Return how often the library's texts cite a work."""
    return library.citations.count_of(work_id)


def by_collection(
    library: LibraryContext, works: Iterable[Work]
) -> dict[str, dict[str, list[Work]]]:
    """Group works by collection, which may be empty, and then by author's id."""
    further: dict[str, list[str]] = {}
    for work_id, collection in library.records.further_collections():
        further.setdefault(work_id, []).append(collection)
    listed = [
        work._replace(collection=collection)
        for work in works
        for collection in (work.collection, *further.get(work.id, ()))
    ]
    first_position = {w.collection: w.position for w in sorted(listed, key=lambda w: -w.position)}
    collections: dict[str, dict[str, list[Work]]] = {}
    for work in sorted(listed, key=lambda w: (not w.collection, first_position[w.collection])):
        authors = collections.setdefault(work.collection, {})
        authors.setdefault(work.author, []).append(work)
    return collections


def collections_of_works(library: LibraryContext, works: Iterable[Work]) -> list[str]:
    """Return the collections that any of these works is in, with "" if one is in none."""
    names = []
    for work in works:
        names += [work.collection, *library.records.further_collections_of(work.id)]
    return list(dict.fromkeys(names))


def works_of_version(library: LibraryContext, version: str) -> list[Work]:
    """Return a version's works in their collections' order, which its files may not follow."""
    work_ids = dict.fromkeys(work_id for _, work_id in library.parts.subjects(version))
    return sorted(_works(library, work_ids), key=lambda work: work.position)


def credits_of(library: LibraryContext, version: Version) -> dict[str, list[str]]:
    """Return who made a version, from what, and under which licence, or else the site's."""
    record = CatalogueRecord(library, iri_of("version", version.id))
    credits = {name: values for name in _CREDITS if (values := record.values(name))}
    if "licence" not in credits and (rights := site_of(library.folder).rights):
        credits["licence"] = [rights]
    return credits


def complete(library: LibraryContext, typed: str, limit: int = 10) -> list[Work]:
    """Return the works with a text here whose name or author begins with `typed`."""
    typed = typed[:_MAX_TYPED_CHARS]
    if not (key := name_key(typed)):
        return []
    known = _works(library, library.names.complete(typed))
    titled = library.records.works_starting(key, limit)
    authored = library.records.works_starting(key, limit, by_author=True)
    works = dict.fromkeys([*known, *titled, *authored])
    return [work for work in works if library.records.is_held(work.id)][:limit]


def _works(library: LibraryContext, work_ids: Iterable[str]) -> list[Work]:
    return [work for work_id in work_ids if (work := library.records.work(work_id))]
