"""The same words, cited in another scheme of the same document."""

from dl.library.context import LibraryContext
from dl.library.lookup.places.find_place import PlaceFinder
from dl.library.lookup.places.find_unit import match_of
from dl.library.lookup.selection import Selection, UnitRange
from dl.library.lookup.word_extent import word_extent
from dl.model.errors import NotFoundError
from dl.store.lookup import UnitTable


def convert(library: LibraryContext, selection: Selection, scheme: str) -> Selection:
    """The units of another scheme of the same document that hold a selection."""
    place_finder = PlaceFinder(library, selection.work, selection.parts)
    tables = {table.part.id: table for table in place_finder.named(scheme)}
    pieces = []
    for stretch in selection.stretches:
        if table := tables.get(stretch.part.id):
            pieces += _holders(table, *word_extent(library, stretch))
    if not pieces:
        raise NotFoundError(f"{selection.citation} lies in no unit of the scheme {scheme}")
    found = place_finder.selection(pieces)
    is_same = [word_extent(library, s) for s in found.stretches] == [
        word_extent(library, s) for s in selection.stretches
    ]
    return found if is_same else found.as_inexact()


def _holders(table: UnitTable, start: int, end: int) -> list[UnitRange]:
    first = table.last_starting_by(start)
    last = table.last_starting_by(max(start, end - 1))
    if first is None or first.end.char <= start or first.child_level >= 0:
        first = table.next_at(len(table.scheme.levels), first.seq if first else -1)
    if first is None or last is None or last.seq < first.seq:
        return []
    return [UnitRange(match_of(table, first), match_of(table, last))]
