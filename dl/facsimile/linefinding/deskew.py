"""Measures a page's skew and line spacing, and resamples it to level lines at PITCH."""

import math
from typing import NamedTuple

import cv2
import numpy as np

from dl.facsimile.linefinding.ink import darkness, ground_of, without_rules
from dl.facsimile.linefinding.raster import PITCH, Array, blurred, resized

_SURVEY_PIXELS = 1_200_000
_MAX_PIXELS = 9_000_000
_STRIPS = 16
_MAX_SKEW_DEGREES = 30


class DeskewedPage(NamedTuple):
    """A page whose lines are level and PITCH pixels apart."""

    grey: Array
    to_scan: Array
    """The affine map to the pixels of the scan."""


def deskew(grey: Array) -> DeskewedPage | None:
    """The page with level lines at the standard spacing, or None if it is blank."""
    scale = min(math.sqrt(_SURVEY_PIXELS / grey.size), 2)
    small = resized(grey, scale, scale)
    side = math.sqrt(small.size)
    dark = without_rules(darkness(small, ground_of(small, max(side / 70, 7))), side / 8)
    dark = np.sqrt(np.maximum(dark - 3 * np.median(dark) - 0.02, 0))
    if not dark.any():
        return None
    skew = _skew(dark, _pitch(dark))
    pitch = _pitch(_rotated(dark, skew, cv2.BORDER_CONSTANT)[0]) / scale
    scale = min(PITCH / pitch, math.sqrt(_MAX_PIXELS / grey.size))
    small = resized(grey, scale, scale)
    page, matrix = _rotated(small, skew, cv2.BORDER_REPLICATE)
    stretch = np.divide(grey.shape, small.shape)[::-1, None]
    to_scan = np.array(cv2.invertAffineTransform(matrix), float)
    to_scan[:, 2] += 0.5  # from the pixels' centres to their edges
    return DeskewedPage(page, to_scan * stretch)


def _rotated(values: Array, degrees: float, border: int) -> tuple[Array, Array]:
    """An array rotated without cropping, and the affine map that was applied."""
    height, width = values.shape
    matrix = cv2.getRotationMatrix2D((width / 2, height / 2), degrees, 1)
    size = np.ceil(np.abs(matrix[:, :2]) @ (width, height)).astype(int)
    matrix[:, 2] += (size - (width, height)) / 2
    flags = cv2.INTER_LINEAR
    return cv2.warpAffine(values, matrix, size.tolist(), flags=flags, borderMode=border), matrix


def _pitch(dark: Array) -> float:
    """The line spacing: the first strong peak in the autocorrelation of vertical strips."""
    height, width = dark.shape
    strips = resized(dark, min(_STRIPS * math.sqrt(width / height) / width, 1), 1)
    strips = blurred(strips, 0, 1) - blurred(strips, 0, math.sqrt(dark.size) / 25)
    power = (np.abs(np.fft.rfft(strips, 2 * height, axis=0)) ** 2).sum(axis=1)
    correlation = np.fft.irfft(power)[: max(height // 2, 3)]
    correlation /= correlation[0] or 1
    rise = correlation - np.minimum.accumulate(correlation)
    peaks = 1 + np.flatnonzero((rise[1:-1] > rise[:-2]) & (rise[1:-1] >= rise[2:]))
    if not peaks.size or rise[peaks].max() < 0.1:
        return _pitch_from_letter_height(dark)
    return float(peaks[rise[peaks] >= 0.6 * rise[peaks].max()][0])


def _pitch_from_letter_height(dark: Array) -> float:
    """The line spacing guessed from the letters' height, for a page with too few lines."""
    marks = (dark > 0.5 * dark.max()).astype(np.uint8)
    stats = cv2.connectedComponentsWithStats(marks)[2][1:]
    heights = np.repeat(stats[:, cv2.CC_STAT_HEIGHT], stats[:, cv2.CC_STAT_WIDTH])
    return max(2.2 * float(np.median(heights)), 6) if heights.size else PITCH


def _skew(dark: Array, pitch: float) -> float:
    """The skew in degrees: where the spectrum is strongest at wavelengths near the pitch."""
    small = resized(dark, min(6 / pitch, 1), min(6 / pitch, 1))
    size = cv2.getOptimalDFTSize(max(*small.shape, 256))
    power = np.abs(np.fft.fft2(small - small.mean(), (size, size))) ** 2
    angles = np.arange(-_MAX_SKEW_DEGREES, _MAX_SKEW_DEGREES + 0.1, 0.25)
    waves = np.linspace(0.7, 2.3, 120)[:, None] * size / min(pitch, 6)
    x = -waves * np.sin(np.radians(angles))
    y = waves * np.cos(np.radians(angles))
    along = power[np.rint(y).astype(int) % size, np.rint(x).astype(int) % size].sum(axis=0)
    return float(angles[blurred(along[None], 3, 0).argmax()])
