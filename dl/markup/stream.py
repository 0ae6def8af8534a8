"""A document as one run of characters and tags, in which any tags may cross. It is for editing.

Standoff positions cannot say on which side of a tag new text goes, and a place in this run can.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import NamedTuple

from lxml import etree

from dl.markup.assign import Bindings, assign_rest
from dl.markup.element import Pairs, Part, Root
from dl.markup.reading import JoinedDocument
from dl.markup.scan import ScannedElement, scan, tags_of

MAIN = "main"
_CONVENTIONS = {"sID", "sid", "ana", "spanTo", "link", "next", "prev", "part"}


@dataclass(eq=False, slots=True)
class StreamElement:
    """An element, whole however many fragments it is written in."""

    name: str
    attributes: Mapping[str, str]
    hierarchy: str
    namespaces: Pairs = ()
    parts: tuple[Part, ...] = ()
    """Counted from its own start."""

    def holding(self, *content: "Item") -> list["Item"]:
        return [Edge(self, True), *content, Edge(self, False)]


class Edge(NamedTuple):
    node: StreamElement
    opens: bool


Item = Edge | str
"""A tag, or text. In a stream each text is one character."""


@dataclass
class MarkupStream:
    items: list[Item]
    roots: dict[str, Root]
    joins: str
    """The hierarchy, if any, whose elements are split by conventions that a stream leaves alone."""
    edges: list[int] = field(default_factory=list)
    """The index of each tag."""
    positions: list[int] = field(default_factory=list)
    """For each tag, how many characters come before it."""
    extents: dict[StreamElement, tuple[int, int]] = field(default_factory=dict)
    """The indexes of each element's two tags."""

    def index_of(self, position: int) -> int:
        """Where the character at a position of the text stands."""
        return position + bisect_right(self.positions, position)

    def position_of(self, index: int) -> int:
        return index - bisect_right(self.edges, index - 1)

    def edges_in(self, low: int, high: int) -> Iterator[tuple[int, Edge]]:
        first, last = (bisect_right(self.edges, index - 1) for index in (low, high))
        for index in self.edges[first:last]:
            if isinstance(edge := self.items[index], Edge):
                yield index, edge

    def around(self, index: int) -> list[StreamElement]:
        """The elements that are open just before an item, outermost first."""
        found = [node for node, (low, high) in self.extents.items() if low < index <= high]
        return sorted(found, key=self.extents.__getitem__)

    def text(self, low: int, high: int) -> str:
        return "".join(item for item in self.items[low:high] if isinstance(item, str))


def read_stream(root: etree._Element) -> tuple[MarkupStream, dict[etree._Element, StreamElement]]:
    """A master or an ordinary document, and which element each of its tree's belongs to."""
    scanned = scan(root, "the document")
    written = dict(zip(scanned.pieces, root.iterdescendants(), strict=True))
    reading = JoinedDocument.of(scanned, False, lambda _: None)
    names = list(reading.record.names) if reading.record else []
    names += assign_rest(scanned, MAIN, names)
    roots = {name: reading.root(name) for name in names or [MAIN]}
    is_recorded = reading.record is not None
    is_split = any(not _CONVENTIONS.isdisjoint(piece.attributes) for piece in scanned.pieces)
    stream = MarkupStream([], roots, reading.record.joins if reading.record else MAIN * is_split)
    bindings = {name: Bindings(roots[name], scanned.root, is_recorded) for name in roots}
    nodes = {piece: _node(piece, bindings) for piece in scanned.pieces}
    _fill(stream, scanned.text, nodes)
    owners = {written[own]: node for piece, node in nodes.items() for own in (piece, *piece.joined)}
    return stream, owners


def _node(piece: ScannedElement, bindings: dict[str, Bindings]) -> StreamElement:
    hierarchy = piece.hierarchy or MAIN
    parts = piece.parts and tuple(shifted(piece.parts, -piece.start))
    return StreamElement(
        piece.name, piece.attributes, hierarchy, bindings[hierarchy].of(piece), parts
    )


def shifted(parts: Iterable[Part], by: int) -> Iterator[Part]:
    return (replace(part, start=part.start + by, end=part.end + by) for part in parts)


def _fill(stream: MarkupStream, text: str, nodes: dict[ScannedElement, StreamElement]) -> None:
    items = stream.items
    done = 0
    for position, opens, piece in tags_of(nodes):
        node = nodes[piece]
        items += text[done:position]
        done = position
        index = len(items)
        stream.extents[node] = (index if opens else stream.extents[node][0]), index
        stream.edges.append(index)
        stream.positions.append(position)
        items.append(Edge(node, opens))
    items += text[done:]


class Patch:
    """Changes to a stream, which is left as it is. Indexes stay those of the stream."""

    def __init__(self, stream: MarkupStream) -> None:
        self.stream = stream
        self.roots = dict(stream.roots)
        self._inserted: dict[int, list[list[Item]]] = defaultdict(list)
        self.dropped: set[int] = set()
        self._attributes: dict[StreamElement, dict[str, str]] = {}

    def insert(self, index: int, items: Iterable[Item], first: bool = False) -> None:
        """Before an item; and unless it is to be `first`, after what has been put there already."""
        self._inserted[index].insert(0 if first else len(self._inserted[index]), list(items))

    def room(self, index: int, holder: StreamElement | None = None) -> list[Item]:
        """Insert a list that can still be filled, and a new element around it if one is given."""
        content: list[Item] = []
        edges = holder.holding() if holder else []
        self._inserted[index] += edges[:1], content, edges[1:]
        return content

    def drop(self, indexes: Iterable[int]) -> None:
        self.dropped.update(indexes)

    def unwrap(self, node: StreamElement) -> None:
        self.drop(self.stream.extents[node])

    def erase(self, node: StreamElement) -> None:
        low, high = self.stream.extents[node]
        self.drop(range(low, high + 1))

    def attributes(self, node: StreamElement) -> Mapping[str, str]:
        return self._attributes.get(node, node.attributes)

    def assign(self, node: StreamElement, values: Mapping[str, str | None]) -> None:
        """None takes an attribute away."""
        merged = {**self.attributes(node), **values}
        self._attributes[node] = {name: v for name, v in merged.items() if v is not None}

    def items(self, low: int = 0, high: int | None = None) -> Iterator[Item]:
        """A stretch as it is with the changes, its characters joined where that is cheap."""
        stream = self.stream
        high = len(stream.items) + 1 if high is None else high
        edges = stream.edges[bisect_left(stream.edges, low) : bisect_left(stream.edges, high)]
        stops = {*edges, *self._inserted, *self.dropped, len(stream.items)}
        for index in [*sorted(stop for stop in stops if low <= stop < high), high]:
            if low < index and low < len(stream.items):
                yield "".join(stream.items[low:index])  # type: ignore[arg-type]
            if index < high:
                if index in self._inserted:
                    yield from chain.from_iterable(self._inserted[index])
                if index not in self.dropped and index < len(stream.items):
                    yield stream.items[index]
            low = index + 1
