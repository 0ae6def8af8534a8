"""Marks: the stretches that a mapping's rules find, before they are nested and numbered."""

import re
import unicodedata
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from lxml import etree

from dl.model.labels import exact_key
from dl.model.units import Point
from dl.structure.mapping.rules import UnitRule
from dl.structure.units.document import Document

MAX_HEADING = 200


@dataclass(slots=True, eq=False)
class Mark:
    element: etree._Element
    kind: str
    label: str
    """Empty where it is to be counted."""
    start: Point
    end: Point
    milestone: bool = False
    repeats: bool = False
    """Whether a neighbour with the same label is expected, and is the same unit."""
    matter: str = ""
    """The name of the front or back matter that holds it, if any does."""
    heading: str = ""
    data: tuple[tuple[str, str], ...] = ()


@dataclass
class RuleMarks:
    """The marks of one rule."""

    rule: UnitRule
    marks: list[Mark] = field(default_factory=list)


def clean_label(label: str) -> str:
    if label.isalnum():
        return label
    if not label.isascii():  # right-to-left files put direction marks in their numbers
        label = "".join(c for c in label if unicodedata.category(c) != "Cf")
    return label if exact_key(label) else ""


def unit_name(text: str) -> str:
    """A document's own word for a unit, as one lower-case word: "Bekker page" is `bekker-page`."""
    return "-".join(re.findall(r"[^\W_]+", text.lower()))


def mark_of(document: Document, element: etree._Element, kind: str, label: str) -> Mark:
    """The mark of a whole element."""
    start, end = document.extent(element)
    return Mark(
        element, kind, clean_label(label), start, end, False, False, document.matter_at(start)
    )


def run_on(document: Document, marks: list[Mark], enders: Iterable[etree._Element] = ()) -> None:
    """Let each milestone run to its end marker, or to the next mark, or to its region's end."""
    ends = [document.offsets.after(ender) for ender in enders]
    for at, mark in enumerate(marks):
        if not mark.milestone:
            continue
        end = document.region_end(mark.element)
        if at + 1 < len(marks):
            end = min(end, marks[at + 1].start)
        ender = bisect_right(ends, mark.start)
        if ender < len(ends) and ends[ender] <= end:
            mark.end = ends[ender]
        else:
            mark.end = document.before_trailing_heading(mark.start, end)


def run_on_if_empty(document: Document, marks: list[Mark]) -> list[Mark]:
    """A declaration that selects only empty elements means the stretches between them."""
    marks = sorted({mark.start: mark for mark in marks}.values(), key=lambda mark: mark.start)
    if all(mark.start.char == mark.end.char and not len(mark.element) for mark in marks):
        for mark in marks:
            mark.milestone = True
        run_on(document, marks)
    return marks


def find_marks(document: Document, rule: UnitRule) -> RuleMarks:
    enders = document.in_text(document.select(rule.end))
    elements = document.in_text(document.select(rule.match))
    if rule.kind == "paired":
        candidates = enders if rule.end else elements
        enders = [e for e in candidates if document.tree.string(rule.end_id, e)]
    closing = set(enders)
    marks = [_mark(document, rule, element) for element in elements if element not in closing]
    marks = [mark for mark in marks if mark.label or rule.count]
    if rule.kind == "paired":
        _pair(document, rule, marks, enders)
    elif rule.kind == "milestone":
        for kind in {mark.kind for mark in marks}:
            run_on(document, [mark for mark in marks if mark.kind == kind], enders)
    return RuleMarks(rule, marks)


def _mark(document: Document, rule: UnitRule, element: etree._Element) -> Mark:
    tree = document.tree
    label = tree.first_string(rule.label, element)
    if rule.pattern:
        found = re.search(rule.pattern, label)
        label = (found.group(1 if found.re.groups else 0) or "").strip() if found else ""
    named = unit_name(tree.first_string(rule.name_from, element)) if rule.name_from else ""
    mark = mark_of(document, element, named or rule.name, label)
    mark.milestone = rule.kind == "milestone"
    mark.repeats = rule.repeats
    if rule.heading:
        mark.heading = document.words(rule.heading, element)[:MAX_HEADING]
    if rule.index:
        values = ((name, document.words(paths, element)) for name, paths in rule.index.items())
        mark.data = tuple((name, value) for name, value in values if value)
    return mark


def _pair(
    document: Document, rule: UnitRule, marks: list[Mark], enders: list[etree._Element]
) -> None:
    """Join start and end markers by id. An element without an id is a container."""
    waiting: dict[str, list[Point]] = {}
    for ender in enders:
        name = document.tree.string(rule.end_id, ender)
        waiting.setdefault(name, []).append(document.offsets.after(ender))
    names = {mark: document.tree.string(rule.start_id, mark.element) for mark in marks}
    for mark in marks:
        mark.milestone = bool(names[mark])
    run_on(document, marks)
    unclosed = []
    for mark in filter(names.get, marks):
        ends = waiting.get(names[mark], [])
        if (at := bisect_right(ends, mark.start)) < len(ends):
            mark.end = ends[at]
        else:
            unclosed.append(names[mark])
    if unclosed:
        document.warnings.append(
            f"{len(unclosed)} {rule.name} markers are never closed, and run to the next;"
            f" the first is {unclosed[0]}"
        )


def commonest_kind(marks: list[Mark]) -> str:
    """What a level is called: the kind that has most of the body's text."""
    sizes: Counter[str] = Counter()
    for mark in [mark for mark in marks if not mark.matter] or marks:
        sizes[mark.kind] += mark.end.char - mark.start.char + 1
    return sizes.most_common(1)[0][0]
