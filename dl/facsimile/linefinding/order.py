"""Reading order: column by column, and what spans the columns parts them into bands."""

import numpy as np

from dl.facsimile.linefinding.raster import PITCH
from dl.facsimile.linefinding.ridges import Track

_OVERHANG = PITCH // 3


def in_reading_order(tracks: list[Track]) -> list[Track]:
    ordered = []
    waiting = [sorted(tracks, key=_level)]
    while waiting:
        group = waiting.pop()
        if parts := _parted(group):
            waiting += reversed(parts)
        else:
            ordered += _by_rows(group)
    return ordered


def _level(track: Track) -> float:
    return float(track.ys.mean())


def _parted(tracks: list[Track]) -> list[list[Track]]:
    """Two columns; or the bands between the lines that span them; or nothing."""
    if (x := _gutter(tracks)) is None:
        return []
    bands: list[list[Track]] = [[]]
    for track in tracks:
        if track.left + _OVERHANG < x < track.right - _OVERHANG:
            bands += [[track], []]
        else:
            bands[-1].append(track)
    if len(bands) > 1:
        return bands
    left = [track for track in tracks if track.left + _OVERHANG < x]
    right = [track for track in tracks if track.left + _OVERHANG >= x]
    return [left, right] if left and right else []


def _gutter(tracks: list[Track]) -> int | None:
    """The upright cut that fewest lines cross, among those with lines abreast on its two sides."""
    spans = np.array([(t.left + _OVERHANG, t.right - _OVERHANG) for t in tracks]).reshape(-1, 2)
    levels = np.array([_level(track) for track in tracks])
    options = []
    for x in np.unique(spans[:, 0]):
        before = levels[spans[:, 1] <= x]
        after = levels[spans[:, 0] >= x]
        if before.size and max(before[0], after[0]) - min(before[-1], after[-1]) < PITCH / 2:
            crossing = len(tracks) - before.size - after.size
            if not crossing or min(before.size, after.size) >= 3:
                options.append((crossing / min(before.size, after.size), int(x)))
    return min(options)[1] if options else None


def _by_rows(tracks: list[Track]) -> list[Track]:
    rows: list[list[Track]] = []
    for track in tracks:
        if rows and all(_is_abreast(track, other) for other in rows[-1]):
            rows[-1].append(track)
        else:
            rows.append([track])
    return [track for row in rows for track in sorted(row, key=lambda each: each.left)]


def _is_abreast(one: Track, other: Track) -> bool:
    first, second = (one, other) if one.left < other.left else (other, one)
    return first.right - PITCH < second.left and abs(first.ys[-1] - second.ys[0]) < PITCH / 2
