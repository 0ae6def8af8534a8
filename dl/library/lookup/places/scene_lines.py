"""Lines counted from the start of a scene, in a play whose lines are numbered straight through.

Dictionaries cite Plautus and Terence so. Their editions divided the songs into other lines, so the
count gives only an estimate.
"""

from dl.library.lookup.places.find_unit import descend, match_of
from dl.library.lookup.places.unit_search import UnitSearch
from dl.library.lookup.selection import Reading, UnitRange, with_note
from dl.model.labels import LabelPath
from dl.model.units import Unit
from dl.store.lookup import UnitTable

_LEAST_MARGIN = 3
_GREATEST_MARGIN = 8
_LINES_PER_DRIFT = 20
"""Counts drift apart, so a line more is given on either side for every so many that are counted."""


def counted_in_scene(search: UnitSearch, path: LabelPath) -> Reading:
    """The lines around the one that a path's last number counts to; empty if it counts to none."""
    if len(path) < 2 or not path[-1].isdecimal() or len(path[-1]) > 4:
        return []
    for tables in search.candidates:
        for table in tables:
            if _runs_through_scenes(table) and (lines := _lines_around(table, path)):
                around = UnitRange(match_of(table, lines[0]), match_of(table, lines[-1]))
                note = (
                    f"These are the lines around line {path[-1]} as counted from the start of"
                    " the scene, which editions do differently."
                )
                return with_note([by_line_alone(search, around)], note)
    return []


def _runs_through_scenes(table: UnitTable) -> bool:
    *upper, lines = table.scheme.levels
    is_in_scenes = bool(upper) and upper[-1].unit == "scene"
    return is_in_scenes and lines.unit == "line" and lines.running and not lines.gap


def _lines_around(table: UnitTable, path: LabelPath) -> list[Unit]:
    _, scene, rest = descend(table, path)
    if scene is None or len(rest) > 1 or scene.child_level != len(table.scheme.levels) - 1:
        return []
    lines = [line for line in table.children(scene) if line.label.isdecimal() and line.repeat == 1]
    index = int(path[-1]) - 1
    margin = min(_LEAST_MARGIN + index // _LINES_PER_DRIFT, _GREATEST_MARGIN)
    if not lines or lines[0].label == "1" or not 0 <= index < len(lines) + margin:
        return []
    return lines[max(index - margin, 0) : index + margin + 1]


def by_line_alone(search: UnitSearch, piece: UnitRange) -> UnitRange:
    """Lines of a play without their act and scene, where their numbers alone lead to them."""
    ends = []
    for match in piece:
        is_line = match.first.kind == "line" and _runs_through_scenes(match.table)
        found = search.exact(match.path[-1:]) if is_line else []
        if not found or (found[0].start, found[0].end) != (match.start, match.end):
            return piece
        ends.append(found[0]._replace(exact=match.exact, note=match.note))
    return UnitRange(*ends) if ends[0].table is ends[1].table else piece
