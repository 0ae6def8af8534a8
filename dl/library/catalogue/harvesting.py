"""The whole catalogue in batches, for harvesters and the sitemap."""

from dl.library.context import LibraryContext
from dl.model.listings import ListedVersion, VersionFilter, WorkFilter


def first_versions(
    library: LibraryContext, wanted: VersionFilter, limit: int
) -> list[ListedVersion]:
    """Return the first versions that match, by id."""
    return library.listings.versions(wanted, 0, limit)


def count_versions(library: LibraryContext, wanted: VersionFilter) -> int:
    return library.listings.count_versions(wanted)


def count_works(library: LibraryContext) -> int:
    return library.listings.count_works(WorkFilter())


def earliest_change(library: LibraryContext) -> str:
    """Return a day before which no version last changed."""
    return library.listings.earliest_change()


def texts_of_works(library: LibraryContext, offset: int, limit: int) -> list[tuple[str, str, str]]:
    """For some works, return each version as the work's id, its own, and its last change."""
    return library.listings.texts_of_works(offset, limit)
