"""Reads the index. FTS5 says which blocks have a word, and each block says where."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dl.language.interruptions import Interruptions
from dl.language.positions import Numbers, distinct, has_between
from dl.language.query import Phrase, SearchOptions, Word
from dl.library.context import LibraryContext
from dl.library.search.scope import Scope
from dl.library.search.tagged_words import TagSieve
from dl.library.search.vocabulary import forms_in_orthography, matching_forms
from dl.model.errors import RequestError
from dl.model.words import BLOCK, SEGMENT
from dl.store.blocks import Blocks
from dl.store.forms import FormRow

_BATCH = 512
_MAX_PASSES = 8
_SPARE_BLOCKS = 40_000
"""How much one query may read: its texts so many times, and so many blocks besides."""
_MANY_KEYS = 1000
"""With more keys than this, reading every block is quicker than asking which to read."""


class BlockBatch:
    """Several blocks of the index, read into arrays. A `place` is an index into `forms`."""

    def __init__(self, rows: list[tuple[int, int, bytes, bytes]]) -> None:
        ids, parts, self._segments, forms = zip(*rows, strict=True)
        self._ids = np.array(ids)
        self._parts = np.array(parts)
        self.forms = np.frombuffer(b"".join(forms), "<u4")

    def positions(self, places: Numbers) -> Numbers:
        """The positions in the whole index of places in this batch."""
        found: Numbers = self._ids[places // BLOCK] * BLOCK + places % BLOCK
        return found

    def places(self, positions: Numbers) -> Numbers:
        """The places of those of some sorted positions that lie in these blocks."""
        low, high = positions.searchsorted([self._ids[0] * BLOCK, (self._ids[-1] + 1) * BLOCK])
        positions = positions[low:high]
        rows = self._ids.searchsorted(positions // BLOCK)
        is_held = self._ids[rows] == positions // BLOCK
        found: Numbers = (rows * BLOCK + positions % BLOCK)[is_held]
        return found

    def at(self, positions: Numbers) -> Numbers:
        """The forms at those of some sorted positions that lie in these blocks."""
        return self.forms[self.places(positions)]

    def places_of(self, is_wanted: NDArray[np.bool_]) -> Numbers:
        """The places of the forms that a `form_mask` has."""
        return np.flatnonzero(is_wanted.take(self.forms, mode="clip"))

    def words_between(self, start: int, end: int) -> Numbers:
        """The places of the words that these blocks have in a range of positions."""
        places = self.places(np.arange(start, end))
        found: Numbers = places[self.forms[places] > 0]
        return found

    def parts(self, places: Numbers) -> Numbers:
        """The id of the part that holds each word."""
        return self._parts[places // BLOCK]

    def passages(self, places: Numbers) -> tuple[Numbers, Numbers]:
        """The passage that holds each word, and its size."""
        segments = np.frombuffer(b"".join(self._segments), SEGMENT)
        starts = ((segments["place"] == 0).cumsum() - 1) * BLOCK + segments["place"]
        own = segments[starts.searchsorted(places, "right") - 1]
        passages = (self.parts(places) << 32) + own["unit"] + 1
        return passages, own["size"].astype(np.int64)


def form_mask(forms: Sequence[FormRow]) -> NDArray[np.bool_]:
    """An array that is true at these forms' ids. Its last item stands for all higher ids."""
    ids = [form.id for form in forms]
    mask = np.zeros(max(ids, default=0) + 2, bool)
    mask[ids] = True
    return mask


def interruptions_of(library: LibraryContext) -> Interruptions:
    """The headings, speakers' names and stage directions of the whole index."""

    def load() -> Interruptions:
        runs = np.frombuffer(Blocks(library.database).interruptions(), "<i8")
        return Interruptions(runs.reshape(-1, 2))

    return library.database.state_cache.one("interruptions", "", load)


def _parts_by_orthography(library: LibraryContext) -> dict[str, list[int]]:
    def load() -> dict[str, list[int]]:
        parts: dict[str, list[int]] = {}
        for orthography, part in Blocks(library.database).orthographies():
            parts.setdefault(orthography, []).append(part)
        return parts

    return library.database.state_cache.one("orthographies", "", load)


def passage_number(part: int, seq: int) -> int:
    """Pack a part's id and a unit's `seq` into one integer. `part_and_unit` unpacks it."""
    return (part << 32) + seq + 1


def part_and_unit(passage: int) -> tuple[int, int]:
    return passage >> 32, (passage & 0xFFFFFFFF) - 1


class Matches(NamedTuple):
    """The occurrences of a phrase, one a row, with the passage that each begins in and its size."""

    words: Numbers
    """The position of each of its words."""
    passages: Numbers
    sizes: Numbers


