"""Tells pen strokes from parchment, stains, borders and ruling."""

from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image

from dl.facsimile.linefinding.raster import PITCH, Array, averaged, block, resized

_MIN_INK_DARKNESS = 0.02
"""The least share of the paper's light that a stroke takes away."""


class Marks(NamedTuple):
    """What is on a page, as arrays of the page's size."""

    ink: Array
    rules: Array
    """Long upright lines, as between the columns of a table."""
    edges: Array
    """How sharply the ground changes nearby, as at the edge of the leaf."""


def grey_of(image: Image.Image) -> Array:
    """An image as 8-bit grey with dark writing on a light ground. A negative is inverted."""
    if image.mode.startswith(("I", "F")):
        values = np.nan_to_num(np.asarray(image, np.float32)).clip(0)
        grey = cv2.convertScaleAbs(values, alpha=255 / (float(values.max()) or 1))
    elif image.has_transparency_data:
        shade, alpha = map(np.asarray, image.convert("RGBA").convert("LA").split())
        grey = 255 - cv2.multiply(255 - shade, alpha, scale=1 / 255)
    else:
        grey = np.asarray(image.convert("L"))
    return 255 - grey if _is_negative(grey) else grey


def _is_negative(grey: Array) -> bool:
    """Whether what stands out from its surroundings is mostly light, as on some microfilms."""
    scale = min((1_000_000 / grey.size) ** 0.5, 1)
    small = resized(grey, scale, scale)
    ground = cv2.medianBlur(small, 41)
    is_even = cv2.morphologyEx(ground, cv2.MORPH_GRADIENT, block(61, 61)) < 50  # far from borders
    contrast = (small[is_even].astype(np.float32) - ground[is_even]).clip(-80, 80)
    contrast *= contrast * contrast
    return bool(contrast.clip(min=0).sum() > -3 * contrast.clip(max=0).sum())


def ground_of(grey: Array, max_stroke: float) -> Array:
    """The page without strokes up to `max_stroke` wide. Broad stains and borders stay."""
    return cv2.morphologyEx(grey, cv2.MORPH_CLOSE, block(max_stroke, max_stroke)).astype(np.float32)


def darkness(grey: Array, ground: Array) -> Array:
    """How much darker than its ground a pixel is, from 0 to 1."""
    # The noise in a black border would otherwise be as strong as ink.
    floor = max(0.5 * float(np.percentile(ground[::4, ::4], 90)), 1)
    return np.asarray((ground - grey) / np.maximum(ground, floor))


def without_rules(dark: Array, length: float) -> Array:
    """The darkness without horizontal and vertical lines longer than a letter can be."""
    for width, height in ((1, length), (1.5 * length, 1)):
        leeway = block(3, 1) if width == 1 else block(1, 3)
        rules = cv2.morphologyEx(cv2.dilate(dark, leeway), cv2.MORPH_OPEN, block(width, height))
        dark = np.maximum(dark - rules, 0)
    return dark


def marks_of(grey: Array) -> Marks:
    """The ink, rules and edges of a page that has been deskewed and scaled to PITCH."""
    ground = ground_of(grey, 0.55 * PITCH)
    dark = darkness(grey, ground)
    strokes = without_rules(dark, 2.5 * PITCH)
    thresholds = _thresholds(strokes)
    upright = cv2.dilate((dark > 0.6 * thresholds).astype(np.uint8), block(5, 5))
    rules = cv2.morphologyEx(upright, cv2.MORPH_OPEN, block(1, 6 * PITCH)) > 0
    steps = cv2.morphologyEx(ground, cv2.MORPH_GRADIENT, block(PITCH, 1.5 * PITCH))
    paper = max(float(np.percentile(ground[::4, ::4], 90)), 1)
    edges = steps / paper
    on_leaf = averaged(ground, 2 * PITCH, PITCH) > 0.4 * paper  # a backdrop is darker than a stain
    return Marks(_without_dust((strokes > thresholds) & on_leaf), rules, edges)


def _without_dust(ink: Array) -> Array:
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink.astype(np.uint8))
    return np.asarray(ink & np.take(stats[:, cv2.CC_STAT_AREA] > 4, np.asarray(labels, np.int32)))


def _thresholds(dark: Array) -> Array:
    """For each pixel, the darkness from which it is ink.

    It is lower where all the writing is faint, and stays above show-through beside strong ink.
    """
    levels = (dark[::2, ::2] * 255).astype(np.uint8)
    overall = cv2.threshold(levels, 0, 1, cv2.THRESH_OTSU)[0] / 255
    peaks = resized(cv2.dilate(dark, block(PITCH, PITCH / 2)), 0.25, 0.25)
    nearby = averaged(cv2.dilate(peaks, block(PITCH / 2, PITCH / 8)), PITCH / 4, PITCH / 8)
    local = cv2.resize(0.42 * nearby, dark.shape[::-1])
    grain = 2.5 * float(np.median(dark[::3, ::3]))
    return np.maximum(np.clip(local, 0.65 * overall, 1.1 * overall), max(grain, _MIN_INK_DARKNESS))
