"""The points at which a version says which line of the work it has reached."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from dl.model.labels import LabelPath, leading_number, path_key
from dl.model.units import Point, Unit
from dl.store.lookup import UnitTable

_LEAST_CHARACTERS_PER_LINE = 10


class Anchor(NamedTuple):
    """The words from `start` to `end` stand for the work's lines `first` to `last`."""

    first: int
    last: int | None
    """None after a parent's last anchor, if the original is not there to say where it ends."""
    start: Point
    end: Point
    table: UnitTable
    unit: Unit
    """The card or marker; for the words before the first of those, the parent."""
    is_marked: bool
    is_estimate: bool = False
    """Whether `first` was found by comparing the words with the original's."""


def anchors_in(
    table: UnitTable, parent: Unit | None, marking: Sequence[UnitTable], last: int | None
) -> list[Anchor]:
    """The anchors that divide a parent (None for the whole text), from all the `marking` schemes.

    Where nothing is marked, the result is one anchor that is all of the parent.
    """
    whole = parent or table.part
    marks = sorted(_marks(marking, whole.start, whole.end, last), key=lambda mark: mark.start)
    marks = _ascending(marks)
    if not marks or marks[0].first > 1:
        unit = parent or table.children(None, 1)[0]
        opening = Anchor(1, None, whole.start, whole.end, table, unit, is_marked=False)
        if not marks or _has_room_before(marks[0], whole.start):
            marks.insert(0, opening)
    return _closed(marks, last, whole.end)


def estimated_anchors(table: UnitTable, parent: Unit | None, above: LabelPath) -> list[Anchor]:
    """The children of a parent as anchors, if the relation estimates their numbers; else none."""
    relation = table.part.relation
    children = table.children(parent) if relation.estimates else []
    marks = [
        Anchor(number, None, unit.start, unit.end, table, unit, is_marked=True, is_estimate=True)
        for unit in children
        if unit.repeat == 1 and (number := relation.estimates.get(path_key((*above, unit.label))))
    ]
    if not marks:
        return []
    end = max(unit.end for unit in children if unit.label.isdecimal())
    return _closed(marks, relation.last_numbers[path_key(above)], end)


def _closed(marks: list[Anchor], last: int | None, end: Point) -> list[Anchor]:
    """Each mark, running on to the next."""
    closed = [
        mark._replace(last=following.first - 1, end=following.start)
        for mark, following in pairwise(marks)
    ]
    return [*closed, marks[-1]._replace(last=last, end=end)]


def _marks(
    tables: Sequence[UnitTable], start: Point, end: Point, last: int | None
) -> Iterator[Anchor]:
    for table in tables:
        finest = len(table.scheme.levels) - 1
        for unit in table.starting_between(start.char, end.char):
            number = leading_number(unit.label)
            if unit.level == finest and number and number <= (last or number):
                yield Anchor(number, None, unit.start, unit.end, table, unit, is_marked=True)


def _ascending(marks: list[Anchor]) -> list[Anchor]:
    """The longest run of marks whose numbers rise, so that one mistyped number misleads nothing."""
    numbers: list[int] = []  # the lowest last number of a run of each length
    tails: list[int] = []
    previous: list[int] = []
    for index, mark in enumerate(marks):
        length = bisect_right(numbers, mark.first)
        previous.append(tails[length - 1] if length else -1)
        if length and numbers[length - 1] == mark.first:
            continue  # the rest of a line that two speakers share
        numbers[length : length + 1] = [mark.first]
        tails[length : length + 1] = [index]
    run = []
    index = tails[-1] if tails else -1
    while index >= 0:
        run.append(marks[index])
        index = previous[index]
    return run[::-1]


def _has_room_before(mark: Anchor, start: Point) -> bool:
    """Whether the lines before the first mark are there, and not left out as in an excerpt."""
    return mark.start.char - start.char > _LEAST_CHARACTERS_PER_LINE * (mark.first - 1)
