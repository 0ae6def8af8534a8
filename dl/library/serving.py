"""What a server needs of a library apart from any one use case: bounded reading, and its health."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from dl.library.context import LibraryContext
from dl.model.errors import MappingError
from dl.model.parts import Part
from dl.store.read_budget import charge, within_read_budget

T = TypeVar("T")


def read_with_limits(library: LibraryContext, action: Callable[[], T], seconds: float) -> T:
    """Run `action` in one read transaction, with limits on its queries' time and the bytes read."""
    library.wait_for_restore()
    library.follow_settings()
    bounded = partial(within_read_budget, action)
    try:
        return library.read(bounded, seconds)
    except MappingError:
        # The librarian may have withdrawn a mapping just now.
        library.follow_settings()
        return library.read(bounded, seconds)


def read_whole_document(library: LibraryContext, part: Part) -> bytes:
    """Return the delivery copy of a part's document, which counts against the request's limit."""
    charge(library.blobs.size(part.delivery))
    return library.blobs.get(part.delivery)


def check_database(library: LibraryContext) -> None:
    """Raise an error unless the database answers a query."""
    library.records.is_held("")


def is_writable(library: LibraryContext) -> bool:
    return library.database.is_writable


def close_connection(library: LibraryContext) -> None:
    """Close the database before a fork. Each worker then opens its own connection."""
    library.database.close()
