"""The scheme of a text whose verses state their whole reference, as `xml:id="verse_2.47"` does."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from operator import itemgetter

from dl.structure.units.coverage import holds_much_of_text
from dl.structure.units.document import Document
from dl.structure.units.mark_pool import MarkPool, by_depth
from dl.structure.units.marks import Mark, find_marks
from dl.structure.units.nesting import nest
from dl.structure.units.nodes import tier_of
from dl.structure.units.scheme_list import MAX_LEVELS, BuiltScheme

_MOST = 0.8
_MIN_CONSECUTIVE_SHARE = 0.7
_MIN_SHARE_WITH_NUMBERS = 0.25

Numbers = tuple[str, ...]
"""The numbers of a reference, without leading zeros: ("9", "1") for "09.001"."""


def scheme_of_references(document: Document, pool: MarkPool) -> BuiltScheme | None:
    """The scheme of the first `whole_reference` rule whose labels really number the text."""
    divisions = by_depth(pool.divisions)
    for rule in document.mapping.units:
        marks = _numbered(find_marks(document, rule)) if rule.whole_reference else []
        if not (_are_consecutive(marks) and holds_much_of_text(document, marks)):
            continue
        depth = _depth_of_first_number(marks, divisions)
        if depth is not None:
            marks = _without_strays(marks, divisions[depth] if divisions else [])
            tiers = [tier_of(each) for each in _levels(marks, divisions, depth)]
            tiers[0] = replace(tiers[0], fills_gaps=True)
            return BuiltScheme(tiers, nest(document, tiers))
    return None


def _numbers(mark: Mark) -> Numbers:
    return tuple(number.lstrip("0") or "0" for number in mark.label.split("."))


def _numbered(marks: list[Mark]) -> list[Mark]:
    """The body's marks that have a reference. None has if only a few do."""
    marks = [mark for mark in marks if not mark.matter]
    labelled = [mark for mark in marks if mark.label]
    if len(labelled) >= _MOST * len(marks):
        return labelled
    if len(labelled) < _MIN_SHARE_WITH_NUMBERS * len(marks) or marks[0].kind != "line":
        return []
    return _as_stanzas(marks)


def _as_stanzas(lines: list[Mark]) -> list[Mark]:
    """Group lines of which only the first, or only the last, of each stanza has the reference."""
    runs = [list(run) for _, run in groupby(lines, lambda line: line.element.getparent())]
    opening = sum(1 for run in runs if run[0].label)
    closing = sum(1 for run in runs if run[-1].label)
    stanzas: list[Mark] = []
    for run in runs:
        stanza = None
        for line in reversed(run) if closing > opening else run:
            if line.label:
                stanza = replace(line, kind="stanza")
                stanzas.append(stanza)
            elif stanza:
                stanza.start = min(stanza.start, line.start)
                stanza.end = max(stanza.end, line.end)
    return sorted(stanzas, key=lambda mark: mark.start)


def _are_consecutive(marks: list[Mark]) -> bool:
    """Whether the last numbers count the marks. Ids made of a page and a line skip."""
    steps = [
        int(second[-1]) - int(first[-1])
        for first, second in pairwise(map(_numbers, marks))
        if first[:-1] == second[:-1] and (first[-1] + second[-1]).isdecimal()
    ]
    is_grouped = 2 * len(steps) >= len(marks)
    return bool(steps) and is_grouped and steps.count(1) >= _MIN_CONSECUTIVE_SHARE * len(steps)


def _depth_of_first_number(marks: list[Mark], divisions: list[list[Mark]]) -> int | None:
    """The depth of the divisions that the first number counts; None if it counts something else."""
    if len(divisions) < 2 and sum(not m.matter for depth in divisions for m in depth) < 2:
        return 0
    for depth, candidates in enumerate(divisions):
        holders = zip(_holders(marks, candidates), marks, strict=True)
        agreeing = 0
        for holder, run in groupby(holders, lambda pair: pair[0]):
            first_numbers = [_numbers(mark)[0] for _, mark in run]
            usual = first_numbers[len(first_numbers) // 2]
            if holder and (holder.label == usual or not holder.label.isdecimal()):
                agreeing += first_numbers.count(usual)
        if agreeing >= _MOST * len(marks):
            return depth
    return None


def _without_strays(marks: list[Mark], divisions: list[Mark]) -> list[Mark]:
    """Drop a verse "4.2" that stands in chapter 5. It is a slip, or a quotation."""
    if len(divisions) < 2:
        return marks
    return [
        mark
        for mark, holder in zip(marks, _holders(marks, divisions), strict=True)
        if not (holder and holder.label.isdecimal()) or holder.label == _numbers(mark)[0]
    ]


def _holders(marks: Sequence[Mark], candidates: list[Mark]) -> list[Mark | None]:
    """For each mark, the candidate that holds it."""
    starts = [candidate.start for candidate in candidates]
    holders: list[Mark | None] = []
    for mark in marks:
        index = bisect_right(starts, mark.start) - 1
        is_inside = index >= 0 and mark.end <= candidates[index].end
        holders.append(candidates[index] if is_inside else None)
    return holders


def _levels(marks: list[Mark], divisions: list[list[Mark]], depth: int) -> list[list[Mark]]:
    """The marks of each level: the divisions above `depth`, then one level for each number."""
    levels = [list(each) for each in divisions[:depth]]
    outer = _holders(marks, divisions[depth - 1]) if depth else [None] * len(marks)
    rows = [(holder, _numbers(mark), mark) for holder, mark in zip(outer, marks, strict=True)]
    for index in range(min(max(len(row[1]) for row in rows), MAX_LEVELS - depth)):
        level = [
            replace(mark, label=numbers[-1])
            for _, numbers, mark in rows
            if len(numbers) == index + 1
        ]
        rows = [row for row in rows if len(row[1]) > index + 1]
        keys = [(holder, numbers[: index + 1]) for holder, numbers, _ in rows]
        runs = [
            (numbers[-1], [row[2] for _, row in run])
            for (_, numbers), run in groupby(zip(keys, rows, strict=True), itemgetter(0))
        ]
        candidates = divisions[depth + index] if depth + index < len(divisions) else []
        level += _parents(runs, candidates)
        if index == 0 and depth == 0:
            level += [mark for mark in candidates if mark.matter]
        levels.append(sorted(level, key=lambda mark: mark.start))
    return levels


def _parents(runs: list[tuple[str, list[Mark]]], divisions: list[Mark]) -> list[Mark]:
    """A mark for each run that shares a number: the division that holds it alone, if one does."""
    spans = [
        Mark(run[0].element, "part", label, run[0].start, run[-1].end, repeats=True)
        for label, run in runs
    ]
    holders = _holders(spans, divisions)
    neighbours = [None, *holders, None]
    return [
        replace(holder, label=span.label)
        if holder and holder not in (neighbours[index], neighbours[index + 2])
        else span
        for index, (span, holder) in enumerate(zip(spans, holders, strict=True))
    ]
