"""Operations on sorted arrays of word positions."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.integer[Any]]


def phrase_matches(positions: Sequence[Numbers], reach: int) -> Numbers:
    """A row for each place where a phrase begins, with the position of each of its words.

    `positions` has each word's own, in order. A word is at most `reach` after the one before.
    """
    viable = [positions[-1]]
    for own in reversed(positions[:-1]):
        viable.append(own[has_between(viable[-1], own + 1, own + reach)])
    columns = [viable.pop()]
    while viable:
        following = viable.pop()
        columns.append(following[following.searchsorted(columns[-1], "right")])
    return np.column_stack(columns)


def has_between(positions: Numbers, lows: Numbers, highs: Numbers) -> NDArray[np.bool_]:
    """For each range, which includes its ends, whether one of the sorted positions is in it."""
    return positions.searchsorted(lows) < positions.searchsorted(highs, "right")


def distinct(numbers: Numbers) -> Numbers:
    """The sorted distinct numbers. The stable sort is the fastest on nearly sorted input."""
    ordered = np.sort(numbers, kind="stable")
    return ordered.compress(np.diff(ordered, prepend=-1) != 0)
