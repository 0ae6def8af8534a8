"""A broad pen and a minuscule hand, with which the demo's folios are written."""

import math
from collections.abc import Iterator
from itertools import pairwise

from dl.facsimile.geometry import XY, Outline, parse_points

# Strokes are parted by "/". An n is 10 high, and y runs upwards from the baseline.
_STROKES_BY_LETTER = {
    "a": "2,9 4,10 6,8 6.5,2 8,0.5 / 6,6 2,4.5 1,1.5 3,0 6,2.5",
    "b": "0,17 1.5,17.5 1.5,9 1.5,2.5 4,0 7.5,2.5 7.5,7.5 5,10 2,8",
    "c": "7,8.5 4.5,10 1,7 1,2.5 4,0 7,1.5",
    "d": "7,8.5 4,10 1,7 1,2.5 3.5,0 7,2.5 / 5.5,17 7,17.5 7,9 7,1.5 8.5,0.5",
    "e": "1.5,5 7.5,7 4.5,10 1,7 1,2.5 4,0 7.5,1.5",
    "f": "7,16 4.5,17 2,14 2,5 2,-3 / 0,9 6,9",
    "g": "7,7 4,10 1,7 4,3.5 7,7 / 6,9.5 8.5,9.5 / 3,3.5 2.5,1.5 7.5,-1.5 5.5,-6 1,-4.5 2.5,0",
    "h": "0,17 1.5,17.5 1.5,9 1.5,0 / 1.5,7 5,10 7.5,7 7.5,2.5 6,0",
    "i": "0,9 1.5,10 1.5,5 1.5,1 3,0.5",
    "l": "0,17 1.5,17.5 1.5,9 1.5,2 3,0 4.5,1",
    "m": "0,9 1.5,10 1.5,5 1.5,0 / 1.5,7 4.5,10 6.5,8 6.5,0 / 6.5,7 9.5,10 11.5,8 11.5,1.5 13,0.5",
    "n": "0,9 1.5,10 1.5,5 1.5,0 / 1.5,7 5,10 7,8 7,1.5 8.5,0.5",
    "o": "4.5,10 1,7 1,2.5 4,0 7.5,3 7.5,7.5 4.5,10",
    "p": "0,9 1.5,10 1.5,3 1.5,-7 / 1.5,7.5 5,10 7.7,7 7.5,2.5 4.5,0 1.5,1.5",
    "q": "7,8.5 4,10 1,7 1,2.5 3.5,0 7,2.5 / 7,10 7,3 7,-7",
    "r": "0,9 1.5,10 1.5,5 1.5,-0.5 / 1.5,7 4,10 6.5,9",
    "s": "6,9 3.5,10 1.2,7.7 5.8,3 3.5,0 0.5,1",
    "t": "3.5,11.5 2,7 2,2 4,0 6.5,1.5 / 0,9.5 7,9.5",
    "u": "0,9 1.5,10 1.5,3 3.5,0 7,3 / 7,10 7,5 7,1.5 8.5,0.5",
    "B": "0,16.5 2,17 2,8 2,0 / 2,15.5 6,17 8.5,13.5 4,9.5 / 4,9.5 9,7.5 9.5,3 6,0 0.5,0.5",
    ".": "1,4.6 2,3.6",
}
_NIB = (0.95, 0.7)  # half of its edge
_BEARING = 1.7
_SPACE = 6.0
_STEPS = 6


def _strokes(letter: str) -> list[Outline]:
    return [parse_points(stroke) for stroke in _STROKES_BY_LETTER[letter].split("/")]


def advance(letter: str) -> float:
    """A letter's width, with the gap after it."""
    return _SPACE if letter == " " else max(x for s in _strokes(letter) for x, _ in s) + _BEARING


def ink(letter: str) -> Iterator[Outline]:
    """The quadrilaterals that the nib covers in writing a letter."""
    dx, dy = _NIB
    for stroke in _strokes(letter):
        for (x1, y1), (x2, y2) in pairwise(_smoothed(stroke)):
            yield (x1 - dx, y1 - dy), (x1 + dx, y1 + dy), (x2 + dx, y2 + dy), (x2 - dx, y2 - dy)


def _smoothed(stroke: Outline) -> Iterator[XY]:
    """Points on a Bézier spline through a stroke's points."""
    points = [complex(*point) for point in (stroke[0], *stroke, stroke[-1])]
    for before, start, end, after in zip(*(points[shift:] for shift in range(4)), strict=False):
        handle_length = abs(end - start) / 3
        handles = (
            start + _along(end - before, handle_length),
            end - _along(after - start, handle_length),
        )
        for t in (step / _STEPS for step in range(_STEPS)):
            weights = (math.comb(3, n) * t**n * (1 - t) ** (3 - n) for n in range(4))
            point = sum(w * p for w, p in zip(weights, (start, *handles, end), strict=True))
            yield point.real, point.imag
    yield stroke[-1]


def _along(direction: complex, length: float) -> complex:
    return direction / abs(direction) * length
