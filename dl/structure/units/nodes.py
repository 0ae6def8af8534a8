"""The values that a scheme's tree is built from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from dl.model.units import Level, Point
from dl.structure.units.marks import Mark, commonest_kind


@dataclass(frozen=True)
class Tier:
    """The marks for one level of a scheme, in document order."""

    level: Level
    marks: list[Mark]
    fills_gaps: bool = False
    """Whether the words that its marks leave out of their parent become units too."""


def tier_of(marks: list[Mark]) -> Tier:
    """A tier that is named after the commonest kind of its marks."""
    return Tier(Level(commonest_kind(marks)), marks)


@dataclass(slots=True, eq=False)
class UnitNode:
    """A unit in a scheme's tree: its mark, clipped to its parent, and its final label."""

    mark: Mark
    level: int
    label: str
    start: Point
    end: Point
    above: str = ""
    """Its ancestors' labels, each with a full stop after it: "3.1." for a line of scene 3.1."""
    is_empty: bool = False
    children: Sequence["UnitNode"] = ()
    first_piece: "UnitNode | None" = None
    """The earlier sibling that this one continues, where other units stand between them."""


def walk(nodes: Sequence[UnitNode]) -> Iterator[UnitNode]:
    """Each node and its descendants, in document order."""
    for node in nodes:
        yield node
        if node.children:
            yield from walk(node.children)
