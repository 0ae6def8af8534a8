"""The words around a hit, and its citation."""

from functools import cache, lru_cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from dl.language.positions import Numbers
from dl.language.words import SEPARATOR, word_pattern
from dl.library.context import LibraryContext
from dl.library.lookup.find_version import WorkVersions
from dl.library.lookup.places.find_unit import match_of
from dl.library.lookup.selection import Selection, UnitRange
from dl.library.search.index import BlockBatch, part_and_unit, passage_number
from dl.model.parts import Part
from dl.model.spans import Span
from dl.model.units import FACSIMILE
from dl.model.words import BLOCK
from dl.store.blocks import Blocks

_SNIPPET_WORDS = 44
_WORDS_BEFORE_MATCH = 14
_CONTEXT_WORDS = 8
_MAX_DISTANCE = 2000  # in words


class Snippet(NamedTuple):
    text: str
    marks: list[Span]
    """The spans of the text that are hits."""

    @property
    def pieces(self) -> list[tuple[str, bool]]:
        """The text in consecutive pieces, each with whether it is a hit."""
        borders = [0, *(border for mark in self.marks for border in mark), len(self.text)]
        return [
            (self.text[borders[n] : borders[n + 1]], bool(n % 2)) for n in range(len(borders) - 1)
        ]


