"""The diplomatic layout: where to set each word in type so that it lies as the writing does."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from dl.facsimile.geometry import XY, Outline, area, centroid, extent, stroke_width
from dl.facsimile.rtree.lines import FAR, Character, Line, surrounds_of, words_of

_EM_PER_LETTER = 2.0
_EM_PER_HEIGHT = 0.9
_BASELINE_BELOW_MIDDLE_EM = 0.25
_SPACE_EM = 0.3


class SetWord(NamedTuple):
    """A word's position, angle, length and font size, in its folio's pixels."""

    characters: list[Character]
    outlines: list[Outline]
    middle: XY
    """The middle of its baseline."""
    angle: float
    """Clockwise, in degrees."""
    length: float
    size: float


def set_line(line: Line) -> list[SetWord]:
    """The position of each word of a line. All have one font size."""
    words = [(word, list(surrounds_of(word))) for word in words_of(line.characters)]
    words = [(word, outlines) for word, outlines in words if outlines]
    if not words:
        return []
    size = _font_size(words)
    return [_set_word(line, word, outlines, size) for word, outlines in words]


def _font_size(words: list[tuple[list[Character], list[Outline]]]) -> float:
    """The largest font size that both the letters' width and the line's height allow."""
    extents = [extent(sum(outlines, ()), word[0].zone.direction) for word, outlines in words]
    length = sum(high - low for low, high in extents)
    letters = sum(len({(c.box, c.low) for c in word}) for word, _ in words)
    downs = [(-word[0].zone.direction[1], word[0].zone.direction[0]) for word, _ in words]
    heights = (
        extent(sum(outlines, ()), down) for (_, outlines), down in zip(words, downs, strict=True)
    )
    tallest = max(bottom - top for top, bottom in heights)
    return min(_EM_PER_LETTER * length / letters, _EM_PER_HEIGHT * tallest)


def _set_word(line: Line, word: list[Character], outlines: list[Outline], size: float) -> SetWord:
    dx, dy = word[0].zone.direction
    if _runs_backwards(line, (dx, dy)):
        dx, dy = -dx, -dy
    points = sum(outlines, ())
    low, high = extent(points, (dx, dy))
    along = (low + high) / 2
    length = high - low
    across = _baseline_at(line, points, (dx, dy), size)
    if (word[0].low, word[-1].high) != (-FAR, FAR):
        length = max(length - _SPACE_EM * size, length / 2)  # its cells have taken in the spaces
    middle = along * dx - across * dy, along * dy + across * dx
    return SetWord(word, outlines, middle, math.degrees(math.atan2(dy, dx)), length, size)


def _runs_backwards(line: Line, direction: XY) -> bool:
    """Whether type must be set against the reading direction to stand upright, as in Hebrew.

    Only a baseline can turn a line upside down.
    """
    if line.baseline:
        return extent(line.baseline[-1:], direction) < extent(line.baseline[:1], direction)
    return direction[0] < -0.5


def _baseline_at(line: Line, word: Outline, direction: XY, size: float) -> float:
    """Where a word's baseline lies, measured across the direction of writing."""
    down = (-direction[1], direction[0])
    low, high = extent(word, direction)
    top, bottom = extent(word, down)
    if line.baseline:
        points = sorted((extent([p], direction)[0], extent([p], down)[0]) for p in line.baseline)
        height = _interpolated(points, (low + high) / 2)
        if top - size <= height <= bottom + size:
            # A marker's trace runs through the middle of the letters, and not along their feet.
            is_marker = stroke_width(line.outline, line.baseline) > 0
            return height + _BASELINE_BELOW_MIDDLE_EM * size if is_marker else height
    # Its neighbours' ascenders must not move a word, so the line decides, if that is a single one.
    elif line.outline:
        first, last = extent(line.outline, direction)
        middle = centroid(line.outline)
        if area(line.outline) < 3 * size * (last - first):
            top = bottom = extent([middle], down)[0]
    return (top + bottom) / 2 + _BASELINE_BELOW_MIDDLE_EM * size


def _interpolated(points: Sequence[XY], x: float) -> float:
    """The y at `x` on a polyline whose points are sorted by x."""
    for (x1, y1), (x2, y2) in pairwise(points):
        if x1 <= x < x2:
            return y1 + (y2 - y1) * (x - x1) / (x2 - x1)
    return points[0][1] if x < points[0][0] else points[-1][1]
