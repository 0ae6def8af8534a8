"""Where each character of a line stands, from as much as the source has outlined."""

import math
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, groupby
from operator import attrgetter

import numpy as np

from dl.facsimile import geometry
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
    solid,
)
from dl.facsimile.lines import FAR, Character, Letter, Zone

_SPACE = 0.7
_UNWRITTEN = 0.1
_LETTER_ASPECT = 0.4  # a letter's width, over the distance between lines


def place(letters: Sequence[Letter], outline: Outline, baseline: Outline) -> tuple[Character, ...]:
    """The characters of a line. Letters with no outline share what the others leave of it."""
    if not letters or not (outline or any(letter.outline for letter in letters)):
        return ()
    outline = solid(outline or box_of(p for each in letters for p in each.outline).outline)
    direction = _direction(letters, outline, baseline)
    box = box_of(outline)
    runs: list[tuple[Outline, list[Letter]]] = []
    characters: list[Character] = []
    for own, same in groupby(letters, lambda letter: letter.outline):
        if own and not box.meets(box_of(own := solid(own))):  # such as an addition in the margin
            characters += _spread(list(same), Zone(own, direction), extent(own, direction), True)
        elif runs and not own and not runs[-1][0]:
            runs[-1][1].extend(same)
        else:
            runs.append((own, list(same)))
    for at, (own, run) in enumerate(runs):
        if own:
            characters += _spread(run, Zone(own, direction), extent(own, direction), True)
        else:
            before = runs[at - 1][0] if at else ()
            after = runs[at + 1][0] if runs[at + 1 :] else ()
            characters += _between_words(run, Zone(outline, direction), before, after)
    return tuple(sorted(characters, key=attrgetter("offset")))


def band(outline: Outline, row: int, rows: int) -> Outline:
    """One of the equal rows into which a region is divided."""
    _, top, _, bottom = box_of(outline)
    height = (bottom - top) / rows
    return between(outline, (0, 1), top + row * height, top + (row + 1) * height)


def wrapped(letters: Sequence[Letter], outline: Outline) -> tuple[Character, ...]:
    """The characters of a paragraph whose lines are not marked, flowed into its region."""
    box = box_of(outline := solid(outline))
    rows = max(round(math.sqrt(len(letters) * _LETTER_ASPECT * box.height / box.width)), 1)
    rooms = [band(outline, row, rows) for row in range(rows)]
    return shared(letters, [room for room in rooms if has_area(room)] or [outline])


def shared(letters: Sequence[Letter], outlines: Sequence[Outline]) -> tuple[Character, ...]:
    """The characters of text that runs through several outlines, in step with their widths."""
    widths = list(accumulate(box_of(solid(outline)).width for outline in outlines))
    ends = [round(len(letters) * width / widths[-1]) for width in widths]
    return tuple(
        character
        for outline, start, end in zip(outlines, [0, *ends], ends, strict=False)
        for character in place(letters[start:end], outline, ())
    )


def _direction(letters: Sequence[Letter], outline: Outline, baseline: Outline) -> XY:
    dx = 1.0
    dy = 0.0
    if len(baseline) > 1:
        dx, dy = heading(baseline[0], baseline[-1])
    elif len(letters) > 2:
        dx, dy = geometry.long_axis(outline)
        (low, high) = extent(outline, (dx, dy))
        (near, far) = extent(outline, (-dy, dx))
        if high - low < 2 * (far - near):  # too squat for its shape to tell
            dx = 1.0
            dy = 0.0
    return (-dx, -dy) if dx > 0 and _is_right_to_left(letters) else (dx, dy)


def _is_right_to_left(letters: Sequence[Letter]) -> bool:
    kinds = [unicodedata.bidirectional(letter.value) for letter in letters]
    return kinds.count("R") + kinds.count("AL") > kinds.count("L")


def _between_words(
    letters: list[Letter], line: Zone, before: Outline, after: Outline
) -> Iterator[Character]:
    low, high = extent(*line)
    low = max(low, extent(before, line.direction)[1]) if before else low
    high = min(high, extent(after, line.direction)[0]) if after else high
    is_whole = not (before or after)
    if is_whole or (high - low >= 1 and has_area(between(*line, low, high))):
        return _spread(letters, line, (low, high), False, is_whole)
    # No room is left, as where a word's outline takes in the comma after it.
    low, high = extent(before or after, line.direction)
    edge = ((low + 3 * high) / 4, high) if before else (low, (3 * low + high) / 4)
    return _spread(letters, Zone(before or after, line.direction), edge, False, False)


def _spread(
    letters: list[Letter], zone: Zone, room: tuple[float, float], is_own: bool, fills: bool = True
) -> Iterator[Character]:
    """Cut a zone into a cell for each letter with its accents. The cells leave no gaps."""
    clusters = _clusters(letters)
    is_exact = is_own and len(clusters) == 1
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
    clusters: list[list[Letter]] = []
    for letter in letters:
        if not clusters or letter.begins_word or _width(letter.value):
            clusters.append([])
        clusters[-1].append(letter)
    return clusters


def _cuts(clusters: list[list[Letter]], low: float, high: float) -> list[float]:
    """Half of a space goes to the letter on each side of it."""
    widths = [(_width(c[0].value) or 1) * (1 if c[0].is_written else _UNWRITTEN) for c in clusters]
    for at in range(1, len(clusters)):
        if clusters[at][0].begins_word:
            widths[at - 1] += _SPACE / 2
            widths[at] += _SPACE / 2
    scale = (high - low) / sum(widths)
    return [round((low + reach * scale) * GRAIN) / GRAIN for reach in (0, *accumulate(widths))]


@cache
def _width(value: str) -> float:
    """As a share of an n's."""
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
    reach = ring @ np.array(zone.direction)
    limits = np.array(cuts)
    cut, edge = np.nonzero((reach[:-1] - limits[:, None]) * (reach[1:] - limits[:, None]) <= 0)
    run = reach[edge + 1] - reach[edge]
    share = (limits[cut] - reach[edge]) / np.where(run == 0, 1, run)
    crossings = ring[edge] + share[:, None] * (ring[edge + 1] - ring[edge])
    # Cell n lies after cut n - 1. The first and the last take what is outside all cuts.
    cells = np.concatenate([np.searchsorted(limits, reach), cut, cut + 1])
    points = np.concatenate([ring, crossings, crossings]).round(6)
    least = np.full((len(cuts) + 1, 2), FAR)
    most = np.full((len(cuts) + 1, 2), -FAR)
    np.minimum.at(least, cells, points)
    np.maximum.at(most, cells, points)
    corners = np.hstack([np.floor(least), np.ceil(most)])[1:-1]
    return list(map(Box._make, corners.astype(int).tolist()))
