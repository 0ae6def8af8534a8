"""Cuts tracks at the gutters between columns."""

from collections.abc import Iterator
from itertools import pairwise

import cv2
import numpy as np

from dl.facsimile.linefinding.raster import PITCH, Array, averaged, block, runs
from dl.facsimile.linefinding.tracks import Track

_CORE = PITCH // 5
_LINES_COMPARED = 11
_MAX_SPACE = 2.5
_MAX_SPACE_IN_GUTTER = 0.4
_MAX_SPACE_AT_RULE = 0.15  # in pitches


def cut_at_gutters(tracks: list[Track], ink: Array, rules: Array) -> list[Track]:
    """The tracks, cut at spaces too wide to be between words. Each begins and ends with ink."""
    has_ink = [track.strip(ink, _CORE).sum(axis=0) > 1 for track in tracks]
    limits = _space_limits(_crossings(tracks, has_ink, ink.shape), rules)
    pairs = zip(tracks, has_ink, strict=True)
    return [part for track, flags in pairs for part in _split_track(track, flags, limits)]


def _crossings(tracks: list[Track], has_ink: list[Array], shape: tuple[int, ...]) -> Array:
    """How many of the nearby lines have ink in the upright lane through each pixel."""
    cores = np.zeros(shape, np.float32)
    for track, flags in zip(tracks, has_ink, strict=True):
        cores[np.rint(track.ys[flags]).astype(int).clip(0, shape[0] - 1), track.xs[flags]] = 1
    height = _LINES_COMPARED * PITCH
    return averaged(cores * height, 0.4 * PITCH, height)


def _space_limits(lines: Array, rules: Array) -> Array:
    """For each pixel, the widest space in pitches that a line may have there.

    It is small in a gutter: a vertical lane that few lines cross, though many come near it. A
    crease is no gutter, since lines cross it.
    """
    kernel = block(3 * PITCH, 1)
    before = cv2.dilate(lines, kernel, anchor=(kernel.size - 1, 0))
    after = cv2.dilate(lines, kernel, anchor=(0, 0))
    fewer = np.minimum(before, after)
    more = np.maximum(before, after)
    limits = np.full(lines.shape, _MAX_SPACE, np.float32)
    limits[(more > 3.5) & (lines < 0.17 * more) & (lines < 0.5 * fewer)] = _MAX_SPACE_IN_GUTTER
    limits[rules & (lines < 0.3 * more)] = _MAX_SPACE_AT_RULE
    return limits


def _without_specks(words: Array) -> Array:
    """The runs of ink, less narrow isolated ones, which would draw a line into the margin."""
    spaces = np.concatenate([[np.inf], words[1:, 0] - words[:-1, 1], [np.inf]])
    is_alone = np.minimum(spaces[:-1], spaces[1:]) > 0.7 * PITCH
    return np.asarray(words[~is_alone | (words[:, 1] - words[:, 0] > 0.2 * PITCH)])


def _split_track(track: Track, has_ink: Array, limits: Array) -> Iterator[Track]:
    if not has_ink.any():
        return
    words = _without_specks(runs(has_ink))
    if len(words) == 0:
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
