"""Works, versions, and the parts that tie them to files."""

from collections.abc import Sequence
from typing import NamedTuple

from dl.model.relations import Relation
from dl.model.units import Point, Scheme

WHOLE = "whole"


class Work(NamedTuple):
    """An abstract bibliographic object. It may have no version in the library."""

    id: str
    title: str
    author: str
    """The author's id, if any."""
    author_name: str
    collection: str
    position: int
    """Its place in its collection's order."""
    language: str
    style: str
    """How its places are written: "bible" or "classical"."""
    cited_as: str
    """The name that its canonical citations begin with."""
    single_chapter: bool


class Version(NamedTuple):
    """An edition or a translation. It may hold many works, and be made of many files."""

    id: str
    title: str
    language: str
    layout: str
    chunking: str
    """The librarian's choice, if any."""
    priority: int


class Part(NamedTuple):
    """One version's text of one work, or as much of it as one file holds."""

    id: int
    document: int
    version: Version
    work: str
    label: str
    start: Point
    end: Point
    schemes: tuple[Scheme, ...]
    chunking: str
    numbering: str
    """Which side of the work's concordance it follows, if the work has one."""
    delivery: str
    """The content hash of the delivery copy."""
    mapping: str
    recipe: str
    beta_code: bool
    relation: Relation
    numbers: tuple[int, int] | None = None
    """The lowest and the highest number among its top-level units, such as books 7 and 12."""

    @property
    def line_depth(self) -> int:
        """How many labels cite a line: 2 for book and line. 0 if the text has no lines."""
        for scheme in self.schemes:
            for depth, level in enumerate(scheme.levels, 1):
                if level.unit in ("line", "card") and not scheme.named_only:
                    return depth
        return 0


def chunkings(schemes: Sequence[Scheme]) -> dict[str, tuple[int, int]]:
    """The units that a text can be paged by: each name, with its scheme's and level's index."""
    found: dict[str, tuple[int, int]] = {}
    for at, scheme in enumerate(schemes):
        units = [level.unit for level in scheme.levels]
        for depth, level in enumerate(scheme.levels):
            nth = units[: depth + 1].count(level.unit)
            if level.count:
                found.setdefault(level.unit if nth == 1 else f"{level.unit}-{nth}", (at, depth))
    return found