class Excerpts:
    """Reads the text around hits from the index's blocks, and cites their passages."""

    def __init__(self, library: LibraryContext) -> None:
        self._library = library
        self._blocks = Blocks(library.database)
        self._pieces = lru_cache(64)(self._pieces_of)
        self._owners = lru_cache(64)(self._owners_of)
        self._place = cache(self._place_of)

    def snippet(self, passage: int, match: list[int], marked: Numbers) -> Snippet:
        """A short passage whole, or else the words around a match. `marked` is sorted."""
        first = match[0]
        last = match[-1]
        around = range(first - _SNIPPET_WORDS, first + _SNIPPET_WORDS + 1)
        own = self._contiguous_words(first, around, passage)
        if last == own[-1] and self._runs_into_next_line(passage, last):
            next_line = self._adjacent_passage(passage, last, 1)
            own = range(own[0], self._contiguous_words(last + 1, around, next_line).stop)
        is_short = len(own) <= _SNIPPET_WORDS
        start = (
            own[0]
            if is_short
            else max(own[0], min(first - _WORDS_BEFORE_MATCH, own[-1] - _SNIPPET_WORDS))
        )
        end = max(
            last,
            own[-1]
            if is_short
            else min(own[-1], start + _SNIPPET_WORDS - _WORDS_BEFORE_MATCH // 2),
        )
        return self._snippet(start, end, own, marked)

    def _runs_into_next_line(self, passage: int, position: int) -> bool:
        """Whether the last word of a manuscript's line is broken, and so stands in two lines."""
        if not self._word(position + 1) or "\n" in self._text_before(position + 1):
            return False
        part, scheme, _ = self._place(part_and_unit(passage)[0])
        return bool(part.schemes) and part.schemes[scheme].source == FACSIMILE

    def snippet_of_words(self, first_passage: int, last_passage: int, words: list[int]) -> Snippet:
        """Some words, which may be in several passages, with a few of their passages' others."""
        around = range(words[0] - _WORDS_BEFORE_MATCH, words[-1] + _WORDS_BEFORE_MATCH + 1)
        first = self._contiguous_words(words[0], around, first_passage)[0]
        last = self._contiguous_words(words[-1], around, last_passage)[-1]
        start = first if first > around[0] else words[0] - _CONTEXT_WORDS
        end = last if last < around[-1] else words[-1] + _CONTEXT_WORDS
        return self._snippet(start, end, range(first, last + 1), np.array(words))

    def _snippet(self, start: int, end: int, own: range, marked: Numbers) -> Snippet:
        """The words from `start` to `end`, with an ellipsis where `own` goes further."""
        pieces = self._between(start, end)
        pieces[0] = "… " if start > own[0] else pieces[0].rpartition(" ")[2]
        pieces[-1] = " …" if end < own[-1] else pieces[-1].partition(" ")[0]
        borders = list(accumulate(map(len, pieces)))
        inside = marked[marked.searchsorted(start) : marked.searchsorted(end, "right")] - start
        marks = [Span(borders[2 * n], borders[2 * n + 1]) for n in inside]
        return Snippet("".join(pieces), marks)

    def in_context(self, first: int, last: int) -> tuple[str, str, str]:
        """The text before a match, the match, and the text after it."""
        start = first
        end = last
        while first - start < _CONTEXT_WORDS and self._word(start - 1):
            start -= 1
        while end - last < _CONTEXT_WORDS and self._word(end + 1):
            end += 1
        pieces = self._between(start, end)
        before = first - start
        after = end - last
        left = pieces[1 : 2 * before + 1]
        right = pieces[-2 * after - 1 :]
        match = pieces[2 * before + 1 : -2 * after - 1]
        return "".join(left).lstrip(), "".join(match), "".join(right).rstrip()

    def selections(self, passage: int, position: int) -> tuple[Selection, Selection]:
        """A hit's citation, and the passage on whose page it is shown. They differ for headings."""
        selection = self.selection(passage)
        unit = selection.pieces[0].first.first if selection.pieces else None
        _, _, versions = self._place(part_and_unit(passage)[0])
        cited = versions.citable(selection)
        if unit and unit.child_level < 0:
            return cited, selection
        inner = range(passage + 1, passage + 1 + (unit.last - unit.seq if unit else 1 << 31))
        beside = (self._adjacent_passage(passage, position, step) for step in (1, -1))
        return cited, self.selection(next((p for p in beside if p in inner), passage))

    def range_selections(self, passages: list[int], position: int) -> tuple[Selection, Selection]:
        """Like `selections`, for words from `position` on that are in several passages."""
        if passages[0] < passages[-1]:
            whole = self.selection(passages[0], passages[-1])
            if whole.pieces and whole.pieces[0].first != whole.pieces[0].last:
                _, _, versions = self._place(part_and_unit(passages[0])[0])
                return versions.citable(whole), whole
        return self.selections(passages[0], position)

    def selection(self, passage: int, last_passage: int = 0) -> Selection:
        """The selection that a `passage_number` stands for, or the range up to a later one."""
        part_id, seq = part_and_unit(passage)
        part, scheme, versions = self._place(part_id)
        place_finder = versions.place_finder(part.version.id)
        table = self._library.lookup.table(part, scheme) if seq >= 0 else None
        if table is None or (unit := table.get(seq)) is None:
            return place_finder.selection([])
        first = match_of(table, unit)
        last_unit = table.get(part_and_unit(last_passage)[1]) if last_passage > passage else None
        if last_unit is None or last_unit.seq <= unit.last:
            return place_finder.selection([UnitRange(first, first)])
        return place_finder.selection(UnitRange(first, match_of(table, last_unit)).spellable())

    def selection_of(self, part: Part, span: Span) -> Selection:
        """The range of the smallest units that a span of a part's document has text of."""
        streams = self._blocks.streams([part.id])
        if not (streams and part.schemes):
            return self.selection(passage_number(part.id, -1))
        table = self._library.lookup.table(part, streams[0].scheme)
        units = [table.last_starting_by(span.start), *table.starting_between(*span)]
        leaves = [
            unit.seq
            for unit in units
            if unit and unit.child_level < 0 and span.start < unit.end.char
            if unit.start.char < span.end
        ]
        first = passage_number(part.id, min(leaves, default=-1))
        return self.selection(first, passage_number(part.id, max(leaves, default=-1)))

    def _adjacent_passage(self, passage: int, position: int, step: int) -> int:
        """The next other passage after a position (1) or before it (-1); 0 if none is near."""
        for at in range(position, position + step * _MAX_DISTANCE, step):
            owners = self._owners(at // BLOCK)
            if not owners or owners[at % BLOCK] not in (0, passage):
                return owners[at % BLOCK] if owners else 0
        return 0

    def _contiguous_words(self, position: int, around: range, passage: int) -> range:
        """The words next to a position that are in its passage, and in its note if it has one."""

        def is_own(at: int) -> bool:
            owners = self._owners(at // BLOCK) if at in around else []
            return bool(owners) and owners[at % BLOCK] == passage

        start = end = position
        while is_own(start - 1):
            start -= 1
        while is_own(end + 1):
            end += 1
        return range(start, end + 1)

    def _between(self, first: int, last: int) -> list[str]:
        """The words from one position to another, with what stands before, between and after."""
        pieces = [self._text_before(first)]
        for at in range(first, last + 1):
            pieces += self._word(at), self._text_before(at + 1)
        return [piece.replace("\n", " ") for piece in pieces]

    def _word(self, position: int) -> str:
        pieces = self._pieces(position // BLOCK)
        at = position % BLOCK * 2 + 1
        return pieces[at] if at < len(pieces) and pieces[at] != SEPARATOR else ""

    def _text_before(self, position: int) -> str:
        """The spaces and punctuation before a word."""
        pieces = self._pieces(position // BLOCK)
        at = position % BLOCK * 2
        own = pieces[at] if at < len(pieces) else ""
        return own if at else self._pieces(position // BLOCK - 1)[-1] + own

    def _pieces_of(self, block: int) -> list[str]:
        return word_pattern().split(self._blocks.text(block))

    def _owners_of(self, block: int) -> list[int]:
        """The passage of each word of a block; 0 where there is no word."""
        if not (rows := self._blocks.read([block])):
            return []
        batch = BlockBatch(rows)
        return list(np.where(batch.forms, batch.passages(np.arange(BLOCK))[0], 0).tolist())

    def _place_of(self, part_id: int) -> tuple[Part, int, WorkVersions]:
        part = self._library.parts.get(part_id)
        work = self._library.records.work(part.work)
        assert work is not None
        versions = WorkVersions(self._library, work, part.version.id)
        streams = self._blocks.streams([part_id])
        return part, streams[0].scheme if streams else 0, versions
