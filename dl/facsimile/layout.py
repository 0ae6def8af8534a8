"""Laying the lines of a text on their folio, in the pixels of its first image."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dl.facsimile import estimate
from dl.facsimile.estimate import band
from dl.facsimile.geometry import (
    MAX_COORDINATE,
    Box,
    Outline,
    box_of,
    extent,
    moved,
    rounded,
    solid,
    stroked,
)
from dl.facsimile.lines import Character, Letter, Line, text_of
from dl.facsimile.surfaces import Place, Surface
from dl.facsimile.walk import TextLine

_WORD = re.compile(r"\S+")
_LINE_HEIGHT = 2.2  # in letters' widths
_SHAPE_TOLERANCE = 0.04
_LARGEST = Box(0, 0, 0, 0).grown(MAX_COORDINATE)


class CoordinateFrame(NamedTuple):
    """How a surface's own coordinates become its folio's."""

    measured: Box
    size: tuple[int, int]

    def __call__(self, points: Outline) -> Outline:
        points = moved(points, self.measured, Box(0, 0, *self.size))
        return points if not points or _LARGEST.holds(box_of(points)) else ()

    @property
    def is_distorted(self) -> bool:
        stretch = (self.size[0] / self.measured.width) / (self.size[1] / self.measured.height)
        return abs(stretch - 1) > _SHAPE_TOLERANCE


def measure_of(surface: Surface) -> Box | None:
    """What the whole surface is in its own coordinates, if the source says."""
    if surface.bounds and surface.bounds.width > 0 and surface.bounds.height > 0:
        return surface.bounds
    return next((Box(0, 0, *g.size) for g in surface.graphics if g.size and not g.covers), None)


def frame_of(
    surface: Surface, rows: Sequence[TextLine], image: tuple[int, int] | None, covers: Box | None
) -> CoordinateFrame:
    """Without an image the coordinates stay as they are, and the folio is as large as they need."""
    measured = covers or measure_of(surface)
    if image:
        return CoordinateFrame(measured or Box(0, 0, *image), image)
    points = [point for row in rows for place in _places(row) for point in place.outline]
    measured = measured or Box(0, 0, *box_of([(1, 1), *points]).grown(1)[2:])
    return CoordinateFrame(
        measured, (max(round(measured.width), 1), max(round(measured.height), 1))
    )


def _places(row: TextLine) -> Iterator[Place]:
    return filter(None, (*row.places, row.region, *(run.place for run in row.runs)))


def lay_out(surface: Surface, rows: Sequence[TextLine], frame: CoordinateFrame) -> list[Line]:
    bands = _bands(rows)
    return [_line(row, surface, frame, bands.get(row, ())) for row in rows]


def _bands(rows: Sequence[TextLine]) -> dict[TextLine, Outline]:
    """Lines that share a zone, or have only their region's, each get a band of it."""
    regions: dict[Place, list[TextLine]] = {}
    zones: dict[Place, list[TextLine]] = {}
    for row in rows:
        if row.region and row.region.outline:
            regions.setdefault(row.region, []).append(row)
        if row.places and row.places[0].outline:
            zones.setdefault(row.places[0], []).append(row)
    bands = {
        row: band(solid(region.outline), at, len(own))
        for region, own in regions.items()
        for at, row in enumerate(own)
        if not row.places and not any(run.place for run in row.runs)
    }
    for zone, own in zones.items():
        if len(own) > 1:
            bands |= {row: band(solid(zone.outline), at, len(own)) for at, row in enumerate(own)}
    return bands


def _line(row: TextLine, surface: Surface, frame: CoordinateFrame, room: Outline) -> Line:
    letters = list(_letters(row, surface, frame))
    places = [] if room else [place for place in row.places if place.surface is surface]
    baseline = rounded(frame(places[0].baseline)) if places else ()
    outlines = [frame(place.outline) or _above(baseline, len(letters)) for place in places]
    outlines = [solid(outline) for outline in outlines or [frame(room)] if outline]
    characters = _characters(row, letters, outlines, baseline)
    if characters and not outlines:
        outlines = [box_of(point for each in characters for point in each.zone.outline).outline]
    start, end = (letters[0].offset, letters[-1].offset + 1) if letters else (row.offset,) * 2
    label = "" if row.is_aside else row.label
    unplaced = "" if characters else text_of(letters)
    return Line(label, start, end, outlines[0] if outlines else (), baseline, characters, unplaced)


def _characters(
    row: TextLine, letters: list[Letter], outlines: list[Outline], baseline: Outline
) -> tuple[Character, ...]:
    if outlines and letters and not any(letter.outline for letter in letters):
        if len(outlines) > 1:
            return estimate.shared(letters, outlines)
        if row.is_paragraph and not baseline:
            return estimate.wrapped(letters, outlines[0])
    return estimate.place(letters, outlines[0] if outlines else (), baseline)


def _letters(row: TextLine, surface: Surface, frame: CoordinateFrame) -> Iterator[Letter]:
    after_space = True
    for offset, text, is_written, place in row.runs:
        outline = frame(place.outline) if place and place.surface is surface else ()
        for word in _WORD.finditer(text):
            begins = after_space or word.start() > 0
            for at, value in enumerate(word.group(), offset + word.start()):
                yield Letter(at, value, begins, is_written, outline)
                begins = False
        after_space = text[-1].isspace()


def _above(baseline: Outline, letters: int) -> Outline:
    """The room that writing on a bare baseline takes, judged by how wide its letters are."""
    if not baseline:
        return ()
    length = max(high - low for low, high in (extent(baseline, axis) for axis in ((1, 0), (0, 1))))
    height = _LINE_HEIGHT * length / max(letters, 3)
    upper = stroked(baseline, 1.5 * height)
    lower = stroked(baseline, 0.5 * height)
    return (*upper[: len(baseline)], *lower[len(baseline) :])
