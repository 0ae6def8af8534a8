"""The two lower levels of the folio R-tree: a line, and the characters in it."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from dl.facsimile.geometry import (
    XY,
    Box,
    Outline,
    around,
    between,
    box_of,
    has_area,
    inside,
    union,
)

FAR = float(2**24)
"""A distance beyond every outline: a cut there leaves that end of a zone whole."""


class Zone(NamedTuple):
    """The outline of a line, a word or a glyph, and the direction in which it is read."""

    outline: Outline
    direction: XY = (1.0, 0.0)


class Letter(NamedTuple):
    """A character that is still to be placed."""

    offset: int
    value: str
    begins_word: bool = False
    is_written: bool = True
    """False for what an editor supplied, which takes next to no room on the page."""
    outline: Outline = ()
    """The outline of its word or its glyph, if the source has one."""


class Character(NamedTuple):
    """One code point of the document, which takes the part of its zone from `low` to `high`.

    Both are distances along the zone's direction. White space has no place on the page, and so no
    record.
    """

    offset: int
    value: str
    box: Box
    """The smallest box of whole pixels around its part."""
    zone: Zone
    low: float = -FAR
    high: float = FAR
    is_estimate: bool = False
    begins_word: bool = False

    @property
    def outline(self) -> Outline:
        return between(*self.zone, self.low, self.high)


class Line(NamedTuple):
    """A line of a folio: its span of the text, its shape and its characters."""

    label: str
    """Empty for a line beside the text, such as a marginal note's."""
    start: int
    end: int
    outline: Outline
    baseline: Outline
    characters: tuple[Character, ...]
    """In the order of their offsets."""
    unplaced: str = ""
    """The text of a line that has no zone, and so no characters."""

    @property
    def box(self) -> Box | None:
        """The smallest box that holds the line's characters."""
        return union(character.box for character in self.characters) if self.characters else None

    @property
    def text(self) -> str:
        return text_of(self.characters) or self.unplaced

    def in_box(self, box: Box) -> list[list[Character]]:
        """The unbroken runs of characters whose outlines share some area with a box."""
        clipped: dict[int, Outline] = {}

        def is_hit(character: Character) -> bool:
            if not box.meets(character.box):
                return False
            if box.holds(character.box):
                return True
            zone = character.zone
            if id(zone) not in clipped:
                clipped[id(zone)] = inside(zone.outline, box)
            part = between(clipped[id(zone)], zone.direction, character.low, character.high)
            return has_area(part)

        return [list(run) for hit, run in groupby(self.characters, is_hit) if hit]

    def in_span(self, start: int, end: int) -> list[Character]:
        return [character for character in self.characters if start <= character.offset < end]

    def with_character(self, character: Character) -> "Line":
        """A copy of the line with a character added, or put in place of the one at its offset."""
        offset = character.offset
        others = self.without_character(character.offset).characters
        characters = tuple(sorted((*others, character), key=lambda other: other.offset))
        start = min(self.start, offset)
        end = max(self.end, offset + 1)
        return self._replace(start=start, end=end, characters=characters)

    def without_character(self, offset: int) -> "Line":
        return self._replace(characters=tuple(c for c in self.characters if c.offset != offset))


def text_of(characters: Iterable[Character | Letter]) -> str:
    """The characters as a string, with one space between words."""
    return "".join(f" {c.value}" if c.begins_word else c.value for c in characters).lstrip(" ")


def words_of(characters: Iterable[Character]) -> list[list[Character]]:
    words: list[list[Character]] = []
    for character in characters:
        if character.begins_word or not words:
            words.append([])
        words[-1].append(character)
    return words


def outlines_of(characters: Sequence[Character]) -> Iterator[Outline]:
    """The area that neighbouring characters cover: one outline for each zone that they lie in."""
    for zone, group in groupby(characters, lambda character: character.zone):
        run = list(group)
        yield between(
            zone.outline, zone.direction, min(c.low for c in run), max(c.high for c in run)
        )


def surrounds_of(characters: Sequence[Character]) -> Iterator[Outline]:
    """Outlines to draw around characters. A word's glyphs get one, so as not to hide the ink."""
    words = words_of(characters)
    if all(word[0].zone == word[-1].zone for word in words):
        yield from filter(None, outlines_of(characters))
        return
    for word in words:
        outlines = list(filter(None, outlines_of(word)))
        boxes = list(map(box_of, outlines))
        is_compact = all(one.grown(one.height).meets(other) for one, other in pairwise(boxes))
        if len(boxes) > 1 and is_compact:
            yield around(sum(outlines, ()), word[0].zone.direction)
        else:
            yield from outlines
