"""The kinds of element that could be levels of a scheme: containers and numbered milestones."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from dl.model.roles import PARATEXT
from dl.structure.drafting import hints
from dl.structure.drafting.labels import (
    LAST_NUMBER,
    IsWork,
    Labels,
    child_with,
    label_sources,
    names_among,
    numbers_among,
    works_among,
)
from dl.structure.drafting.roles import is_flat
from dl.structure.drafting.shape import DocumentShape, Element, Kind, name_of
from dl.structure.units.marks import unit_name

_ROLES_WITHOUT_UNITS = PARATEXT | {"word", "prefix", "suffix", "cell", "deleted"}
_NUMBER_ABOVE = r"(\d+)[.:]\d+[a-z]?\W*$"


@dataclass(eq=False)
class LevelCandidate:
    """Elements that might make one level of a scheme, and the keys of their [[units]] table."""

    name: str
    kinds: list[Kind]
    match: list[str]
    spans: list[tuple[int, int]]
    """Where each unit begins and ends, in the order of tags. Of nested ones, the outermost."""
    labels: Labels | None = None
    heading: str = ""
    is_milestone: bool = False
    end: str = ""
    is_nested: bool = False
    is_implied: bool = False
    """Whether it is marked only in the labels of a finer level."""
    codes: str = ""
    """Set where each unit is a work."""

    def index_at(self, position: int) -> int | None:
        """The index of the unit that holds a position, if one does."""
        index = bisect_right(self.spans, position, key=lambda span: span[0]) - 1
        return index if index >= 0 and position <= self.spans[index][1] else None

    def share_within(self, other: "LevelCandidate") -> float:
        """The share of its units that begin inside a unit of another level."""
        return sum(other.index_at(start) is not None for start, _ in self.spans) / len(self.spans)

    def repeats_within(self, other: "LevelCandidate | None") -> float:
        """The share of its labels that recur in one unit of another level, or in the whole."""
        if self.labels is None or self.is_nested or self.is_implied:
            return 0
        pairs = zip(self.spans, self.labels.values, strict=True)
        keys = [(other and other.index_at(span[0]), label) for span, label in pairs if label]
        return 1 - len(set(keys)) / len(keys) if keys else 0


def candidates_in(shape: DocumentShape, is_work: IsWork) -> list[LevelCandidate]:
    """Return every possible level, the coarsest first."""
    levels = list(_containers(shape, is_work))
    for kind in shape.kinds:
        if _may_be_milestone(shape, kind) and (milestone := _milestone(shape, kind)):
            levels.append(milestone)
    levels = [level for level in levels if not _is_printed_number(level, levels)]
    levels += [implied for level in levels if (implied := _implied_by(level, levels))]
    return sorted(levels, key=lambda c: (len(c.spans), c.spans[0][0], not c.is_implied))


def _is_printed_number(marker: LevelCandidate, others: list[LevelCandidate]) -> bool:
    """Whether it is only the printed number of a container."""
    parents = marker.kinds[0].parents if marker.is_milestone else set()
    return len(parents) == len(marker.spans) and any(
        other.labels and not other.is_milestone and parents <= set(other.kinds[0].elements)
        for other in others
        if len(other.spans) <= 1.1 * len(parents)
    )


def _containers(shape: DocumentShape, is_work: IsWork) -> Iterator[LevelCandidate]:
    kinds = [
        kind for kind in shape.kinds if kind.role not in _ROLES_WITHOUT_UNITS and not kind.is_empty
    ]
    kinds = [kind for kind in kinds if not hints.matches(hints.POINTER, kind.word)]
    for group in _alternatives(shape, kinds):
        elements = [e for kind in group for e in kind.elements if e in shape.spans]
        elements.sort(key=shape.spans.__getitem__)
        if (coverage := shape.coverage(elements)) >= 0.25:
            level = _container(shape, group, elements, is_work)
            repeats = len(elements) > 1 and not shape.is_inline(group[0])
            if level.labels or (repeats and coverage >= 0.5):
                yield level


def _alternatives(shape: DocumentShape, kinds: list[Kind]) -> Iterator[list[Kind]]:
    """Group the kinds that take turns in one parent, as letters and poems may, into one level."""

    def place(kind: Kind) -> tuple[Kind | None, bool]:
        parent = kind.elements[0].getparent()
        return None if parent is None else shape.kind_of[parent], kind.share(shape.has_text) > 0.5

    shares = {kind: shape.coverage(kind.elements) for kind in kinds}
    groups: dict[object, list[Kind]] = {}
    for kind in sorted(kinds, key=lambda kind: -shares[kind]):
        groups.setdefault(place(kind), []).append(kind)
    for group in groups.values():
        alternating = [kind for kind in group if shares[kind] >= 0.05 and not shape.is_inline(kind)]
        is_list = sum(len(kind.elements) for kind in alternating) > len(alternating)
        if (
            len(alternating) > 1
            and is_list
            and shares[group[0]] < 0.7
            and not _is_numbered(group[0])
        ):
            yield alternating
        else:
            yield from ([kind] for kind in group)


def _is_numbered(kind: Kind) -> bool:
    """Whether a kind has a number attribute that its neighbours of other kinds lack."""
    keys = {str(key) for key in kind.elements[0].attrib if hints.matches(hints.NUMBER, str(key))}
    following = (element.getnext() for element in kind.sample)
    others = [e for e in following if e is not None and e.tag != kind.elements[0].tag]
    return bool(keys) and not any(keys & set(map(str, other.attrib)) for other in others)


def _container(
    shape: DocumentShape, kinds: list[Kind], elements: list[Element], is_work: IsWork
) -> LevelCandidate:
    outermost = shape.outermost(elements)
    patterns = [kind.pattern for kind in kinds]
    level = LevelCandidate(_name(kinds[0]), kinds, patterns, [shape.spans[e] for e in outermost])
    if len(outermost) < len(elements) and kinds[0].role in ("paragraph", "line"):
        level.match = [f"{pattern}[not(ancestor::{pattern})]" for pattern in patterns]
    else:
        level.is_nested = len(outermost) < len(elements)
    elements = elements if level.is_nested else outermost
    options = list(label_sources(shape, kinds[0], elements))
    headings = child_with(shape, elements, "heading")
    groups: list[object] = [element.getparent() for element in elements]
    numbers = numbers_among(options, headings, groups)
    may_be_works = not level.is_nested and (len(elements) > 1 or level.name == "book")
    works = works_among([*options, *filter(None, [headings])], is_work) if may_be_works else None
    if numbers and level.name == "book" and _is_bible(shape, kinds[0], numbers):
        level.labels = numbers
        level.codes = "number"
    elif works:
        level.labels, level.codes = works
    else:
        level.labels = numbers or names_among(options, headings, groups)
    titles = (
        option
        for option in options
        if hints.matches(hints.FIELDS["title"], option.name) and option.share(bool) > 0.5
    )
    heading = headings or next(titles, None)
    level.heading = heading.path if heading else ""
    return level


def _is_bible(shape: DocumentShape, kind: Kind, numbers: Labels) -> bool:
    """Whether these are the usual numbers of a Bible's 66 books. 1 to 27 may be a New Testament."""
    says_bible = (
        re.search("(?i)bible|bibel|biblia", f"{name_of(shape.root)} {kind.word}") is not None
    )
    fits = all(value.isdecimal() and 0 < int(value[:9]) <= 66 for value in numbers.values)
    return says_bible and fits and not (len(numbers.raw) == 27 and numbers.values[0] == "1")


