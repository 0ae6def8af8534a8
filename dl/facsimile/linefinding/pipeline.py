"""The steps from a scan to its lines."""

import numpy as np
from PIL import Image

from dl.facsimile.geometry import Box, Outline, has_area, inside
from dl.facsimile.linefinding.columns import cut_at_gutters
from dl.facsimile.linefinding.deskew import deskew
from dl.facsimile.linefinding.found_line import FoundLine
from dl.facsimile.linefinding.ink import grey_of, marks_of
from dl.facsimile.linefinding.line_profiles import profile_of_ink
from dl.facsimile.linefinding.ornaments import ornaments_in
from dl.facsimile.linefinding.outlines import baseline_of, own_ink, polygon_of
from dl.facsimile.linefinding.raster import Array
from dl.facsimile.linefinding.reading_order import in_reading_order
from dl.facsimile.linefinding.track_filter import writing_among
from dl.facsimile.linefinding.tracks import Track, tracks_of


def find_lines(image: Image.Image) -> list[FoundLine]:
    """The lines on a scan, in reading order: column by column from the left, each from the top."""
    page = deskew(grey_of(image)) if min(image.size) >= 8 else None
    if page is None:
        return []
    marks = marks_of(page.grey)
    ornaments = ornaments_in(marks.ink)
    ink = marks.ink & ~ornaments
    tracks = cut_at_gutters(tracks_of(ink), ink, marks.rules)
    tracks = in_reading_order(writing_among(tracks, ink, ornaments, marks.edges))
    frame = Box(0, 0, *image.size)
    inks = own_ink(tracks, ink)
    lines = (
        _line(track, line_ink, page.to_scan, frame)
        for track, line_ink in zip(tracks, inks, strict=True)
    )
    return [line for line in lines if has_area(line.polygon)]


def _line(track: Track, line_ink: Array, to_scan: Array, frame: Box) -> FoundLine:
    """A track's polygon and baseline, in the pixels of the scan."""
    polygon, baseline = (
        points @ to_scan[:, :2].T + to_scan[:, 2]
        for points in (polygon_of(track, line_ink), baseline_of(track, line_ink))
    )
    baseline = baseline.clip(0, (frame.right, frame.bottom))
    outline = _rounded_points(np.array(inside(_rounded_points(polygon), frame)).clip(0))
    return FoundLine(outline, _rounded_points(baseline), profile_of_ink(line_ink))


def _rounded_points(points: Array) -> Outline:
    return tuple((round(x, 1), round(y, 1)) for x, y in points.tolist())
