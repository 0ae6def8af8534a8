"""Places taken as the edition's own labels, which the grammar of places would misread.

A label may be any text: "359.1", "2f", "v1.p.2", "Well-wisher".
"""

import re

from dl.citation.place_words import UnitWord
from dl.library.lookup.places.find_unit import UnitMatch, split_as_declared
from dl.library.lookup.places.ranges import between, each_alone
from dl.library.lookup.places.unit_search import UnitSearch
from dl.library.lookup.selection import UnitRange
from dl.model.units import Scheme

_DASH = re.compile(r"\s*[-‐‑‒–—]\s*")
_MOST_DASHES = 8


def literal_unit(search: UnitSearch, place: str) -> list[UnitRange]:
    """The unit whose labels spell the whole place; or nothing."""
    schemes = (tables[0].scheme for tables in search.candidates)
    declared = [split_as_declared(place, s.levels) for s in schemes if _is_oddly_joined(s)]
    for path in (*declared, (place,)):
        if path and (matches := search.exact(path)):
            return each_alone(matches)
    return []


def oddly_labelled(search: UnitSearch, unit: UnitWord, place: str) -> list[UnitRange]:
    """A unit of some kind whose label is more than a number: page "v1.p.2", or "p.4" for page 4."""
    for label in (place, *(f"{word}.{place}" for word in unit.words if word.isalpha())):
        if pieces := literal_unit(search, label):
            found = pieces[0].first.first
            return pieces if found.kind in unit.kinds and not "".join(found.path).isalnum() else []
    return []


def literal_range(search: UnitSearch, place: str) -> list[UnitRange]:
    """The range between two units of one depth whose labels stand around a dash; or nothing."""
    for dash in list(_DASH.finditer(place))[:_MOST_DASHES]:
        start = place[: dash.start()]
        end = place[dash.end() :]
        first = search.exact((start,)) if start and end else []
        if first and (last := _end(search.among(search.scheme_of(first[0])), first[0], start, end)):
            return [between(search, each_alone(first), each_alone(last))]
    return []


def _end(search: UnitSearch, first: UnitMatch, start: str, end: str) -> list[UnitMatch]:
    """The end may be written in full, or leave out what it shares with the start."""
    paths = [(end,), (*first.path[:-1], end)]
    if end.isdecimal() and start[-1].isdecimal():
        paths.insert(1, (start.rstrip("0123456789") + end,))
    for path in paths:
        last = search.exact(path)
        if last and len(last[0].path) == len(first.path):
            return last
    return []


def _is_oddly_joined(scheme: Scheme) -> bool:
    return any(level.length or level.delim.strip(" .:,") for level in scheme.levels)
