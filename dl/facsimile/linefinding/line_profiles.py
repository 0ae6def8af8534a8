"""A line's profile: where its spaces, ascenders and descenders fall, from ink or from text."""

import unicodedata

import numpy as np

from dl.facsimile.linefinding.raster import PITCH, Array, blurred, resized, runs

_SAMPLES = 96
_NARROW = frozenset(" iljtfrſı.,;:·'’!|")
_WIDE = frozenset("mw")
_ASCENDERS = frozenset("bdfhklſþðß0123456789βδζθλξ")
_DESCENDERS = frozenset("gjpqyþꝑꝓꝗβγζημξρφχψ")


def profile_of_ink(line_ink: Array) -> tuple[float, ...]:
    """The profile of a line's straightened ink."""
    rows = line_ink.sum(axis=1)
    body = np.flatnonzero(rows >= 0.5 * rows.max())
    top, bottom = body[0], body[-1] + 1
    spaces = np.zeros(line_ink.shape[1])
    for start, end in runs(line_ink[top:bottom].sum(axis=0) == 0):
        spaces[start:end] = min((end - start) / (0.2 * PITCH), 1)
    above = line_ink[: max(top - 2, 0)].any(axis=0)
    below = line_ink[bottom + 2 :].any(axis=0)
    return tuple(_normalised(np.array([spaces, above, below])).tolist())


def profile_of_text(text: str) -> Array:
    """The profile that a text would have if it were written out."""
    letters = _letters(text)
    marks = [(c == " ", c in _ASCENDERS or c.isupper(), c in _DESCENDERS) for c in letters]
    widths = [round(10 * _width(letter)) for letter in letters]
    directions = [unicodedata.bidirectional(letter) for letter in letters]
    step = -1 if directions.count("R") + directions.count("AL") > directions.count("L") else 1
    return _normalised(np.repeat(marks, widths, axis=0)[::step].T)


def text_width(text: str) -> float:
    """A text's width, in letters of average width."""
    return sum(map(_width, _letters(text)))


def _letters(text: str) -> list[str]:
    letters = unicodedata.normalize("NFD", " ".join(text.split()))
    return [c for c in letters if unicodedata.category(c) not in ("Mn", "Me", "Cf")]


def _width(letter: str) -> float:
    if letter in _NARROW:
        return 0.7
    return 1.5 if letter in _WIDE or letter.isupper() else 1


def _normalised(marks: Array) -> Array:
    """Marks resampled and normalised, so that the dot product of two is their correlation."""
    marks = resized(marks.astype(np.float32), _SAMPLES / marks.shape[1], 1)
    waves = blurred(marks, 1.2, 0) - blurred(marks, 8, 0)
    lengths = (np.linalg.norm(waves, axis=1, keepdims=True) + 0.1) * len(waves) ** 0.5
    return np.asarray(waves / lengths).ravel()
