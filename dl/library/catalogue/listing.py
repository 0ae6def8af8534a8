"""The catalogue in pages: its collections, and lists of works, authors and versions."""

from collections.abc import Callable
from functools import partial
from typing import Generic, NamedTuple, TypeVar

from dl.library.context import LibraryContext
from dl.library.site.settings import site_of
from dl.model.errors import NotFoundError
from dl.model.listings import ListedAuthor, ListedVersion, VersionFilter, WorkFilter
from dl.model.parts import Version, Work

T = TypeVar("T")
GENERAL_COLLECTION = "General collection"
"""The name under which the works that are in no collection are listed."""
FORMER_GENERAL_COLLECTION = "Other works"
"""Its name in an earlier release, which addresses and ids still use."""
ORDERS = ("author", "title", "date")


class Page(NamedTuple, Generic[T]):
    """One page of a list. Pages are numbered from 1."""

    items: list[T]
    number: int
    last: int
    """The number of the last page."""
    total: int
    """How many items the whole list has."""


class Collection(NamedTuple):
    """A collection that has works."""

    name: str
    description: str
    size: int
    stored_name: str
    """What the works' records say: the same, but empty for the general collection."""

    @property
    def works(self) -> WorkFilter:
        return WorkFilter(collection=self.stored_name)


def collections_of(library: LibraryContext) -> list[Collection]:
    """Return the collections: first those of `site.toml` in its order, and then the rest."""
    descriptions = dict(site_of(library.folder).collections)
    places = {name: place for place, name in enumerate(descriptions)}
    collections = []
    for stored_name, size in library.listings.collections():
        name = stored_name or GENERAL_COLLECTION
        collections.append(Collection(name, descriptions.get(name, ""), size, stored_name))
    return sorted(collections, key=lambda each: places.get(each.name, len(places)))


def require_collection(library: LibraryContext, name: str) -> Collection:
    """Return the collection of this name, or raise NotFoundError."""
    by_name = {collection.name: collection for collection in collections_of(library)}
    if name == FORMER_GENERAL_COLLECTION and name not in by_name:
        name = GENERAL_COLLECTION
    if name not in by_name:
        raise NotFoundError(f"the library has no collection {name!r}")
    return by_name[name]


def works_of_author(library: LibraryContext, author: str) -> WorkFilter:
    """Return the filter for an author's works, and those of other ids that have the same name."""
    if not (key := library.listings.author_key(author)):
        raise NotFoundError(f"the library has no author {author!r}")
    return WorkFilter(author_key=key)


def page_of_works(
    library: LibraryContext, wanted: WorkFilter, number: int, size: int, order: str = "author"
) -> Page[Work]:
    """Return a page of the works that match, in one of the `ORDERS`."""
    total = library.listings.count_works(wanted)
    return _page(partial(library.listings.works, wanted, order), total, number, size)


def page_of_authors(library: LibraryContext, number: int, size: int) -> Page[ListedAuthor]:
    """Return a page of all the authors, by name."""
    total = library.listings.count_authors()
    return _page(partial(library.listings.authors, WorkFilter()), total, number, size)


def page_of_versions(
    library: LibraryContext, wanted: VersionFilter, number: int, size: int
) -> Page[ListedVersion]:
    """Return a page of the versions that match, by id."""
    total = library.listings.count_versions(wanted)
    return _page(partial(library.listings.versions, wanted), total, number, size)


def versions_of(library: LibraryContext, work: Work) -> list[Version]:
    """Return a work's versions, those in its own language first."""
    versions = {part.version for part in library.parts.of_work(work.id)}
    return sorted(versions, key=lambda v: (-v.priority, v.language != work.language, v.id))


def _page(read: Callable[[int, int], list[T]], total: int, number: int, size: int) -> Page[T]:
    last = max(1, -(-total // size))
    if not 1 <= number <= last:
        raise NotFoundError(f"this list has no page {number}; its last is {last}")
    return Page(read((number - 1) * size, size), number, last, total)


def first_authors(library: LibraryContext, wanted: WorkFilter, limit: int) -> list[ListedAuthor]:
    """Return the first authors, by name, of the works that match."""
    return library.listings.authors(wanted, 0, limit)


def works_by_language(library: LibraryContext) -> list[tuple[str, int]]:
    """Return each language, with how many works have a version in it."""
    return library.listings.languages()


def works_by_century(library: LibraryContext) -> list[tuple[int, int]]:
    """Return years such as 1800, with how many works have a version of the hundred that follow."""
    return library.listings.centuries()
