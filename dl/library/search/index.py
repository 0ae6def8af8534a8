"""Reads the index. FTS5 says which blocks have a word, and each block says where."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from dl.language.positions import Numbers, has_between, phrase_matches
from dl.language.query import Phrase, Word
from dl.library.context import LibraryContext
from dl.library.search.scope import Scope
from dl.library.search.tagged_words import TagSieve
from dl.library.search.vocabulary import forms_of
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

    def at(self, positions: Numbers) -> Numbers:
        """The forms at those of some sorted positions that lie in these blocks."""
        low, high = positions.searchsorted([self._ids[0] * BLOCK, (self._ids[-1] + 1) * BLOCK])
        positions = positions[low:high]
        rows = self._ids.searchsorted(positions // BLOCK)
        is_held = self._ids[rows] == positions // BLOCK
        found: Numbers = self.forms[(rows * BLOCK + positions % BLOCK)[is_held]]
        return found

    def passages(self, places: Numbers) -> tuple[Numbers, Numbers]:
        """The passage that holds each word, and its size."""
        segments = np.frombuffer(b"".join(self._segments), SEGMENT)
        starts = ((segments["place"] == 0).cumsum() - 1) * BLOCK + segments["place"]
        own = segments[starts.searchsorted(places, "right") - 1]
        passages = (self._parts[places // BLOCK] << 32) + own["unit"] + 1
        return passages, own["size"].astype(np.int64)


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


class Index:
    """Finds words and phrases within a scope."""

    def __init__(self, library: LibraryContext, scope: Scope, exact: bool = False) -> None:
        self.scope = scope
        self._library = library
        self._blocks = Blocks(library.database)
        self._block_budget = _MAX_PASSES * scope.words // BLOCK + _SPARE_BLOCKS
        self.forms = cache(lambda word: forms_of(library, word, exact))
        self.blocks_of = cache(lambda word: self.blocks_with(self.forms(word)))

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
        found = self._occurrences(phrase)
        rows = phrase_matches([each.words for each in found], phrase.reach)
        first = found[0].words.searchsorted(rows[:, 0])
        return Matches(rows, found[0].passages[first], found[0].sizes[first])

    def _occurrences(self, phrase: Phrase) -> list[Matches]:
        """Each word's occurrences: all for the rarest, and for the others those near enough."""
        words, reach = phrase
        rarest, *others = sorted(range(len(words)), key=lambda n: len(self.blocks_of(words[n])))
        found = {rarest: self._scan(words[rarest], self.blocks_of(words[rarest]))}
        anchors = found[rarest].words
        for at in others:
            near, far = sorted([at - rarest, (at - rarest) * reach])
            blocks = self.blocks_of(words[at])
            is_needed = has_between(anchors, blocks * BLOCK - far, (blocks + 1) * BLOCK - 1 - near)
            found[at] = self._scan(words[at], blocks[is_needed])
            anchors = anchors[has_between(found[at].words, anchors + near, anchors + far)]
        return [found[at] for at in range(len(words))]

    def _scan(self, word: Word, blocks: Numbers) -> Matches:
        self._block_budget -= len(blocks)
        if self._block_budget < 0:
            raise RequestError("the query has too many very common words; leave some out")
        ids = [form.id for form in self.forms(word)]
        is_wanted = np.zeros(max(ids, default=0) + 2, bool)
        is_wanted[ids] = True
        columns = [[blocks[:0]] * 3]
        for batch in self.batches(blocks):
            places = np.flatnonzero(is_wanted.take(batch.forms, mode="clip"))
            columns.append([batch.positions(places), *batch.passages(places)])
        found = Matches(*map(np.concatenate, zip(*columns, strict=True)))
        if not word.is_lemma:
            return found
        passes = TagSieve(self._library, word, self.forms(word)).passes(found.words)
        return Matches(*(column[passes] for column in found))
