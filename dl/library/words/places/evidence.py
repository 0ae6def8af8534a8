"""What is known about a text's places from outside the text, and the words that bear it out."""

from collections.abc import Container
from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np

from dl.language.homonyms import LISTED, PlaceChoice
from dl.language.name_likeness import MIN_LIKENESS, likeness
from dl.language.words import words_of
from dl.library.search.tokenized_text import TokenizedText
from dl.library.words.places.listed import ListedPlaces
from dl.model.spans import Span
from dl.model.words import Subject

_MAX_WORDS = 100
"""In a longer passage, some word would look like a name by chance."""


class ExpectedPlace(NamedTuple):
    """A place that a passage is known to name, though perhaps in another spelling."""

    passage: Span
    name: str
    choice: PlaceChoice

    def words_in(self, tokenized: TokenizedText) -> list[int]:
        """The positions of its passage's words."""
        offsets = tokenized.offsets
        inside = (offsets >= self.passage.start) & (offsets < self.passage.end)
        return list(np.flatnonzero(inside).tolist())


@dataclass
class Evidence:
    """The testimony of gazetteers' lists of passages, and of a parallel version."""

    listed: ListedPlaces | None = None
    expected: list[ExpectedPlace] = field(default_factory=list)
    no_places: set[Subject] = field(default_factory=set)
    """Places whose names the parallel version has, but only for persons or as common words."""

    @classmethod
    def of_lists(cls, listed: ListedPlaces, stretch: Span) -> Self:
        """The evidence of the lists alone, for a stretch of their text."""
        expected = [
            ExpectedPlace(span, place.title, PlaceChoice(place, LISTED))
            for span, place in listed.within(stretch)
        ]
        return cls(listed, expected)

    def confirmed(self, places: list[Subject], offset: int) -> list[Subject]:
        """Those of some namesakes that are listed for the passage at an offset."""
        return [place for place in places if self.listed and self.listed.confirms(place, offset)]

    def possible(self, places: list[Subject], offset: int) -> list[Subject]:
        """Those of some namesakes that nothing rules out for the name at an offset."""
        left = (place for place in places if place not in self.no_places)
        return [each for each in left if not (self.listed and self.listed.rules_out(each, offset))]


def word_like(
    expected: ExpectedPlace, tokenized: TokenizedText, taken: Container[int]
) -> int | None:
    """The position of the word of its passage that is most like a place's name, if any is."""
    words = expected.words_in(tokenized)
    names = [word for word in words_of(expected.name) if word[0].isupper()]
    if len(words) > _MAX_WORDS or not names:
        return None
    spellings = {at: tokenized.between(at, at) for at in words if at not in taken}
    scores = {at: likeness(text, names[-1]) for at, text in spellings.items() if text[0].isupper()}
    best = max(scores, key=scores.__getitem__, default=None)
    return best if best is not None and scores[best] >= MIN_LIKENESS else None
