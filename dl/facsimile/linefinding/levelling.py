"""Measuring a page's slant and line spacing, and resampling it so that neither matters."""

import math
from typing import NamedTuple

import cv2
import numpy as np

from dl.facsimile.linefinding.ink import darkness, ground_of, without_rules
from dl.facsimile.linefinding.raster import PITCH, Array, blurred, resized

_SURVEY_PIXELS = 1_200_000
_MOST_PIXELS = 9_000_000
_STRIPS = 16
_STEEPEST = 30


class Levelled(NamedTuple):
    grey: Array
    back: Array
    """The affine map to the pixels of the scan."""


def levelled(grey: Array) -> Levelled | None:
    """Nothing, if the page is blank."""
    scale = min(math.sqrt(_SURVEY_PIXELS / grey.size), 2)
    small = resized(grey, scale, scale)
    side = math.sqrt(small.size)
    dark = without_rules(darkness(small, ground_of(small, max(side / 70, 7))), side / 8)
    dark = np.sqrt(np.maximum(dark - 3 * np.median(dark) - 0.02, 0))
    if not dark.any():
        return None
    slant = _slant(dark, _pitch(dark))
    pitch = _pitch(_turned(dark, slant, cv2.BORDER_CONSTANT)[0]) / scale
    scale = min(PITCH / pitch, math.sqrt(_MOST_PIXELS / grey.size))
    small = resized(grey, scale, scale)
    page, matrix = _turned(small, slant, cv2.BORDER_REPLICATE)
    stretch = np.divide(grey.shape, small.shape)[::-1, None]
    back = np.array(cv2.invertAffineTransform(matrix), float)
    back[:, 2] += 0.5  # from the pixels' centres to their edges
    return Levelled(page, back * stretch)


def _turned(values: Array, degrees: float, border: int) -> tuple[Array, Array]:
    height, width = values.shape
    matrix = cv2.getRotationMatrix2D((width / 2, height / 2), degrees, 1)
    size = np.ceil(np.abs(matrix[:, :2]) @ (width, height)).astype(int)
    matrix[:, 2] += (size - (width, height)) / 2
    flags = cv2.INTER_LINEAR
    return cv2.warpAffine(values, matrix, size.tolist(), flags=flags, borderMode=border), matrix


def _pitch(dark: Array) -> float:
    """The shift at which narrow upright strips of the page are most like themselves."""
    height, width = dark.shape
    strips = resized(dark, min(_STRIPS * math.sqrt(width / height) / width, 1), 1)
    strips = blurred(strips, 0, 1) - blurred(strips, 0, math.sqrt(dark.size) / 25)
    power = (np.abs(np.fft.rfft(strips, 2 * height, axis=0)) ** 2).sum(axis=1)
    likeness = np.fft.irfft(power)[: max(height // 2, 3)]
    likeness /= likeness[0] or 1
    rise = likeness - np.minimum.accumulate(likeness)
    peaks = 1 + np.flatnonzero((rise[1:-1] > rise[:-2]) & (rise[1:-1] >= rise[2:]))
    if not peaks.size or rise[peaks].max() < 0.1:
        return _lone_pitch(dark)
    return float(peaks[rise[peaks] >= 0.6 * rise[peaks].max()][0])


def _lone_pitch(dark: Array) -> float:
    """Where lines do not repeat, the spacing that letters of this height would usually have."""
    marks = (dark > 0.5 * dark.max()).astype(np.uint8)
    stats = cv2.connectedComponentsWithStats(marks)[2][1:]
    heights = np.repeat(stats[:, cv2.CC_STAT_HEIGHT], stats[:, cv2.CC_STAT_WIDTH])
    return max(2.2 * float(np.median(heights)), 6) if heights.size else PITCH


def _slant(dark: Array, pitch: float) -> float:
    """The direction, in degrees, in which the page has most waves about as long as its pitch."""
    small = resized(dark, min(6 / pitch, 1), min(6 / pitch, 1))
    size = cv2.getOptimalDFTSize(max(*small.shape, 256))
    power = np.abs(np.fft.fft2(small - small.mean(), (size, size))) ** 2
    angles = np.arange(-_STEEPEST, _STEEPEST + 0.1, 0.25)
    waves = np.linspace(0.7, 2.3, 120)[:, None] * size / min(pitch, 6)
    x = -waves * np.sin(np.radians(angles))
    y = waves * np.cos(np.radians(angles))
    along = power[np.rint(y).astype(int) % size, np.rint(x).astype(int) % size].sum(axis=0)
    return float(angles[blurred(along[None], 3, 0).argmax()])
