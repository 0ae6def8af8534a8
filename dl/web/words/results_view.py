"""What the template of a search's results is given. Terms and places use it too."""

from collections.abc import Iterator, Sequence
from typing import Any
from urllib.parse import quote

from dl.library.catalogue.version_names import display_names
from dl.library.lookup.selection import Selection
from dl.library.search.quotations import Source
from dl.library.search.results import ConcordanceLine, Count, Result, Search
from dl.library.search.verse_rows import VerseRows
from dl.model.words import LIMITS
from dl.web.current import current_library, number
from dl.web.preferences import remembered_beside
from dl.web.urls import passage_url, site_url
from dl.web.words.options import choice, flags_of
from dl.web.words.quotation import source_url

PAGE_SIZE = 20
MAX_ROWS = 10_000
_KWIC_PAGE_SIZE = 100


def results_view(
    matches: Search, route: str, parameters: dict[str, str], preferred: Sequence[str] | None = None
) -> dict[str, Any]:
    """Return the template's values for one page of results. `route` and `parameters` lead to it.

    With `preferred`, the page follows the reader's choice of versions.
    Hits and counts are plain tuples: a fast path, as the sandbox checks each attribute read.
    """
    ranked = is_ranked()
    hits: list[tuple[Result | ConcordanceLine, object, list[Result]]]
    if is_kwic():
        size = _KWIC_PAGE_SIZE
        total = matches.occurrences
        counts = matches.counts()
        lines = matches.lines(offset(), size)
        hits = [(line, (line.before, line.match, line.after), []) for line in lines]
    else:
        size = PAGE_SIZE
        rows = VerseRows(current_library(), matches, ranked, preferred or ())
        total = len(rows.passages)
        counts = matches.counts(rows.passages)
        hits = [(hit, hit.snippet.pieces, others) for hit, others in rows.page(offset(), size)]
    shown = (each.selection.version for hit, _, others in hits for each in (hit, *others))
    names = display_names(current_library(), dict.fromkeys(shown))

    def url(selection: Selection) -> str:
        beside = {"with": remembered_beside(selection) if preferred is not None else []}
        marking = {"hit": matches.text, **flags_of(matches.options)}
        return passage_url(selection, **marking, **beside) + "#cited"

    return {
        "route": route,
        "asked": parameters,
        "found": matches,
        "hits": [
            (
                url(hit.shown_at),
                hit.selection.citation,
                _source(hit.selection, names),
                hit.selection.version.language,
                words,
                [(url(other.shown_at), names[other.selection.version.id]) for other in others],
            )
            for hit, words, others in hits
        ],
        "facets": list(_facets(counts, route, parameters)),
        "is_kwic": is_kwic(),
        "paging": {"offset": offset(), "size": size, "total": total, "rows": MAX_ROWS},
    }


def sources_view(sources: list[Source]) -> list[tuple[object, ...]]:
    """Return the template's values for each likely source of a quotation."""
    selections = [source.result.selection for source in sources]
    names = display_names(current_library(), dict.fromkeys(each.version for each in selections))
    return [
        (
            source_url(source),
            selection.citation,
            _source(selection, names),
            selection.version.language,
            source.result.snippet.pieces,
        )
        for source, selection in zip(sources, selections, strict=True)
    ]


def _source(selection: Selection, version_names: dict[str, str]) -> str:
    name = version_names[selection.version.id]
    author = selection.work.author_name
    return f"{author}, {name}" if author else name


def _facets(
    counts: dict[str, list[Count]], route: str, parameters: dict[str, str]
) -> Iterator[tuple[object, ...]]:
    """Yield each field's name, its counts with their URLs, and the URL without its filter."""
    for parameter, field in LIMITS.items():
        unlimited = site_url(route, **(parameters | {parameter: ""}))
        rows = [
            (f"{unlimited}&{parameter}={quote(name, safe=':')}", title, f"{total:,}")
            for name, title, total in counts.get(field, ())
        ]
        if rows:
            yield field, rows, unlimited if parameter in parameters else ""


def offset() -> int:
    """Return how many results the request skips."""
    return number("offset", 0, 10**8)


def is_kwic() -> bool:
    """Whether the request asks for each occurrence in its context, and not for passages."""
    return choice("view", ("passages", "kwic")) == "kwic"


def is_ranked() -> bool:
    """Whether the request asks for the best results first, and not for reading order."""
    return choice("order", ("rank", "text")) == "rank"
