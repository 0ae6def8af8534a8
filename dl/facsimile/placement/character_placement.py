"""Places the characters of a line, estimating wherever the source has outlined no glyph."""

import math
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, groupby
from operator import attrgetter

import numpy as np

from dl.facsimile.formats.direction import is_right_to_left
from dl.facsimile.geometry import (
    GRAIN,
    XY,
    Box,
    Outline,
    between,
    box_of,
    extent,
    has_area,
    heading,
    long_axis,
    solid,
)
from dl.facsimile.rtree.lines import FAR, Character, Letter, Zone

_SPACE_WIDTH = 0.7  # as a share of the width of an n
_UNWRITTEN_SHARE = 0.1  # what an editor supplied takes this share of its usual width
_LETTER_ASPECT = 0.4  # a letter's width, over the distance between lines


def place_characters(
    letters: Sequence[Letter], outline: Outline, baseline: Outline
) -> tuple[Character, ...]:
    """The placed characters of a line. Letters without outlines share the room that is left."""
    if not letters or not (outline or any(letter.outline for letter in letters)):
        return ()
    outline = solid(outline or box_of(p for letter in letters for p in letter.outline).outline)
    direction = _direction(letters, outline, baseline)
    box = box_of(outline)
    runs: list[tuple[Outline, list[Letter]]] = []
    characters: list[Character] = []
    for stated, group in groupby(letters, lambda letter: letter.outline):
        run_outline = solid(stated) if stated else ()
        if run_outline and not box.meets(box_of(run_outline)):  # such as an addition in the margin
            characters += _fill(list(group), Zone(run_outline, direction))
        elif runs and not run_outline and not runs[-1][0]:
            runs[-1][1].extend(group)
        else:
            runs.append((run_outline, list(group)))
    for index, (run_outline, run) in enumerate(runs):
        if run_outline:
            characters += _fill(run, Zone(run_outline, direction))
        else:
            before = runs[index - 1][0] if index > 0 else ()
            after = runs[index + 1][0] if index + 1 < len(runs) else ()
            characters += _between_words(run, Zone(outline, direction), before, after)
    return tuple(sorted(characters, key=attrgetter("offset")))


def band(outline: Outline, row: int, rows: int) -> Outline:
    """One of the equal rows into which a region is divided."""
    _, top, _, bottom = box_of(outline)
    height = (bottom - top) / rows
    return between(outline, (0, 1), top + row * height, top + (row + 1) * height)


def wrapped(letters: Sequence[Letter], outline: Outline) -> tuple[Character, ...]:
    """The characters of a paragraph whose lines are not marked, flowed into its region."""
    outline = solid(outline)
    box = box_of(outline)
    rows = max(round(math.sqrt(len(letters) * _LETTER_ASPECT * box.height / box.width)), 1)
    bands = [band(outline, row, rows) for row in range(rows)]
    return shared(letters, [strip for strip in bands if has_area(strip)] or [outline])


def shared(letters: Sequence[Letter], outlines: Sequence[Outline]) -> tuple[Character, ...]:
    """The characters of text that runs through several outlines, divided by their widths."""
    widths = list(accumulate(box_of(solid(outline)).width for outline in outlines))
    ends = [round(len(letters) * width / widths[-1]) for width in widths]
    return tuple(
        character
        for outline, start, end in zip(outlines, [0, *ends], ends, strict=False)
        for character in place_characters(letters[start:end], outline, ())
    )


def _direction(letters: Sequence[Letter], outline: Outline, baseline: Outline) -> XY:
    """The unit vector of reading: along the baseline, or else along the outline's long axis."""
    dx, dy = 1.0, 0.0
    if len(baseline) > 1:
        dx, dy = heading(baseline[0], baseline[-1])
    elif len(letters) > 2:
        axis_x, axis_y = long_axis(outline)
        low, high = extent(outline, (axis_x, axis_y))
        near, far = extent(outline, (-axis_y, axis_x))
        if high - low >= 2 * (far - near):  # a squatter shape says nothing of the direction
            dx, dy = axis_x, axis_y
    is_reversed = dx > 0 and is_right_to_left("".join(letter.value for letter in letters))
    return (-dx, -dy) if is_reversed else (dx, dy)


def _fill(letters: list[Letter], zone: Zone) -> Iterator[Character]:
    """Place letters in the outline that the source gives to their word or glyph."""
    return _spread(letters, zone, extent(zone.outline, zone.direction), has_own_outline=True)


