"""The tables of parses, gazetteers and lists of terms that a library has imported."""

from dl.library.context import LibraryContext
from dl.store.lists import Imported, Lists


def imported_lists(library: LibraryContext) -> list[Imported]:
    return Lists(library.database).all()
