"""Which verses or lines of a page are cited, commented on, or have cross-references."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass

from dl.library.cited_by.cross_references import count_cross_references
from dl.library.cited_by.incoming import Citers
from dl.library.context import LibraryContext
from dl.library.lookup.selection import Stretch
from dl.model.units import Unit

_MAX_UNITS_MARKED = 10
"""A citation of more units than this marks only its first, or the marks would tell nothing."""


@dataclass
class MarginMark:
    """How much there is to read about one unit."""

    comments: int = 0
    mentions: int = 0
    """Citations that are no comments."""
    cross_references: int = 0


def margin_marks(
    library: LibraryContext, stretch: Stretch, units: Sequence[Unit]
) -> dict[Unit, MarginMark]:
    """Return a mark for each unit that has any. `units` follow one another in the stretch."""
    part = stretch.part
    marks = {
        unit: MarginMark(cross_references=count)
        for unit, count in count_cross_references(library, part, units).items()
    }
    citers = Citers(library, part.work)
    starts = [unit.start.char for unit in units]
    ends = [unit.end.char for unit in units]
    counted = set[tuple[int, int]]()
    for citing in library.citations.of_span(part.id, stretch.start.char, stretch.end.char):
        cited = units[bisect_right(ends, citing.start) : bisect_left(starts, citing.end)]
        if len(cited) > _MAX_UNITS_MARKED:
            cited = cited[:1] if citing.start >= stretch.start.char else []
        for unit in cited:
            if (citing.id, unit.seq) not in counted:
                counted.add((citing.id, unit.seq))
                mark = marks.setdefault(unit, MarginMark())
                if citers.is_commentary(citing):
                    mark.comments += 1
                else:
                    mark.mentions += 1
    return marks
