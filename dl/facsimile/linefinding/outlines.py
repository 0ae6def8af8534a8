"""The polygon and the baseline of each track."""

import cv2
import numpy as np

from dl.facsimile.linefinding.raster import PITCH, Array, block, smoothed
from dl.facsimile.linefinding.tracks import Track

_REACH = round(0.65 * PITCH)
_MARGIN = 0.13 * PITCH


def own_ink(tracks: list[Track], ink: Array) -> list[Array]:
    """For each track, a straightened strip with only the ink that belongs to it."""
    owners = _owners(tracks, ink.shape) * ink
    return [track.strip(owners, _REACH) == number for number, track in enumerate(tracks, 1)]


def _owners(tracks: list[Track], shape: tuple[int, ...]) -> Array:
    """For each pixel, the number of the nearest track above or below, from 1; 0 if none."""
    owners = np.zeros(shape, np.int32)
    distances = np.full(shape, PITCH, np.float32)
    offsets = np.arange(-_REACH, _REACH + 1)[:, None]
    for number, track in enumerate(tracks, 1):
        rows = (np.rint(track.ys).astype(int) + offsets).clip(0, shape[0] - 1)
        pixels = rows, track.xs
        owners[pixels] = np.where(np.abs(offsets) < distances[pixels], number, owners[pixels])
        distances[pixels] = np.minimum(np.abs(offsets), distances[pixels])
    return owners


def polygon_of(track: Track, line_ink: Array) -> Array:
    """The polygon around a track's ink."""
    above = _envelope(line_ink[_REACH::-1])
    below = _envelope(line_ink[_REACH:])
    xs = track.xs.astype(np.float32)
    xs[0] -= _MARGIN
    xs[-1] += _MARGIN
    upper = np.c_[xs, track.ys - above]
    lower = np.c_[xs, track.ys + below]
    return np.vstack([_simplified(upper), _simplified(lower)[::-1]])


def baseline_of(track: Track, line_ink: Array) -> Array:
    """A track's baseline, from left to right."""
    return _simplified(np.c_[track.xs, track.ys + _baseline_offset(line_ink)])


def _envelope(half: Array) -> Array:
    """For each column, the outline's distance from the track: the usual letter's, or more."""
    extents = (half * np.arange(len(half))[:, None]).max(axis=0).astype(np.float32)
    tallest = cv2.dilate(extents[None], block(PITCH, 1)).ravel()
    return smoothed(np.maximum(tallest, np.median(tallest)), PITCH / 2) + _MARGIN


def _baseline_offset(line_ink: Array) -> float:
    """How far below the track the ink thins out most quickly."""
    rows = smoothed(line_ink.sum(axis=1), 3)[_REACH:]
    return float(np.diff(rows).argmin()) + 0.5


def _simplified(points: Array) -> Array:
    return cv2.approxPolyDP(points.astype(np.float32), 0.05 * PITCH, closed=False)[:, 0]
