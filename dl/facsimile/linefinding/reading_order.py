"""Sorts lines into reading order, by recursively splitting the page into columns and bands."""

import numpy as np

from dl.facsimile.linefinding.raster import PITCH
from dl.facsimile.linefinding.tracks import Track

_OVERHANG = PITCH // 3


def in_reading_order(tracks: list[Track]) -> list[Track]:
    """The tracks column by column. A line that spans the columns starts a new band of them."""
    ordered = []
    stack = [sorted(tracks, key=_mean_y)]
    while stack:
        group = stack.pop()
        if parts := _split(group):
            stack += reversed(parts)
        else:
            ordered += _by_rows(group)
    return ordered


def _mean_y(track: Track) -> float:
    return float(track.ys.mean())


def _split(tracks: list[Track]) -> list[list[Track]]:
    """Tracks split into two columns, or into bands at the lines that span both; else []."""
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
    """The x that fewest lines cross, among those with lines side by side to its left and right."""
    spans = np.array([(t.left + _OVERHANG, t.right - _OVERHANG) for t in tracks]).reshape(-1, 2)
    mean_ys = np.array([_mean_y(track) for track in tracks])
    options = []
    for x in np.unique(spans[:, 0]):
        before = mean_ys[spans[:, 1] <= x]
        after = mean_ys[spans[:, 0] >= x]
        if before.size and max(before[0], after[0]) - min(before[-1], after[-1]) < PITCH / 2:
            crossing = len(tracks) - before.size - after.size
            if not crossing or min(before.size, after.size) >= 3:
                options.append((crossing / min(before.size, after.size), int(x)))
    return min(options)[1] if options else None


def _by_rows(tracks: list[Track]) -> list[Track]:
    rows: list[list[Track]] = []
    for track in tracks:
        if rows and all(_is_side_by_side(track, other) for other in rows[-1]):
            rows[-1].append(track)
        else:
            rows.append([track])
    return [track for row in rows for track in sorted(row, key=lambda member: member.left)]


def _is_side_by_side(one: Track, other: Track) -> bool:
    first, second = (one, other) if one.left < other.left else (other, one)
    return first.right - PITCH < second.left and abs(first.ys[-1] - second.ys[0]) < PITCH / 2
