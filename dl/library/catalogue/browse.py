"""The library by collection, author, work and version, and names as they are typed."""

from collections.abc import Iterable
from typing import NamedTuple

from dl.citation.names import name_key
from dl.library.catalogue.records import CatalogueRecord
from dl.library.context import LibraryContext
from dl.model.parts import Version, Work
from dl.model.statements import iri_of

OTHER_WORKS = "Other works"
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
    version: str
    title: str
    lang: str
    works: list[str]
    """As they are cited."""


def version_summaries(library: LibraryContext) -> list[VersionSummary]:
    works = {work.id: (at, work) for at, work in enumerate(library.records.works())}
    held: dict[str, list[str]] = {}
    for work, version in sorted(library.parts.holdings(), key=lambda pair: works[pair[0]][0]):
        held.setdefault(version, []).append(works[work][1].cited_as)
    return [
        VersionSummary(version.id, version.title, version.language, held.get(version.id, []))
        for version in library.records.versions()
    ]


def by_collection(works: Iterable[Work]) -> dict[str, dict[str, list[Work]]]:
    """Works by collection, then by author's id. Collections follow their first works' order."""
    listed = list(works)
    first = {w.collection: w.position for w in sorted(listed, key=lambda w: -w.position)}
    collections: dict[str, dict[str, list[Work]]] = {}
    for work in sorted(listed, key=lambda w: (not w.collection, first[w.collection])):
        authors = collections.setdefault(work.collection or OTHER_WORKS, {})
        authors.setdefault(work.author, []).append(work)
    return collections


def works_of_version(library: LibraryContext, version: str) -> list[Work]:
    """In their collections' order, as files are often in the alphabet's."""
    works = map(library.records.work, dict.fromkeys(w for _, w in library.parts.subjects(version)))
    return sorted(filter(None, works), key=lambda work: work.position)


def credits_of(library: LibraryContext, version: Version) -> dict[str, list[str]]:
    """Who made a version, from what, and under which licence."""
    record = CatalogueRecord(library, iri_of("version", version.id))
    return {name: values for name in _CREDITS if (values := record.values(name))}


def complete(library: LibraryContext, typed: str, limit: int = 10) -> list[Work]:
    """The library's works that have a name, or an author, beginning so."""
    if not (key := name_key(typed[:200])):
        return []
    known = filter(None, map(library.records.work, library.names.complete(typed[:200])))
    titled = library.records.works_starting(key, limit)
    authored = library.records.works_starting(key, limit, by_author=True)
    return list(dict.fromkeys([*known, *titled, *authored]))[:limit]
