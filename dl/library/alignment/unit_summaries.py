"""The lengths and proper names of stretches of text, by which versions are aligned."""

import numpy as np

from dl.language.parallel_texts import UnitSummary, name_key
from dl.library.context import LibraryContext
from dl.library.lookup.fragments import tokens_of
from dl.library.lookup.selection import Stretch
from dl.library.search.tokenized_text import TokenizedText
from dl.model.parts import Part
from dl.model.units import Unit


class Summarizer:
    """Reads a stretch once, and then summarises any unit within it."""

    def __init__(self, library: LibraryContext, stretch: Stretch) -> None:
        text = TokenizedText.of(tokens_of(library, stretch), stretch.part.version.language)
        self._offsets = text.offsets
        self._letters_before = np.concatenate([[0], (text.ends - text.starts).cumsum()])
        self._forms = text.numbers
        spellings = set(text.spellings)
        # A word that the text also has in lower case only begins a sentence.
        self._names = [
            name_key(word) if word.istitle() and word.lower() not in spellings else ""
            for word in text.spellings
        ]

    def summary(self, label: str, start: int, end: int) -> UnitSummary:
        """The summary of the words between two offsets of the document."""
        first, stop = self._offsets.searchsorted((start, end))
        names = frozenset(map(self._names.__getitem__, self._forms[first:stop].tolist())) - {""}
        letters = int(self._letters_before[stop] - self._letters_before[first])
        return UnitSummary(label, letters, names)


def summaries_of(library: LibraryContext, part: Part, units: list[Unit]) -> list[UnitSummary]:
    """The summary of each of some units that lie close together."""
    start = min(unit.start for unit in units)
    end = max(unit.end for unit in units)
    summarizer = Summarizer(library, Stretch(part, start, end))
    return [summarizer.summary(unit.label, unit.start.char, unit.end.char) for unit in units]
