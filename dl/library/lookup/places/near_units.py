"""The unit that holds a place which a scheme does not mark, such as line 7 after a marker of 5."""

import re

from dl.language.numerals import from_roman
from dl.library.lookup.places.find_unit import PartialMatch, UnitMatch, canonical_path, find
from dl.model.labels import LabelPath, leading_number, path_key
from dl.model.units import Level, Unit
from dl.store.lookup import UnitTable

_HALF = re.compile(r"([0-9]+)[a-e]{1,2}")
_BRIDGE = re.compile(r"([0-9]{1,9})[a-z]?(?:[-–/,_]([0-9]{1,9})[a-z]?|,\w+)")
_REACH = 200
"""How many numbers back a sparse marker is sought, so that a lookup's cost is bounded."""
_FINEST = ("line", "verse")


def approximate(miss: PartialMatch) -> UnitMatch | None:
    """The unit that holds a place which the scheme does not mark."""
    table, parent, (label, *deeper) = miss
    above = canonical_path(table, parent) if parent else ()
    asked = (*above, *(str(from_roman(each) or each) for each in miss.rest))
    if parent and parent.child_level < 0:
        is_plausible = parent.kind not in _FINEST and all(each[0].isdigit() for each in asked[-1:])
        note = f"This version marks nothing smaller than {parent.kind} {'.'.join(above)}."
        return UnitMatch(table, parent, parent, asked, False, note=note) if is_plausible else None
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
    """A unit labelled "7-9" or "7_9" holds 8; a papyrus's "7/8" and "7,ms" hold 7."""
    for first in range(number, max(number - 10, -1), -1):
        for unit in table.with_key_between(f"{stem}{first}.", f"{stem}{first}/"):
            ends = _BRIDGE.fullmatch(unit.label)
            is_sibling = path_key((*unit.path[:-1], "")) == stem
            if ends and is_sibling and int(ends[2] or ends[1]) >= number:
                return unit
    return None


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
