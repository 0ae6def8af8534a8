"""The units before and after a passage."""

from dl.library.lookup.find_place import PlaceFinder
from dl.library.lookup.find_unit import match_of
from dl.library.lookup.selection import Selection, UnitRange


def neighbours(place_finder: PlaceFinder, selection: Selection) -> list[Selection | None]:
    """The unit before a selection and the one after it, at its own level."""
    if not selection.pieces:
        return [None, None]
    first = selection.pieces[0].first
    last = selection.pieces[-1].last
    around = (
        (first.table, first.table.previous_at(first.first.level, first.first)),
        (last.table, last.table.next_at(last.last.level, last.last.last)),
    )
    hits = (match_of(table, unit) if unit else None for table, unit in around)
    return [place_finder.selection([UnitRange(hit, hit)]) if hit else None for hit in hits]
