"""Elements that are written as two milestones, so that they may overlap the others."""

from typing import NamedTuple


class MilestonePair(NamedTuple):
    """One such element, over a span of the document's text."""

    start: int
    end: int
    name: str
    key: str
    """The id that joins its two milestones."""
    layer: str
    """Its hierarchy: its name, with a number if it overlaps others of that name."""
    role: str
    """One of `SPANNING`, which all the text between the milestones has; or empty."""
    attributes: tuple[tuple[str, str], ...]
