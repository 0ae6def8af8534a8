"""Cutting tracks where a column ends."""

from collections.abc import Iterator
from itertools import pairwise

import cv2
import numpy as np

from dl.facsimile.linefinding.raster import PITCH, Array, averaged, block, runs
from dl.facsimile.linefinding.ridges import Track

_CORE = PITCH // 5
_LINES_COMPARED = 11
_WIDEST_SPACE = 2.5
_WIDEST_IN_GUTTER = 0.4
_WIDEST_AT_RULE = 0.15  # in pitches


def cut_at_gutters(tracks: list[Track], ink: Array, rules: Array) -> list[Track]:
    """The pieces begin and end with ink."""
    written = [track.strip(ink, _CORE).sum(axis=0) > 1 for track in tracks]
    limits = _widest_spaces(_crossings(tracks, written, ink.shape), rules)
    return [piece for each in zip(tracks, written, strict=True) for piece in _pieces(*each, limits)]


def _crossings(tracks: list[Track], written: list[Array], shape: tuple[int, ...]) -> Array:
    """How many of the nearby lines have ink in the upright lane through each pixel."""
    cores = np.zeros(shape, np.float32)
    for track, flags in zip(tracks, written, strict=True):
        cores[np.rint(track.ys[flags]).astype(int).clip(0, shape[0] - 1), track.xs[flags]] = 1
    height = _LINES_COMPARED * PITCH
    return averaged(cores * height, 0.4 * PITCH, height)


def _widest_spaces(lines: Array, rules: Array) -> Array:
    """A gutter is a lane that few lines cross, though many come near. A crease is crossed."""
    reach = block(3 * PITCH, 1)
    before = cv2.dilate(lines, reach, anchor=(reach.size - 1, 0))
    after = cv2.dilate(lines, reach, anchor=(0, 0))
    fewer = np.minimum(before, after)
    more = np.maximum(before, after)
    limits = np.full(lines.shape, _WIDEST_SPACE, np.float32)
    limits[(more > 3.5) & (lines < 0.17 * more) & (lines < 0.5 * fewer)] = _WIDEST_IN_GUTTER
    limits[rules & (lines < 0.3 * more)] = _WIDEST_AT_RULE
    return limits


def _without_specks(words: Array) -> Array:
    """A narrow mark far from all others would draw a line out into the margin."""
    spaces = np.concatenate([[np.inf], words[1:, 0] - words[:-1, 1], [np.inf]])
    is_alone = np.minimum(spaces[:-1], spaces[1:]) > 0.7 * PITCH
    return np.asarray(words[~is_alone | (words[:, 1] - words[:, 0] > 0.2 * PITCH)])


def _pieces(track: Track, written: Array, limits: Array) -> Iterator[Track]:
    if not written.any() or not len(words := _without_specks(runs(written))):
        return
    along = limits[np.rint(track.ys).astype(int).clip(0, len(limits) - 1), track.xs]
    start = words[0, 0]
    for (_, end), (resumed, _) in pairwise(words):
        space = (resumed - end) / PITCH
        is_initial = end - start < 0.9 * PITCH and space < 1.3  # verse sets them apart
        if space > along[end:resumed].min() and not is_initial:
            yield track.part(start, end)
            start = resumed
    yield track.part(start, words[-1, 1])
