"""Runs a search for the page, the API and the command."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dl.language.codes import language_name
from dl.language.positions import Numbers, distinct
from dl.language.query import Filter, Query, SearchOptions, parse, phrases
from dl.library.context import LibraryContext
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.resolve import resolve
from dl.library.lookup.selection import Selection
from dl.library.search.evaluate import Evaluation
from dl.library.search.excerpts import Excerpts, Snippet
from dl.library.search.index import Index
from dl.library.search.scope import Scope
from dl.library.search.spelling import spelling_suggestions
from dl.model.errors import AmbiguousError, NotFoundError, RequestError
from dl.store.blocks import PartSummary

_HAS_A_PLACE = re.compile(r"\d|^urn:|\.\s*[ivxlc]+\b|\s[ivxlc]+[.:,]", re.IGNORECASE)


class Result(NamedTuple):
    """A passage that matches, with a snippet."""

    selection: Selection
    shown_at: Selection
    """The page on which the hit is seen."""
    snippet: Snippet


class ConcordanceLine(NamedTuple):
    """One occurrence, with the keyword in its context."""

    selection: Selection
    shown_at: Selection
    before: str
    match: str
    after: str


class Count(NamedTuple):
    """How many matching passages an author, a work or a language has."""

    id: str
    title: str
    total: int


class Search:
    """A query that has been run. Snippets and citations are made only for the hits asked for."""

    def __init__(
        self,
        library: LibraryContext,
        text: str,
        options: SearchOptions,
        limits: Sequence[Filter] = (),
    ) -> None:
        self._library = library
        self.text = text
        self.options = options
        self._limits = limits
        self.query = parse(text, options.beta)
        self._found = Evaluation(library, self.query, options, limits)
        self._excerpts = Excerpts(library)

    @property
    def total(self) -> int:
        """How many passages match."""
        return len(self._found.passages)

    @property
    def scope(self) -> Scope:
        """The texts that were searched."""
        return self._found.index.scope

    @property
    def occurrences(self) -> int:
        return len(self._spans[0])

    @property
    def is_one_word(self) -> bool:
        return [len(phrase.words) for phrase in phrases(self.query, unwanted=True)] == [1]

    def results(self, ranked: bool, offset: int, limit: int | None) -> Iterator[Result]:
        """A page of the matching passages, the best first if `ranked`."""
        return self.results_at(self.passages_in_order(ranked)[offset:][:limit])

    def passages_in_order(self, ranked: bool) -> Numbers:
        """The `passage_number` of each match: the best first if `ranked`, else as they are read."""
        return self._found.in_order(ranked)

    @property
    def matching_parts(self) -> list[PartSummary]:
        """The parts that have matches, in reading order."""
        return [summary for summary, _ in self._found.by_part]

    def results_at(self, page: Numbers) -> Iterator[Result]:
        """Some of the matching passages, given by their numbers."""
        firsts, lasts, passages = self._spans
        by_passage = passages.argsort(kind="stable")
        earliest = by_passage[passages.searchsorted(page, sorter=by_passage)]
        marked = distinct(np.concatenate([each.words.ravel() for each in self._found.matches]))
        for passage, at in zip(page.tolist(), earliest, strict=True):
            match = [int(firsts[at]), int(lasts[at])]
            snippet = self._excerpts.snippet(passage, match, marked)
            yield Result(*self._excerpts.selections(passage, match[0]), snippet)

    def lines(self, offset: int, limit: int | None) -> Iterator[ConcordanceLine]:
        """A page of the occurrences in their context, in reading order."""
        firsts, lasts, passages = self._spans
        page = self._found.part_ranks(passages).argsort(kind="stable")[offset:][:limit]
        for first, last, passage in np.column_stack([firsts, lasts, passages])[page].tolist():
            selections = self._excerpts.selections(passage, first)
            yield ConcordanceLine(*selections, *self._excerpts.in_context(first, last))

    def counts(self, among: Numbers | None = None) -> dict[str, list[Count]]:
        """All matching passages, or those `among`, by author, work and language, the most first."""
        by_part = self._found.by_part
        if among is not None and len(among) < self.total:
            kept = Counter((among >> 32).tolist())
            by_part = [
                (summary, kept[summary.part]) for summary, _ in by_part if summary.part in kept
            ]
        tallies: dict[str, Counter[tuple[str, str]]] = {
            name: Counter() for name in ("author", "work", "language")
        }
        for summary, count in by_part:
            tallies["author"][summary.author, summary.author_name] += count
            tallies["work"][summary.work, summary.title] += count
            tallies["language"][summary.language, language_name(summary.language)] += count
        return {
            name: [Count(*named, count) for named, count in tally.most_common() if named[0]]
            for name, tally in tallies.items()
        }

    def occurrences_by_part(self) -> list[tuple[PartSummary, int]]:
        """How often the query's words occur in each part, in the catalogue's order."""
        counted = np.bincount(self._spans[2] >> 32)
        return [(summary, int(counted[summary.part])) for summary, _ in self._found.by_part]

    def suggestions(self) -> list[str]:
        """Where nothing was found, spellings of the query that find something."""
        if self.total:
            return []
        words = [word for phrase in phrases(self.query) for word in phrase.words]
        options = self.options._replace(beta=False)
        spellings = spelling_suggestions(self._library, self._found.index, self.text, words)
        return [s for s in spellings if Search(self._library, s, options, self._limits).total]

    @property
    def may_be_greek(self) -> bool:
        """Whether the query's words are commoner in the library when read as Beta Code."""
        if self.options.beta or not self.text.isascii():
            return False
        with suppress(RequestError):
            index = self._found.index
            return _rarest(index, parse(self.text, beta=True)) > _rarest(index, self.query)
        return False

    @property
    def may_be_romanised(self) -> bool:
        """Whether the query's words are far commoner in the library in another alphabet."""
        if self.options.beta or self.options.romanised or self.options.exact:
            return False
        index = self._found.index
        romanised = Index(self._library, index.scope, self.options._replace(romanised=True))
        return _rarest(romanised, self.query) > 2 * _rarest(index, self.query)

    @cached_property
    def _spans(self) -> tuple[Numbers, Numbers, Numbers]:
        """The first and last word and the passage of each match, once for each first word."""
        columns = ([m.words[:, 0], m.words[:, -1], m.passages] for m in self._found.matches)
        firsts, lasts, passages = map(np.concatenate, zip(*columns, strict=True))
        if len(self._found.matches) == 1:
            return firsts, lasts, passages
        order = firsts.argsort(kind="stable")
        kept = order[np.diff(firsts[order], prepend=-1) != 0]
        return firsts[kept], lasts[kept], passages[kept]


