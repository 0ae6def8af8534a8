"""Reading text split into words, in the same way for the index and for the reader's page."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Self

import numpy as np

from dl.language import folding
from dl.language.positions import Numbers
from dl.language.tokenizer import tokenize
from dl.language.words import SEPARATOR, Form, language_of
from dl.model.spans import Span
from dl.structure.text.reading_text import ReadingText, language_changes, side_readings
from dl.structure.text.tokens import Token
from dl.support.fast_tuples import fast_constructor

_BETWEEN = f" {SEPARATOR} "


class TokenizedText:
    """The words of some reading texts, in order. They are arrays, as there may be millions."""

    def __init__(
        self, readings: Sequence[ReadingText], language: str, changes: Sequence[tuple[int, str]]
    ) -> None:
        self._readings = [reading for reading in readings if reading.text]
        self.text = _BETWEEN.join(reading.text for reading in self._readings)
        self._firsts = [0, *accumulate(len(r.text) + len(_BETWEEN) for r in self._readings)]
        self.starts, self.ends, numbers, spelled = tokenize(self.text)
        self.offsets = self._offsets()
        """For each word, an offset of the document that lies in the run where it begins."""
        forms = _forms(numbers, spelled, self.offsets, language, changes)
        self.languages, self.spellings, self.numbers = forms
        """Of the distinct forms; and which of them each word is."""

    @classmethod
    def of(cls, tokens: Sequence[Token], language: str, notes: bool = False) -> Self:
        """The text of some tokens, and on request their notes after it."""
        readings = [ReadingText(tokens), *(side_readings(tokens) if notes else ())]
        return cls(readings, language, language_changes(tokens))

    @cached_property
    def forms(self) -> list[Form]:
        return list(map(fast_constructor(Form), zip(self.languages, self.spellings, strict=True)))

    @cached_property
    def keys(self) -> list[str]:
        """The index key of each distinct form."""
        return folding.map_words(folding.index_key, self.spellings)

    def places_of(self, numbers: list[int]) -> Numbers:
        """The positions of the words whose forms have these numbers."""
        are_wanted = np.zeros(len(self.spellings), bool)
        are_wanted[numbers] = True
        return np.flatnonzero(are_wanted[self.numbers])

    def form(self, number: int) -> Form:
        return Form(self.languages[number], self.spellings[number])

    def spans(self, first: int, last: int) -> list[Span]:
        """Where the words from `first` to `last` are in the document, in a piece for each run."""
        start = int(self.starts[first])
        end = int(self.ends[last])
        at = bisect_right(self._firsts, start) - 1
        return self._readings[at].source_spans(start - self._firsts[at], end - self._firsts[at])

    def between(self, first: int, last: int) -> str:
        """The words from `first` to `last`, as they are listed."""
        return " ".join(self.spellings[number] for number in self.numbers[first : last + 1])

    def before(self, word: int) -> str:
        """The spaces and punctuation before a word."""
        return self.text[self.ends[word - 1] if word else 0 : self.starts[word]]

    def interruptions(self) -> Numbers:
        """A row for each heading, speaker's name or stage direction: its words' start and end."""
        spans = [
            (first + start, first + end)
            for first, reading in zip(self._firsts, self._readings, strict=False)
            for start, end in reading.interruptions
        ]
        runs = self.starts.searchsorted(np.array(spans, np.int64).reshape(-1, 2))
        return runs[runs[:, 0] < runs[:, 1]]

    def source_texts(self) -> Iterator[tuple[Span, str]]:
        """The spans of `text` that an editor has respelled, each with what the source has."""
        for first, reading in zip(self._firsts, self._readings, strict=False):
            for (start, end), source in reading.source_texts:
                yield Span(first + start, first + end), source

    def _offsets(self) -> Numbers:
        if not self._readings:
            return self.starts
        pairs = zip(self._firsts, self._readings, strict=False)
        starts = np.array([first + start for first, r in pairs for start in r.starts])
        offsets = np.array([offset for reading in self._readings for offset in reading.offsets])
        runs = starts.searchsorted(self.starts, "right") - 1
        # White space only ever shrinks, so a word is no further into its run in the reading.
        found: Numbers = (offsets - starts)[runs] + self.starts
        return found


def _forms(
    numbers: Numbers,
    spelled: list[str],
    offsets: Numbers,
    language: str,
    changes: Sequence[tuple[int, str]],
) -> tuple[list[str], list[str], Numbers]:
    """One spelling in two languages is two forms. A form may be listed twice."""
    stated = [language] * len(spelled)
    if changes:
        languages = [language, *(each or language for _, each in changes)]
        codes = {each: at for at, each in enumerate(dict.fromkeys(languages))}
        since = np.array([offset for offset, _ in changes]).searchsorted(offsets, "right")
        pairs = np.array([codes[each] for each in languages])[since] * len(spelled) + numbers
        is_used = np.bincount(pairs) > 0
        names = list(codes)
        size = len(spelled)
        used = np.flatnonzero(is_used).tolist()
        stated = [names[n // size] for n in used]
        spelled = [spelled[n % size] for n in used]
        numbers = (is_used.cumsum(dtype=np.int32) - 1)[pairs]
    if "grc" in stated or not "".join(spelled).isascii():
        stated = list(map(language_of, spelled, stated))
    return stated, spelled, numbers
