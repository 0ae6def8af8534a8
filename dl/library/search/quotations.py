"""Finds the sources of a quotation from memory.

Its rare words choose some blocks of the index, all its words choose the best windows in those,
and each window is then compared with it word by word.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from dl.language import folding
from dl.language.positions import Numbers, distinct
from dl.language.query import (
    MAX_DISTANCE,
    MAX_WORDS,
    Filter,
    Group,
    SearchOptions,
    Word,
    conjuncts,
    phrases,
    quoted_words,
)
from dl.language.quotations import QuotedWord, compare, likeliest_windows, window_size
from dl.language.variants import ORTHOGRAPHIES
from dl.library.context import LibraryContext
from dl.library.search.excerpts import Excerpts
from dl.library.search.index import BlockBatch, form_mask, interruptions_of
from dl.library.search.results import Result, Search
from dl.library.search.scope import Filters, Scope
from dl.library.search.vocabulary import forms_in_orthography, matching_forms, similar_forms
from dl.model.errors import RequestError
from dl.model.words import BLOCK
from dl.store.blocks import Blocks
from dl.store.forms import FormRow, Forms

DEFAULT_SOURCES = 10
MAX_SOURCES = 50

_MIN_SCORE = 0.3
_CONVINCING_SCORE = 0.5
"""If the first pass finds nothing as good, a slower one follows."""
_COMMON = 3000
"""The first pass does not ask which blocks have a word that is in more than so many."""
_FIRST_PASS_BLOCKS = 100
_SECOND_PASS_BLOCKS = 2000
_SPARE_WINDOWS = 6
_UNKNOWN_WEIGHT = 7.0
"""For a word that the library lacks, which is probably a misspelling of one of middling rarity."""
_TYPICAL_WINDOW = 20


class Source(NamedTuple):
    """A passage that a quotation may come from."""

    result: Result
    score: float
    """1 for the very words, and less for each difference."""
    query: str
    """A search that marks the passage's matching words."""


class _Match(NamedTuple):
    score: float
    positions: list[int]
    forms: list[FormRow]
    passages: list[int]
    passage_size: int


class _Postings(NamedTuple):
    """The forms that stand for a quoted word, and the blocks that have them."""

    forms: list[FormRow]
    blocks: Numbers
    """Empty for a common word in the first pass."""
    share: float
    """Of all blocks, the share that have it."""


def find_sources(
    library: LibraryContext,
    text: str,
    options: SearchOptions,
    limits: Sequence[Filter] = (),
    count: int = DEFAULT_SOURCES,
) -> list[Source]:
    """The passages that agree best with some words, the likeliest source first."""
    words = quoted_words(text, options.beta)
    if count > MAX_SOURCES:
        raise RequestError(f"a quotation gets at most {MAX_SOURCES} sources, and {count} is more")
    scope = Scope(library, Filters(library).common(limits), options.notes)
    return _sources(library, _QuotationSearch(library, scope, words).best_matches(count))


def sources_instead(library: LibraryContext, search: Search) -> list[Source]:
    """Where a search for several plain words has found nothing, the passages most like them."""
    words = [word for phrase in phrases(search.query) for word in phrase.words]
    has_operators = any(isinstance(each, Group) for each in conjuncts(search.query))
    has_patterns = any(word.is_lemma or word.is_pattern for word in words)
    if search.total or len(words) < 2 or has_operators or has_patterns:
        return []
    quotation = _QuotationSearch(library, search.scope, [word.text for word in words])
    return _sources(library, quotation.best_matches(DEFAULT_SOURCES))


def _sources(library: LibraryContext, matches: list[_Match]) -> list[Source]:
    excerpts = Excerpts(library)
    return [_source(excerpts, match) for match in matches]


def _source(excerpts: Excerpts, match: _Match) -> Source:
    selection = excerpts.range_selections(match.passages, match.positions[0])
    snippet = excerpts.snippet_of_words(match.passages[0], match.passages[-1], match.positions)
    query = _marking_query(match)
    return Source(Result(*selection, snippet), round(match.score, 3), query)


def _marking_query(match: _Match) -> str:
    """A phrase of the matching words, loose enough to leave out the words between them."""
    words = " ".join(form.text for form in match.forms[:MAX_WORDS])
    reach = max(np.diff(match.positions), default=1)
    return f'"{words}"~{min(reach, MAX_DISTANCE)}'.removesuffix("~1")


