"""A transcribed page, as ALTO, PAGE and hOCR all describe one."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import TypeVar

from lxml import etree

from dl.facsimile.geometry import Outline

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
    """Whether a line's last word goes on in the next line."""
    is_aside: bool = False
    """Whether a block stands beside the text, and its lines are not counted."""


@dataclass
class Sheet:
    blocks: list[LayoutItem]
    """In reading order."""
    size: tuple[float, float] | None = None
    """The whole image's, in the units of the outlines."""
    images: list[tuple[str, str]] = field(default_factory=list)
    """The name and the caption of each."""
    label: str = ""
    language: str = ""
    per_inch: int = 0
    """How many units make an inch; 0 for pixels."""
    name: str = ""
    """Its file's stem."""
    details: dict[str, Outline] = field(default_factory=dict)
    """For each image that does not show just the sheet, what it does show."""

    def lines(self) -> Iterator[LayoutItem]:
        return (line for block in self.blocks for line in block.parts)


class Faults:
    """Coordinates that cannot be read cost their zone, and never the text."""

    def __init__(self) -> None:
        self._found: list[str] = []

    def guard(self, element: etree._Element, read: Callable[[etree._Element], T]) -> T | None:
        try:
            return read(element)
        except ValueError as error:
            self.note(element, str(error))
            return None

    def note(self, element: etree._Element, cause: str) -> None:
        self._found.append(f"line {element.sourceline}: {cause}" if element.sourceline else cause)

    def warnings(self, prefix: str = "") -> list[str]:
        if not self._found:
            return []
        more = f" (and {len(self._found) - 1} more)" if self._found[1:] else ""
        return [f"{prefix}{self._found[0]}, so that zone is left out{more}"]


def in_order(elements: Iterable[etree._Element], ids: list[str], key: str) -> list[etree._Element]:
    """As a reading order has them or their ancestors. What it leaves out comes last."""
    ranks = {name: rank for rank, name in reversed(list(enumerate(ids)))}

    def rank(element: etree._Element) -> int:
        names = (each.get(key) for each in (element, *element.iterancestors()))
        return next((ranks[name] for name in names if name in ranks), len(ids))

    return sorted(elements, key=rank)
