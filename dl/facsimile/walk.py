"""One walk through a text, which finds where its folios and lines begin, and what each holds."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from lxml import etree

from dl.facsimile.surfaces import Facsimile, FacsimileRules, Place, Surface
from dl.model.roles import BLOCKS

BESIDE = frozenset({"note", "aside", "ignored", "number"})
_UNWRITTEN = frozenset({"supplied", "expansion"})
_GLUE = "{urn:dl:markup}link"
_LONGEST_LINE = 300


class LineText(NamedTuple):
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
    """A stretch of the text that lies on one surface."""

    first: etree._Element
    surface: Surface | None
    label: str = ""
    is_break: bool = False
    rows: list[TextLine] = field(default_factory=list)


@dataclass
class _Context:
    """What holds within an element."""

    region: Place | None = None
    words: list[Place] = field(default_factory=list)
    """The zone of the word or glyph; if that is broken over lines, one for each piece."""
    is_written: bool = True
    is_aside: bool = False
    is_read: bool = True
    in_line: bool = False
    is_choice: bool = False
    ends_row: bool = False
    resumes: TextLine | None = None


class LineWalker:
    def __init__(
        self,
        facsimile: Facsimile,
        vocabulary: FacsimileRules,
        roles: Mapping[etree._Element, str],
        linked: dict[etree._Element, list[Place]],
    ) -> None:
        self._facsimile = facsimile
        self._roles = roles
        self._linked = linked
        self._folio_breaks = facsimile.select(vocabulary.folio_break)
        self._line_breaks = facsimile.select(vocabulary.line_break)
        self._zones = facsimile.select(vocabulary.zone)
        self._lines = self._manuscript_lines(facsimile.select(vocabulary.line))
        self._around_lines = _ancestors(self._lines | self._line_breaks)
        self.found: list[Leaf | TextLine] = []
        self._row: TextLine | None = None
        self._fragments: dict[str, TextLine] = {}
        self._offset = 0

    def _manuscript_lines(self, lines: set[etree._Element]) -> set[etree._Element]:
        """Where line breaks are the manuscript's, elements for lines are those of a verse."""
        linked = lines & self._linked.keys()
        broken = _ancestors(self._line_breaks)
        if not self._line_breaks.isdisjoint(self._linked):
            return linked - broken
        return lines - broken if linked or not self._line_breaks else set()

    def through(self, top: etree._Element, offset: int) -> None:
        self._offset = offset
        self._row = None
        self._stack = stack = [_Context()]
        for event, element in etree.iterwalk(top, events=("start", "end", "comment", "pi")):
            if event == "start":
                stack.append(self._enter(element, stack[-1]))
            elif event == "end" and (left := stack.pop()).ends_row:
                self._row = left.resumes
            text = element.text if event == "start" else None if element is top else element.tail
            if text:
                self._text(text, stack[-1])

    def _text(self, text: str, context: _Context) -> None:
        if self._row and context.is_read and not (context.is_choice and text.isspace()):
            word = context.words[0] if context.words else None
            self._row.runs.append(LineText(self._offset, text, context.is_written, word))
        self._offset += len(text)

    def _enter(self, element: etree._Element, outer: _Context) -> _Context:
        role = self._roles.get(element, "")
        context = replace(outer, is_choice=role == "choice", ends_row=False, resumes=None)
        context.is_read &= role not in ("rejected", "gap")
        context.is_written &= role not in _UNWRITTEN
        if context.is_read:
            if role in BESIDE:
                context = _Context(is_aside=True, ends_row=True, resumes=self._row)
                self._row = None
            self._couple(element, role, context)
        return context

    def _couple(self, element: etree._Element, role: str, context: _Context) -> None:
        places = self._linked.get(element, [])
        zones = [place for place in places if place.is_zone]
        if element in self._folio_breaks:
            self._break_folio(element, places, context)
            return
        if places and not zones and not context.is_aside:
            self.found.append(Leaf(element, places[0].surface))
        if element in self._line_breaks:
            del context.words[:1]
            self._begin_row(element, zones, context).label = self._facsimile.label(element)
        elif element in self._lines:
            zones = zones or self._zone_around(element)
            self._enter_line(element, zones, context).label = self._facsimile.label(element)
        elif zones and any(text.strip() for text in element.itertext()):
            self._enter_zone(element, role, zones, context)
        elif role in BLOCKS and not context.in_line and self._is_too_long(element):
            self._end_row(element)

    def _zone_around(self, line: etree._Element) -> list[Place]:
        """A zone that holds just one line is that line's own, even while it has no text."""
        parent = line.getparent()
        if parent is None or parent not in self._zones:
            return []
        others = (e for e in parent if e is not line)
        if any(e in self._lines or e in self._around_lines for e in others):
            return []
        return [place for place in self._linked.get(parent, []) if place.is_zone]

    def _break_folio(self, element: etree._Element, places: list[Place], context: _Context) -> None:
        if not context.is_aside:
            surface = places[0].surface if places else None
            self.found.append(Leaf(element, surface, self._facsimile.label(element), True))
            self._end_row(element)
            for outer in self._stack:  # a paragraph runs on, and its region stays behind
                if surface and outer.region and outer.region.surface is not surface:
                    outer.region = None
            if self._line_breaks:  # many texts mark no line break at the top of a page
                self._begin_row(element, [], replace(context, region=None))

    def _enter_line(
        self, element: etree._Element, zones: list[Place], context: _Context
    ) -> TextLine:
        """The fragments of a line in a master document are one line."""
        glue = element.get(_GLUE, "")
        row = self._fragments.get(glue) or self._begin_row(element, zones, context)
        self._fragments |= {glue: row} if glue else {}
        self._row = row
        row.last = element
        context.ends_row = context.in_line = True
        return row

    def _enter_zone(
        self, element: etree._Element, role: str, zones: list[Place], context: _Context
    ) -> None:
        is_block = role in BLOCKS or role in BESIDE or element in self._zones
        if element in self._around_lines:
            if is_block:
                context.region = zones[0]
                self._begin_row(element, [], context)  # for what stands before its first break
            elif len(zones) > 1:
                context.words = zones
        elif is_block and not context.in_line and not self._line_has_just_begun():
            self._enter_line(element, zones, context).is_paragraph = True
        else:
            if self._row is None:
                self._begin_row(element, [], context)
            context.words = zones

    def _line_has_just_begun(self) -> bool:
        """Whether a break that has a zone has only just been passed."""
        return bool(self._row and self._row.places and not self._row.has_text)

    def _is_too_long(self, block: etree._Element) -> bool:
        """A line may run on into the next paragraph, but not through pages of unlinked text."""
        if self._row is None or block in self._around_lines:
            return False
        so_far = (run.text for run in self._row.runs)
        return sum(len(t.strip()) for t in (*so_far, *block.itertext())) > _LONGEST_LINE

    def _begin_row(
        self, element: etree._Element, zones: list[Place], context: _Context
    ) -> TextLine:
        self._end_row(element)
        self._row = TextLine(element, self._offset, "", zones, context.region, context.is_aside)
        self.found.append(self._row)
        return self._row

    def _end_row(self, before: etree._Element) -> None:
        if self._row:
            self._row.stop = before
            self._row = None


def _ancestors(elements: Iterable[etree._Element]) -> set[etree._Element]:
    found: set[etree._Element] = set()
    for element in elements:
        while (parent := element.getparent()) is not None and parent not in found:
            found.add(element := parent)
    return found
