"""Comparing the lengths of a version's verses with those that a numbering leads one to expect.

A long verse is long in every language. So lengths show which numbering a chapter follows, and
where it follows none, how its verses probably pair (after Gale and Church, 1993). Scores are
natural logarithms of the odds that two lengths belong to the same words and not to chance.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache
from math import exp, inf, log
from statistics import median

from dl.citation.numbering import ChapterLinks, Verse
from dl.support.shipped import CORPUS

_SPREAD_OF_SAME = 0.17
_SPREAD_OF_CHANCE = 0.55
"""Standard deviations of the logarithm of the ratio of two lengths."""
_SHARE_OF_OUTLIERS = 0.1
"""Verses that are much longer or shorter all the same, as those with a footnote are."""
_STEPS = {(1, 1): 0.0, (1, 2): -4.0, (2, 1): -4.0, (2, 2): -4.5, (0, 1): -5.0, (1, 0): -6.0}
"""The ways to pair so many own verses with so many expected ones, and what each costs."""
_COST_OF_MOVED_BORDER = -4.0
_COST_PER_VERSE_MOVED = -0.5


@cache
def base_lengths(work: str) -> dict[int, tuple[int, ...]]:
    """For each chapter of a book of the Bible, the usual length of each verse; else empty."""
    rows = (tuple(map(int, line.split()[1:])) for line in _lines_by_work().get(work, ()))
    return {row[0]: row[1:] for row in rows}


@cache
def _lines_by_work() -> dict[str, list[str]]:
    lines: dict[str, list[str]] = {}
    for line in (CORPUS / "concordances" / "verse-lengths.txt").read_text("utf-8").splitlines():
        if not line.startswith("#"):
            lines.setdefault(line.partition(" ")[0], []).append(line)
    return lines


def expected_lengths(links: ChapterLinks) -> dict[int, float]:
    """How long each verse of a chapter should be, where that is known."""
    sharers = Counter(base for bases in links.values() for base in bases)
    expected = {}
    for number, bases in links.items():
        if length := sum(_base_length(base) / sharers[base] for base in bases):
            expected[number] = length
    return expected


def _base_length(verse: Verse) -> int:
    lengths = base_lengths(verse.work).get(verse.chapter, ())
    return lengths[verse.number - 1] if 0 < verse.number <= len(lengths) else 0


def verse_scores(own: Mapping[int, int], expected: Mapping[int, float]) -> dict[int, float]:
    """For each verse that both have, how well its length fits. Positive is better than chance."""
    ratios = {n: length / expected[n] for n, length in own.items() if length and n in expected}
    if len(ratios) < 3:
        return {}
    scale = median(ratios.values())
    return {number: _score(ratio / scale) for number, ratio in ratios.items()}


def worst_run(scores: Mapping[int, float]) -> tuple[float, range]:
    """The successive verses that fit worst, as those out of step do: their score and numbers."""
    worst = (0.0, range(0))
    total = 0.0
    first = 0
    for number, score in sorted(scores.items()):
        if total >= 0:
            total = 0.0
            first = number
        total += score
        if total < worst[0]:
            worst = (total, range(first, number + 1))
    return worst


def _score(ratio: float) -> float:
    return _score_of_percent(round(100 * log(ratio)))


@cache
def _score_of_percent(percent: int) -> float:
    square = (percent / 100) ** 2 / 2
    odds = exp(square / _SPREAD_OF_CHANCE**2 - square / _SPREAD_OF_SAME**2)
    odds *= _SPREAD_OF_CHANCE / _SPREAD_OF_SAME
    return log(_SHARE_OF_OUTLIERS + (1 - _SHARE_OF_OUTLIERS) * odds)


def align(
    own: Sequence[float], expected: Sequence[float], start: int, end: int | None, reach: int
) -> tuple[float, list[range]]:
    """The best pairing of two runs of lengths: its score, and the expected indexes of each own.

    The own run should begin at the index `start`, and may stray from that course by `reach`.
    It should stop before the index `end`, if that is known.
    """
    best: list[dict[int, tuple[float, int, int]]] = [{} for _ in range(len(own) + 1)]
    for first in range(max(start - reach, 0), min(start + reach, len(expected)) + 1):
        best[0][first] = (_cost_of_moving(first, start), 0, 0)
    for done in range(1, len(own) + 1):
        course = start + done
        for used in range(max(course - reach, 0), min(course + reach, len(expected)) + 1):
            top = (-inf, 0, 0)
            for (taken, given), cost in _STEPS.items():
                before = best[done - taken].get(used - given) if taken <= done else None
                if before is None:
                    continue
                score = before[0] + cost
                if taken and given:
                    score += _score(
                        sum(own[done - taken : done]) / sum(expected[used - given : used])
                    )
                if score > top[0]:
                    top = (score, taken, given)
            best[done][used] = top
    if not best[-1]:
        return -inf, []
    totals = {at: step[0] + _cost_of_moving(at, end) for at, step in best[-1].items()}
    used = max(totals, key=totals.__getitem__)
    total = totals[used]
    paired: list[range] = []
    while total > -inf and len(paired) < len(own):
        _, taken, given = best[len(own) - len(paired)][used]
        paired += [range(used - given, used)] * taken
        used -= given
    return total, paired[::-1]


def _cost_of_moving(border: int, usual: int | None) -> float:
    if usual is None or border == usual:
        return 0.0
    return _COST_OF_MOVED_BORDER + _COST_PER_VERSE_MOVED * abs(border - usual)
