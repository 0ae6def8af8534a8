"""Ranges of units: from one to another, or from one onward."""

from dl.library.lookup.places.absent_files import note_on_absent_files
from dl.library.lookup.places.find_unit import UnitMatch, match_of
from dl.library.lookup.places.unit_search import UnitSearch
from dl.library.lookup.selection import UnitRange
from dl.model.errors import RequestError
from dl.model.labels import leading_number, path_key

_LONGEST_CHECKED = 1000
"""Longer ranges are not searched for transposed lines."""


def each_alone(matches: list[UnitMatch]) -> list[UnitRange]:
    """A range of one unit for each match."""
    return [_inexact_if_sparse(UnitRange(match, match)) for match in matches]


def between(search: UnitSearch, start: list[UnitRange], end: list[UnitRange]) -> UnitRange:
    """From the first piece of one place to the last of another. Refuses a backward range."""
    first = start[0].first
    last = end[-1].last
    is_ancestor = first.path[: len(last.path)] == last.path
    if _position(search, last) < _position(search, first) and not is_ancestor:
        raise RequestError(
            f"the range runs backwards: in {search.work.title}, {'.'.join(last.path)}"
            f" comes before {'.'.join(first.path)}"
        )
    if _leaves_out_a_line(first, last):
        note = "This edition has moved a line of that range to another place."
        last = last._replace(exact=False, note=note)
    if note := note_on_absent_files(search.parts, first.table, last.table):
        last = last._replace(exact=False, note=note)
    last_piece = start[-1].last
    if len(start) > 1 and last_piece.table is last.table and last_piece.end > last.end:
        last = last._replace(last=last_piece.last)
    return UnitRange(first, last)


def onward(start: UnitRange, mark: str) -> UnitRange:
    """A place with the next unit of its kind for "f", or with the rest of its parent for "ff"."""
    table = start.last.table
    unit = start.last.last
    if mark == "f":
        last = table.next_at(unit.level, unit.last) or unit
    else:
        parent = table.get(unit.parent) if unit.parent >= 0 else None
        leaf = table.get(parent.last) if parent else table.last_starting_by(table.part.end.char)
        last = table.raised_to(unit.level, leaf or unit)
    return UnitRange(start.first, match_of(table, last))


def _position(search: UnitSearch, match: UnitMatch) -> tuple[int, int, int]:
    number = leading_number(match.path[-1]) or 0
    return search.parts.index(match.table.part), match.first.seq, number


def _leaves_out_a_line(first: UnitMatch, last: UnitMatch) -> bool:
    """Whether an editor has moved a line that is numbered between the ends to outside them."""
    low = leading_number(first.first.label) or 0
    high = leading_number(last.first.label) or 0
    are_siblings = first.table is last.table and first.first.parent == last.last.parent
    if not are_siblings or not last.last.seq - first.first.seq < high - low < _LONGEST_CHECKED:
        return False
    keys = [path_key((*first.first.path[:-1], str(number))) for number in range(low, high)]
    inner = (unit for unit in first.table.with_keys(keys) if unit.repeat == 1)
    return any(not first.first.seq <= unit.seq <= last.last.seq for unit in inner)


def _inexact_if_sparse(piece: UnitRange) -> UnitRange:
    """A marker of every fifth line begins its line exactly, but runs on through four more."""
    table = piece.last.table
    unit = piece.last.last
    level = table.scheme.levels[unit.level]
    if not (level.gap and level.milestone and level.unit == "line"):
        return piece
    following = table.get(unit.last + 1)
    number = leading_number(piece.last.path[-1])
    is_sibling = following is not None and following.parent == unit.parent
    exact = bool(following and is_sibling and number and following.label == str(number + 1))
    return UnitRange(piece.first, piece.last._replace(exact=exact))
