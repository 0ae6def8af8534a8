"""The values that a scheme's tree is built from."""

from collections.abc import Sequence
from dataclasses import dataclass

from dl.model.units import Level, Point
from dl.structure.units.marks import Mark


@dataclass(frozen=True)
class Tier:
    """The marks for one level of a scheme, in document order."""

    level: Level
    marks: list[Mark]


@dataclass(slots=True, eq=False)
class UnitNode:
    mark: Mark
    level: int
    label: str
    start: Point
    end: Point
    above: str = ""
    """Its ancestors' labels, each with a stop after it."""
    is_empty: bool = False
    children: Sequence["UnitNode"] = ()