def _rarest(index: Index, query: Query) -> int:
    """How many blocks have the rarest of a query's words."""
    words = (word for phrase in phrases(query) for word in phrase.words)
    return min((len(index.blocks_of(word)) for word in words), default=0)


def search(
    library: LibraryContext, text: str, options: SearchOptions, limits: Sequence[Filter] = ()
) -> Search:
    """Run a search. If Latin letters find nothing, they are tried as Beta Code and as romanised."""
    found = Search(library, text, options, limits)
    if found.total:
        return found
    readings = [found]
    if found.may_be_greek:
        readings.append(Search(library, text, options._replace(beta=True), limits))
    if found.may_be_romanised:
        readings.append(Search(library, text, options._replace(romanised=True), limits))
    return max(readings, key=lambda reading: reading.total)


def has_a_place(text: str) -> bool:
    """Whether a text has a number or is a URN, and so may be the citation of a passage."""
    return _HAS_A_PLACE.search(text) is not None


def passages_cited(
    library: LibraryContext, text: str, lookup_options: LookupOptions
) -> list[Selection]:
    """The passages that a query cites; none if it is not a citation or only a name ("Mark")."""
    if not has_a_place(text) or '"' in text:
        return []
    try:
        selections = resolve(library, text, lookup_options)
    except AmbiguousError:
        raise
    except (NotFoundError, RequestError):
        return []
    return selections if text.startswith("urn:") or all(s.pieces for s in selections) else []


def citation_error(library: LibraryContext, text: str, lookup_options: LookupOptions) -> str:
    """The error for a query that looks like a citation but fails ("Matt 29:1"); else ""."""
    try:
        if re.search(r"\w\.? \d+[.:]\d", text):
            resolve(library, text, lookup_options)
    except (NotFoundError, RequestError) as error:
        return str(error)
    return ""
