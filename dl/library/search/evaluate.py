"""Finds and ranks the passages that match a query."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dl.language.positions import Numbers, distinct, has_between
from dl.language.query import (
    Filter,
    Phrase,
    Query,
    SearchOptions,
    conjuncts,
    has_conditions,
    phrases,
)
from dl.library.context import LibraryContext
from dl.library.search.index import Index, Matches
from dl.library.search.scope import Filters, Scope
from dl.store.blocks import Blocks, PartSummary

_K1 = 1.2
_B = 0.75  # BM25's usual constants


class Evaluation:
    """The result of a query. `passages` holds the sorted `passage_number` of each match."""

    def __init__(
        self,
        library: LibraryContext,
        query: Query,
        options: SearchOptions,
        limits: Sequence[Filter] = (),
        part: int | None = None,
    ) -> None:
        self._library = library
        self._filters = Filters(library)
        own = (each for each in conjuncts(query) if isinstance(each, Filter))
        parts = [part] if part else self._filters.common([*limits, *own])
        self.index = Index(library, Scope(library, parts, options.notes), options)
        every = dict.fromkeys(phrases(query, unwanted=True))
        self._matches = {phrase: self.index.matches(phrase) for phrase in every}
        self._shown = [self._matches[phrase] for phrase in dict.fromkeys(phrases(query))]
        candidates = distinct(np.concatenate([each.passages for each in self._shown]))
        self._is_plain = not has_conditions(query)
        self.passages = (
            candidates if self._is_plain else candidates[self._satisfies(query, candidates)]
        )

    def _satisfies(self, query: Query, passages: Numbers) -> NDArray[np.bool_]:
        if isinstance(query, Phrase):
            return has_between(distinct(self._matches[query].passages), passages, passages)
        if isinstance(query, Filter):
            return np.isin(passages >> 32, list(self._filters.parts(query)))
        operands = np.array([self._satisfies(each, passages) for each in query.operands])
        found = operands.any(axis=0) if query.operator == "OR" else operands.all(axis=0)
        return np.asarray(~found if query.operator == "NOT" else found)

    @cached_property
    def matches(self) -> list[Matches]:
        """For each phrase, its matches within the matching passages."""
        if self._is_plain:
            return self._shown
        kept = (has_between(self.passages, each.passages, each.passages) for each in self._shown)
        return [
            Matches(*(column[is_kept] for column in each))
            for each, is_kept in zip(self._shown, kept, strict=True)
        ]

    @cached_property
    def by_part(self) -> list[tuple[PartSummary, int]]:
        """Each part with its number of matching passages, in reading order."""
        parts, counts = np.unique(self.passages >> 32, return_counts=True)
        counted = dict(zip(parts.tolist(), counts.tolist(), strict=True))
        return [
            (summary, counted[summary.part])
            for summary in Blocks(self._library.database).held(counted)
        ]

    def part_ranks(self, passages: Numbers) -> Numbers:
        """Where each passage's part comes in reading order."""
        parts = np.array([summary.part for summary, _ in self.by_part], np.int64)
        order = parts.argsort()
        return order[parts[order].searchsorted(passages >> 32)]

    def in_order(self, ranked: bool) -> Numbers:
        """The matching passages: the best first by BM25 if `ranked`, else in reading order."""
        order = self.part_ranks(self.passages).argsort(kind="stable")
        if ranked:
            order = order[(-self._scores()[order]).argsort(kind="stable")]
        return self.passages[order]

    def _scores(self) -> NDArray[np.float64]:
        scope = self.index.scope
        scores = np.zeros(len(self.passages))
        for kept, every in zip(self.matches, self._shown, strict=True):
            at = self.passages.searchsorted(kept.passages)
            counts = np.bincount(at, minlength=len(scores))
            sizes = np.zeros(len(scores))
            sizes[at] = kept.sizes * (scope.passages / max(scope.words, 1))
            rarity = np.log1p(scope.passages / (len(distinct(every.passages)) + 0.5))
            scores += rarity * counts * (_K1 + 1) / (counts + _K1 * (1 - _B + _B * sizes))
        return scores
