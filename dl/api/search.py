"""Search results: passages with snippets, and keywords in context."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

from dl.api.arguments import optional_string, string
from dl.language.query import SearchOptions
from dl.library.context import LibraryContext
from dl.library.search.request import SearchRequest, cited_result
from dl.library.search.results import ConcordanceLine, Result, Search
from dl.model.spans import Span


@dataclass(frozen=True, kw_only=True)
class SearchHit:
    """A passage that matches. `highlights` are the matching words' spans in `snippet`."""

    citation: str
    version: str
    work: str
    lang: str
    snippet: str
    highlights: tuple[Span, ...]


@dataclass(frozen=True, kw_only=True)
class KwicLine:
    """One occurrence, with the words before and after it."""

    citation: str
    version: str
    work: str
    lang: str
    before: str
    match: str
    after: str


HitT = TypeVar("HitT", SearchHit, KwicLine)


@dataclass(frozen=True, kw_only=True)
class SearchResults(Generic[HitT]):
    """The hits that `offset` and `limit` chose, and the counts for the whole search."""

    total: int
    """How many passages match."""
    occurrences: int
    hits: tuple[HitT, ...]
    suggestions: tuple[str, ...]
    """Where nothing matches, other spellings of the query that do."""
    beta: bool
    """Whether the query was read as Beta Code."""
    romanised: bool = False
    """Whether its Latin letters found nothing, and were read as another alphabet's."""

    # There is no `__len__`: the size of one page would be mistaken for `total`.
    def __iter__(self) -> Iterator[HitT]:
        return iter(self.hits)

    def __bool__(self) -> bool:
        return self.total > 0


def checked_request(
    query: str, limits: dict[str, str | None], *, exact: bool, notes: bool, beta: bool
) -> SearchRequest:
    return SearchRequest(
        query=string("query", query).strip(),
        options=SearchOptions(exact=bool(exact), notes=bool(notes), beta=bool(beta)),
        limits={name: optional_string(name, value) for name, value in limits.items()},
    )


def find_passages(
    library: LibraryContext, request: SearchRequest, ranked: bool, offset: int, limit: int | None
) -> SearchResults[SearchHit]:
    if cited := request.cited_passages(library):
        hits = tuple(_hit(cited_result(*pair)) for pair in cited[offset:][:limit])
        return SearchResults(total=len(cited), occurrences=0, hits=hits, suggestions=(), beta=False)
    search = request.search(library)
    return _results(search, tuple(map(_hit, search.results(ranked, offset, limit))))


def find_occurrences(
    library: LibraryContext, request: SearchRequest, offset: int, limit: int | None
) -> SearchResults[KwicLine]:
    search = request.search(library)
    return _results(search, tuple(map(_kwic_line, search.lines(offset, limit))))


def find_sources(
    library: LibraryContext, request: SearchRequest, limit: int
) -> tuple[SearchHit, ...]:
    """The likeliest sources of a quotation, as hits."""
    return tuple(_hit(source.result) for source in request.sources(library, 0, limit))


def _results(search: Search, hits: tuple[HitT, ...]) -> SearchResults[HitT]:
    return SearchResults(
        total=search.total,
        occurrences=search.occurrences,
        hits=hits,
        suggestions=tuple(search.suggestions()),
        beta=search.options.beta,
        romanised=search.options.romanised,
    )


def _hit(result: Result) -> SearchHit:
    selection = result.selection
    return SearchHit(
        citation=selection.citation,
        version=selection.version.id,
        work=selection.work.id,
        lang=selection.version.language,
        snippet=result.snippet.text,
        highlights=tuple(result.snippet.marks),
    )


def _kwic_line(line: ConcordanceLine) -> KwicLine:
    selection = line.selection
    return KwicLine(
        citation=selection.citation,
        version=selection.version.id,
        work=selection.work.id,
        lang=selection.version.language,
        before=line.before,
        match=line.match,
        after=line.after,
    )
