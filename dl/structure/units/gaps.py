"""Units for the words that stand before, between and after a level's units."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence

from dl.model.units import Point
from dl.structure.units.document import Document
from dl.structure.units.marks import Mark
from dl.structure.units.nodes import UnitNode

GAP = "passage"
"""What such a unit is called."""


def gap_marks(
    document: Document, held: Iterable[tuple[Point, Point]], start: Point, end: Point
) -> list[Mark]:
    """A mark for each stretch of the body's words that none of some sorted extents holds."""
    marks = []
    for held_start, held_end in (*held, (end, end)):
        if document.first_nonspace(start.char, held_start.char) is not None:
            marks += [
                Mark(document.bodies[0], GAP, "", first, last)
                for first, last in document.outside_matter(start, held_start)
                if document.first_nonspace(first.char, last.char) is not None
            ]
        start = max(start, held_end)
    return marks


def with_gaps(document: Document, parent: UnitNode) -> Sequence[UnitNode]:
    """A unit's labelled children, and one more for each stretch that they leave out.

    The introduction to section 2 is 2.0, and that to the whole text is "opening".
    """
    children = parent.children
    held = [(child.start, child.end) for child in children]
    starts = [child.start for child in children]
    taken = {child.label for child in children}
    first_numbered = next((at for at, child in enumerate(children) if child.label == "1"), 0)
    gaps = []
    for mark in gap_marks(document, held, parent.start, parent.end):
        index = bisect_right(starts, mark.start)
        if index in (0, first_numbered) or children[index - 1].mark.matter == "front":
            label = "opening" if parent.level < 0 or "0" in taken else "0"
        else:
            label = f"after {children[index - 1].label}"
        gaps.append(UnitNode(mark, children[0].level, label, mark.start, mark.end))
    return sorted([*children, *gaps], key=lambda node: node.start) if gaps else children
