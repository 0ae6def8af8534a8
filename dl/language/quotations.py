"""How well a stretch of text agrees with a quotation that may be misremembered."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from os.path import commonprefix
from typing import NamedTuple

import numpy as np

from dl.language.positions import Numbers, has_between

# A word's weight runs from 1 for the commonest to about 13 for the rarest. These are on that scale.
_NEIGHBOUR_BONUS = 2.0
_GAP_COST = 0.6
"""For each word of the text that the quotation leaves out."""
_DISORDER_COST = 1.0
_SIMILAR_SHARE = 0.7
"""Of its weight, what a word is worth if it is misspelt or has another ending."""
_MIN_STEM = 4
_MAX_ENDING = 4
_MAX_STEPS_BACK = 20


class QuotedWord(NamedTuple):
    """A word of a quotation."""

    key: str
    keys: frozenset[str]
    """The index keys of its spellings."""
    weight: float
    """The rarer the word, the more it says about the source."""


class Agreement(NamedTuple):
    """The words of a text that answer to a quotation's."""

    score: float
    """1 if the text has just the quoted words in their order, and less for each difference."""
    words: list[int]
    """Their indexes in the text."""


class _Chain(NamedTuple):
    """Some of a text's words, each paired with a different word of the quotation."""

    value: float
    words: tuple[int, ...]
    last_quoted: int
    used: int
    """A bit for each word of the quotation that is paired."""


def window_size(quotation: Sequence[QuotedWord]) -> int:
    """How many words of a text a quotation may be spread over."""
    return 2 * len(quotation) + 4


def likeliest_windows(
    quotation: Sequence[QuotedWord], positions: Sequence[Numbers], count: int
) -> list[int]:
    """The starts of the windows of a text that have the most of a quotation, the best first.

    `positions` has the sorted positions in the text of each quoted word.
    """
    size = window_size(quotation)
    starts = np.sort(np.concatenate(positions))
    ends = starts + size - 1
    scores = np.zeros(len(starts))
    for at, (word, own) in enumerate(zip(quotation, positions, strict=True)):
        if word.key not in (earlier.key for earlier in quotation[:at]):
            scores += word.weight * has_between(own, starts, ends)
        if at:
            pairs = own[has_between(positions[at - 1], own - 1, own - 1)]
            scores += _NEIGHBOUR_BONUS * has_between(pairs, starts + 1, ends)
    chosen: list[int] = []
    for start in starts[(-scores).argsort(kind="stable")[: count * size]].tolist():
        if all(abs(start - other) >= size for other in chosen):
            chosen.append(start)
            if len(chosen) == count:
                break
    return chosen


def compare(
    quotation: Sequence[QuotedWord], keys: Sequence[str], ranks: Sequence[int]
) -> Agreement:
    """The best agreement of a quotation with a text's words, given by their keys and positions."""
    chains: list[_Chain] = []
    steps_back = _MAX_STEPS_BACK * (1 + len(quotation) // 20)
    for at, quoted, worth in _pairs(quotation, keys):
        longer = [_Chain(worth, (at,), quoted, 1 << quoted)]
        for value, words, last_quoted, used in chains[-steps_back:]:
            if words[-1] < at and not used >> quoted & 1:
                value += worth + _step_value(ranks[at] - ranks[words[-1]], quoted - last_quoted)
                longer.append(_Chain(value, (*words, at), quoted, used | 1 << quoted))
        # The best so far may have spent a later word of the quotation on a stray occurrence.
        unspent = (chain for chain in longer if chain.used >> quoted == 1)
        chains += dict.fromkeys([max(longer), max(unspent)])
    if not chains:
        return Agreement(0, [])
    perfect = sum(word.weight for word in quotation) + _NEIGHBOUR_BONUS * (len(quotation) - 1)
    best = max(chains)
    return Agreement(best.value / perfect, list(best.words))


def _step_value(in_text: int, in_quotation: int) -> float:
    """The gain or loss where the next pair is so many words further on in each."""
    if in_text <= 1 and in_quotation == 1:
        return _NEIGHBOUR_BONUS
    left_out = max(in_text - max(in_quotation, 1), 0)
    return -_GAP_COST * left_out - (_DISORDER_COST if in_quotation < 0 else 0)


def _pairs(
    quotation: Sequence[QuotedWord], keys: Sequence[str]
) -> Iterator[tuple[int, int, float]]:
    """Each word of the text with each quoted word that it may be, and what the pair is worth."""
    present = set(keys)
    meanings: dict[str, list[tuple[int, float]]] = {}
    for quoted, word in enumerate(quotation):
        same = present & word.keys
        for key in same or (key for key in present if are_similar(word.key, key)):
            worth = word.weight if same else word.weight * _SIMILAR_SHARE
            meanings.setdefault(key, []).append((quoted, worth))
    for at, key in enumerate(keys):
        for quoted, worth in meanings.get(key, ()):
            yield at, quoted, worth


def stem_of(key: str) -> str:
    """The letters that a word's other inflections are likely to begin with."""
    return key[: max(len(key) - _MAX_ENDING, _MIN_STEM)]


def are_similar(one: str, other: str) -> bool:
    """Whether two words differ only in their endings, or by one slip of spelling."""
    if one[0] != other[0] and one[-1] != other[-1]:  # a fast path
        return False
    return _are_similar(one, other)


@lru_cache(maxsize=1 << 12)
def _are_similar(one: str, other: str) -> bool:
    longest = max(len(one), len(other))
    if longest < _MIN_STEM:
        return False
    shared = len(commonprefix([one, other]))  # noqa: RUF071
    if shared >= max(_MIN_STEM, longest - _MAX_ENDING):
        return True
    one = one[shared:]
    other = other[shared:]
    is_swapped = one[:2] == other[1::-1] and one[2:] == other[2:]
    return is_swapped or one[1:] in (other, other[1:]) or one == other[1:]
