"""Indexes the lemmas, parses and Strong's numbers that a document gives, and searches by them."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dl.language import folding
from dl.language.positions import Numbers
from dl.language.query import Word
from dl.language.strong import is_strong_number
from dl.library.context import LibraryContext
from dl.library.search.analyses import same_word
from dl.library.search.tokenized_text import TokenizedText
from dl.model.spans import Span
from dl.model.words import WordTag
from dl.store.database import Row
from dl.store.forms import FormRow
from dl.store.tagged_words import TaggedForm, TaggedWords

Flags = NDArray[np.bool_]
SpannedTags = Sequence[tuple[Span, tuple[WordTag, ...]]]


class PendingTag(NamedTuple):
    """The occurrences of one form with one tag, before the form and the stream have ids."""

    number: int
    tag: WordTag
    places: list[int]
    """Counted from the stream's first word."""
    offsets: list[int]


def tags_of_stream(
    tokenized: TokenizedText, first: int, end: int, tagged: SpannedTags
) -> list[PendingTag]:
    """The tags of the words from `first` to before `end`, grouped by form and tag."""
    if not tagged:
        return []
    offsets = tokenized.offsets[first:end].tolist()
    numbers = tokenized.numbers[first:end].tolist()
    lengths = (tokenized.ends[first:end] - tokenized.starts[first:end]).tolist()
    low, high = (bisect_left(tagged, at, key=_start) for at in (offsets[0], offsets[-1]))
    grouped = defaultdict[tuple[int, WordTag], tuple[list[int], list[int]]](lambda: ([], []))
    # A tag may begin before the first word's letters, and an enclitic's after the last word's.
    for span, tags in tagged[max(low - 1, 0) : high + 2]:
        if not (words := _words_in(span, offsets, lengths)):
            continue
        longest = max(words, key=lengths.__getitem__)
        for word, tag in product(words, tags):
            places, word_offsets = grouped[numbers[word], tag]
            word_offsets.append(offsets[word])
            if word == longest:
                places.append(word)
    return [PendingTag(*key, *found) for key, found in grouped.items()]


def _start(tagged: tuple[Span, object]) -> int:
    return tagged[0].start


def _words_in(span: Span, offsets: list[int], lengths: list[int]) -> range:
    """The words that begin in a span; or else the word that it ends, as `que` ends `virumque`."""
    first = bisect_left(offsets, span.start)
    end = bisect_left(offsets, span.end, first)
    if first == end and first and span.start < offsets[first - 1] + lengths[first - 1]:
        return range(first - 1, first)
    return range(first, end)


def tag_rows(tags: list[PendingTag], form_ids: Numbers, first_position: int) -> Iterator[Row]:
    """The rows to store, once the stream's forms have ids and its first word has a position."""
    keys = folding.map_words(folding.index_key, [each.tag.lemma for each in tags])
    for (number, tag, places, offsets), key in zip(tags, keys, strict=True):
        positions = np.array(places, "<i8") + first_position
        arrays = (positions.tobytes(), np.array(offsets, "<i8").tobytes())
        yield int(form_ids[number]), tag.lemma, key, tag.description, tag.strong, *arrays


def numbers_in(arrays: Iterable[bytes]) -> Numbers:
    """The positions or the offsets of some rows, as one array."""
    return np.frombuffer(b"".join(arrays), "<i8")


class TagSieve:
    """Passes the occurrences of a lemma's forms, but for those that a document tags otherwise.

    For a Strong's number it passes only the words that are tagged with it.
    """

    def __init__(self, library: LibraryContext, word: Word, forms: list[FormRow]) -> None:
        table = TaggedWords(library.database)
        self._needs_tag = word.is_lemma and is_strong_number(word.text)
        self._wanted: list[TaggedForm] = []
        self._others: list[TaggedForm] = []
        if self._needs_tag:
            self._wanted = table.with_number(word.text)
        elif word.is_lemma and table.has_any():
            languages = {form.id: form.language for form in forms}
            for row in table.of_forms(languages):
                if same_word(row.tag.lemma, word.text, languages[row.form]):
                    self._wanted.append(row)
                elif row.tag.lemma:
                    self._others.append(row)

    def passes(self, positions: Numbers) -> Flags:
        """Whether each position in the index passes."""
        wanted = numbers_in(row.positions for row in self._wanted)
        return self._decide(positions, wanted, numbers_in(row.positions for row in self._others))

    def passes_in(self, part: int, offsets: Numbers) -> Flags:
        """Whether the word at each offset of a part's document passes."""
        wanted = numbers_in(row.offsets for row in self._wanted if row.part == part)
        others = numbers_in(row.offsets for row in self._others if row.part == part)
        return self._decide(offsets, wanted, others)

    def _decide(self, given: Numbers, wanted: Numbers, others: Numbers) -> Flags:
        if self._needs_tag:
            return np.isin(given, wanted)
        return np.isin(given, np.setdiff1d(others, wanted), invert=True)
