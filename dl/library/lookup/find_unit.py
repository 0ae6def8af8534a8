"""From a path of labels to units of one scheme: exactly, or failing that, nearly."""

import re
from collections.abc import Iterator
from itertools import islice, product
from typing import NamedTuple

from dl.language.numerals import from_roman, to_roman
from dl.model.labels import LabelPath, exact_key, join_path, leading_number, path_key
from dl.model.units import Level, Point, Unit
from dl.store.lookup import UnitTable

_REPEAT = re.compile(r"(.+)~([0-9]{1,6})")
_HALF = re.compile(r"([0-9]+)[a-e]{1,2}")
_BRIDGE = re.compile(r"([0-9]{1,9})[a-z]?(?:[-–/,]([0-9]{1,9})[a-z]?|,\w+)")
_REACH = 200
"""How many numbers back a sparse marker is sought, so that a lookup's cost is bounded."""
_FINEST = ("line", "verse")


class UnitMatch(NamedTuple):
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


def approximate(miss: PartialMatch) -> UnitMatch | None:
    """The unit that holds a place which the scheme does not mark."""
    table, parent, (label, *deeper) = miss
    above = canonical_path(table, parent) if parent else ()
    asked = (*above, *(str(from_roman(each) or each) for each in miss.rest))
    if parent and parent.child_level < 0:
        is_plausible = parent.kind not in _FINEST and all(each[0].isdigit() for each in asked[-1:])
        return UnitMatch(table, parent, parent, asked, False) if is_plausible else None
    stem = parent.path if parent else ()
    if written_out := _written_out(table, stem, label):
        return next(iter(find(table, (*stem, written_out, *deeper))), None)
    if deeper:
        return None
    if label.isdecimal() and (columns := _lettered(table, (*stem, label))):
        return UnitMatch(table, columns[0], columns[-1], asked)
    half = _HALF.fullmatch(label)
    whole = find(table, (*stem, half[1])) if half else []
    if whole and whole[0].first.child_level < 0:
        piece = whole[min(ord(label[-1]) - ord("a"), len(whole) - 1)]
        return piece._replace(path=asked, exact=False)
    number = leading_number(asked[-1]) if asked[-1].isdecimal() else None
    return None if number is None else _between_markers(miss, number, asked)


def _written_out(table: UnitTable, stem: LabelPath, label: str) -> str:
    """The one label that an abbreviation begins: "Pro" for "prologue"."""
    if not label.isalpha() or len(label) < 2 or from_roman(label):
        return ""
    key = path_key((*stem, label))
    units = table.with_key_between(key, key + "\U0010ffff")
    labels = {u.label for u in units if len(u.path) == len(stem) + 1 and u.kind != "entry"}
    return labels.pop() if len(labels) == 1 else ""


def _lettered(table: UnitTable, path: LabelPath) -> list[Unit]:
    """Page 17 of Plato is 17a to 17e."""
    key = path_key(path)
    units = table.with_key_between(f"{key}.a", f"{key}.f")
    own = [unit for unit in units if len(unit.path) == len(path) and _HALF.fullmatch(unit.label)]
    return [unit for unit in own if unit.repeat == 1]


def _between_markers(miss: PartialMatch, number: int, asked: LabelPath) -> UnitMatch | None:
    table, parent, _ = miss
    level = table.scheme.levels[parent.child_level if parent else 0]
    stem = path_key((*(parent.path if parent else ()), ""))
    if bridge := _bridge(table, stem, number):
        return UnitMatch(table, bridge, bridge, asked, False)
    if parent and level.running and level.unit == "line" and not level.gap:
        return _within_scene(table, parent, number)
    if not (level.gap or (level.counted and level.numbered)):
        return None
    keys = [f"{stem}{n}" for n in range(number - 1, max(number - _REACH, -1), -1)]
    before = [u for u in table.with_keys(keys) if u.label.isdecimal() and u.repeat == 1]
    if not before:
        return _opening(miss, number, asked, level) if level.gap else None
    holder = max(before, key=lambda unit: int(unit.label))
    following = table.get(holder.last + 1)
    is_last = following is None or following.parent != holder.parent
    is_last = is_last or not (following and following.label[0].isdigit())
    if is_last and number - int(holder.label) >= 2 * level.gap:
        return None
    return UnitMatch(table, holder, holder, asked, False)


def _bridge(table: UnitTable, stem: str, number: int) -> Unit | None:
    """A unit labelled "7-9" holds 8; a papyrus's "7/8" and "7,ms" hold 7."""
    for first in range(number, max(number - 10, -1), -1):
        for unit in table.with_key_between(f"{stem}{first}.", f"{stem}{first}/"):
            ends = _BRIDGE.fullmatch(unit.label)
            is_sibling = path_key((*unit.path[:-1], "")) == stem
            if ends and is_sibling and int(ends[2] or ends[1]) >= number:
                return unit
    return None


def _within_scene(table: UnitTable, scene: Unit, number: int) -> UnitMatch | None:
    """Dictionaries count a comedy's lines from the scene's start, where editions number through."""
    lines = [line for line in table.children(scene) if line.label.isdecimal()]
    if not 0 < number <= len(lines) or number >= int(lines[0].label):
        return None
    return match_of(table, lines[number - 1])._replace(exact=False)


def _opening(miss: PartialMatch, number: int, asked: LabelPath, level: Level) -> UnitMatch | None:
    """Lines 1 to 4 stand before the marker of line 5."""
    table, parent, _ = miss
    first = next(iter(table.children(parent, 1)), None)
    stated = leading_number(first.label) if first else None
    if first is None or stated is None or number < 1 or not 0 < stated - number <= 2 * level.gap:
        return None
    start = parent.start if parent else table.part.start
    has_room = first.start.char - start.char > 20 * (stated - number)
    return UnitMatch(table, first, first, asked, False, (start, first.start) if has_room else None)
