"""Aligning a text with its translation, unit by unit, by their lengths and proper names.

This is Gale and Church's method, with a beam in place of the full table. Units of the same label
are preferred as partners, so that one free rendering does not part them but a run of misfits does.
"""

import math
import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from dl.language.folding import fold
from dl.language.greek import transliterate

_SHAPE_COSTS = {(1, 1): 0.0, (1, 2): 4.0, (2, 1): 4.0, (1, 3): 6.0, (3, 1): 6.0, (1, 0): 7.0}
"""How unlikely it is that so many units of the first text answer to so many of the second."""
_SKIP_COST = 7.0
_OTHER_LABEL_COST = 0.25
MAX_LENGTH_COST = 4.0
_SHARED_NAME_GAIN = 1.5
_MAX_NAMES_COUNTED = 3
_BEAM = 12.0
_VARIANCE_PER_LETTER = 1.5
_FREEDOM = 0.12
"""The share by which translators lengthen or shorten even a long unit."""
_NAME_LETTERS = 4
_SPELLINGS = str.maketrans({"k": "c", "j": "i", "y": "i", "v": "u", "z": "s", "h": None})


class UnitSummary(NamedTuple):
    """What is compared of one unit."""

    label: str
    letters: int
    names: frozenset[str]
    """The `name_key` of each of its proper names."""


class Bead(NamedTuple):
    """Units of the first text, and those of the second that say the same. Either may be none."""

    first: range
    second: range
    cost: float
    """Near or below 0 where lengths and names fit."""


class _Path(NamedTuple):
    total: float
    last: Bead | None
    before: "_Path | None"


@lru_cache(maxsize=1 << 16)
def name_key(name: str) -> str:
    """What the spellings of a name in several languages share: "iesu" for Jesus and Ἰησοῦς."""
    latin = fold(transliterate(name)).replace("ph", "f").translate(_SPELLINGS)
    simple = re.sub("[ao]e|ai", "e", latin).replace("ou", "u")
    return re.sub(r"(.)\1", r"\1", simple)[:_NAME_LETTERS]


def align(first: Sequence[UnitSummary], second: Sequence[UnitSummary]) -> list[Bead]:
    """The beads that cover the first text, in order. The second may run on after them."""
    costs = _Costs(first, second)
    rows: list[dict[int, _Path]] = [{} for _ in range(len(first) + 1)]
    rows[0][0] = _Path(0.0, None, None)
    for row, paths in enumerate(rows[:-1]):
        limit = min(path.total for path in paths.values()) + _BEAM
        for column, path in _with_skips(row, paths, limit, len(second)):
            for (height, width), shape_cost in _SHAPE_COSTS.items():
                if row + height > len(first) or column + width > len(second):
                    continue
                if path.total + shape_cost > limit and (height, width) != (1, 0):
                    continue
                own = range(row, row + height)
                other = range(column, column + width)
                cost = shape_cost + costs.of(own, other)
                rival = rows[own.stop].get(other.stop)
                if rival is None or path.total + cost < rival.total:
                    rows[own.stop][other.stop] = _Path(
                        path.total + cost, Bead(own, other, cost), path
                    )
        paths.clear()
    beads = []
    best: _Path | None = min(rows[-1].values(), key=lambda path: path.total)
    while best and best.last:
        beads.append(best.last)
        best = best.before
    return beads[::-1]


def share_of_misfits(first: Sequence[UnitSummary], second: Sequence[UnitSummary]) -> float:
    """The share of units whose length is two standard deviations from their partner's."""
    ratio = sum(unit.letters for unit in first) / (sum(unit.letters for unit in second) or 1)
    pairs = zip(first, second, strict=True)
    misfits = sum(_length_cost(one.letters, other.letters * ratio) >= 2 for one, other in pairs)
    return misfits / len(first)


def _with_skips(
    row: int, paths: dict[int, _Path], limit: float, columns: int
) -> list[tuple[int, _Path]]:
    """The paths within the beam, and those that pass over a further unit of the second text."""
    kept = {column: path for column, path in paths.items() if path.total <= limit}
    for column, path in list(kept.items()):
        total = path.total + _SKIP_COST
        rival = kept.get(column + 1)
        if column < columns and total <= limit and (rival is None or total < rival.total):
            skipped = Bead(range(row, row), range(column, column + 1), _SKIP_COST)
            kept[column + 1] = _Path(total, skipped, path)
    return list(kept.items())


class _Costs:
    """How badly some units of one text fit some of the other."""

    def __init__(self, first: Sequence[UnitSummary], second: Sequence[UnitSummary]) -> None:
        self._first = first
        self._second = second
        labels = {unit.label for unit in first} & {unit.label for unit in second}
        own = sum(unit.letters for unit in first if unit.label in labels)
        other = sum(unit.letters for unit in second if unit.label in labels)
        self._ratio = own / other if own and other else 1.0
        telling = _telling_names(first) & _telling_names(second)
        self._first_names = [unit.names & telling for unit in first]

    def of(self, own: range, other: range) -> float:
        if not other:
            return 0.0
        own_letters = other_letters = shared = 0
        for column in other:
            other_letters += self._second[column].letters
        for row in own:
            own_letters += self._first[row].letters
            if names := self._first_names[row]:
                shared += sum(len(names & self._second[column].names) for column in other)
        cost = _length_cost(own_letters, other_letters * self._ratio)
        if self._first[own.start].label != self._second[other.start].label:
            cost += _OTHER_LABEL_COST
        return cost - _SHARED_NAME_GAIN * min(shared, _MAX_NAMES_COUNTED)


def _telling_names(units: Sequence[UnitSummary]) -> set[str]:
    """A name that many units have tells nothing."""
    counts = Counter(name for unit in units for name in unit.names)
    return {name for name, count in counts.items() if count <= 2 + len(units) / 8}


def _length_cost(one: float, other: float) -> float:
    """Half the squared difference, in standard deviations."""
    mean = (one + other) / 2
    deviation = math.sqrt(_VARIANCE_PER_LETTER * mean + (_FREEDOM * mean) ** 2) or 1
    return min(((one - other) / deviation) ** 2 / 2, MAX_LENGTH_COST)
