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
    solid,
    union,
)

FAR = float(2**24)
"""A cut that lies beyond every outline."""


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
    """That of its word or its glyph, if the source has one."""


class Character(NamedTuple):
    """One code point of the document. It has the part of its zone between two cuts.

    White space has no place on the page, and so no record.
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
        """The smallest that holds its characters."""
        return union(each.box for each in self.characters) if self.characters else None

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
        return [each for each in self.characters if start <= each.offset < end]

    def with_character(self, character: Character) -> "Line":
        """With one more character, or with this one in place of that at its offset."""
        offset = character.offset
        others = self.without_character(character.offset).characters
        characters = tuple(sorted((*others, character), key=lambda each: each.offset))
        start = min(self.start, offset)
        end = max(self.end, offset + 1)
        return self._replace(start=start, end=end, characters=characters)

    def without_character(self, offset: int) -> "Line":
        return self._replace(characters=tuple(c for c in self.characters if c.offset != offset))


def drawn(offset: int, value: str, outline: Outline, begins_word: bool = False) -> Character:
    """A character with an outline of its own."""
    zone = Zone(solid(outline))
    return Character(offset, value, box_of(zone.outline).whole, zone, begins_word=begins_word)


def text_of(characters: Iterable[Character | Letter]) -> str:
    return "".join(" " * each.begins_word + each.value for each in characters).lstrip(" ")


def words_of(characters: Iterable[Character]) -> list[list[Character]]:
    words: list[list[Character]] = []
    for character in characters:
        if character.begins_word or not words:
            words.append([])
        words[-1].append(character)
    return words


def outlines_of(characters: Sequence[Character]) -> Iterator[Outline]:
    """What neighbouring characters cover: one outline for each zone that they lie in."""
    for zone, same in groupby(characters, lambda each: each.zone):
        run = list(same)
        yield between(
            zone.outline, zone.direction, min(c.low for c in run), max(c.high for c in run)
        )


def surrounds_of(characters: Sequence[Character]) -> Iterator[Outline]:
    """Outlines to be shown. Those of single glyphs would hide the ink, so a word's are made one."""
    words = words_of(characters)
    if all(word[0].zone == word[-1].zone for word in words):
        yield from filter(None, outlines_of(characters))
        return
    for word in words:
        outlines = list(filter(None, outlines_of(word)))
        boxes = list(map(box_of, outlines))
        is_compact = all(one.grown(one.height).meets(other) for one, other in pairwise(boxes))
        yield from (
            [around(sum(outlines, ()), word[0].zone.direction)]
            if boxes[1:] and is_compact
            else outlines
        )
