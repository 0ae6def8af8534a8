"""The result of line finding."""

from typing import NamedTuple

from dl.facsimile.geometry import Outline


class FoundLine(NamedTuple):
    """A line found on a scan, in the scan's own pixels."""

    polygon: Outline
    baseline: Outline
    """From left to right."""
    profile: tuple[float, ...] = ()
    """Where its spaces and tall letters fall. Pairing is surer with it, and works without."""
