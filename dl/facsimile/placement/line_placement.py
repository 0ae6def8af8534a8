"""Places the lines of a text on their folio, in the pixels of the folio's first image."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dl.facsimile.coupled_text.line_walker import TextLine
from dl.facsimile.coupled_text.surfaces import Place, Surface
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
from dl.facsimile.placement.character_placement import band, place_characters, shared, wrapped
from dl.facsimile.rtree.lines import Character, Letter, Line, text_of

_WORD = re.compile(r"\S+")
_LINE_HEIGHT = 2.2  # in letters' widths
_SHAPE_TOLERANCE = 0.04
_VALID_COORDINATES = Box(0, 0, 0, 0).grown(MAX_COORDINATE)


class CoordinateFrame(NamedTuple):
    """Converts a surface's own coordinates to its folio's pixels, when called with points."""

    measured: Box
    """The whole image, in the surface's coordinates."""
    size: tuple[int, int]
    """The folio's size in pixels."""

    def __call__(self, points: Outline) -> Outline:
        points = moved(points, self.measured, Box(0, 0, *self.size))
        return points if not points or _VALID_COORDINATES.holds(box_of(points)) else ()

    @property
    def is_distorted(self) -> bool:
        """Whether the image's aspect ratio differs from the surface's."""
        stretch = (self.size[0] / self.measured.width) / (self.size[1] / self.measured.height)
        return abs(stretch - 1) > _SHAPE_TOLERANCE


def measure_of(surface: Surface) -> Box | None:
    """The box of a whole surface in its own coordinates, if the source states it."""
    if surface.bounds and surface.bounds.width > 0 and surface.bounds.height > 0:
        return surface.bounds
    return next((Box(0, 0, *g.size) for g in surface.graphics if g.size and not g.covers), None)


def frame_of(
    surface: Surface, lines: Sequence[TextLine], image: tuple[int, int] | None, covers: Box | None
) -> CoordinateFrame:
    """The frame for a surface whose first image has the size `image` and shows `covers`.

    Without an image the coordinates stay as they are, and the folio is as large as they need.
    """
    measured = covers or measure_of(surface)
    if image:
        return CoordinateFrame(measured or Box(0, 0, *image), image)
    points = [point for line in lines for place in _places(line) for point in place.outline]
    if measured is None:
        used = box_of([(1, 1), *points]).grown(1)
        measured = Box(0, 0, used.right, used.bottom)
    return CoordinateFrame(
        measured, (max(round(measured.width), 1), max(round(measured.height), 1))
    )


def _places(line: TextLine) -> Iterator[Place]:
    return filter(None, (*line.places, line.region, *(run.place for run in line.runs)))


def lay_out(surface: Surface, lines: Sequence[TextLine], frame: CoordinateFrame) -> list[Line]:
    """The R-tree's record of each line of a surface, with its characters placed."""
    bands = _bands(lines)
    return [_place_line(line, surface, frame, bands.get(line, ())) for line in lines]


def _bands(lines: Sequence[TextLine]) -> dict[TextLine, Outline]:
    """A horizontal band for each line that shares a zone, or has only its region's zone."""
    regions: dict[Place, list[TextLine]] = {}
    zones: dict[Place, list[TextLine]] = {}
    for line in lines:
        if line.region and line.region.outline:
            regions.setdefault(line.region, []).append(line)
        if line.places and line.places[0].outline:
            zones.setdefault(line.places[0], []).append(line)
    bands = {
        line: band(solid(region.outline), index, len(members))
        for region, members in regions.items()
        for index, line in enumerate(members)
        if not line.places and not any(run.place for run in line.runs)
    }
    for zone, members in zones.items():
        if len(members) > 1:
            bands |= {
                line: band(solid(zone.outline), index, len(members))
                for index, line in enumerate(members)
            }
    return bands


def _place_line(
    line: TextLine, surface: Surface, frame: CoordinateFrame, line_band: Outline
) -> Line:
    letters = list(_letters(line, surface, frame))
    places = [] if line_band else [place for place in line.places if place.surface is surface]
    baseline = rounded(frame(places[0].baseline)) if places else ()
    outlines = [
        frame(place.outline) or _outline_on_baseline(baseline, len(letters)) for place in places
    ]
    outlines = [solid(outline) for outline in outlines or [frame(line_band)] if outline]
    characters = _characters(line, letters, outlines, baseline)
    if characters and not outlines:
        outlines = [
            box_of(point for character in characters for point in character.zone.outline).outline
        ]
    return Line(
        label="" if line.is_aside else line.label,
        start=letters[0].offset if letters else line.offset,
        end=letters[-1].offset + 1 if letters else line.offset,
        outline=outlines[0] if outlines else (),
        baseline=baseline,
        characters=characters,
        unplaced="" if characters else text_of(letters),
    )


def _characters(
    line: TextLine, letters: list[Letter], outlines: list[Outline], baseline: Outline
) -> tuple[Character, ...]:
    if outlines and letters and not any(letter.outline for letter in letters):
        if len(outlines) > 1:
            return shared(letters, outlines)
        if line.is_paragraph and not baseline:
            return wrapped(letters, outlines[0])
    return place_characters(letters, outlines[0] if outlines else (), baseline)


def _letters(line: TextLine, surface: Surface, frame: CoordinateFrame) -> Iterator[Letter]:
    after_space = True
    for offset, text, is_written, place in line.runs:
        outline = frame(place.outline) if place and place.surface is surface else ()
        for word in _WORD.finditer(text):
            begins = after_space or word.start() > 0
            for index, value in enumerate(word.group(), offset + word.start()):
                yield Letter(index, value, begins, is_written, outline)
                begins = False
        after_space = text[-1].isspace()


def _outline_on_baseline(baseline: Outline, letter_count: int) -> Outline:
    """An outline for a line that has only a baseline. Its height follows its letters' width."""
    if not baseline:
        return ()
    length = max(high - low for low, high in (extent(baseline, axis) for axis in ((1, 0), (0, 1))))
    height = _LINE_HEIGHT * length / max(letter_count, 3)
    upper = stroked(baseline, 1.5 * height)
    lower = stroked(baseline, 0.5 * height)
    return (*upper[: len(baseline)], *lower[len(baseline) :])
