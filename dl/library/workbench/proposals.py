"""The lines found on a folio, for its editor to accept, correct or reject."""

from typing import NamedTuple

from dl.facsimile.editing.zones import LineShape
from dl.facsimile.geometry import Box, Outline, area, box_of, inside, moved
from dl.library.folios.images import pixels
from dl.library.workbench.session import EditSession
from dl.model.errors import NotFoundError

_SAME_LINE = 0.5  # of a proposal's area


class Proposal(NamedTuple):
    shape: LineShape
    line: int | None
    """The transcribed line with no zone that it seems to be."""


def propose_lines(session: EditSession) -> list[Proposal]:
    """The lines found on a folio's image, apart from those that are outlined already."""
    from dl.facsimile.linefinding import find_lines, pair_lines

    if not session.scans:
        raise NotFoundError(f"folio {session.folio.label} has no image to find lines on")
    scan = session.scans[0]
    page = session.page
    whole = Box(0, 0, *scan.size)
    drawn = [page.placed[line.row].outline for line in page.lines if line.place]
    found = [
        (line, LineShape(*(moved(points, whole, scan.covers) for points in line[:2])))
        for line in find_lines(pixels(session.library, scan, whole, scan.size))
    ]
    free = [(line, shape) for line, shape in found if not _is_among(shape.outline, drawn)]
    waiting = [at for at, line in enumerate(page.lines) if line.text and not line.place]
    pairs = pair_lines([page.lines[at].text for at in waiting], [line for line, _ in free])
    partners = {line: waiting[text] for text, line in pairs}
    return [Proposal(shape, partners.get(at)) for at, (_, shape) in enumerate(free)]


def _is_among(outline: Outline, drawn: list[Outline]) -> bool:
    """A slanted line's box takes in its neighbours, so they are compared strip by strip."""
    box = box_of(outline)
    shared = 0.0
    near = [other for other in drawn if other and box.meets(box_of(other))]
    step = box.width / (strips := 12)
    for left in (box.left + at * step for at in range(strips)):
        if strip := inside(outline, Box(left, box.top, left + step, box.bottom)):
            shared += max((area(inside(other, box_of(strip))) for other in near), default=0)
    return shared > _SAME_LINE * area(outline)