class _WordForms(NamedTuple):
    """The forms that a word of a query finds."""

    everywhere: list[FormRow]
    local: list[tuple[list[FormRow], list[int]]]
    """Further forms, with the only parts in which they are spellings of the word."""

    @property
    def all(self) -> list[FormRow]:
        return [*self.everywhere, *(form for forms, _ in self.local for form in forms)]

    def in_their_parts(self, batch: BlockBatch, places: Numbers) -> Numbers:
        """Some places of these forms, without those of a local form in another part."""
        for forms, parts in self.local:
            local = np.flatnonzero(form_mask(forms).take(batch.forms[places], mode="clip"))
            if len(local):
                places = np.delete(places, local[~np.isin(batch.parts(places[local]), parts)])
        return places


class Index:
    """Finds words and phrases within a scope."""

    def __init__(
        self, library: LibraryContext, scope: Scope, options: SearchOptions | None = None
    ) -> None:
        self.scope = scope
        self._library = library
        self._options = options or SearchOptions()
        self._blocks = Blocks(library.database)
        self._block_budget = _MAX_PASSES * scope.words // BLOCK + _SPARE_BLOCKS
        self._forms = cache(self._forms_of)
        self.blocks_of = cache(lambda word: self.blocks_with(self._forms(word).all))

    def _forms_of(self, word: Word) -> _WordForms:
        everywhere = matching_forms(self._library, word, self._options)
        local = []
        for orthography, parts in _parts_by_orthography(self._library).items():
            spelled = forms_in_orthography(self._library, word, self._options, orthography)
            if further := set(spelled).difference(everywhere):
                local.append((list(further), parts))
        return _WordForms(everywhere, local)

    def blocks_with(self, forms: list[FormRow]) -> Numbers:
        """The blocks of the scope that may have one of these forms."""
        if len(keys := {form.key for form in forms}) > _MANY_KEYS:
            return self.scope.blocks()
        return self.scope.keep(np.array(self._blocks.holding(keys), np.int64))

    def batches(self, blocks: Numbers) -> Iterator[BlockBatch]:
        for start in range(0, len(blocks), _BATCH):
            if rows := self._blocks.read(blocks[start : start + _BATCH].tolist()):
                yield BlockBatch(rows)

    def matches(self, phrase: Phrase) -> Matches:
        """A phrase's occurrences, also those that a heading or a stage direction interrupts."""
        if len(phrase.words) == 1:
            (word,) = phrase.words
            positions, passages, sizes = self._scan(word, self.blocks_of(word))
            return Matches(positions[:, np.newaxis], passages, sizes)
        interruptions = interruptions_of(self._library)
        found = self._occurrences(phrase, interruptions)
        rows = interruptions.phrase_matches([each.words for each in found], phrase.reach)
        first = found[0].words.searchsorted(rows[:, 0])
        return Matches(rows, found[0].passages[first], found[0].sizes[first])

    def _occurrences(self, phrase: Phrase, interruptions: Interruptions) -> list[Matches]:
        """Each word's occurrences: all for the rarest, and for the others those near enough."""
        words, reach = phrase
        rarest, *others = sorted(range(len(words)), key=lambda n: len(self.blocks_of(words[n])))
        found = {rarest: self._scan(words[rarest], self.blocks_of(words[rarest]))}
        anchors = found[rarest].words
        for at in others:
            nearest = anchors + (at - rarest)
            farthest = interruptions.moved(anchors, (at - rarest) * reach)
            lows, highs = (nearest, farthest) if at > rarest else (farthest, nearest)
            blocks = self.blocks_of(words[at])
            begun = lows.searchsorted((blocks + 1) * BLOCK)
            ended = highs.searchsorted(blocks * BLOCK)
            found[at] = self._scan(words[at], blocks[ended < begun])
            anchors = anchors[has_between(found[at].words, lows, highs)]
        return [found[at] for at in range(len(words))]

    def _scan(self, word: Word, blocks: Numbers) -> Matches:
        self._block_budget -= len(blocks)
        if self._block_budget < 0:
            raise RequestError("the query has too many very common words; leave some out")
        forms = self._forms(word)
        is_wanted = form_mask(forms.all)
        packed = self._blocks.source_spellings(form.id for form in forms.everywhere)
        respelled = np.sort(np.frombuffer(packed, "<i8"))
        columns = [[blocks[:0]] * 3]
        for batch in self.batches(blocks):
            places = forms.in_their_parts(batch, batch.places_of(is_wanted))
            if packed and len(further := batch.places(respelled)):
                places = distinct(np.concatenate([places, further]))
            columns.append([batch.positions(places), *batch.passages(places)])
        found = Matches(*map(np.concatenate, zip(*columns, strict=True)))
        if not word.is_lemma:
            return found
        passes = TagSieve(self._library, word, forms.everywhere).passes(found.words)
        return Matches(*(column[passes] for column in found))
