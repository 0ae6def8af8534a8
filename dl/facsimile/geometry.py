"""Boxes and outlines, with y running down the page."""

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
_PLAIN = re.compile(r"[ ,]*+(?:[0-9]{1,6}+(?:\.[0-9]++)?+(?:[ ,]++|$))*+")
_BETWEEN_NUMBERS = re.compile(r"[\s,;()\[\]]+|px")
_NO_AREA = 1e-6
_NEARLY_UP = math.radians(-75)


class Box(NamedTuple):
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
        """The whole pixels that it touches."""
        x, y = math.floor(self.left), math.floor(self.top)
        return x, y, math.ceil(self.right) - x, math.ceil(self.bottom) - y

    @property
    def whole(self) -> "Box":
        """Grown to whole pixels."""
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
        """The part that they share, which must exist."""
        return Box(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)


def box_of(points: Iterable[XY]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def union(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


def parse_numbers(text: str) -> list[float]:
    """Raises ValueError, which says what is wrong, for anything but a list of coordinates."""
    if _PLAIN.fullmatch(text):  # nearly always, and several times as fast
        return list(map(float, text.replace(",", " ").split()))
    numbers = []
    for word in filter(None, _BETWEEN_NUMBERS.split(text)):
        if not _NUMBER.fullmatch(word) or abs(number := float(word)) > MAX_COORDINATE:
            raise ValueError(f"{word[:20]!r} is not a coordinate")
        numbers.append(number)
    return numbers


def parse_points(text: str) -> Outline:
    """Points as "x,y x,y" or as "x y x y"."""
    numbers = parse_numbers(text)
    if len(numbers) % 2:
        raise ValueError(f"{text[:30]!r} has an odd number of coordinates")
    return tuple(zip(numbers[::2], numbers[1::2], strict=True))


def spell_number(number: float) -> str:
    return f"{number:.3f}".rstrip("0").rstrip(".")


def spell_points(points: Iterable[XY]) -> str:
    return " ".join(f"{spell_number(x)},{spell_number(y)}" for x, y in points)


def moved(points: Iterable[XY], source: Box, target: Box) -> Outline:
    """Points measured in one box, as they lie when it is stretched over another."""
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
    return area(outline) > _NO_AREA


def solid(outline: Outline) -> Outline:
    """As it is stored. One with no area, such as two corners, is its box, at least a pixel wide."""
    outline = rounded(outline)
    if has_area(outline):
        return outline
    left, top, right, bottom = box_of(outline)
    return Box(left, top, max(right, left + 1), max(bottom, top + 1)).outline


def rounded(points: Outline) -> Outline:
    return tuple((round(x * GRAIN) / GRAIN, round(y * GRAIN) / GRAIN) for x, y in points)


def extent(points: Iterable[XY], direction: XY) -> tuple[float, float]:
    """How far points reach along a direction."""
    reach = [x * direction[0] + y * direction[1] for x, y in points]
    return min(reach), max(reach)


def around(points: Outline, direction: XY) -> Outline:
    """The smallest rectangle around some points whose sides run along a direction."""
    dx, dy = direction
    (low, high) = extent(points, direction)
    (near, far) = extent(points, (-dy, dx))
    return tuple((u * dx - v * dy, u * dy + v * dx) for u, v in Box(low, near, high, far).outline)


def between(outline: Outline, direction: XY, low: float, high: float) -> Outline:
    """The part of an outline between two cuts across a direction."""
    return _beyond(_beyond(outline, direction, low), (-direction[0], -direction[1]), -high)


def inside(outline: Outline, box: Box) -> Outline:
    return between(between(outline, (1, 0), box.left, box.right), (0, 1), box.top, box.bottom)


def _beyond(outline: Outline, direction: XY, limit: float) -> Outline:
    """One step of Sutherland and Hodgman. Concave outlines get seams, which have no area."""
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
    """The unit vector from one point to another; rightwards, if they are one."""
    length = math.dist(start, end)
    return ((end[0] - start[0]) / length, (end[1] - start[1]) / length) if length else (1.0, 0.0)


def stroked(trace: Sequence[XY], width: float) -> Outline:
    """The outline of a line drawn with a marker of some width."""
    upper = []
    lower = []
    for at, (x, y) in enumerate(trace):
        dx, dy = heading(trace[max(at - 1, 0)], trace[min(at + 1, len(trace) - 1)])
        upper.append((x + dy * width / 2, y - dx * width / 2))
        lower.append((x - dy * width / 2, y + dx * width / 2))
    return (*upper, *reversed(lower))


def stroke_width(outline: Outline, trace: Outline) -> float:
    """The width with which a trace gives this outline; 0 if it is not that trace's."""
    if len(trace) < 2 or len(outline) != 2 * len(trace):
        return 0
    width = math.dist(outline[0], outline[-1])
    return width if max(map(math.dist, outline, stroked(trace, width))) < 0.5 else 0


def centroid(outline: Outline) -> XY:
    """The middle of the area, which an outline must have."""
    pieces = [(a + c, b + d, a * d - c * b) for (a, b), (c, d) in _edges(outline)]
    mass = 3 * sum(cross for *_, cross in pieces)
    return sum(x * w for x, _, w in pieces) / mass, sum(y * w for _, y, w in pieces) / mass


def long_axis(outline: Outline) -> XY:
    """The direction in which an outline's area is most spread; it points right, or else down."""
    x0, y0 = centroid(outline)
    mass = wide = skew = 0.0
    for (a, b), (c, d) in _edges([(x - x0, y - y0) for x, y in outline]):
        mass += (cross := a * d - c * b)
        wide += (a * a + a * c + c * c - b * b - b * d - d * d) * cross
        skew += (a * d + 2 * a * b + 2 * c * d + c * b) * cross
    angle = math.atan2(skew / mass, wide / mass) / 2
    angle += math.pi if angle < _NEARLY_UP else 0
    return round(math.cos(angle), 9), round(math.sin(angle), 9)
