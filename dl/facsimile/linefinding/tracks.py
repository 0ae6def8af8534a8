"""Traces the middle of each line, as a ridge in ink that is blurred along the writing."""

from typing import NamedTuple

import cv2
import numpy as np

from dl.facsimile.linefinding.raster import PITCH, Array, averaged, blurred, resized, smoothed

_STEP = 4
"""Ridges change slowly, so only every fourth column is looked at."""
_SLOPES = (-0.16, -0.08, 0.0, 0.08, 0.16)


class Track(NamedTuple):
    """The middle of a line of writing: a height for each column from `left` on."""

    left: int
    ys: Array

    @property
    def right(self) -> int:
        return self.left + len(self.ys)

    @property
    def xs(self) -> Array:
        return np.arange(self.left, self.right)

    def part(self, start: int, end: int) -> "Track":
        """The columns from `start` to `end`, counted from the track's left end."""
        return Track(self.left + start, self.ys[start:end])

    def strip(self, values: Array, reach: int) -> Array:
        """The pixels up to `reach` above and below it, straightened."""
        rows = np.rint(self.ys).astype(int) + np.arange(-reach, reach + 1)[:, None]
        inside = rows.clip(0, len(values) - 1)
        return np.asarray(values[inside, self.xs] * (rows == inside))


def tracks_of(ink: Array) -> list[Track]:
    """A track for each ridge in a page's ink. Some may be no writing, or span two columns."""
    relief = _relief(resized(ink.astype(np.float32), 1 / _STEP, 1))
    crest = np.zeros(relief.shape, bool)
    crest[1:-1] = (relief[1:-1] > relief[:-2]) & (relief[1:-1] >= relief[2:]) & (relief[1:-1] > 0)
    if not crest.any():
        return []
    usual = np.average(relief[crest], weights=relief[crest] ** 2)
    crest &= relief > 0.12 * usual
    return _joined(_traced(crest, ink.shape[1]))


def _relief(ink: Array) -> Array:
    """How far ink stands out from that above and below, along the slope that suits each place."""
    waves = blurred(ink, 0, 0.16 * PITCH) - blurred(ink, 0, 0.45 * PITCH)
    total = np.zeros_like(waves)
    weights = np.full_like(waves, 1e-30)
    for slope in _SLOPES:
        blurred_along = cv2.filter2D(waves, -1, _blur_kernel(slope), borderType=cv2.BORDER_CONSTANT)
        weight = (100 * averaged(blurred_along**2, 5 * PITCH / _STEP, 3 * PITCH)) ** 6
        total += weight * blurred_along
        weights += weight
    return np.asarray(total / weights)


def _blur_kernel(slope: float) -> Array:
    spread = 0.9 * PITCH / _STEP
    xs = np.arange(-round(2.3 * spread), round(2.3 * spread) + 1)
    rows = np.rint(xs * slope * _STEP).astype(int)
    kernel = np.zeros((2 * np.abs(rows).max() + 1, len(xs)), np.float32)
    kernel[rows + len(kernel) // 2, xs - xs[0]] = np.exp(-0.5 * (xs / spread) ** 2)
    return np.asarray(kernel / kernel.sum())


def _traced(crest: Array, width: int) -> list[Track]:
    thick = cv2.dilate(crest.astype(np.uint8), np.ones((2, 1), np.uint8))
    _, labels, stats, _ = cv2.connectedComponentsWithStats(thick)
    tracks = []
    step = width / crest.shape[1]
    for label, (left, top, length, height, _) in enumerate(stats[1:], 1):
        if length * _STEP >= PITCH:
            component = labels[top : top + height, left : left + length] == label
            ys = top - 0.5 + np.arange(height) @ component / component.sum(axis=0)
            xs = np.arange(round(left * step), round((left + length) * step))
            tracks.append(
                Track(int(xs[0]), np.interp(xs / step - 0.5, left + np.arange(length), ys))
            )
    return tracks


def _joined(tracks: list[Track]) -> list[Track]:
    """Tracks joined where a wide space or a tall letter broke a ridge, the nearest ends first."""
    if not tracks:
        return []
    lefts, rights = np.array([(track.left, track.right) for track in tracks]).T
    starts, ends = np.array([(t.ys[:PITCH].mean(), t.ys[-PITCH:].mean()) for t in tracks]).T
    options = []
    for index in range(len(tracks)):
        gaps = (lefts - rights[index]) / PITCH
        steps = np.abs(starts - ends[index]) / PITCH
        fits = (
            (gaps > -1)
            & (gaps < 2)
            & (steps < 0.38)
            & (lefts > lefts[index])
            & (rights > rights[index])
        )
        options += [
            (abs(gaps[successor]) + 6 * steps[successor], index, int(successor))
            for successor in np.flatnonzero(fits)
        ]
    following: dict[int, int] = {}
    followers = set()
    for _, index, successor in sorted(options):
        if index not in following and successor not in followers:
            following[index] = successor
            followers.add(successor)
    chains = [[index] for index in range(len(tracks)) if index not in followers]
    for chain in chains:
        while chain[-1] in following:
            chain.append(following[chain[-1]])
    return [_merged([tracks[index] for index in chain]) for chain in chains]


def _merged(chain: list[Track]) -> Track:
    xs = np.concatenate([t.xs for t in chain])
    ys = np.concatenate([t.ys for t in chain])
    order = np.argsort(xs, kind="stable")
    heights = np.interp(np.arange(chain[0].left, chain[-1].right), xs[order], ys[order])
    return Track(chain[0].left, smoothed(heights, 3 * PITCH))
