"""Telling lines of writing from other ridges, by comparing each with the page's own hand."""

from typing import NamedTuple

import cv2
import numpy as np

from dl.facsimile.linefinding.raster import PITCH, Array, averaged, smoothed
from dl.facsimile.linefinding.ridges import Track

_CORE = PITCH // 6
_REACH = round(0.6 * PITCH)
_FEWEST_STROKES = 1.6


class _Look(NamedTuple):
    """Lengths are in pitches."""

    length: float
    height: float
    strokes: float
    """How many are crossed in a pitch."""
    thickness: float
    litter: float
    """The ink in the lanes above and below, as a share of that on the track."""
    ornament: float
    """How much of its surroundings is ornament."""
    edge: float


def writing_among(tracks: list[Track], ink: Array, ornaments: Array, edges: Array) -> list[Track]:
    tracks = [track for track in tracks if len(track.ys) >= 0.6 * PITCH]
    if not tracks:
        return []
    depth = cv2.distanceTransform(ink.astype(np.uint8), cv2.DIST_L2, 3).clip(0, PITCH)
    ornate = averaged(ornaments, 3 * PITCH, 3 * PITCH)
    looks = [_look(track, depth, ornate, edges) for track in tracks]
    if max(look.strokes * look.length for look in looks) < 3 * _FEWEST_STROKES:
        return []  # not one word, so these are the specks of a blank leaf
    hand = _usual(looks)
    kept = [track for track, look in zip(tracks, looks, strict=True) if _is_writing(look, hand)]
    return [track for track in kept if not _is_flourish(track, kept)]


def _look(track: Track, depth: Array, ornate: Array, edges: Array) -> _Look:
    depths = track.strip(depth, _REACH)
    middle = depths[_REACH - _CORE : _REACH + _CORE + 1]
    rows = smoothed((depths > 0).mean(axis=1), 3)
    core = middle > 0
    lanes = rows[: _REACH - _CORE].min() + rows[_REACH + _CORE :].min()
    return _Look(
        length=len(track.ys) / PITCH,
        height=rows.sum() / rows.max() / PITCH,
        strokes=(np.diff(core.astype(np.int8), prepend=0) > 0).mean() * PITCH,
        thickness=middle.max(axis=0).sum() / core.any(axis=0).sum(),
        litter=lanes / 2 / core.mean(),
        ornament=track.strip(ornate, 0).mean(),
        edge=track.strip(edges, 0).mean(),
    )


def _usual(looks: list[_Look]) -> _Look:
    """Medians, in which long and clean lines count most."""
    weights = [1 + int(10 * look.length * look.strokes / (1 + 30 * look.litter)) for look in looks]
    return _Look(*np.median(np.repeat(looks, weights, axis=0), axis=0))


def _is_writing(look: _Look, hand: _Look) -> bool:
    """No one oddity is enough unless it is gross, and a short line is allowed fewer."""
    is_dash = look.height < 0.6 * hand.height and look.strokes < 0.6 * hand.strokes
    if is_dash or look.strokes * look.length < _FEWEST_STROKES:
        return False
    doubt = (
        max(look.litter - hand.litter, 0) / 0.3
        + np.clip(look.thickness / hand.thickness - 1.1, 0, 0.5)
        + np.clip(0.8 - look.strokes / hand.strokes, 0, 0.3)
        + min(4 * look.ornament, 0.4)
        + np.clip(2 * (look.edge - hand.edge), 0, 0.5)
    )
    return bool(doubt < min(0.3 + 0.1 * look.length, 0.9))


def _is_flourish(track: Track, tracks: list[Track]) -> bool:
    """A short ridge close to a long one is that line's capitals, loops or accents."""
    middle = len(track.ys) // 2
    x, y = track.left + middle, track.ys[middle]
    return len(track.ys) < 1.6 * PITCH and any(
        abs(other.ys[x - other.left] - y) < 0.7 * PITCH
        for other in tracks
        if other.left <= x < other.right and len(other.ys) > 2 * len(track.ys)
    )
