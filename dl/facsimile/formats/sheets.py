"""`Sheet`: a transcribed page, in the one form into which ALTO, PAGE and hOCR are all read."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import TypeVar

from lxml import etree

from dl.facsimile.geometry import Outline, box_of

T = TypeVar("T")


@dataclass
class LayoutItem:
    """A block, a line, a word or a glyph. Its parts are of the next of those kinds."""

    text: str = ""
    outline: Outline = ()
    parts: list["LayoutItem"] = field(default_factory=list)
    kind: str = ""
    """The source's own word for it, such as "MainZone" or "marginalia"."""
    baseline: Outline = ()
    label: str = ""
    runs_on: bool = False
    """Whether the source says that a line's last word is broken off."""
    is_second_half: bool = False
    """Whether the source says that a line begins with the rest of a broken word."""
    continues_word: bool = False
    """Whether a line's first word is read as one with the last word of the line before."""
    whole_word: str = ""
    """The word of which this is the first half, if the source spells it out."""
    reading: str = ""
    """What a word is read as, if that is not what is written."""
    is_abbreviation: bool = False
    is_aside: bool = False
    """Whether a block stands beside the text, and its lines are not counted."""

    @property
    def extent(self) -> Outline:
        """Its outline, or else the box around its parts."""
        points = [point for part in self.parts for point in part.outline]
        return self.outline or (box_of(points).outline if points else ())


@dataclass
class Sheet:
    """One page: its blocks of lines, its size and its images."""

    blocks: list[LayoutItem]
    """In reading order."""
    size: tuple[float, float] | None = None
    """The size of the whole image, in the units of the outlines."""
    images: list[tuple[str, str]] = field(default_factory=list)
    """The name and the caption of each."""
    label: str = ""
    language: str = ""
    per_inch: int = 0
    """How many units make an inch; 0 for pixels."""
    name: str = ""
    """Its file's stem."""
    details: dict[str, Outline] = field(default_factory=dict)
    """By name, the area shown by each image that does not show exactly the whole page."""

    def lines(self) -> Iterator[LayoutItem]:
        return (line for block in self.blocks for line in block.parts)


class Faults:
    """Collects unreadable coordinates as warnings. The zone is dropped, and its text is kept."""

    def __init__(self) -> None:
        self._messages: list[str] = []

    def guard(self, element: etree._Element, read: Callable[[etree._Element], T]) -> T | None:
        """The result of `read(element)`, or None if it raises ValueError, which is noted."""
        try:
            return read(element)
        except ValueError as error:
            self.note(element, str(error))
            return None

    def note(self, element: etree._Element, cause: str) -> None:
        self._messages.append(
            f"line {element.sourceline}: {cause}" if element.sourceline else cause
        )

    def warnings(self, prefix: str = "") -> list[str]:
        """One warning that gives the first fault and counts the others, or none."""
        if not self._messages:
            return []
        more = f" (and {len(self._messages) - 1} more)" if len(self._messages) > 1 else ""
        return [f"{prefix}{self._messages[0]}, so that zone is left out{more}"]


def in_order(elements: Iterable[etree._Element], ids: list[str], key: str) -> list[etree._Element]:
    """Elements sorted by where their attribute `key`, or an ancestor's, stands in `ids`.

    Those that `ids` leaves out come last.
    """
    ranks = {name: rank for rank, name in reversed(list(enumerate(ids)))}

    def rank(element: etree._Element) -> int:
        names = (e.get(key) for e in (element, *element.iterancestors()))
        return next((ranks[name] for name in names if name in ranks), len(ids))

    return sorted(elements, key=rank)
