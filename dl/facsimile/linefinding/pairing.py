"""Pairing a transcription's lines with found ones, by their lengths and rhythms."""

import math
from collections.abc import Sequence

import numpy as np

from dl.facsimile.geometry import box_of
from dl.facsimile.linefinding.found import FoundLine
from dl.facsimile.linefinding.raster import Array
from dl.facsimile.linefinding.rhythm import rhythm_of_text, room_for

_PERFECT_FIT = 2.0
_BREAK = 2.0
"""What it costs to pass over any run of texts or lines."""
_SLACK = 1
_SPREAD = 0.07
"""A line's width is expected to be off by so many letters, and by this share."""
_RHYTHM = 6
"""The weight of rhythm against length."""

_Pairs = list[tuple[int, int]]


def pair_lines(texts: Sequence[str], lines: Sequence[FoundLine]) -> list[tuple[int, int]]:
    """Indexes of a text and of its line, both rising. What has no partner is left out."""
    text_at, needed = _positive([room_for(text) for text in texts])
    line_at, widths = _positive([_width(line) for line in lines])
    if not text_at or not line_at:
        return []
    alike = _RHYTHM * _likeness([texts[at] for at in text_at], [lines[at] for at in line_at])
    letters = _letter_widths(needed, widths)
    trials = (_aligned(alike + _fits(needed, widths / letter)) for letter in letters)
    _, pairs = max(trials, key=lambda trial: trial[0])
    return [(text_at[text], line_at[line]) for text, line in pairs]


def _positive(sizes: list[float]) -> tuple[list[int], Array]:
    places = [at for at, size in enumerate(sizes) if size > 0]
    return places, np.array(sizes)[places]


def _likeness(texts: list[str], lines: list[FoundLine]) -> Array:
    """The correlation of each text's rhythm with each line's."""
    written = np.array([rhythm_of_text(text) for text in texts])
    found = np.array([line.rhythm or np.zeros(written.shape[1]) for line in lines])
    return np.asarray(written @ found.T)


def _width(line: FoundLine) -> float:
    if len(line.baseline) > 1:
        return math.dist(line.baseline[0], line.baseline[-1])
    return box_of(line.polygon).width if line.polygon else 0


def _letter_widths(needed: Array, widths: Array) -> Array:
    """Guesses at a letter's width, around what the longer texts and lines suggest."""
    likely = np.percentile(widths, 75) / np.percentile(needed, 75)
    return np.asarray(likely * 1.04 ** np.array(sorted(range(-10, 11), key=abs)))


def _fits(needed: Array, room: Array) -> Array:
    """The evidence that each text fills each line. Heavy tails allow for headings and gaps."""
    misfit = (room - needed[:, None]) / (_SLACK + _SPREAD * (room + needed[:, None]) / 2)
    return np.asarray(_PERFECT_FIT - 1.5 * np.log1p(misfit**2 / 2))


def _aligned(fits: Array) -> tuple[float, _Pairs]:
    """The best rising chain of pairs. To start late or end early costs half a break."""
    rows, columns = fits.shape
    ending = np.full((rows + 1, columns + 1), -np.inf)
    ending[0] = -_BREAK / 2
    ending[:, 0] = -_BREAK / 2
    ending[0, 0] = 0
    best = np.zeros(columns + 1)
    for row in range(rows):
        ending[row + 1, 1:] = fits[row] + np.maximum(ending[row], best - _BREAK)[:-1]
        best = np.maximum(best, np.maximum.accumulate(ending[row + 1]))
    final = ending - _BREAK
    final[-1] += _BREAK / 2
    final[:, -1] += _BREAK / 2
    return float(final.max()), _traced(ending, *divmod(int(final.argmax()), columns + 1))


def _traced(ending: Array, row: int, column: int) -> _Pairs:
    pairs = []
    while row and column:
        pairs.append((row - 1, column - 1))
        earlier = ending[:row, :column]
        if earlier[-1, -1] >= earlier.max() - _BREAK:
            row = row - 1
            column = column - 1
        else:
            row, column = divmod(int(earlier.argmax()), column)
    return pairs[::-1]
