"""Marks: the stretches that a mapping's rules find, before they are nested and numbered."""

import re
import unicodedata
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

from lxml import etree

from dl.language.numerals import from_chinese
from dl.model.labels import exact_key
from dl.model.units import Point
from dl.structure.mapping.rules import UnitRule
from dl.structure.units.document import Document
from dl.support.messages import count_of

_MAX_HEADING_CHARACTERS = 200
_HYPHENATED_LEAF = re.compile(r"([0-9]+)-([rv][ab]?)")


@dataclass(slots=True, eq=False)
class Mark:
    """A stretch of text that may become a unit. `kind` is the unit's name, such as "verse"."""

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
    is_piece: bool = False
    """Whether it is one unit with the siblings that have its label, wherever they stand."""
    series: str = ""
    """The edition whose page or line break it is."""


def clean_label(label: str) -> str:
    """Return a label without invisible characters; empty if nothing citable is left."""
    if not label.isascii() and (number := from_chinese(label)):
        return str(number)
    if label.isalnum():
        return label
    if leaf := _HYPHENATED_LEAF.fullmatch(label):  # "12-r" would be read as a range
        return leaf[1] + leaf[2]
    if not label.isascii():  # right-to-left files put direction marks in their numbers
        label = "".join(c for c in label if unicodedata.category(c) != "Cf")
    return label if exact_key(label) else ""


def unit_name(text: str) -> str:
    """A document's own word for a unit, as one lower-case word: "Bekker page" is `bekker-page`."""
    return "-".join(re.findall(r"[^\W_]+", text.lower()))


def mark_of(document: Document, element: etree._Element, kind: str, label: str) -> Mark:
    """The mark of a whole element."""
    start, end = document.extent(element)
    return Mark(element, kind, clean_label(label), start, end, matter=document.matter_at(start))


def extend_milestones(
    document: Document, marks: list[Mark], end_markers: Iterable[etree._Element] = ()
) -> None:
    """Extend each milestone to its end marker, the next mark or the end of its region."""
    ends = [document.offsets.after(marker) for marker in end_markers]
    for index, mark in enumerate(marks):
        if not mark.milestone:
            continue
        end = document.region_end(mark.element)
        if mark.matter and document.first_nonspace(mark.start.char, end.char) is None:
            # A page break at the very end of the front matter begins the body's first page.
            end = next((last for _, last in document.outside_matter(end, document.end)), end)
        if index + 1 < len(marks):
            end = min(end, marks[index + 1].start)
        next_end = bisect_right(ends, mark.start)
        if next_end < len(ends) and ends[next_end] <= end:
            mark.end = ends[next_end]
        else:
            mark.end = document.before_trailing_heading(mark.start, end)


def as_milestones_if_empty(document: Document, marks: list[Mark]) -> list[Mark]:
    """Sort a declaration's marks, and make them milestones if all their elements are empty."""
    marks = sorted({mark.start: mark for mark in marks}.values(), key=lambda mark: mark.start)
    if all(mark.start.char == mark.end.char and not len(mark.element) for mark in marks):
        for mark in marks:
            mark.milestone = True
        extend_milestones(document, marks)
    return marks


def find_marks(document: Document, rule: UnitRule) -> list[Mark]:
    """The marks that one rule finds, in document order."""
    end_markers = document.in_text(document.select(rule.end))
    elements = document.in_text(document.select(rule.match))
    if rule.kind == "paired":
        candidates = end_markers if rule.end else elements
        end_markers = [e for e in candidates if document.tree.string(rule.end_id, e)]
    closing = set(end_markers)
    marks = [_mark(document, rule, element) for element in elements if element not in closing]
    marks = [mark for mark in marks if mark.label or rule.count]
    if rule.kind == "paired":
        _pair_markers(document, rule, marks, end_markers)
    elif rule.kind == "milestone":
        if rule.series:
            marks = [each for mark in marks for each in _in_each_series(document, rule, mark)]
        alike: dict[tuple[str, str], list[Mark]] = {}
        for mark in marks:
            alike.setdefault((mark.kind, mark.series), []).append(mark)
        for marks_alike in alike.values():
            extend_milestones(document, marks_alike, end_markers)
    return marks


def _in_each_series(document: Document, rule: UnitRule, mark: Mark) -> list[Mark]:
    """A mark for each of the editions that break at one place."""
    names = document.tree.first_string(rule.series, mark.element).split()
    return [replace(mark, series=unit_name(name)) for name in names] or [mark]


def _mark(document: Document, rule: UnitRule, element: etree._Element) -> Mark:
    tree = document.tree
    if rule.pattern:
        texts = filter(None, (tree.string(expression, element) for expression in rule.label))
        label = next(filter(None, (_extract(rule.pattern, text) for text in texts)), "")
    else:
        label = tree.first_string(rule.label, element)
    named = unit_name(tree.first_string(rule.name_from, element)) if rule.name_from else ""
    mark = mark_of(document, element, named or rule.name, label)
    mark.milestone = rule.kind == "milestone"
    mark.repeats = rule.repeats
    if rule.piece:
        mark.is_piece = bool(tree.evaluate(f"boolean({rule.piece})", element))
    if rule.heading:
        mark.heading = document.first_text(rule.heading, element)[:_MAX_HEADING_CHARACTERS]
    if rule.index:
        values = ((name, document.first_text(paths, element)) for name, paths in rule.index.items())
        mark.data = tuple((name, value) for name, value in values if value)
    return mark


def _extract(pattern: str, text: str) -> str:
    """What a pattern's first group matches, or the whole pattern if it has no group."""
    match = re.search(pattern, text)
    if not match:
        return ""
    extracted = match[1] if match.re.groups else match[0]
    return (extracted or "").strip()


def _pair_markers(
    document: Document, rule: UnitRule, marks: list[Mark], end_markers: list[etree._Element]
) -> None:
    """Join start and end markers by id. An element without an id is a container."""
    ends_by_id: dict[str, list[Point]] = {}
    for marker in end_markers:
        end_id = document.tree.string(rule.end_id, marker)
        ends_by_id.setdefault(end_id, []).append(document.offsets.after(marker))
    ids = {mark: document.tree.string(rule.start_id, mark.element) for mark in marks}
    for mark in marks:
        mark.milestone = bool(ids[mark])
    extend_milestones(document, marks)
    unclosed = []
    for mark in filter(ids.get, marks):
        ends = ends_by_id.get(ids[mark], [])
        if (index := bisect_right(ends, mark.start)) < len(ends):
            mark.end = ends[index]
        else:
            unclosed.append(ids[mark])
    if unclosed:
        markers = count_of(
            len(unclosed),
            f"{rule.name} marker is never closed, and runs",
            f"{rule.name} markers are never closed, and run",
        )
        document.warnings.append(f"{markers} to the next; the first is {unclosed[0]}")


def commonest_kind(marks: list[Mark]) -> str:
    """What a level is called: the kind that has most of the body's text."""
    sizes: Counter[str] = Counter()
    for mark in [mark for mark in marks if not mark.matter] or marks:
        sizes[mark.kind] += mark.end.char - mark.start.char + 1
    return sizes.most_common(1)[0][0]
