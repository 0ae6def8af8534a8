"""A text with its hierarchies, as an immutable value."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, product
from operator import attrgetter
from typing import Literal, NamedTuple

from dl.markup.element import Element, Part, Root, common_root, local_name
from dl.markup.nesting import UNPLACED, nest
from dl.markup.segment_tree import SegmentTree
from dl.markup.sweep import OUTSIDE, Event, sweep
from dl.markup.syntax import require_writable
from dl.model.errors import MarkupError

Relation = Literal["inside", "around", "overlapping", "crossing"]
RELATIONS = ("inside", "around", "overlapping", "crossing")
_PLACE = attrgetter("hierarchy", "depth")


@dataclass(frozen=True)
class Standoff:
    """A text, the elements over it, and each hierarchy's name and root. The readers make these.

    `elements` is ordered by start, then by hierarchy, then as in that hierarchy's own document.
    The elements of one hierarchy never overlap. Positions count from the start of the whole
    document, in which `text` begins at `offset`.
    """

    text: str
    elements: tuple[Element, ...]
    roots: tuple[tuple[str, Root], ...]
    offset: int = 0

    @property
    def hierarchies(self) -> tuple[str, ...]:
        """The hierarchies' names. Of equal spans, that of the earlier hierarchy is outer."""
        return tuple(name for name, _ in self.roots)

    @property
    def end(self) -> int:
        """The position after the last character."""
        return self.offset + len(self.text)

    @cached_property
    def _tree(self) -> SegmentTree[Element]:
        return SegmentTree(self.elements)

    def text_of(self, element: Element) -> str:
        """An element's own text, without what lies between its parts."""
        at = self.offset
        return "".join(self.text[part.start - at : part.end - at] for part in _parts(element))

    def named(self, *names: str) -> list[Element]:
        """The elements with one of these names, qualified or not."""
        return [element for element in self.elements if has_name(element.name, names)]

    def covering(self, position: int) -> list[Element]:
        """The elements that cover the character at `position`, outermost first."""
        found = self._tree.stab(position)
        return [e for e in found if any(p.start <= position < p.end for p in _parts(e))]

    def related(self, name: str, relation: Relation, other: str) -> list[Element]:
        """The `name` elements that lie inside, around, overlapping or crossing some `other`."""
        if relation not in RELATIONS:
            raise MarkupError(f"{relation!r} is not one of {', '.join(RELATIONS)}")
        candidates = self.named(name)
        tree = SegmentTree(_Candidate(e.start, e.end, n) for n, e in enumerate(candidates))
        query = getattr(tree, relation)
        matched: set[int] = set()
        for target in self.named(other):
            for entry in query(target.start, target.end):
                element = candidates[entry.number]
                if entry.number in matched:
                    # Or it would be reported for every target, which is quadratic. Most are
                    # reported only once, so they are not deleted until they turn up again.
                    tree.delete(entry)
                elif element is not target and _holds_by_parts(element, relation, target):
                    matched.add(entry.number)
        return [candidates[number] for number in sorted(matched)]

    def select(self, *hierarchies: str) -> "Standoff":
        """Only these hierarchies, in this order."""
        roots = dict(self.roots)
        for name in hierarchies or ("",):
            if name not in roots:
                raise MarkupError(f"there is no hierarchy {name!r}, only {', '.join(roots)}")
        chosen = {name: roots[name] for name in hierarchies}
        kept = (element for element in self.elements if element.hierarchy in chosen)
        return assemble(self.text, kept, chosen, self.offset)

    def cut(self, start: int, end: int) -> "Standoff":
        """A stretch, with its elements clipped to it and their positions unchanged.

        An empty element on an edge goes with the text that follows, unless its parent ends there.
        """
        self._require_within(start, end)
        kept: dict[int, Element] = {}
        for index, (element, parent) in enumerate(zip(self.elements, self._parents(), strict=True)):
            if parent != OUTSIDE and parent not in kept:
                continue
            closes = end == self.end or (parent != OUTSIDE and self.elements[parent].end == end)
            if _belongs(element, start, end, closes):
                kept[index] = _clipped(element, start, end)
        text = self.text[start - self.offset : end - self.offset]
        return assemble(text, kept.values(), dict(self.roots), start)

    def add(self, *elements: Element) -> "Standoff":
        """With more elements, in hierarchies old or new. Overlap within one is refused.

        A new element goes inside an older one of the same span, and takes in no empty element at
        its edges. Its `depth` is worked out here.
        """
        roots = dict(self.roots)
        shared = common_root(root for _, root in self.roots)
        added: dict[str, list[Element]] = defaultdict(list)
        for element in elements:
            self._require_within(element.start, element.end)
            require_writable(element, roots.setdefault(element.hierarchy, shared))
            added[element.hierarchy].append(element)
        kept = [element for element in self.elements if element.hierarchy not in added]
        for hierarchy, new in added.items():
            tagged = self._tagged(hierarchy)
            tagged += [_Tagged(element, UNPLACED, UNPLACED) for element in new]
            kept += _nested(tagged, hierarchy)
        return assemble(self.text, kept, roots, self.offset)

    def remove(self, element: Element) -> "Standoff":
        """Without one element. Its text and children stay."""
        tagged = self._tagged(element.hierarchy)
        matches = [index for index, item in enumerate(tagged) if item.element == element]
        if not matches:
            raise MarkupError(f"there is no {element} in the hierarchy {element.hierarchy!r}")
        del tagged[next((i for i in matches if tagged[i].element is element), matches[-1])]
        kept = [other for other in self.elements if other.hierarchy != element.hierarchy]
        kept += _nested(tagged, element.hierarchy)
        return assemble(self.text, kept, dict(self.roots), self.offset)

    def events(self) -> Iterator[Event]:
        """The merge of all hierarchies, as nested (position, opens, index into `elements`)."""
        spans = [*map(attrgetter("start", "end"), self.elements)]
        parents = enumerate(self._parents())
        hosts = {index: parent for index, parent in parents if spans[index][0] == spans[index][1]}
        return sweep(spans, hosts=hosts)

    def _parents(self) -> Iterator[int]:
        # For each hierarchy, the latest element at each depth.
        latest = {name: {-1: OUTSIDE} for name in self.hierarchies}
        for index, (hierarchy, depth) in enumerate(map(_PLACE, self.elements)):
            latest[hierarchy][depth] = index
            yield latest[hierarchy][depth - 1]

    def _tagged(self, hierarchy: str) -> list["_Tagged"]:
        """A hierarchy's elements with the ranks that their tags have in its own document."""
        tagged: list[_Tagged] = []
        path: list[_Tagged] = []
        for element in self.elements:
            if element.hierarchy == hierarchy:
                rank = 2 * len(tagged) - element.depth
                for back, ended in enumerate(path[element.depth :], start=1):
                    ended.closed = rank - back
                tagged.append(_Tagged(element, rank, 0))
                path[element.depth :] = tagged[-1:]
        for back, ended in enumerate(path, start=1):
            ended.closed = 2 * len(tagged) - back
        return tagged

    def _require_within(self, start: int, end: int) -> None:
        if start > end:
            raise MarkupError(f"the span {start}-{end} runs backwards")
        if start < self.offset or end > self.end:
            raise MarkupError(
                f"the span {start}-{end} leaves the text, which is {self.offset}-{self.end}"
            )


