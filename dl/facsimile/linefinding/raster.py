"""The few operations on arrays of pixels that every step needs."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

PITCH = 24
"""Pages are resampled until their lines are this many pixels apart. It is the unit of length."""


def odd(length: float) -> int:
    """An odd whole number near a length, as OpenCV's kernels need."""
    return int(length) // 2 * 2 + 1


def block(width: float, height: float) -> Array:
    """A rectangular kernel for erosion and dilation."""
    return np.ones((odd(height), odd(width)), np.uint8)


def blurred(values: Array, across: float, down: float) -> Array:
    """A Gaussian blur, with a standard deviation for each axis."""
    size = odd(5 * across), odd(5 * down)
    return cv2.GaussianBlur(values.astype(np.float32, copy=False), size, across, sigmaY=down)


def averaged(values: Array, width: float, height: float) -> Array:
    """The mean of the rectangle around each pixel."""
    size = odd(width), odd(height)
    return cv2.blur(values.astype(np.float32, copy=False), size, borderType=cv2.BORDER_CONSTANT)


def smoothed(series: Array, length: float) -> Array:
    """The moving average of a series."""
    row = series.astype(np.float32)[None]
    return cv2.blur(row, (odd(length), 1), borderType=cv2.BORDER_REFLECT).ravel()


def resized(values: Array, across: float, down: float) -> Array:
    """An array scaled by a factor for each axis."""
    size = max(round(values.shape[1] * across), 1), max(round(values.shape[0] * down), 1)
    method = cv2.INTER_AREA if max(across, down) <= 1 else cv2.INTER_CUBIC
    return cv2.resize(values, size, interpolation=method)


def runs(flags: Array) -> Array:
    """The start and the end of each run of true values."""
    return np.flatnonzero(np.diff(flags.astype(np.int8), prepend=0, append=0)).reshape(-1, 2)
