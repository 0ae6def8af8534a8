"""The texts that a query is limited to, by author, work, language or version."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cached_property

import numpy as np

from dl.citation.names.normalise import name_key
from dl.citation.parser import split_mentions
from dl.language import folding
from dl.language.codes import language_code
from dl.language.positions import Numbers
from dl.language.query import Filter
from dl.language.words import words_of
from dl.library.context import LibraryContext
from dl.library.lookup.former_ids import parts_served_as
from dl.model.errors import DlError, NotFoundError
from dl.store.blocks import Blocks, PartSummary


class Scope:
    """The blocks of some parts, or of all parts if `parts` is None."""

    def __init__(
        self, library: LibraryContext, parts: Iterable[int] | None, notes: bool = False
    ) -> None:
        extents = np.array(Blocks(library.database).extents(parts, notes), np.int64).reshape(-1, 4)
        self._firsts = extents[:, 0]
        self._lasts = extents[:, 1]
        self.words, self.passages = extents[:, 2:].sum(axis=0).tolist()

    def keep(self, blocks: Numbers) -> Numbers:
        """Those of some blocks that are in the scope."""
        if not len(self._firsts):
            return blocks[:0]
        streams = self._firsts.searchsorted(blocks, "right") - 1
        return blocks[(streams >= 0) & (blocks <= self._lasts[streams])]

    def blocks(self) -> Numbers:
        ranges = map(np.arange, self._firsts, self._lasts + 1)
        return np.concatenate([self._firsts[:0], *ranges])


class Filters:
    """Finds the parts that a filter names."""

    def __init__(self, library: LibraryContext) -> None:
        self._library = library
        self._found: dict[Filter, set[int]] = {}

    def parts(self, wanted: Filter) -> set[int]:
        """The ids of the parts that pass a filter."""
        if wanted not in self._found:
            self._found[wanted] = self._parts(*wanted)
        return self._found[wanted]

    def common(self, filters: Iterable[Filter]) -> set[int] | None:
        """The ids of the parts that pass all the filters; None if there is no filter."""
        found = list(map(self.parts, filters))
        return set.intersection(*found) if found else None

    @cached_property
    def _summaries(self) -> list[PartSummary]:
        return Blocks(self._library.database).held()

    def _parts(self, field: str, value: str) -> set[int]:
        if field == "language":
            if not (code := language_code(value)):
                raise NotFoundError(f"{value!r} is not a language; give a code such as grc or la")
            return self._where(lambda summary: summary.language == code)
        if field == "version":
            value = self._library.records.version_id(value)
        if found := self._where(lambda summary: getattr(summary, field) == value):
            return found
        if field in ("version", "work"):
            formerly = parts_served_as(self._library, **{field: value})
            if formerly:
                return {part.id for part in formerly}
        known = self._ids_named(field, value)
        found = self._where(lambda summary: getattr(summary, field) in known)
        if not (found := found or self._parts_titled(field, value)):
            raise NotFoundError(f"the library has no text of the {field} {value!r}")
        return found

    def _ids_named(self, field: str, value: str) -> set[str]:
        """The ids of the authors or works that the name means in a citation."""
        library = self._library
        if field == "author":
            known = library.names.author_id(value) or ""
            return {known, *library.records.authors_named(name_key(value))} - {""}
        if field != "work":
            return set()
        with suppress(DlError):
            for mention in split_mentions(value, library.names)[:1]:
                works = filter(None, map(library.records.work, mention.works))
                ids = {work.id for work in works}
                return set() if mention.place else ids
        return set()

    def _parts_titled(self, field: str, value: str) -> set[int]:
        """The parts whose title has a word that begins with each of the given words."""
        attribute = {"author": "author_name", "work": "title", "version": "version_title"}[field]
        wanted = [f" {folding.index_key(word)}" for word in words_of(value)]
        titles = list({getattr(summary, attribute) for summary in self._summaries})
        spaced = (
            " " + " ".join(folding.map_words(folding.index_key, words_of(title)))
            for title in titles
        )
        fitting = {
            title
            for title, words in zip(titles, spaced, strict=True)
            if wanted and all(word in words for word in wanted)
        }
        return self._where(lambda summary: getattr(summary, attribute) in fitting)

    def _where(self, is_wanted: Callable[[PartSummary], bool]) -> set[int]:
        return {summary.part for summary in self._summaries if is_wanted(summary)}