def assemble(
    text: str, elements: Iterable[Element], roots: Mapping[str, Root], offset: int = 0
) -> Standoff:
    """A standoff value from elements that are in document order within each hierarchy."""
    by_hierarchy: dict[str, list[Element]] = {name: [] for name in roots}
    for element in elements:
        by_hierarchy[element.hierarchy].append(element)
    ordered = sorted(chain(*by_hierarchy.values()), key=attrgetter("start"))
    return Standoff(text, tuple(ordered), tuple(roots.items()), offset)


def has_name(name: str, wanted: Container[str]) -> bool:
    """Whether a qualified name is among those wanted, with or without its prefix."""
    return name in wanted or local_name(name) in wanted


class _Candidate(NamedTuple):
    """An element's span and its number in a list, which tells equal elements apart."""

    start: int
    end: int
    number: int


class _Tagged:
    __slots__ = ("closed", "element", "end", "opened", "start")

    def __init__(self, element: Element, opened: int, closed: int) -> None:
        self.element = element
        self.start = element.start
        self.end = element.end
        self.opened = opened
        self.closed = closed

    def __str__(self) -> str:
        return str(self.element)


def _nested(tagged: list[_Tagged], hierarchy: str) -> Iterator[Element]:
    for item, depth in nest(tagged, repr(hierarchy)):
        yield item.element if item.element.depth == depth else item.element._replace(depth=depth)


def _parts(element: Element) -> Sequence[Part | Element]:
    return element.parts or (element,)


def _holds_by_parts(element: Element, relation: Relation, other: Element) -> bool:
    """Whether a relation of two spans still holds without what lies between their parts."""
    if not (element.parts or other.parts):
        return True
    if relation in ("inside", "around"):
        inner, outer = (element, other) if relation == "inside" else (other, element)
        return all(
            any(o.start <= i.start and i.end <= o.end for o in _parts(outer)) for i in _parts(inner)
        )
    pairs = product(_parts(element), _parts(other))
    return any(max(a.start, b.start) < min(a.end, b.end) for a, b in pairs)


def _belongs(element: Element, start: int, end: int, closes: bool) -> bool:
    if element.start < element.end:
        return element.start < end and start < element.end
    return start <= element.start < end or (closes and element.start == end)


def _clipped(element: Element, start: int, end: int) -> Element:
    if start <= element.start and element.end <= end:
        return element
    parts = tuple(part.clipped(start, end) for part in element.parts)
    return element._replace(start=max(element.start, start), end=min(element.end, end), parts=parts)
