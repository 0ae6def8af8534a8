"""Walks a document's text once, to find where its folios and lines begin and what each holds."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from lxml import etree

from dl.facsimile.coupled_text.surfaces import Facsimile, FacsimileRules, Place, Surface
from dl.model.roles import BLOCKS

BESIDE = frozenset({"note", "aside", "ignored", "number"})
"""The roles of what stands beside the main text, and has lines of its own."""
_UNWRITTEN_ROLES = frozenset({"supplied", "expansion"})
_FRAGMENT_LINK = (
    "{urn:dl:markup}link"  # shared by the fragments of one element in a master document
)
_MAX_LINE_CHARACTERS = 300


class LineText(NamedTuple):
    """A run of a line's text between two tags."""

    offset: int
    text: str
    is_written: bool
    place: Place | None
    """The zone of its word or glyph."""


@dataclass(eq=False)
class TextLine:
    """A line as the text has it, before it is laid on an image."""

    first: etree._Element
    offset: int
    label: str
    places: list[Place]
    region: Place | None
    is_aside: bool
    last: etree._Element | None = None
    """The element that it ends with, unless it begins at a milestone."""
    stop: etree._Element | None = None
    """The element before which a milestone's line ends."""
    is_paragraph: bool = False
    """Whether its zone may hold several lines, which the text does not mark."""
    runs: list[LineText] = field(default_factory=list)

    @property
    def surface(self) -> Surface | None:
        places = (*self.places, *(run.place for run in self.runs), self.region)
        return next((place.surface for place in places if place), None)

    @property
    def has_text(self) -> bool:
        return not all(run.text.isspace() for run in self.runs)


@dataclass(eq=False)
class Leaf:
    """A stretch of the text that lies on one surface. It begins at the element `first`."""

    first: etree._Element
    surface: Surface | None
    label: str = ""
    is_break: bool = False
    """Whether it begins at a page break, and not merely at a link to another surface."""
    rows: list[TextLine] = field(default_factory=list)


@dataclass
class _Context:
    """The state of the walk inside one element."""

    region: Place | None = None
    words: list[Place] = field(default_factory=list)
    """The zone of the word or glyph; if that is broken over lines, one for each piece."""
    is_written: bool = True
    is_aside: bool = False
    is_read: bool = True
    in_line: bool = False
    is_choice: bool = False
    ends_line: bool = False
    resumes: TextLine | None = None
    """The line that goes on after this element, as after a note."""


