"""Pairs a transcription's lines with found lines, by their lengths and their profiles."""

import math
from collections.abc import Sequence

import numpy as np

from dl.facsimile.geometry import box_of
from dl.facsimile.linefinding.found_line import FoundLine
from dl.facsimile.linefinding.line_profiles import profile_of_text, text_width
from dl.facsimile.linefinding.raster import Array

_PERFECT_FIT = 2.0
_GAP_COST = 2.0
"""What it costs to skip any run of texts or lines."""
_WIDTH_ERROR_LETTERS = 1
_WIDTH_ERROR_SHARE = 0.07
"""A line's width is expected to be off by so many letters, and by this share."""
_PROFILE_WEIGHT = 6
"""The weight of the profile against that of the length."""

_Pairs = list[tuple[int, int]]


def pair_lines(texts: Sequence[str], lines: Sequence[FoundLine]) -> list[tuple[int, int]]:
    """Pairs of a text's index and its line's index, both rising. The unpaired are left out."""
    text_indexes, needed = _positive([text_width(text) for text in texts])
    line_indexes, widths = _positive([_width(line) for line in lines])
    if not text_indexes or not line_indexes:
        return []
    similarity = _PROFILE_WEIGHT * _correlations(
        [texts[index] for index in text_indexes], [lines[index] for index in line_indexes]
    )
    letters = _letter_widths(needed, widths)
    alignments = (_aligned(similarity + _fits(needed, widths / letter)) for letter in letters)
    _, pairs = max(alignments, key=lambda alignment: alignment[0])
    return [(text_indexes[text], line_indexes[line]) for text, line in pairs]


def _positive(sizes: list[float]) -> tuple[list[int], Array]:
    """The indexes of the sizes above zero, and those sizes."""
    indexes = [index for index, size in enumerate(sizes) if size > 0]
    return indexes, np.array(sizes)[indexes]


def _correlations(texts: list[str], lines: list[FoundLine]) -> Array:
    """The correlation of each text's profile with each line's."""
    of_texts = np.array([profile_of_text(text) for text in texts])
    of_lines = np.array([line.profile or np.zeros(of_texts.shape[1]) for line in lines])
    return np.asarray(of_texts @ of_lines.T)


def _width(line: FoundLine) -> float:
    if len(line.baseline) > 1:
        return math.dist(line.baseline[0], line.baseline[-1])
    return box_of(line.polygon).width if line.polygon else 0


def _letter_widths(needed: Array, widths: Array) -> Array:
    """Guesses at a letter's width, around what the longer texts and lines suggest."""
    likely = np.percentile(widths, 75) / np.percentile(needed, 75)
    return np.asarray(likely * 1.04 ** np.array(sorted(range(-10, 11), key=abs)))


def _fits(needed: Array, room: Array) -> Array:
    """A score for how well each text fills each line. Heavy tails allow for headings and gaps."""
    misfit = (room - needed[:, None]) / (
        _WIDTH_ERROR_LETTERS + _WIDTH_ERROR_SHARE * (room + needed[:, None]) / 2
    )
    return np.asarray(_PERFECT_FIT - 1.5 * np.log1p(misfit**2 / 2))


def _aligned(fits: Array) -> tuple[float, _Pairs]:
    """The best alignment's score and pairs. To start late or end early costs half a gap."""
    rows, columns = fits.shape
    ending = np.full((rows + 1, columns + 1), -np.inf)
    ending[0] = -_GAP_COST / 2
    ending[:, 0] = -_GAP_COST / 2
    ending[0, 0] = 0
    best = np.zeros(columns + 1)
    for row in range(rows):
        ending[row + 1, 1:] = fits[row] + np.maximum(ending[row], best - _GAP_COST)[:-1]
        best = np.maximum(best, np.maximum.accumulate(ending[row + 1]))
    final = ending - _GAP_COST
    final[-1] += _GAP_COST / 2
    final[:, -1] += _GAP_COST / 2
    return float(final.max()), _backtrack(ending, *divmod(int(final.argmax()), columns + 1))


def _backtrack(ending: Array, row: int, column: int) -> _Pairs:
    pairs = []
    while row and column:
        pairs.append((row - 1, column - 1))
        earlier = ending[:row, :column]
        if earlier[-1, -1] >= earlier.max() - _GAP_COST:
            row -= 1
            column -= 1
        else:
            row, column = divmod(int(earlier.argmax()), column)
    return pairs[::-1]
