"""From a path of labels to the units of one scheme that have just those labels."""

import re
from collections.abc import Iterator
from itertools import islice, product
from typing import NamedTuple

from dl.language.numerals import from_roman, to_roman
from dl.model.labels import LabelPath, exact_key, join_path, path_key
from dl.model.units import Level, Point, Unit
from dl.store.lookup import UnitTable

_REPEAT = re.compile(r"(.+)~([0-9]{1,6})")


class UnitMatch(NamedTuple):
    """The unit, or the run of units, that was found for a path."""

    table: UnitTable
    first: Unit
    last: Unit
    path: LabelPath
    """The canonical labels of what was asked for."""
    exact: bool = True
    bounds: tuple[Point, Point] | None = None
    """Its start and end, where those are not the units' own, as before a first marker."""
    note: str = ""
    """One sentence for the reader on how this differs from what was cited."""
    likely_share: float | None = None
    """How far into these words the cited place probably lies, from 0 to 1."""
    is_open_ended: bool = False
    """Whether it runs to the end of its parent, whose last number is not known."""

    @property
    def start(self) -> Point:
        return self.bounds[0] if self.bounds else self.first.start

    @property
    def end(self) -> Point:
        return self.bounds[1] if self.bounds else self.last.end


class PartialMatch(NamedTuple):
    """How far a path led in a scheme."""

    table: UnitTable
    parent: Unit | None
    rest: LabelPath


def canonical_path(table: UnitTable, unit: Unit) -> LabelPath:
    """A unit's labels, with Roman numbering in figures so that all versions spell it alike."""
    path = unit.unique_path
    levels = table.scheme.levels
    if not any(level.roman for level in levels):
        return path
    chain = [*table.ancestors(unit), unit]
    return tuple(
        str(from_roman(label) or label) if levels[each.level].roman else label
        for each, label in zip(chain, path, strict=True)
    )


def match_of(table: UnitTable, unit: Unit) -> UnitMatch:
    """The exact match for a unit."""
    return UnitMatch(table, unit, unit, canonical_path(table, unit))


def find(table: UnitTable, path: LabelPath) -> list[UnitMatch]:
    """The unit that a path names; several where it is in pieces, or a declaration asks for ALL."""
    if table.scheme.pieces and (pieces := _pieces(table, path)):
        return pieces
    units = _with_path(table, path)
    repeat = 1
    if not units and (repeated := _REPEAT.fullmatch(path[-1])):
        units = _with_path(table, (*path[:-1], repeated[1]))
        repeat = int(repeated[2])
    if not units:
        return _below_repeat(table, path)
    if repeat == 1 and table.scheme.levels[units[0].level].composite:
        return [match_of(table, unit)._replace(path=units[0].path) for unit in units]
    return [match_of(table, unit) for unit in units if unit.repeat == repeat][:1]


def _pieces(table: UnitTable, path: LabelPath) -> list[UnitMatch]:
    """The pieces of a unit. One that a bridge holds comes with other verses, so is not exact."""
    for spelling in _spellings(table, path):
        seqs = table.scheme.pieces.get(path_key(spelling), ())
        if units := [unit for seq in seqs if (unit := table.get(seq))]:
            labels = tuple(".".join(spelling).split("."))
            asked = units[0].path if path_key(units[0].path) == path_key(labels) else labels
            return [UnitMatch(table, unit, unit, asked, "-" not in unit.label) for unit in units]
    return []


def _below_repeat(table: UnitTable, path: LabelPath) -> list[UnitMatch]:
    """Line 1 of the second poem that is labelled 12: "12~2.1"."""
    at = next((at for at in range(len(path) - 1, 0, -1) if "~" in path[at - 1]), 0)
    for parent in (hit.first for hit in find(table, path[:at])) if at else ():
        units = _with_path(table, (*parent.path, *path[at:]))
        return [match_of(table, unit) for unit in units if parent.seq < unit.seq <= parent.last][:1]
    return []


def _with_path(table: UnitTable, path: LabelPath) -> list[Unit]:
    for spelling in _spellings(table, path):
        units = table.with_key(path_key(spelling))
        if len(units) > 1:
            return _closest(units, join_path(spelling))
        if units:
            return units
    return []


def _closest(units: list[Unit], typed: str) -> list[Unit]:
    """Labels such as "816b", "816_b" and "816B" share a key, and each must lead to its own unit."""
    for normal in (str, lambda text: text.replace(":", "."), exact_key):
        if same := [unit for unit in units if normal(join_path(unit.path)) == normal(typed)]:
            return same
    return units


def _spellings(table: UnitTable, path: LabelPath) -> Iterator[LabelPath]:
    """The path as typed, then with numerals in the other system."""
    yield path
    levels = table.scheme.levels
    options = [
        _numerals(label, levels[at] if at < len(levels) else None) for at, label in enumerate(path)
    ]
    yield from islice(product(*options), 1, 64)


def _numerals(label: str, level: Level | None) -> tuple[str, ...]:
    if label.isdecimal():
        fits = level and level.roman and len(label) < 5 and 0 < int(label) < 4000
        return (label, to_roman(int(label))) if fits else (label,)
    return (label, str(number)) if (number := from_roman(label)) else (label,)


def split_as_declared(reference: str, levels: tuple[Level, ...]) -> LabelPath | None:
    """A reference's components by `length` and `delim`, as TEI P4's chapter 32 takes them."""
    components = []
    for level in levels:
        if level.length:
            component = reference[: level.length]
            rest = reference[level.length :]
            if len(component) < level.length or (rest and not rest.startswith(level.delim)):
                return None
            reference = rest.removeprefix(level.delim)
        elif level.delim:
            component, _, reference = reference.partition(level.delim)
        else:
            component = reference
            reference = ""
        components.append(component)
        if not reference:
            return tuple(components) if all(components) else None
    return None


def descend(table: UnitTable, path: LabelPath) -> PartialMatch:
    """Follow a path as far as it leads."""
    for depth in range(len(path) - 1, 0, -1):
        if found := find(table, path[:depth]):
            return PartialMatch(table, found[0].first, path[depth:])
    return PartialMatch(table, None, path)
