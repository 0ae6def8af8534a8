"""Where each element lies in the bytes and in the text. Expat gives this; lxml does not."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from itertools import accumulate
from xml.parsers import expat

from lxml import etree

from dl.model.errors import DocumentError
from dl.model.spans import Span
from dl.model.units import Point
from dl.support.fast_tuples import fast_constructor

_START_TAG = re.compile(rb"""<(?:[^>"']+|"[^"]*"|'[^']*')*+>""")
_point = fast_constructor(Point)
_span = fast_constructor(Span)


class Offsets:
    """The text of a delivery copy, and the positions of its elements.

    Expat and lxml each parse the same bytes, and their elements are paired by document order.
    """

    def __init__(self, delivery: bytes, root: etree._Element) -> None:
        self.delivery = delivery
        # Plain tuples, for speed. A piece is the text that expat reports in one call.
        # For each start tag: its byte, the number of pieces before it, and its parent's byte.
        self._starts: list[tuple[int, int, int]] = []
        # By the start tag's byte: the end tag's byte, and the number of pieces before it.
        self._ends: dict[int, tuple[int, int]] = {}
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

        parser.ordered_attributes = True
        parser.buffer_text = True
        parser.StartElementHandler = start
        parser.EndElementHandler = end
        parser.CharacterDataHandler = pieces.append
        try:
            parser.Parse(self.delivery, True)
        except expat.ExpatError as error:
            raise DocumentError(f"not well-formed XML: {error}") from None
        return pieces

    def before(self, element: etree._Element) -> Point:
        byte, pieces, parent = self._start_of[element]
        return _point((byte, self._chars[pieces], parent))

    def after(self, element: etree._Element) -> Point:
        return self.around(element)[1]

    def around(self, element: etree._Element) -> tuple[Point, Point]:
        """The points before an element's start tag and after its end tag."""
        start, before, parent = self._start_of[element]
        end, pieces = self._ends[start]
        chars = self._chars
        if before < pieces or not self._is_empty_tag(start, end):
            end = self.delivery.index(b">", end) + 1
        return _point((start, chars[before], parent)), _point((end, chars[pieces], parent))

    def starting_within(
        self, elements: Iterable[etree._Element], start: Point, end: Point
    ) -> list[etree._Element]:
        """Those elements that start between two points, in document order and each once."""
        position = self._start_of.__getitem__
        ordered = sorted(dict.fromkeys(elements), key=position)
        first = bisect_left(ordered, (start.byte, 0, -1), key=position)
        last = bisect_left(ordered, (end.byte, 0, -1), key=position)
        return ordered[first:last]

    def inside(self, element: etree._Element) -> tuple[Point, Point]:
        """The start and the end of an element's content."""
        start, before, _ = self._start_of[element]
        end, pieces = self._ends[start]
        if self._is_empty_tag(start, end):
            return self.before(element), self.after(element)
        first = Point(self._tag_end(start), self._chars[before], start)
        return first, Point(end, self._chars[pieces], start)

    def span(self, element: etree._Element) -> Span:
        """The element's range in `text`."""
        start, pieces_before_start, _ = self._start_of[element]
        _, pieces_before_end = self._ends[start]
        return _span((self._chars[pieces_before_start], self._chars[pieces_before_end]))

    def open_tags(self, innermost: int) -> list[tuple[int, int]]:
        """The byte ranges of the start tags that are open at a point, outermost first."""
        tags = []
        while innermost >= 0:
            tags.append((innermost, self._tag_end(innermost)))
            innermost = self._parent_of[innermost]
        return tags[::-1]

    def _is_empty_tag(self, start: int, end: int) -> bool:
        # Expat reports the end of <a/> just after the tag, and that of <a></a> at the end tag.
        return self.delivery[end - 2 : end] == b"/>" and self._tag_end(start) == end

    def _tag_end(self, start: int) -> int:
        tag = _START_TAG.match(self.delivery, start)
        assert tag is not None
        return tag.end()
