"""Finds miniatures, initials, foliage and stamps, so that they can be left out."""

import cv2
import numpy as np

from dl.facsimile.linefinding.raster import PITCH, Array, averaged, block


def ornaments_in(ink: Array) -> Array:
    """The ink that is ornament: tall blots with no blank horizontal lanes through them.

    Lines that touch are tall too, but keep their lanes.
    """
    if not ink.any():
        return ink
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink.astype(np.uint8))
    clutter = _clutter(ink)[ink]
    clutter -= np.percentile(clutter, 25)  # what is usual in this hand
    excess = np.bincount(labels[ink], clutter, len(stats)) / stats[:, cv2.CC_STAT_AREA].clip(1)
    heights = stats[:, cv2.CC_STAT_HEIGHT] / PITCH
    is_ornament = ((heights > 2) & (excess > 0.14)) | (excess > 0.25)
    return np.asarray(is_ornament[labels] & ink)


def _clutter(ink: Array) -> Array:
    """The ink in the emptiest lane near each pixel, as a share of that in the fullest."""
    density = averaged(ink, 2.5 * PITCH, 0.2 * PITCH)
    window = block(1, 1.1 * PITCH)
    emptiest = cv2.erode(density, window)
    fullest = cv2.dilate(density, window)
    return averaged(emptiest, PITCH, PITCH) / (averaged(fullest, PITCH, PITCH) + 0.05)
