"""A parsed document seen through its mapping, while it is being indexed."""

from bisect import bisect_left, bisect_right
from collections.abc import Container, Iterator
from functools import cached_property
from itertools import chain, takewhile
from operator import itemgetter

from lxml import etree

from dl.language.greek import has_greek, looks_like_beta_code
from dl.model.roles import PARATEXT
from dl.model.units import Point
from dl.structure.mapping.rules import Mapping
from dl.structure.source.masters import LINK
from dl.structure.source.offsets import Offsets
from dl.structure.source.xpath import Tree, string_of
from dl.structure.text.flow import Flow, stated_languages
from dl.structure.text.reading_text import ReadingText
from dl.structure.units.links import earlier_pieces
from dl.structure.units.whitespace_map import WhitespaceMap

_ROLES_WITHOUT_UNITS = frozenset({"ignored", "note", "rejected"})
_BETA_CODE_SAMPLE_CHARACTERS = 20_000
_LANGUAGE_SAMPLE_CHARACTERS = 20_000


class Document:
    """Answers questions about a document's elements and text while its units are found.

    The *main text* is the text without headings, notes, speakers and the like. A *region* is a
    body, front or back matter, or another element that no milestone reaches out of.
    """

    def __init__(
        self, tree: Tree, offsets: Offsets, mapping: Mapping, language: str, warnings: list[str]
    ) -> None:
        self.tree = tree
        self.offsets = offsets
        self.mapping = mapping
        self.warnings = warnings
        self.bodies = bodies_of(tree, mapping)
        self.start = offsets.inside(self.bodies[0])[0]
        self.end = offsets.inside(self.bodies[-1])[1]
        if self.bodies == [tree.root]:  # the root may itself be a unit
            self.start = offsets.before(tree.root)
            self.end = offsets.after(tree.root)
        languages = stated_languages(tree, mapping)
        self.beta_code = self._is_beta_code(language, languages)
        self.flow = Flow(tree, mapping, language, self.beta_code, languages)
        self._fragments = self.flow.fragments
        matter = self.select(mapping.text.matter)
        regions = (*self.select(mapping.text.regions), *matter, *self.bodies)
        self._regions = {region: offsets.inside(region) for region in regions}
        paratext = self._with_role(PARATEXT)
        self._main_text = WhitespaceMap(offsets.text, map(offsets.span, paratext))
        self._matter: list[tuple[Point, Point, str]] = []
        for element in matter:
            start, end = self.extent(element)
            if not self._matter or self._matter[-1][1] <= start:  # the outermost only
                self._matter.append((start, end, etree.QName(element).localname))

    def select(self, patterns: tuple[str, ...]) -> list[etree._Element]:
        """The elements of the body that match, in document order."""
        matches = chain.from_iterable(map(self.tree.select, patterns))
        return self.offsets.starting_within(matches, self.start, self.end)

    def without_header(self, elements: list[etree._Element]) -> list[etree._Element]:
        """Drop the elements that end before the text, which `//p` finds but does not mean."""
        in_header = takewhile(lambda e: self.offsets.after(e) <= self.start, elements)
        return elements[sum(1 for _ in in_header) :]

    def extent(self, element: etree._Element) -> tuple[Point, Point]:
        """Where an element starts and ends; in a master, from its first fragment to its last."""
        if self._fragments and (link := element.get(LINK)):
            first = self._fragments[link][0]
            last = self._fragments[link][-1]
            return self.offsets.before(first), self.offsets.after(last)
        return self.offsets.around(element)

    def _is_later_fragment(self, element: etree._Element) -> bool:
        link = element.get(LINK)
        return bool(link and self._fragments[link][0] is not element)

    def in_text(self, elements: list[etree._Element]) -> list[etree._Element]:
        """Drop elements in notes, rejected readings or ignored elements, and later fragments."""
        shown = [e for e in elements if e not in self._hidden]
        return [e for e in shown if not self._is_later_fragment(e)] if self._fragments else shown

    def region_start(self, element: etree._Element) -> Point:
        return self._region(element)[0]

    def region_end(self, element: etree._Element) -> Point:
        """How far a milestone can reach: never from the body into the back matter."""
        return self._region(element)[1]

    def _region(self, element: etree._Element) -> tuple[Point, Point]:
        for ancestor in element.iterancestors():
            if ancestor in self._regions:
                return self._regions[ancestor]
        return self.start, self.end

    def matter_at(self, point: Point) -> str:
        """The name of the front or back matter at a point, if there is any."""
        if not self._matter:
            return ""
        index = bisect_right(self._matter, point, key=itemgetter(0)) - 1
        if index < 0:
            return ""
        _, end, name = self._matter[index]
        return name if point < end else ""

    def outside_matter(self, start: Point, end: Point) -> Iterator[tuple[Point, Point]]:
        """The pieces of a stretch that are not front or back matter."""
        for matter_start, matter_end, _ in self._matter:
            if matter_start < end and start < matter_end:
                if start < matter_start:
                    yield start, matter_start
                start = matter_end
        if start < end:
            yield start, end

    @cached_property
    def body_words(self) -> int:
        """The number of words of main text outside front and back matter."""
        stretches = self.outside_matter(self.start, self.end)
        return sum(self.word_count(start.char, end.char) for start, end in stretches)

    @property
    def has_body_text(self) -> bool:
        return self.body_words > 0

    @cached_property
    def has_canonical_numbering(self) -> bool:
        """Whether the work is cited by numbers that this document may not mark in full."""
        test = self.mapping.text.canonical
        return bool(test and self.tree.evaluate(f"boolean({test})", self.tree.root))

    def is_region(self, element: etree._Element) -> bool:
        return element in self._regions

    def first_nonspace(self, start: int, end: int) -> int | None:
        """The offset of the first character of main text in a span that is not white space."""
        return self._main_text.first_nonspace(start, end)

    def has_text(self, start: Point, end: Point) -> bool:
        """Whether anything would be shown, if only a heading or a note."""
        if self.first_nonspace(start.char, end.char) is not None:
            return True
        shown = self._with_role(("heading", "note", "aside"))
        spans = map(self.offsets.span, self.in_text(shown))
        return any(start.char <= first < last <= end.char for first, last in spans)

    def has_words(self, start: Point, end: Point) -> bool:
        """Whether there is any main text, or a heading, which a psalm's first verse may be."""
        if self.first_nonspace(start.char, end.char) is not None:
            return True
        index = bisect_left(self._headings, end) - 1
        if index < 0:
            return False
        heading = self._headings[index]
        return heading >= start or start.open == heading.byte

    def word_count(self, start: int, end: int) -> int:
        """The number of words of main text in a span."""
        return self._main_text.word_count(start, end)

    def before_trailing_heading(self, start: Point, end: Point) -> Point:
        """Move a unit's end back before headings and speakers, which belong to the next unit."""
        index = bisect_left(self._headings, end)
        trimmed = end
        while index and self.first_nonspace(self._headings[index - 1].char, end.char) is None:
            index -= 1
            if self.first_nonspace(start.char, self._headings[index].char) is None:
                break
            trimmed = self._headings[index]
        return trimmed

    def continues(self, element: etree._Element) -> bool:
        """Whether an element is a later part of one that the source splits."""
        return element in self._continuations or element in self.earlier_pieces

    def line_continues_at(self, position: int | None) -> bool:
        """Whether the text at `position` opens the later part of a split line."""
        return position in self._line_continuations

    @cached_property
    def earlier_pieces(self) -> dict[etree._Element, etree._Element]:
        """For each element that is linked to one before it, that element."""
        return earlier_pieces(self.tree, self.mapping.text)

    @cached_property
    def speakers(self) -> dict[int | None, Point]:
        """Where each speaker's name starts, by the offset of the first word that is spoken."""
        starts: dict[int | None, Point] = {}
        for speaker in self.in_text(self._with_role(("speaker",))):
            start, end = self.offsets.around(speaker)
            speech_end = self.offsets.span(next(speaker.iterancestors(), speaker)).end
            if (first_word := self.first_nonspace(end.char, speech_end)) is not None:
                starts[first_word] = min(start, starts.get(first_word, start))
        return starts

    def first_text(self, expressions: tuple[str, ...], context: etree._Element) -> str:
        """The first value that is not empty. An element's value is its reading text."""
        for expression in expressions:
            value = self.tree.evaluate(expression, context)
            if isinstance(value, list) and value and etree.iselement(value[0]):
                value = ReadingText(self.flow.of(value[0], 0)).text
            if text := string_of(value):
                return text
        return ""

    def _with_role(self, roles: Container[str]) -> list[etree._Element]:
        return [element for element, role in self.flow.roles.items() if role in roles]

    @cached_property
    def _hidden(self) -> set[etree._Element]:
        holders = self._with_role(_ROLES_WITHOUT_UNITS)
        return {inner for holder in holders for inner in holder.iterdescendants()}

    @cached_property
    def _headings(self) -> list[Point]:
        headings = self._with_role(("heading", "speaker"))
        return sorted(map(self.offsets.before, self.in_text(headings)))

    @cached_property
    def _continuations(self) -> set[etree._Element]:
        return set(self.select(self.mapping.text.continues))

    @cached_property
    def _line_continuations(self) -> set[int | None]:
        later = chain(self._continuations, self.earlier_pieces)
        lines = (element for element in later if self.flow.roles.get(element) == "line")
        return {self.first_nonspace(*self.offsets.span(line)) for line in lines} - {None}

    def _is_beta_code(self, language: str, stated: dict[etree._Element, str]) -> bool:
        spans = [(self.start.char, self.end.char)]
        if language != "grc":
            spans = sorted(
                self.offsets.span(element) for element, code in stated.items() if code == "grc"
            )
        text = self.offsets.text
        sample = " ".join(
            text[start : min(end, start + _BETA_CODE_SAMPLE_CHARACTERS)]
            for start, end in spans[:200]
        )
        words = sample.split()
        latin = [word for word in words if not has_greek(word)]
        return 2 * len(latin) > len(words) and looks_like_beta_code(" ".join(latin))


def bodies_of(tree: Tree, mapping: Mapping) -> list[etree._Element]:
    """The elements that hold what is read; the root, where the mapping's paths find none."""
    for path in mapping.text.body:
        if bodies := tree.elements(path, tree.root):
            return bodies
    return [tree.root]


def sample_of_body(tree: Tree, mapping: Mapping, offsets: Offsets) -> str:
    """The middle of the longest stretch of text that is not front or back matter."""
    start, end = offsets.span(bodies_of(tree, mapping)[0])
    matter = sorted(
        offsets.span(e) for pattern in mapping.text.matter for e in tree.select(pattern)
    )
    stretches = []
    for matter_start, matter_end in (*matter, (end, end)):
        stretches.append((start, min(matter_start, end)))
        start = max(start, matter_end)
    start, end = max(stretches, key=lambda stretch: stretch[1] - stretch[0])
    middle = (start + end) // 2
    reach = _LANGUAGE_SAMPLE_CHARACTERS // 2
    return offsets.text[max(start, middle - reach) : min(end, middle + reach)]