class LineWalker:
    """Collects the leaves and lines of a text, in document order, in `leaves_and_lines`."""

    def __init__(
        self,
        facsimile: Facsimile,
        rules: FacsimileRules,
        roles: Mapping[etree._Element, str],
        linked: dict[etree._Element, list[Place]],
    ) -> None:
        self._facsimile = facsimile
        self._roles = roles
        self._linked = linked
        self._folio_breaks = facsimile.folio_breaks
        self._line_breaks = facsimile.select(rules.line_break)
        self._zones = facsimile.select(rules.zone)
        self._lines = self._manuscript_lines(facsimile.select(rules.line))
        self._line_ancestors = _ancestors(self._lines | self._line_breaks)
        self.leaves_and_lines: list[Leaf | TextLine] = []
        self._open_line: TextLine | None = None
        self._fragments: dict[str, TextLine] = {}
        self._offset = 0
        self._stack: list[_Context] = []

    def _manuscript_lines(self, lines: set[etree._Element]) -> set[etree._Element]:
        """The line elements that are lines on the page. Beside line breaks they are verses."""
        linked = lines & self._linked.keys()
        broken = _ancestors(self._line_breaks)
        if not self._line_breaks.isdisjoint(self._linked):
            return linked - broken
        return lines - broken if linked or not self._line_breaks else set()

    def walk(self, top: etree._Element, offset: int) -> None:
        """Walk one top element of the text, which begins at `offset`."""
        self._offset = offset
        self._open_line = None
        self._stack = stack = [_Context()]
        for event, element in etree.iterwalk(top, events=("start", "end", "comment", "pi")):
            if event == "start":
                stack.append(self._enter(element, stack[-1]))
                text = element.text
            else:
                if event == "end":
                    closed = stack.pop()
                    if closed.ends_line:
                        self._open_line = closed.resumes
                text = None if element is top else element.tail
            if text:
                self._add_text(text, stack[-1])

    def _add_text(self, text: str, context: _Context) -> None:
        if self._open_line and context.is_read and not (context.is_choice and text.isspace()):
            word = context.words[0] if context.words else None
            self._open_line.runs.append(LineText(self._offset, text, context.is_written, word))
        self._offset += len(text)

    def _enter(self, element: etree._Element, outer: _Context) -> _Context:
        role = self._roles.get(element, "")
        context = replace(outer, is_choice=role == "choice", ends_line=False, resumes=None)
        context.is_read &= role not in ("rejected", "gap")
        context.is_written &= role not in _UNWRITTEN_ROLES
        if context.is_read:
            if role in BESIDE:
                context = _Context(is_aside=True, ends_line=True, resumes=self._open_line)
                self._open_line = None
            self._couple(element, role, context)
        return context

    def _couple(self, element: etree._Element, role: str, context: _Context) -> None:
        """Begin whatever an element begins: a leaf, a line, a region or a word's zone."""
        places = self._linked.get(element, [])
        zones = [place for place in places if place.is_zone]
        if element in self._folio_breaks:
            self._break_folio(element, places, context)
            return
        if places and not zones and not context.is_aside:
            self.leaves_and_lines.append(Leaf(element, places[0].surface))
        if element in self._line_breaks:
            del context.words[:1]
            self._begin_line(element, zones, context).label = self._facsimile.label(element)
        elif element in self._lines:
            zones = zones or self._zone_around(element)
            self._enter_line(element, zones, context).label = self._facsimile.label(element)
        elif zones and any(text.strip() for text in element.itertext()):
            self._enter_zone(element, role, zones, context)
        elif role in BLOCKS and not context.in_line and self._is_too_long(element):
            self._end_line(element)

    def _zone_around(self, line: etree._Element) -> list[Place]:
        """The zone around a line, if it holds no other line. The line may have no text yet."""
        parent = line.getparent()
        if parent is None or parent not in self._zones:
            return []
        others = (e for e in parent if e is not line)
        if any(e in self._lines or e in self._line_ancestors for e in others):
            return []
        return [place for place in self._linked.get(parent, []) if place.is_zone]

    def _break_folio(self, element: etree._Element, places: list[Place], context: _Context) -> None:
        if not context.is_aside:
            surface = places[0].surface if places else None
            self.leaves_and_lines.append(
                Leaf(element, surface, self._facsimile.label(element), is_break=True)
            )
            self._end_line(element)
            for outer in self._stack:  # a paragraph runs on, and its region stays behind
                if surface and outer.region and outer.region.surface is not surface:
                    outer.region = None
            if self._line_breaks:  # many texts mark no line break at the top of a page
                self._begin_line(element, [], replace(context, region=None))

    def _enter_line(
        self, element: etree._Element, zones: list[Place], context: _Context
    ) -> TextLine:
        """Begin a line, or resume it if the element is a later fragment of one."""
        link = element.get(_FRAGMENT_LINK, "")
        line = self._fragments.get(link) or self._begin_line(element, zones, context)
        if link:
            self._fragments[link] = line
        self._open_line = line
        line.last = element
        context.ends_line = True
        context.in_line = True
        return line

    def _enter_zone(
        self, element: etree._Element, role: str, zones: list[Place], context: _Context
    ) -> None:
        """Take a linked element's zones as those of a region, a paragraph or a word."""
        is_block = role in BLOCKS or role in BESIDE or element in self._zones
        if element in self._line_ancestors:
            if is_block:
                context.region = zones[0]
                self._begin_line(element, [], context)  # for what stands before its first break
            elif len(zones) > 1:
                context.words = zones
        elif is_block and not context.in_line and not self._line_has_just_begun():
            self._enter_line(element, zones, context).is_paragraph = True
        else:
            if self._open_line is None:
                self._begin_line(element, [], context)
            context.words = zones

    def _line_has_just_begun(self) -> bool:
        """Whether a break that has a zone has only just been passed."""
        return bool(self._open_line and self._open_line.places and not self._open_line.has_text)

    def _is_too_long(self, block: etree._Element) -> bool:
        """Whether the open line would be too long if it ran on through a block of unlinked text."""
        if self._open_line is None or block in self._line_ancestors:
            return False
        so_far = (run.text for run in self._open_line.runs)
        return sum(len(t.strip()) for t in (*so_far, *block.itertext())) > _MAX_LINE_CHARACTERS

    def _begin_line(
        self, element: etree._Element, zones: list[Place], context: _Context
    ) -> TextLine:
        self._end_line(element)
        self._open_line = TextLine(
            element, self._offset, "", zones, context.region, context.is_aside
        )
        self.leaves_and_lines.append(self._open_line)
        return self._open_line

    def _end_line(self, before: etree._Element) -> None:
        if self._open_line:
            self._open_line.stop = before
            self._open_line = None


def _ancestors(elements: Iterable[etree._Element]) -> set[etree._Element]:
    ancestors: set[etree._Element] = set()
    for element in elements:
        while (parent := element.getparent()) is not None and parent not in ancestors:
            ancestors.add(parent)
            element = parent
    return ancestors
