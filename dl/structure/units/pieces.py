"""Units in pieces that do not adjoin: which rows of a lookup table a path leads to."""

import re
from collections.abc import Iterator, Sequence

from dl.model.labels import LabelPath, path_key
from dl.model.units import Unit
from dl.structure.units.nodes import UnitNode, walk

_HALF = re.compile(r"([0-9]{1,4})[a-e]")
_BRIDGE = re.compile(r"([0-9]{1,4})[a-e]?-(?:([0-9]{1,4}):)?([0-9]{1,4})[a-e]?")
_LONGEST_BRIDGE = 200

Pieces = dict[str, list[int]]
"""The `seq` of each piece, by the key of the whole unit."""


def linked_pieces(top: Sequence[UnitNode], units: list[Unit]) -> Pieces:
    """The units that the document marks as pieces of one. `units` are the rows of `top`."""
    first_with_path = {unit.path: unit for unit in units if unit.repeat == 1}
    row_of: dict[UnitNode | None, Unit] = {}
    pieces: Pieces = {}
    for node, unit in zip(walk(top), units, strict=True):
        row_of[node] = unit
        # The pieces of a letter are not siblings if their book is in pieces too.
        if node.first_piece or (node.mark.is_piece and unit.repeat > 1):
            first = row_of.get(node.first_piece, first_with_path[unit.path])
            pieces.setdefault(path_key(first.unique_path), [first.seq]).append(unit.seq)
    return pieces


def verse_pieces(units: list[Unit]) -> Pieces:
    """The verses that are shared among halves ("2a", "2b") and bridges ("1-2a", "5-2:1")."""
    holders: dict[LabelPath, list[Unit]] = {}
    for unit in units:
        if unit.kind == "verse" and unit.repeat == 1 and not unit.label.isdecimal():
            for path in _verses_in(unit.path):
                holders.setdefault(path, []).append(unit)
    whole = {unit.path: unit for unit in units if unit.path in holders and unit.repeat == 1}
    pieces: Pieces = {}
    for path, held_by in holders.items():
        if path in whole:
            # Beside a verse 22, a verse 22a is an addition, as in the Septuagint.
            held_by = [whole[path], *(unit for unit in held_by if "-" in unit.label)]
        if len(held_by) > 1 or ":" in held_by[0].label:
            pieces[path_key(path)] = sorted(unit.seq for unit in held_by)
    return pieces


def _verses_in(path: LabelPath) -> Iterator[LabelPath]:
    """The verses of which the unit with this path holds all or some."""
    above = path[:-1]
    if half := _HALF.fullmatch(path[-1]):
        yield (*above, half[1])
    elif bridge := _BRIDGE.fullmatch(path[-1]):
        first, next_chapter, last = bridge.groups()
        if next_chapter:
            yield (*above, first)
            above = (*above[:-1], next_chapter)
            first = "1"
        for number in range(int(first), int(last) + 1)[:_LONGEST_BRIDGE]:
            yield (*above, str(number))
