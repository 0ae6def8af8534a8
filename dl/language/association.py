"""Measures of association between two words, from a 2 by 2 contingency table."""

from math import log, log2
from typing import NamedTuple


class Contingency(NamedTuple):
    """Counts of words in and outside the windows around a node word, which is not counted."""

    together: int
    """The collocate, inside the windows."""
    frequency: int
    """The collocate, anywhere."""
    in_windows: int
    total: int

    @property
    def expected(self) -> float:
        return self.in_windows * self.frequency / self.total

    @property
    def mutual_information(self) -> float:
        return log2(self.together / self.expected)

    @property
    def log_likelihood(self) -> float:
        """Dunning's G², made negative where the words avoid each other."""
        together, frequency, inside, total = self
        outside = total - inside
        others = total - frequency
        cells = (
            (together, inside * frequency),
            (inside - together, inside * others),
            (frequency - together, outside * frequency),
            (outside - frequency + together, outside * others),
        )
        g2 = 2 * sum(seen * log(seen * total / product) for seen, product in cells if seen)
        return g2 if together >= self.expected else -g2