class _QuotationSearch:
    """One quotation, sought within a scope."""

    def __init__(self, library: LibraryContext, scope: Scope, words: list[str]) -> None:
        self._library = library
        self._scope = scope
        self._blocks = Blocks(library.database)
        self._block_count = self._blocks.count() + 1  # so that no word is in all
        self._interruptions = interruptions_of(library)
        self._keys = folding.map_words(folding.index_key, words)
        self._postings: dict[str, _Postings] = {}
        for key, word in dict(zip(self._keys, words, strict=True)).items():
            self._postings[key] = self._postings_of(self._forms_of(Word(word)), _COMMON)
        self._quotation = [self._quoted_word(key) for key in self._keys]

    def best_matches(self, count: int) -> list[_Match]:
        """Of equally good matches, a verse comes before the paragraph that quotes it."""
        found = list(self._matches(_FIRST_PASS_BLOCKS, count))
        if all(match.score < _CONVINCING_SCORE for match in found):
            self._postings = {key: self._widened(key, own) for key, own in self._postings.items()}
            found += self._matches(_SECOND_PASS_BLOCKS, count)
        found.sort(key=lambda match: (-round(match.score, 3), match.passage_size))
        kept: list[_Match] = []
        taken = set[int]()
        for match in found:
            if taken.isdisjoint(match.passages):
                kept.append(match)
                taken.update(match.passages)
        return kept[:count]

    def _forms_of(self, word: Word) -> list[FormRow]:
        """Its spellings in any orthography, since nobody remembers that of an edition."""
        forms = list(matching_forms(self._library, word, SearchOptions()))
        for orthography in ORTHOGRAPHIES:
            forms += forms_in_orthography(self._library, word, SearchOptions(), orthography)
        return forms

    def _postings_of(self, forms: list[FormRow], limit: int = -1) -> _Postings:
        blocks = np.array(self._blocks.holding({form.key for form in forms}, limit), np.int64)
        if len(blocks) == limit:
            return _Postings(forms, blocks[:0], limit / int(blocks[-1] - blocks[0] + 1))
        return _Postings(forms, self._scope.keep(blocks), len(blocks) / self._block_count)

    def _widened(self, key: str, postings: _Postings) -> _Postings:
        """All the blocks of a common word; for any other, also those of similar words."""
        is_common = postings.share * self._block_count >= _COMMON
        similar = [] if is_common else similar_forms(self._library, key)
        return self._postings_of(postings.forms + similar)

    def _quoted_word(self, key: str) -> QuotedWord:
        forms, _, share = self._postings[key]
        keys = frozenset(form.key for form in forms)
        return QuotedWord(key, keys, _weight(share) if share else _UNKNOWN_WEIGHT)

    def _matches(self, block_count: int, count: int) -> Iterator[_Match]:
        if not (rows := self._blocks.read(self._likeliest_blocks(block_count).tolist())):
            return
        batch = BlockBatch(rows)
        windows = self._windows(batch, count + _SPARE_WINDOWS)
        ids = {form for places in windows for form in batch.forms[places].tolist()}
        forms = {row.id: row for row in Forms(self._library.database).with_ids(ids)}
        for places in windows:
            words = [forms[form] for form in batch.forms[places].tolist()]
            positions = batch.positions(places)
            ranks = self._interruptions.ranks(positions).tolist()
            score, matched = compare(self._quotation, [word.key for word in words], ranks)
            if score >= _MIN_SCORE and len(matched) >= min(len(self._keys), 2):
                passages, sizes = batch.passages(places[matched])
                own = [words[at] for at in matched]
                yield _Match(score, positions[matched].tolist(), own, passages.tolist(), sizes[0])

    def _likeliest_blocks(self, count: int) -> Numbers:
        """The pairs of adjacent blocks that have the rarest of the words, in order."""
        scores = np.zeros(self._blocks.next_id())
        for postings in self._postings.values():
            if len(postings.blocks):
                rarity = -math.log(postings.share)
                # A block that has a word itself goes before one whose successor has it.
                gained = scores[postings.blocks] + rarity
                scores[postings.blocks - 1] += 0.9 * rarity
                scores[postings.blocks] = gained
        best = np.flatnonzero(scores)
        if len(best) > count:
            best = best[scores[best].argpartition(-count)[-count:]]
        return self._scope.keep(distinct(np.concatenate([best, best + 1])))

    def _windows(self, batch: BlockBatch, count: int) -> list[Numbers]:
        """The places in a batch of the words in and around each of the likeliest windows."""
        ids = {key: [form.id for form in own.forms] for key, own in self._postings.items()}
        every = [form for own in self._postings.values() for form in own.forms]
        places = batch.places_of(form_mask(every))
        forms = batch.forms[places]
        ranks = self._interruptions.ranks(batch.positions(places))
        ranks_by_key = {key: ranks[np.isin(forms, own)] for key, own in ids.items()}
        starts = likeliest_windows(self._quotation, [ranks_by_key[k] for k in self._keys], count)
        # A window begins at a word that matched exactly, and similar words may come before that.
        around = [-len(self._keys) // 2, window_size(self._quotation)]
        bounds = self._interruptions.positions(np.add.outer(np.array(starts, np.int64), around))
        return [batch.words_between(start, end) for start, end in bounds.tolist()]


def _weight(share_of_blocks: float) -> float:
    """How surprising a word is in a window of text: the logarithm of the odds against it."""
    per_block = -math.log1p(-min(share_of_blocks, 0.99))
    return max(math.log(BLOCK / _TYPICAL_WINDOW / per_block), 1)
