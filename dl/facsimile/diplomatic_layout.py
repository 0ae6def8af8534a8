"""Where type must stand to lie as the writing does: the diplomatic layout."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from dl.facsimile.geometry import XY, Outline, area, centroid, extent, stroke_width
from dl.facsimile.lines import FAR, Character, Line, surrounds_of, words_of

_EM_PER_LETTER = 2.0
_EM_PER_HEIGHT = 0.9
_BELOW_MIDDLE = 0.25  # of an em
_SPACE = 0.3  # of an em


class SetWord(NamedTuple):
    characters: list[Character]
    outlines: list[Outline]
    middle: XY
    """The middle of its baseline."""
    angle: float
    """Clockwise, in degrees."""
    length: float
    size: float


def set_line(line: Line) -> list[SetWord]:
    words = [(word, list(surrounds_of(word))) for word in words_of(line.characters)]
    words = [(word, outlines) for word, outlines in words if outlines]
    if not words:
        return []
    size = _size(words)
    return [_set(line, word, outlines, size) for word, outlines in words]


def _size(words: list[tuple[list[Character], list[Outline]]]) -> float:
    """As large as both the letters' width and the line's height allow."""
    reaches = [extent(sum(outlines, ()), word[0].zone.direction) for word, outlines in words]
    length = sum(high - low for low, high in reaches)
    letters = sum(len({(c.box, c.low) for c in word}) for word, _ in words)
    downs = [(-word[0].zone.direction[1], word[0].zone.direction[0]) for word, _ in words]
    heights = (extent(sum(own, ()), down) for (_, own), down in zip(words, downs, strict=True))
    tallest = max(bottom - top for top, bottom in heights)
    return min(_EM_PER_LETTER * length / letters, _EM_PER_HEIGHT * tallest)


def _set(line: Line, word: list[Character], outlines: list[Outline], size: float) -> SetWord:
    dx, dy = word[0].zone.direction
    dx, dy = (-dx, -dy) if _runs_backwards(line, (dx, dy)) else (dx, dy)
    points = sum(outlines, ())
    low, high = extent(points, (dx, dy))
    along = (low + high) / 2
    length = high - low
    across = _baseline_at(line, points, (dx, dy), size)
    if (word[0].low, word[-1].high) != (-FAR, FAR):
        length = max(length - _SPACE * size, length / 2)  # its cells have taken in the spaces
    middle = along * dx - across * dy, along * dy + across * dx
    return SetWord(word, outlines, middle, math.degrees(math.atan2(dy, dx)), length, size)


def _runs_backwards(line: Line, direction: XY) -> bool:
    """Hebrew is read leftwards and stands upright; only a baseline can turn a line over."""
    if line.baseline:
        return extent(line.baseline[-1:], direction) < extent(line.baseline[:1], direction)
    return direction[0] < -0.5


def _baseline_at(line: Line, word: Outline, direction: XY, size: float) -> float:
    down = (-direction[1], direction[0])
    (low, high) = extent(word, direction)
    top, bottom = extent(word, down)
    if line.baseline:
        steps = sorted((extent([p], direction)[0], extent([p], down)[0]) for p in line.baseline)
        height = _interpolated(steps, (low + high) / 2)
        if top - size <= height <= bottom + size:
            return height + _BELOW_MIDDLE * size * bool(stroke_width(line.outline, line.baseline))
    # Its neighbours' ascenders must not move a word, so the line decides, if that is a single one.
    elif line.outline:
        (first, last) = extent(line.outline, direction)
        middle = centroid(line.outline)
        if area(line.outline) < 3 * size * (last - first):
            top = bottom = extent([middle], down)[0]
    return (top + bottom) / 2 + _BELOW_MIDDLE * size


def _interpolated(steps: Sequence[XY], at: float) -> float:
    for (x1, y1), (x2, y2) in pairwise(steps):
        if x1 <= at < x2:
            return y1 + (y2 - y1) * (at - x1) / (x2 - x1)
    return steps[0][1] if at < steps[0][0] else steps[-1][1]
