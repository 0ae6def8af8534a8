"""A range of a text. A verse, a citation, a search hit and a damaged patch are all spans."""

from typing import NamedTuple


class Span(NamedTuple):
    """A half-open range of code points: `Span(2, 5)` covers the characters 2, 3 and 4."""

    start: int
    end: int

    @property
    def length(self) -> int:
        return self.end - self.start

    def covers(self, position: int) -> bool:
        return self.start <= position < self.end

    def overlaps(self, other: "Span") -> bool:
        """Whether the two share a character."""
        return self.start < other.end and other.start < self.end

    def shifted(self, distance: int) -> "Span":
        return Span(self.start + distance, self.end + distance)