def _between_words(
    letters: list[Letter], line: Zone, before: Outline, after: Outline
) -> Iterator[Character]:
    """Place letters in the part of a line between the outlines `before` and `after`."""
    low, high = extent(*line)
    low = max(low, extent(before, line.direction)[1]) if before else low
    high = min(high, extent(after, line.direction)[0]) if after else high
    is_whole = not (before or after)
    if is_whole or (high - low >= 1 and has_area(between(*line, low, high))):
        return _spread(letters, line, (low, high), fills=is_whole)
    # No room is left, as where a word's outline takes in the comma after it.
    low, high = extent(before or after, line.direction)
    edge = ((low + 3 * high) / 4, high) if before else (low, (3 * low + high) / 4)
    return _spread(letters, Zone(before or after, line.direction), edge, fills=False)


def _spread(
    letters: list[Letter],
    zone: Zone,
    room: tuple[float, float],
    *,
    has_own_outline: bool = False,
    fills: bool = True,
) -> Iterator[Character]:
    """Cut the extent `room` of a zone into a cell for each letter with its accents.

    The cells leave no gaps. With `fills`, the first and the last reach the ends of the zone.
    """
    clusters = _clusters(letters)
    is_exact = has_own_outline and len(clusters) == 1
    cuts = _cuts(clusters, *room)
    if len(set(cuts)) < len(cuts):  # more letters than the zone can tell apart
        clusters = [letters]
        cuts = [cuts[0], cuts[-1] + 1 / GRAIN]
    if fills:
        cuts[0] = -FAR
        cuts[-1] = FAR
    cells = zip(clusters, _boxes(zone, cuts), cuts, cuts[1:], strict=False)
    for cluster, box, low, high in cells:
        for offset, value, begins_word, _, _ in cluster:
            yield Character(offset, value, box, zone, low, high, not is_exact, begins_word)


def _clusters(letters: list[Letter]) -> list[list[Letter]]:
    """Group each letter with the accents that follow it."""
    clusters: list[list[Letter]] = []
    for letter in letters:
        if not clusters or letter.begins_word or _width(letter.value):
            clusters.append([])
        clusters[-1].append(letter)
    return clusters


def _cuts(clusters: list[list[Letter]], low: float, high: float) -> list[float]:
    """The borders of the clusters' cells. Half of a space goes to the letter on each side."""
    widths = [
        (_width(c[0].value) or 1) * (1 if c[0].is_written else _UNWRITTEN_SHARE) for c in clusters
    ]
    for index in range(1, len(clusters)):
        if clusters[index][0].begins_word:
            widths[index - 1] += _SPACE_WIDTH / 2
            widths[index] += _SPACE_WIDTH / 2
    scale = (high - low) / sum(widths)
    return [
        round((low + distance * scale) * GRAIN) / GRAIN for distance in (0, *accumulate(widths))
    ]


@cache
def _width(value: str) -> float:
    """A character's usual width, as a share of that of an n."""
    if unicodedata.category(value) in ("Mn", "Me", "Cf"):
        return 0
    letter = unicodedata.normalize("NFD", value)[0]
    if letter in "iıjl.,;:!|'’()·‧ιיו":
        return 0.55
    if letter in "ftrsſ-¬":
        return 0.75
    if letter in "mwæœMWω" or unicodedata.east_asian_width(value) in ("W", "F"):
        return 1.55
    return 1.35 if letter.isupper() else 1


def _boxes(zone: Zone, cuts: list[float]) -> list[Box]:
    """The box of each cell: of the corners within it, and the points where edges cross its cuts."""
    if cuts == [-FAR, FAR]:
        return [box_of(zone.outline).whole]
    ring = np.array([*zone.outline, zone.outline[0]])
    distances = ring @ np.array(zone.direction)
    limits = np.array(cuts)
    cut, edge = np.nonzero(
        (distances[:-1] - limits[:, None]) * (distances[1:] - limits[:, None]) <= 0
    )
    run = distances[edge + 1] - distances[edge]
    share = (limits[cut] - distances[edge]) / np.where(run == 0, 1, run)
    crossings = ring[edge] + share[:, None] * (ring[edge + 1] - ring[edge])
    # Cell n lies after cut n - 1. The first and the last take what is outside all cuts.
    cells = np.concatenate([np.searchsorted(limits, distances), cut, cut + 1])
    points = np.concatenate([ring, crossings, crossings]).round(6)
    minima = np.full((len(cuts) + 1, 2), FAR)
    maxima = np.full((len(cuts) + 1, 2), -FAR)
    np.minimum.at(minima, cells, points)
    np.maximum.at(maxima, cells, points)
    corners = np.hstack([np.floor(minima), np.ceil(maxima)])[1:-1]
    return list(map(Box._make, corners.astype(int).tolist()))
