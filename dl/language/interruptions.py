"""Headings, speakers' names and stage directions: words that a phrase may run across."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from dl.language.positions import Numbers, has_between, phrase_matches


class Interruptions:
    """Runs of word positions that are no part of the running text.

    `runs` has a row for each, with its start and its end. They are in order and do not overlap.
    """

    def __init__(self, runs: Numbers) -> None:
        self._starts = np.ascontiguousarray(runs[:, 0], np.int64)
        self._ends = np.concatenate([[0], runs[:, 1]])
        self._totals = np.concatenate([[0], (runs[:, 1] - runs[:, 0]).cumsum()])
        self._start_ranks = self._starts - self._totals[:-1]

    def contain(self, positions: Numbers) -> NDArray[np.bool_]:
        """Whether each position is inside an interruption."""
        found: NDArray[np.bool_] = positions < self._ends[self._runs_begun(positions)]
        return found

    def ranks(self, positions: Numbers) -> Numbers:
        """For each position, how many positions of the running text come before it."""
        begun = self._runs_begun(positions)
        found: Numbers = np.maximum(positions, self._ends[begun]) - self._totals[begun]
        return found

    def positions(self, ranks: Numbers) -> Numbers:
        """The positions of the running text that have these ranks."""
        found: Numbers = ranks + self._totals[self._start_ranks.searchsorted(ranks, "right")]
        return found

    def moved(self, positions: Numbers, words: int) -> Numbers:
        """The positions so many words of the running text later, or if negative, earlier."""
        return self.positions(self.ranks(positions) + words)

    def phrase_matches(self, positions: Sequence[Numbers], reach: int) -> Numbers:
        """Like `positions.phrase_matches`, and also the matches that skip interruptions."""
        plain = phrase_matches(positions, reach)
        firsts = positions[0]
        firsts = firsts[has_between(self._starts, firsts, firsts + reach * (len(positions) - 1))]
        firsts = firsts[~has_between(plain[:, 0], firsts, firsts)]
        if not len(firsts):
            return plain
        running = [self.ranks(own[~self.contain(own)]) for own in (firsts, *positions[1:])]
        rows = np.concatenate([plain, self.positions(phrase_matches(running, reach))])
        return rows[rows[:, 0].argsort(kind="stable")]

    def _runs_begun(self, positions: Numbers) -> Numbers:
        return self._starts.searchsorted(positions, "right")
