"""The steps from a scan to its lines."""

import numpy as np
from PIL import Image

from dl.facsimile.geometry import Box, Outline, has_area, inside
from dl.facsimile.linefinding.columns import cut_at_gutters
from dl.facsimile.linefinding.found import FoundLine
from dl.facsimile.linefinding.ink import grey_of, marks_of
from dl.facsimile.linefinding.levelling import levelled
from dl.facsimile.linefinding.order import in_reading_order
from dl.facsimile.linefinding.ornaments import ornaments_in
from dl.facsimile.linefinding.outlines import baseline_of, own_ink, polygon_of
from dl.facsimile.linefinding.raster import Array
from dl.facsimile.linefinding.rhythm import rhythm_of_ink
from dl.facsimile.linefinding.ridges import Track, tracks_of
from dl.facsimile.linefinding.sifting import writing_among


def find_lines(image: Image.Image) -> list[FoundLine]:
    """In reading order: column by column from the left, each from the top."""
    page = levelled(grey_of(image)) if min(image.size) >= 8 else None
    if page is None:
        return []
    marks = marks_of(page.grey)
    ornaments = ornaments_in(marks.ink)
    ink = marks.ink & ~ornaments
    tracks = cut_at_gutters(tracks_of(ink), ink, marks.rules)
    tracks = in_reading_order(writing_among(tracks, ink, ornaments, marks.edges))
    frame = Box(0, 0, *image.size)
    inks = own_ink(tracks, ink)
    lines = (_line(track, own, page.back, frame) for track, own in zip(tracks, inks, strict=True))
    return [line for line in lines if has_area(line.polygon)]


def _line(track: Track, own: Array, back: Array, frame: Box) -> FoundLine:
    polygon, baseline = (
        points @ back[:, :2].T + back[:, 2]
        for points in (polygon_of(track, own), baseline_of(track, own))
    )
    baseline = baseline.clip(0, (frame.right, frame.bottom))
    outline = _plain(np.array(inside(_plain(polygon), frame)).clip(0))
    return FoundLine(outline, _plain(baseline), rhythm_of_ink(own))


def _plain(points: Array) -> Outline:
    return tuple((round(x, 1), round(y, 1)) for x, y in points.tolist())
