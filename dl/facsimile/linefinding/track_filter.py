"""Drops the tracks that are not writing, by comparing each with the page's typical line."""

from typing import NamedTuple

import cv2
import numpy as np

from dl.facsimile.linefinding.raster import PITCH, Array, averaged, smoothed
from dl.facsimile.linefinding.tracks import Track

_CORE = PITCH // 6
_REACH = round(0.6 * PITCH)
_MIN_STROKES = 1.6


class _Features(NamedTuple):
    """Measurements of the ink along a track. Lengths are in pitches."""

    length: float
    height: float
    strokes: float
    """How many strokes the track crosses in a pitch."""
    thickness: float
    noise: float
    """The ink in the lanes above and below, as a share of that on the track."""
    ornament: float
    """How much of its surroundings is ornament."""
    edge: float


def writing_among(tracks: list[Track], ink: Array, ornaments: Array, edges: Array) -> list[Track]:
    """The tracks that are lines of writing."""
    tracks = [track for track in tracks if len(track.ys) >= 0.6 * PITCH]
    if not tracks:
        return []
    depth = cv2.distanceTransform(ink.astype(np.uint8), cv2.DIST_L2, 3).clip(0, PITCH)
    ornate = averaged(ornaments, 3 * PITCH, 3 * PITCH)
    all_features = [_measure(track, depth, ornate, edges) for track in tracks]
    if max(features.strokes * features.length for features in all_features) < 3 * _MIN_STROKES:
        return []  # not one word, so these are the specks of a blank leaf
    typical = _typical(all_features)
    kept = [
        track
        for track, features in zip(tracks, all_features, strict=True)
        if _is_writing(features, typical)
    ]
    return [track for track in kept if not _is_flourish(track, kept)]


def _measure(track: Track, depth: Array, ornate: Array, edges: Array) -> _Features:
    depths = track.strip(depth, _REACH)
    middle = depths[_REACH - _CORE : _REACH + _CORE + 1]
    rows = smoothed((depths > 0).mean(axis=1), 3)
    core = middle > 0
    lanes = rows[: _REACH - _CORE].min() + rows[_REACH + _CORE :].min()
    return _Features(
        length=len(track.ys) / PITCH,
        height=rows.sum() / rows.max() / PITCH,
        strokes=(np.diff(core.astype(np.int8), prepend=0) > 0).mean() * PITCH,
        thickness=middle.max(axis=0).sum() / core.any(axis=0).sum(),
        noise=lanes / 2 / core.mean(),
        ornament=track.strip(ornate, 0).mean(),
        edge=track.strip(edges, 0).mean(),
    )


def _typical(all_features: list[_Features]) -> _Features:
    """The typical line's features: medians in which long and clean lines count most."""
    weights = [
        1 + int(10 * features.length * features.strokes / (1 + 30 * features.noise))
        for features in all_features
    ]
    return _Features(*np.median(np.repeat(all_features, weights, axis=0), axis=0))


def _is_writing(features: _Features, typical: _Features) -> bool:
    """Whether a track is like the typical line. Differences add up; short lines may have less."""
    is_dash = features.height < 0.6 * typical.height and features.strokes < 0.6 * typical.strokes
    if is_dash or features.strokes * features.length < _MIN_STROKES:
        return False
    difference = (
        max(features.noise - typical.noise, 0) / 0.3
        + np.clip(features.thickness / typical.thickness - 1.1, 0, 0.5)
        + np.clip(0.8 - features.strokes / typical.strokes, 0, 0.3)
        + min(4 * features.ornament, 0.4)
        + np.clip(2 * (features.edge - typical.edge), 0, 0.5)
    )
    return bool(difference < min(0.3 + 0.1 * features.length, 0.9))


def _is_flourish(track: Track, tracks: list[Track]) -> bool:
    """Whether a track is a short one close to a long one: that line's capitals or accents."""
    middle = len(track.ys) // 2
    x, y = track.left + middle, track.ys[middle]
    return len(track.ys) < 1.6 * PITCH and any(
        abs(other.ys[x - other.left] - y) < 0.7 * PITCH
        for other in tracks
        if other.left <= x < other.right and len(other.ys) > 2 * len(track.ys)
    )
