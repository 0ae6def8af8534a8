"""Where along a line the spaces, the tall letters and the tails fall, in ink and in text."""

import unicodedata

import numpy as np

from dl.facsimile.linefinding.raster import PITCH, Array, blurred, resized, runs

_PLACES = 96
_NARROW = frozenset(" iljtfrſı.,;:·'’!|")
_WIDE = frozenset("mw")
_TALL = frozenset("bdfhklſþðß0123456789βδζθλξ")
_TAILED = frozenset("gjpqyþꝑꝓꝗβγζημξρφχψ")


def rhythm_of_ink(own: Array) -> tuple[float, ...]:
    """From a line's own ink, straightened."""
    rows = own.sum(axis=1)
    body = np.flatnonzero(rows >= 0.5 * rows.max())
    top, bottom = body[0], body[-1] + 1
    spaces = np.zeros(own.shape[1])
    for start, end in runs(own[top:bottom].sum(axis=0) == 0):
        spaces[start:end] = min((end - start) / (0.2 * PITCH), 1)
    above = own[: max(top - 2, 0)].any(axis=0)
    below = own[bottom + 2 :].any(axis=0)
    return tuple(_condensed(np.array([spaces, above, below])).tolist())


def rhythm_of_text(text: str) -> Array:
    letters = _letters(text)
    marks = [(each == " ", each in _TALL or each.isupper(), each in _TAILED) for each in letters]
    widths = [round(10 * _width(letter)) for letter in letters]
    directions = [unicodedata.bidirectional(letter) for letter in letters]
    step = -1 if directions.count("R") + directions.count("AL") > directions.count("L") else 1
    return _condensed(np.repeat(marks, widths, axis=0)[::step].T)


def room_for(text: str) -> float:
    """In letters of middling width."""
    return sum(map(_width, _letters(text)))


def _letters(text: str) -> list[str]:
    letters = unicodedata.normalize("NFD", " ".join(text.split()))
    return [each for each in letters if unicodedata.category(each) not in ("Mn", "Me", "Cf")]


def _width(letter: str) -> float:
    return 0.7 if letter in _NARROW else 1.5 if letter in _WIDE or letter.isupper() else 1


def _condensed(marks: Array) -> Array:
    """Of one size and of unit length, so that the product of two is their correlation."""
    marks = resized(marks.astype(np.float32), _PLACES / marks.shape[1], 1)
    waves = blurred(marks, 1.2, 0) - blurred(marks, 8, 0)
    lengths = (np.linalg.norm(waves, axis=1, keepdims=True) + 0.1) * len(waves) ** 0.5
    return np.asarray(waves / lengths).ravel()
