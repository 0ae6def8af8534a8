"""Where each element lies in the bytes and in the text. lxml does not say, so expat is asked."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from itertools import accumulate
from xml.parsers import expat

from lxml import etree

from dl.model.errors import DocumentError
from dl.model.units import Point
from dl.support.fast_tuples import fast_constructor

_START_TAG = re.compile(rb"""<(?:[^>"']+|"[^"]*"|'[^']*')*+>""")
_point = fast_constructor(Point)


class Offsets:
    """The two passes over one delivery copy, paired by element order."""

    def __init__(self, delivery: bytes, root: etree._Element) -> None:
        self._data = delivery
        self._starts: list[tuple[int, int, int]] = []  # byte, pieces of text before, parent's byte
        self._ends: dict[int, tuple[int, int]] = {}  # by start byte: end tag's byte, pieces
        pieces = self._scan()
        self.text = "".join(pieces)
        self._chars = [0, *accumulate(map(len, pieces))]
        self._start_of = dict(zip(root.iter(etree.Element), self._starts, strict=True))
        self._parent_of = {byte: parent for byte, _, parent in self._starts}

    def _scan(self) -> list[str]:
        pieces: list[str] = []
        stack = [-1]
        starts = self._starts
        ends = self._ends
        parser = expat.ParserCreate("utf-8")

        def start(_name: str, _attributes: object) -> None:
            byte = parser.CurrentByteIndex
            starts.append((byte, len(pieces), stack[-1]))
            stack.append(byte)

        def end(_name: str) -> None:
            ends[stack.pop()] = (parser.CurrentByteIndex, len(pieces))

        parser.ordered_attributes = parser.buffer_text = True
        parser.StartElementHandler = start
        parser.EndElementHandler = end
        parser.CharacterDataHandler = pieces.append
        try:
            parser.Parse(self._data, True)
        except expat.ExpatError as error:
            raise DocumentError(f"not well-formed XML: {error}") from None
        return pieces

    def before(self, element: etree._Element) -> Point:
        byte, pieces, parent = self._start_of[element]
        return _point((byte, self._chars[pieces], parent))

    def after(self, element: etree._Element) -> Point:
        return self.around(element)[1]

    def around(self, element: etree._Element) -> tuple[Point, Point]:
        start, before, parent = self._start_of[element]
        (end, pieces) = self._ends[start]
        chars = self._chars
        if before < pieces or not self._is_empty_tag(start, end):
            end = self._data.index(b">", end) + 1
        return _point((start, chars[before], parent)), _point((end, chars[pieces], parent))

    def starting_within(
        self, elements: Iterable[etree._Element], start: Point, end: Point
    ) -> list[etree._Element]:
        """In document order, and each once."""
        place = self._start_of.__getitem__
        ordered = sorted(dict.fromkeys(elements), key=place)
        first, last = (bisect_left(ordered, (at.byte, 0, -1), key=place) for at in (start, end))
        return ordered[first:last]

    def inside(self, element: etree._Element) -> tuple[Point, Point]:
        """The start and the end of an element's content."""
        start, before, _ = self._start_of[element]
        end, pieces = self._ends[start]
        if self._is_empty_tag(start, end):
            return self.before(element), self.after(element)
        first = Point(self._tag_end(start), self._chars[before], start)
        return first, Point(end, self._chars[pieces], start)

    def span(self, element: etree._Element) -> tuple[int, int]:
        """The element's range of code points."""
        start, pieces, _ = self._start_of[element]
        return self._chars[pieces], self._chars[self._ends[start][1]]

    def open_tags(self, innermost: int) -> list[tuple[int, int]]:
        """The byte ranges of the start tags that are open at a point, outermost first."""
        tags = []
        while innermost >= 0:
            tags.append((innermost, self._tag_end(innermost)))
            innermost = self._parent_of[innermost]
        return tags[::-1]

    def _is_empty_tag(self, start: int, end: int) -> bool:
        # Expat reports the end of <a/> just after the tag, and that of <a></a> at the end tag.
        return self._data[end - 2 : end] == b"/>" and self._tag_end(start) == end

    def _tag_end(self, start: int) -> int:
        tag = _START_TAG.match(self._data, start)
        assert tag is not None
        return tag.end()
