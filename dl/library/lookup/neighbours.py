"""The units before and after a passage, in the next file if need be."""

from dl.library.lookup.places.find_place import PlaceFinder
from dl.library.lookup.places.find_unit import UnitMatch, match_of
from dl.library.lookup.selection import Selection, UnitRange
from dl.store.lookup import UnitTable


def neighbours(place_finder: PlaceFinder, selection: Selection) -> list[Selection | None]:
    """The unit before a selection and the one after it, at its own level."""
    if not selection.pieces:
        return [None, None]
    matches = (
        _before(place_finder, selection.pieces[0].first),
        _after(place_finder, selection.pieces[-1].last),
    )
    return [place_finder.selection([UnitRange(each, each)]) if each else None for each in matches]


def _before(place_finder: PlaceFinder, match: UnitMatch) -> UnitMatch | None:
    level = match.first.level
    if unit := match.table.previous_at(level, match.first):
        return match_of(match.table, unit)
    table = _adjoining_table(place_finder, match.table, -1)
    last = table.last_starting_by(table.part.end.char) if table else None
    return match_of(table, table.raised_to(level, last)) if table and last else None


def _after(place_finder: PlaceFinder, match: UnitMatch) -> UnitMatch | None:
    level = match.last.level
    if unit := match.table.next_at(level, match.last.last):
        return match_of(match.table, unit)
    table = _adjoining_table(place_finder, match.table, 1)
    first = table.next_at(level, -1) if table else None
    return match_of(table, first) if table and first else None


def _adjoining_table(place_finder: PlaceFinder, table: UnitTable, step: int) -> UnitTable | None:
    """The same scheme in the file before (-1) or after (1)."""
    tables = place_finder.schemes[table.scheme.name]
    position = [each.part.id for each in tables].index(table.part.id) + step
    return tables[position] if 0 <= position < len(tables) else None
