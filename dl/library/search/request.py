"""A search as the command and the Python API ask for it. Its query may also be a citation."""

from collections.abc import Mapping
from typing import NamedTuple

from dl.language.query import Filter, SearchOptions
from dl.library.context import LibraryContext
from dl.library.lookup.options import LookupOptions, preferred_languages
from dl.library.lookup.passage import PassageContent
from dl.library.lookup.selection import Selection
from dl.library.search.excerpts import Snippet
from dl.library.search.quotations import DEFAULT_SOURCES, Source, find_sources
from dl.library.search.results import Result, Search, passages_cited, search
from dl.model.words import LIMITS

_MAX_SNIPPET_CHARACTERS = 300


class SearchRequest(NamedTuple):
    query: str
    options: SearchOptions
    limits: Mapping[str, str]
    """A value for each key of LIMITS, empty where the search is not limited."""

    def cited_passages(self, library: LibraryContext) -> list[tuple[Selection, PassageContent]]:
        """The passages that the query cites; none if it is not a citation."""
        options = LookupOptions(preferred_languages(self.limits["lang"]), self.limits["version"])
        selections = passages_cited(library, self.query, options)
        return [(selection, PassageContent(library, [selection])) for selection in selections]

    def search(self, library: LibraryContext) -> Search:
        return search(library, self.query, self.options, filters_of(self.limits))

    def sources(self, library: LibraryContext, offset: int, limit: int | None) -> list[Source]:
        """The likeliest sources of the query, taken as a quotation from memory."""
        count = offset + (DEFAULT_SOURCES if limit is None else limit)
        filters = filters_of(self.limits)
        return find_sources(library, self.query, self.options, filters, count)[offset:]


def filters_of(limits: Mapping[str, str]) -> list[Filter]:
    """The query's filters for limits such as {"lang": "la", "author": ""}."""
    return [Filter(LIMITS[name], value) for name, value in limits.items() if value]


def cited_result(selection: Selection, passage: PassageContent) -> Result:
    """A cited passage as a search result, with its opening words as the snippet."""
    opening = " ".join(passage.text.split())[:_MAX_SNIPPET_CHARACTERS]
    return Result(selection, selection, Snippet(opening, []))
