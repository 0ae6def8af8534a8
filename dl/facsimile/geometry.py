"""Boxes and outlines (polygons): parsing, measuring and clipping. y runs down the page."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

XY = tuple[float, float]
Outline = tuple[XY, ...]

MAX_COORDINATE = 1_000_000
GRAIN = 16
"""Coordinates are kept to a sixteenth of a pixel, which a float32 holds exactly."""
_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_PLAIN_NUMBERS = re.compile(r"[ ,]*+(?:[0-9]{1,6}+(?:\.[0-9]++)?+(?:[ ,]++|$))*+")
_BETWEEN_NUMBERS = re.compile(r"[\s,;()\[\]]+|px")
_MIN_AREA = 1e-6
_NEARLY_UP = math.radians(-75)


class Box(NamedTuple):
    """An upright rectangle."""

    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def outline(self) -> Outline:
        left, top, right, bottom = self
        return (left, top), (right, top), (right, bottom), (left, bottom)

    @property
    def xywh(self) -> tuple[int, int, int, int]:
        """x, y, width and height of the whole pixels that the box touches."""
        x, y = math.floor(self.left), math.floor(self.top)
        return x, y, math.ceil(self.right) - x, math.ceil(self.bottom) - y

    @property
    def whole(self) -> "Box":
        """The box, grown to whole pixels."""
        x, y, width, height = self.xywh
        return Box(x, y, x + width, y + height)

    def meets(self, other: "Box") -> bool:
        """Whether they share some area. Boxes that only touch do not."""
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom

    def holds(self, other: "Box") -> bool:
        across = self.left <= other.left and other.right <= self.right
        return across and self.top <= other.top and other.bottom <= self.bottom

    def within(self, other: "Box") -> "Box":
        """The box that two overlapping boxes share."""
        return Box(
            left=max(self.left, other.left),
            top=max(self.top, other.top),
            right=min(self.right, other.right),
            bottom=min(self.bottom, other.bottom),
        )

    def grown(self, margin: float) -> "Box":
        """The box with a margin on every side. A negative margin shrinks it."""
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)


def box_of(points: Iterable[XY]) -> Box:
    """The smallest box around some points."""
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def union(boxes: Iterable[Box]) -> Box:
    """The smallest box around some boxes."""
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


def parse_numbers(text: str) -> list[float]:
    """The numbers in a list of coordinates. Raises ValueError with the cause for anything else."""
    if _PLAIN_NUMBERS.fullmatch(text):  # a fast path: the usual case, and several times as fast
        return list(map(float, text.replace(",", " ").split()))
    numbers = []
    for word in filter(None, _BETWEEN_NUMBERS.split(text)):
        if not _NUMBER.fullmatch(word) or abs(number := float(word)) > MAX_COORDINATE:
            raise ValueError(f"{word[:20]!r} is not a coordinate")
        numbers.append(number)
    return numbers


def parse_points(text: str) -> Outline:
    """Parse "x,y x,y" or "x y x y". Raises ValueError with the cause."""
    numbers = parse_numbers(text)
    if len(numbers) % 2:
        raise ValueError(f"{text[:30]!r} has an odd number of coordinates")
    return tuple(zip(numbers[::2], numbers[1::2], strict=True))


def spell_number(number: float) -> str:
    """At most three decimals, without trailing zeros: 12.5 gives "12.5", and 3.0 gives "3"."""
    return f"{number:.3f}".rstrip("0").rstrip(".")


def spell_points(points: Iterable[XY]) -> str:
    """Points as "x,y x,y"."""
    return " ".join(f"{spell_number(x)},{spell_number(y)}" for x, y in points)


def moved(points: Iterable[XY], source: Box, target: Box) -> Outline:
    """Points converted from the coordinates of the box `source` to those of `target`."""
    across = target.width / source.width
    down = target.height / source.height
    return tuple(
        (target.left + (x - source.left) * across, target.top + (y - source.top) * down)
        for x, y in points
    )


def _edges(outline: Sequence[XY]) -> Iterable[tuple[XY, XY]]:
    return pairwise([*outline[-1:], *outline])


def area(outline: Sequence[XY]) -> float:
    x0, y0 = outline[0] if outline else (0, 0)  # about a corner, so that rounding stays small
    twice = sum((a - x0) * (d - y0) - (c - x0) * (b - y0) for (a, b), (c, d) in _edges(outline))
    return abs(twice) / 2


def has_area(outline: Sequence[XY]) -> bool:
    return area(outline) > _MIN_AREA


def solid(outline: Outline) -> Outline:
    """An outline rounded for storage, and sure to have an area.

    One without area, such as two corners, becomes its box, at least a pixel wide and high.
    """
    outline = rounded(outline)
    if has_area(outline):
        return outline
    left, top, right, bottom = box_of(outline)
    return Box(left, top, max(right, left + 1), max(bottom, top + 1)).outline


def rounded(points: Outline) -> Outline:
    """Points rounded to the precision at which they are stored."""
    return tuple((round(x * GRAIN) / GRAIN, round(y * GRAIN) / GRAIN) for x, y in points)


def extent(points: Iterable[XY], direction: XY) -> tuple[float, float]:
    """The least and the greatest distance of some points along a unit vector."""
    distances = [x * direction[0] + y * direction[1] for x, y in points]
    return min(distances), max(distances)


def around(points: Outline, direction: XY) -> Outline:
    """The smallest rectangle around some points whose sides run along a direction."""
    dx, dy = direction
    low, high = extent(points, direction)
    near, far = extent(points, (-dy, dx))
    return tuple((u * dx - v * dy, u * dy + v * dx) for u, v in Box(low, near, high, far).outline)


def between(outline: Outline, direction: XY, low: float, high: float) -> Outline:
    """The part of an outline between two cuts across a direction."""
    return _clip_at(_clip_at(outline, direction, low), (-direction[0], -direction[1]), -high)


def inside(outline: Outline, box: Box) -> Outline:
    """The part of an outline that lies in a box."""
    return between(between(outline, (1, 0), box.left, box.right), (0, 1), box.top, box.bottom)


def _clip_at(outline: Outline, direction: XY, limit: float) -> Outline:
    """The part of an outline beyond a cut: one step of Sutherland-Hodgman clipping.

    Concave outlines get seams, which have no area.
    """
    kept: list[XY] = []
    dx, dy = direction
    for (x1, y1), (x2, y2) in _edges(outline):
        before = x1 * dx + y1 * dy - limit
        after = x2 * dx + y2 * dy - limit
        if before * after < 0:
            share = before / (before - after)
            kept.append((x1 + share * (x2 - x1), y1 + share * (y2 - y1)))
        if after >= 0:
            kept.append((x2, y2))
    return tuple(kept)


def heading(start: XY, end: XY) -> XY:
    """The unit vector from one point to another; rightwards, if they are the same."""
    length = math.dist(start, end)
    return ((end[0] - start[0]) / length, (end[1] - start[1]) / length) if length else (1.0, 0.0)


def stroked(trace: Sequence[XY], width: float) -> Outline:
    """The outline of a line drawn with a marker of some width."""
    upper = []
    lower = []
    for index, (x, y) in enumerate(trace):
        dx, dy = heading(trace[max(index - 1, 0)], trace[min(index + 1, len(trace) - 1)])
        upper.append((x + dy * width / 2, y - dx * width / 2))
        lower.append((x - dy * width / 2, y + dx * width / 2))
    return (*upper, *reversed(lower))


def stroke_width(outline: Outline, trace: Outline) -> float:
    """The width of the stroke along `trace` that has this outline, or 0 if there is none."""
    if len(trace) < 2 or len(outline) != 2 * len(trace):
        return 0
    width = math.dist(outline[0], outline[-1])
    return width if max(map(math.dist, outline, stroked(trace, width))) < 0.5 else 0


def centroid(outline: Outline) -> XY:
    """The centre of an outline's area, which must not be zero."""
    triangles = [(a + c, b + d, a * d - c * b) for (a, b), (c, d) in _edges(outline)]
    mass = 3 * sum(weight for _, _, weight in triangles)
    moment_x = sum(x * weight for x, _, weight in triangles)
    moment_y = sum(y * weight for _, y, weight in triangles)
    return moment_x / mass, moment_y / mass


def long_axis(outline: Outline) -> XY:
    """The direction in which an outline's area is most spread; it points right, or else down."""
    x0, y0 = centroid(outline)
    mass = wide = skew = 0.0
    for (a, b), (c, d) in _edges([(x - x0, y - y0) for x, y in outline]):
        cross = a * d - c * b
        mass += cross
        wide += (a * a + a * c + c * c - b * b - b * d - d * d) * cross
        skew += (a * d + 2 * a * b + 2 * c * d + c * b) * cross
    angle = math.atan2(skew / mass, wide / mass) / 2 + 0.0  # adding 0.0 turns -0.0 into 0.0
    if angle < _NEARLY_UP:
        angle += math.pi
    return round(math.cos(angle), 9), round(math.sin(angle), 9)
