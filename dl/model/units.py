"""The values of a lookup table."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

EXACT_SOURCES = ("citeStructure", "cRefPattern", "step")
"""The declarations that say which elements they mean, and do not only name units."""

FACSIMILE = "facsimile"
"""The source of the scheme of folios and lines."""

EMPTY = -2
"""The `child_level` of a verse that a version marks but leaves out, or has only a note on."""


class Point(NamedTuple):
    """A place between tags or characters of a delivery copy."""

    byte: int
    char: int
    """Code points of text content before it."""
    open: int
    """The byte at which the innermost open element starts; -1 outside the root."""


class Unit(NamedTuple):
    """One row of a lookup table. `seq` counts a scheme's units in document order, parents first."""

    seq: int
    parent: int
    """The parent's `seq`; -1 at the top."""
    last: int
    """The `seq` of its last descendant, or its own."""
    level: int
    child_level: int
    """The level of its children; -1 for a leaf, or EMPTY."""
    kind: str
    path: tuple[str, ...]
    """Its ancestors' labels and its own."""
    repeat: int
    """1, or which occurrence of a repeated path it is."""
    start: Point
    end: Point
    heading: str = ""
    data: tuple[tuple[str, str], ...] = ()
    """Other indexed content, by property: dates, ids, a declaration's own."""

    @property
    def label(self) -> str:
        return self.path[-1]

    @property
    def unique_path(self) -> tuple[str, ...]:
        """The path that leads to this unit and no other."""
        return self.path if self.repeat == 1 else (*self.path[:-1], f"{self.label}~{self.repeat}")


@dataclass(frozen=True)
class Level:
    """One rung of a scheme, and what its labels are like."""

    unit: str
    delim: str = "."
    """What a declaration writes after this component."""
    length: int = 0
    """How many characters a declaration gives this component; 0 for any number."""
    count: int = 0
    milestone: bool = False
    roman: bool = False
    gap: int = 0
    """How far apart sparse numbers typically are; 0 where every number is there."""
    counted: bool = False
    """Whether some labels were counted."""
    numbered: bool = True
    """Whether the document states some numbers."""
    running: bool = False
    """Whether the numbers run on through the whole work."""
    composite: bool = False
    """Whether a repeated label means all its units, as P4's ALL does."""
    branch_delims: Sequence[str] = field(default_factory=list, hash=False)
    """What stands instead of `delim` before some kinds of child, and so begins their labels."""


@dataclass(frozen=True)
class Scheme:
    """A way to cite a text: a hierarchy of units."""

    name: str
    levels: tuple[Level, ...]
    source: str = "mapping"
    """`mapping`, or the kind of declaration in the document that gave it."""
    named_only: bool = False
    """Whether a citation must name it, as "TLN 3154" does."""
    pieces: dict[str, list[int]] = field(default_factory=dict, hash=False)
    """For each unit whose pieces do not adjoin, its key and the `seq` of each piece."""

    @property
    def is_declared_exactly(self) -> bool:
        return self.source in EXACT_SOURCES

    @property
    def is_of_folios(self) -> bool:
        return self.source == FACSIMILE
