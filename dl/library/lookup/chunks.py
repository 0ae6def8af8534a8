"""Chunks: what one page shows. Those of a part follow one another and leave nothing out."""

from typing import NamedTuple

from dl.library.context import LibraryContext
from dl.library.lookup.places.find_place import PlaceFinder
from dl.library.lookup.places.find_unit import match_of
from dl.library.lookup.selection import Selection, Stretch, UnitRange
from dl.model.errors import RequestError
from dl.model.parts import WHOLE, Part, chunkings
from dl.model.units import Point, Unit


class Chunk(NamedTuple):
    """A unit with whatever lies between it and its neighbours, such as a heading."""

    stretch: Stretch
    unit: Unit | None
    """None where the whole part is one chunk."""


class Chunker:
    """Cuts one part into chunks: the units of one level of one scheme."""

    def __init__(self, library: LibraryContext, part: Part, chunking: str = "") -> None:
        """`chunking` is the reader's choice; without one, the record's or the mapping's holds."""
        self.part = part
        choices = chunkings(part.schemes)
        self.choices = [*choices, WHOLE]
        if chunking and chunking not in self.choices:
            raise RequestError(
                f"this text cannot be paged by {chunking!r}; choose from {', '.join(self.choices)}"
            )
        options = (chunking, part.version.chunking, part.chunking, WHOLE)
        self.name = next(wish for wish in options if wish in self.choices)
        self.is_chosen = self.name in (chunking, part.version.chunking)
        """Whether a reader or a librarian has chosen the unit."""
        scheme, self.level = choices.get(self.name, (-1, -1))
        self.table = library.lookup.table(part, scheme) if scheme >= 0 else None

    def of(self, unit: Unit | None) -> Chunk:
        """The chunk of a unit; for None, the whole part."""
        previous, following = (self._previous(unit), self._next(unit)) if unit else (None, None)
        start = self._border(previous, unit) if previous and unit else self.part.start
        end = self._border(unit, following) if unit and following else self.part.end
        return Chunk(Stretch(self.part, start, end), unit)

    def holding(self, position: int) -> Chunk:
        """The chunk that holds a character."""
        if self.table is None:
            return self.of(None)
        near = self.table.last_starting_by(position)
        unit = self.table.raised_to(self.level, near) if near else None
        if unit is None or 0 <= unit.child_level <= self.level:
            return self.of(self.table.next_at(self.level, unit.seq if unit else -1))
        chunk = self.of(unit)
        return (self.after(chunk) or chunk) if position >= chunk.stretch.end.char else chunk

    def first(self) -> Chunk:
        return self.of(self.table.next_at(self.level, -1) if self.table else None)

    def after(self, chunk: Chunk) -> Chunk | None:
        unit = self._next(chunk.unit) if chunk.unit else None
        return self.of(unit) if unit else None

    def before(self, chunk: Chunk) -> Chunk | None:
        unit = self._previous(chunk.unit) if chunk.unit else None
        return self.of(unit) if unit else None

    def selection(self, place_finder: PlaceFinder, chunk: Chunk) -> Selection:
        """How a chunk is cited."""
        if self.table is None or chunk.unit is None:
            return place_finder.selection([])
        hit = match_of(self.table, chunk.unit)
        return place_finder.selection([UnitRange(hit, hit)])

    def _next(self, unit: Unit) -> Unit | None:
        return self.table.next_at(self.level, unit.last) if self.table else None

    def _previous(self, unit: Unit) -> Unit | None:
        return self.table.previous_at(self.level, unit) if self.table else None

    def _border(self, unit: Unit, following: Unit) -> Point:
        """A book's close stays with its last chunk; the next one's heading goes with its first."""
        assert self.table is not None
        if unit.parent != following.parent:
            unit = next(u for u in (*self.table.ancestors(unit), unit) if u.last < following.seq)
        return min(unit.end, following.start)
