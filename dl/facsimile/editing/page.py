"""One folio of an edition as its editor sees it: lines, tags and links."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from dl.facsimile.coupled_text.line_walker import TextLine
from dl.facsimile.coupled_text.surfaces import Place
from dl.facsimile.editing.edition import UNWRITTEN, Edition
from dl.facsimile.geometry import Box, Outline, moved
from dl.facsimile.placement.line_placement import CoordinateFrame, lay_out, measure_of
from dl.facsimile.rtree.lines import Line
from dl.markup.element import local_name
from dl.markup.stream import Edge, StreamElement
from dl.model.errors import RequestError

LinePosition = tuple[int, int]
"""A line of the folio, and how many of its characters come before."""


@dataclass(eq=False)
class PageLine:
    """A line of a folio, with the place of each of its characters in the edition's stream."""

    text: str
    """With single spaces."""
    cells: list[list[int]]
    """For each character its index in the stream; for a space, all that it stands for."""
    low: int
    high: int
    """All that moves with the line lies from `low` up to here."""
    row: TextLine | None = None
    """None for text that the source puts in no line."""
    mark: StreamElement | None = None
    """The break at which it begins."""
    holder: StreamElement | None = None
    zone: StreamElement | None = None
    """Only if no other line shares it."""
    place: Place | None = None
    links: list[StreamElement] = field(default_factory=list)

    @property
    def is_aside(self) -> bool:
        return bool(self.row and self.row.is_aside)

    def characters_before(self, index: int) -> int:
        """How many of the line's characters stand before an index of the stream."""
        return sum(cell[0] < index for cell in self.cells)


class Tag(NamedTuple):
    """An element that an editor may remove, and the characters that it covers."""

    node: StreamElement
    start: LinePosition
    end: LinePosition


class Gap(NamedTuple):
    """A place where text is missing, and how many of its line's characters come before."""

    node: StreamElement
    at: int


class Abbreviation(NamedTuple):
    """An abbreviation, and the characters of its line that are its expansion."""

    choice: StreamElement
    abbr: StreamElement
    expan: StreamElement
    written: str
    start: int
    end: int