def _may_be_milestone(shape: DocumentShape, kind: Kind) -> bool:
    """True for empty elements, and for numbers and headings of which a parent has several."""
    if kind.role == "number":
        return len(kind.elements) > 1.05 * len(kind.parents) or shape.is_inline(kind)
    return kind.is_empty or (
        kind.role == "heading" and is_flat(shape, kind) and _stands_alone(kind)
    )


def _stands_alone(kind: Kind) -> bool:
    """False for a title and its subtitle, which follow one another and begin no units."""
    return kind.share(lambda e: (after := e.getnext()) is not None and after.tag != e.tag) > 0.8


def _milestone(shape: DocumentShape, kind: Kind) -> LevelCandidate | None:
    elements = [element for element in kind.elements if element in shape.spans]
    if not elements or hints.matches(hints.POINTER, kind.word) or kind.role in ("gap", "phrase"):
        return None
    options = [
        o for o in label_sources(shape, kind, elements) if not hints.matches(r"e(nd)?id", o.name)
    ]
    if kind.role == "heading":
        return _level_from_headings(shape, kind, elements, options[-1])
    if (labels := numbers_among(options, None, [None] * len(elements))) is None:
        return None
    match = kind.pattern
    end = ""
    if all(labels.raw[::2]) and not any(labels.raw[1::2]) and len(elements) > 1:
        match = f"{kind.pattern}[{labels.path}]"
        end = f"{kind.pattern}[not({labels.path})]"
        elements = elements[::2]
        labels = labels._replace(raw=labels.raw[::2])
    spans = _spans_between(
        [shape.spans[element][0] for element in elements], shape.spans[shape.root][1]
    )
    return LevelCandidate(_name(kind), [kind], [match], spans, labels, is_milestone=True, end=end)


def _level_from_headings(
    shape: DocumentShape, kind: Kind, elements: list[Element], texts: Labels
) -> LevelCandidate:
    """A level in which each heading begins a unit that has no element of its own."""
    is_reference = texts.share(re.compile(r"\d[.:]\d+$").search) == 1
    labels = numbers_among([texts] if is_reference else [], texts, [None] * len(elements))
    spans = _spans_between(
        [shape.spans[element][0] for element in elements], shape.spans[shape.root][1]
    )
    name = hints.unit_named(kind.word) or "section"
    return LevelCandidate(name, [kind], [kind.pattern], spans, labels, ".", is_milestone=True)


def _spans_between(starts: list[int], end: int) -> list[tuple[int, int]]:
    return [(start, after - 1) for start, after in zip(starts, [*starts[1:], end], strict=True)]


def _implied_by(finer: LevelCandidate, others: list[LevelCandidate]) -> LevelCandidate | None:
    """The level that labels imply where no element marks it: chapters, for verses like "5:7"."""
    labels = finer.labels
    if not labels or labels.pattern != LAST_NUMBER or finer.is_nested:
        return None
    above = labels._replace(pattern=_NUMBER_ABOVE)
    if not all(above.values):
        return None
    runs = groupby(
        zip(labels.raw, finer.spans, strict=True), lambda p: re.sub(LAST_NUMBER, "", p[0])
    )
    starts = [next(run)[1][0] for _, run in runs]
    for other in others:
        is_as_fine = 0.9 * len(starts) <= len(other.spans) <= 1.1 * len(starts)
        if other is not finer and is_as_fine and not other.codes:
            return None
    name = "chapter" if finer.name == "verse" else "part"
    spans = _spans_between(starts, finer.spans[-1][1] + 1)
    return replace(
        finer,
        name=name,
        spans=spans,
        labels=above,
        heading="",
        end="",
        is_milestone=True,
        is_implied=True,
    )


def _name(kind: Kind) -> str:
    name = hints.unit_named(kind.word) or unit_name(kind.word).lstrip("0123456789-")
    is_plain = kind.role == "number" and hints.matches(hints.NUMBER, name)
    return "section" if is_plain or not name else name