class EditableFolio:
    """The lines and tags of one folio of an edition."""

    def __init__(
        self, edition: Edition, position: int, size: tuple[int, int], image: str = ""
    ) -> None:
        """Its coordinates are those of an image of `size`, which the source calls `image`."""
        self.edition = edition
        self.stream = edition.stream
        self.position = position
        self.surface = surface = edition.surfaces[position]
        covers = next((g.covers for g in surface.graphics if image and image in g.url), None)
        self.frame = CoordinateFrame(covers or measure_of(surface) or Box(0, 0, *size), size)
        self._rows = edition.rows.get(surface, [])
        self._users = Counter(id(p) for row in self._rows for p in row.places)
        lines = map(self._line, self._rows)
        self.lines = sorted([*lines, *self._unmarked_lines()], key=lambda line: line.low)

    def line(self, number: int) -> PageLine:
        if not 0 <= number < len(self.lines):
            raise RequestError(
                f"there is no line {number}; the folio has {len(self.lines)}, numbered from 0"
            )
        return self.lines[number]

    def with_its_aside(self, line: PageLine) -> tuple[int, int]:
        """A line's range in the stream, or that of the note or running head that holds it."""
        around = self.stream.around(line.low + 1) if line.is_aside else []
        for node in (node for node in around if self.edition.roles.get(node) in UNWRITTEN):
            return self.stream.extents[node][0], self.stream.extents[node][1] + 1
        return line.low, line.high

    def gaps(self, line: PageLine) -> list[Gap]:
        """A line's gaps, in order."""
        return [
            Gap(node, line.characters_before(index))
            for index, (node, opens) in self.stream.edges_in(line.low, line.high)
            if opens and self.edition.roles.get(node) == "gap"
        ]

    def abbreviations(self, line: PageLine) -> list[Abbreviation]:
        """The expanded abbreviations that lie wholly in a line, in order."""
        extents = self.stream.extents
        found = []
        for _, (choice, opens) in self.stream.edges_in(line.low, line.high):
            if not opens or choice not in self.edition.choices or extents[choice][1] >= line.high:
                continue
            inside = (edge.node for _, edge in self.stream.edges_in(*extents[choice]) if edge.opens)
            options = [node for node in inside if node in self.edition.options]
            options.sort(key=lambda node: local_name(node.name))
            if [local_name(node.name) for node in options] != ["abbr", "expan"]:
                continue
            abbr, expan = options
            start, end = map(line.characters_before, extents[expan])
            written = " ".join(self.stream.text(*extents[abbr]).split())
            if start < end:
                found.append(Abbreviation(choice, abbr, expan, written, start, end))
        return found

    def measured(self, points: Outline) -> Outline:
        """Convert points from the folio's pixels to its surface's own coordinates."""
        return moved(points, Box(0, 0, *self.frame.size), self.frame.measured)

    @cached_property
    def placed(self) -> dict[TextLine | None, Line]:
        """The lines as the folio R-tree has them."""
        return dict(zip(self._rows, lay_out(self.surface, self._rows, self.frame), strict=True))

    @cached_property
    def extent(self) -> tuple[int, int]:
        leaves = self.edition.leaves(self.surface)
        lows = [self.stream.extents[first][0] for first, _ in leaves]
        lows += (line.low for line in self.lines)
        highs = [*(end for _, end in leaves), *(line.high for line in self.lines)]
        return min(lows, default=0), max(highs, default=0)

    @cached_property
    def tags(self) -> list[Tag]:
        """The tags that cover the folio's characters."""
        edition = self.edition
        found = dict[StreamElement, tuple[LinePosition, LinePosition]]()
        spots = sorted(
            (cell[0], number, at)
            for number, line in enumerate(self.lines)
            for at, cell in enumerate(line.cells)
            if line.text[at] != " "
        )
        done = spots[0][0] if spots else 0
        active = dict.fromkeys(self.stream.around(done))
        for index, number, at in spots:
            if index > done + 1:
                for _, (node, opens) in self.stream.edges_in(done, index):
                    if opens:
                        active.setdefault(node)
                    else:
                        active.pop(node, None)
            for node in active:
                found[node] = found.get(node, ((number, at),))[0], (number, at + 1)
            done = index
        return [Tag(node, *sorted(span)) for node, span in found.items() if edition.is_tag(node)]

    def _line(self, row: TextLine) -> PageLine:
        stream = self.stream
        first = self.edition.nodes[row.first]
        indexes = [
            index
            for offset, text, *_ in row.runs
            for index in map(stream.index_of, range(offset, offset + len(text)))
        ]
        line = self._line_from_indexes(indexes)
        line.row = row
        low, high = stream.extents[first]
        line.place = row.places[0] if row.places else None
        line.zone = self._own_zone(line.place)
        if row.last is not None:
            line.holder = first
            if line.zone and stream.extents[line.zone][0] < low < stream.extents[line.zone][1]:
                low, high = stream.extents[line.zone]
            line.low = low
            line.high = self._after_space(high + 1)
        elif local_name(first.name) == "lb":
            line.mark = first
            line.low = low
            line.high = self._end_of_line(max(line.high, high + 1))
        elif line.cells:
            line.high = self._end_of_line(line.high)
        else:
            line.low = line.high = low + 1
        starts = (edge.node for _, edge in stream.edges_in(line.low, line.high) if edge.opens)
        line.links = [node for node in starts if is_link(node)]
        return line

    def _line_from_indexes(self, indexes: list[int]) -> PageLine:
        text: list[str] = []
        cells: list[list[int]] = []
        space: list[int] = []
        for index in indexes:
            if (value := str(self.stream.items[index])).isspace():
                space.append(index)
                continue
            if space and cells:
                text.append(" ")
                cells.append(space)
            text.append(value)
            cells.append([index])
            space = []
        low, high = (cells[0][0], cells[-1][0] + 1) if cells else (0, 0)
        return PageLine("".join(text), cells, low, high)

    def _own_zone(self, place: Place | None) -> StreamElement | None:
        zone = self.edition.zones.get(id(place))
        is_own = zone and self._users[id(place)] == 1 and local_name(zone.name) != "path"
        return zone if is_own else None

    def _after_space(self, index: int) -> int:
        items = self.stream.items
        while index < len(items) and isinstance(item := items[index], str) and item.isspace():
            index += 1
        return index

    def _end_of_line(self, index: int) -> int:
        """The index after the notes and end tags that follow a line's last character."""
        edition = self.edition
        items = self.stream.items
        start = index
        unread = 0
        while index < len(items):
            if isinstance(item := items[index], str):
                if not unread and not item.isspace():
                    break
            elif item.node in edition.containers or (
                not unread and item.node in edition.beginnings
            ):
                break
            elif edition.roles.get(item.node) in UNWRITTEN:
                unread = max(unread + (1 if item.opens else -1), 0)
            index += 1
        while index > start and isinstance(item := items[index - 1], Edge) and item.opens:
            index -= 1
        return index

    def _unmarked_lines(self) -> Iterator[PageLine]:
        """A line for each block of text that the source puts in no line."""
        for first, end in self.edition.leaves(self.surface):
            for indexes in self._blocks(self.stream.extents[first][0], end):
                if (line := self._line_from_indexes(indexes)).cells:
                    line.high = self._end_of_line(line.high)
                    yield line

    def _blocks(self, low: int, high: int) -> Iterator[list[int]]:
        edition = self.edition
        stream = self.stream
        block = list[int]()
        unread = {node for node in stream.around(low) if edition.roles.get(node) in UNWRITTEN}
        for index, (node, opens) in stream.edges_in(low, high + 1):
            if low < index and not unread:
                if stream.position_of(low) in edition.lined:
                    yield block
                    block = []
                else:
                    block += range(low, index)
            if not unread and (node in edition.containers or node in edition.beginnings):
                yield block
                block = []
            if edition.roles.get(node) in UNWRITTEN:
                if opens:
                    unread.add(node)
                else:
                    unread.discard(node)
            low = index + 1
        yield block


def is_link(node: StreamElement) -> bool:
    return local_name(node.name) == "note" and node.attributes.get("type") == "link"
