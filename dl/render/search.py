"""Results of a search, as JSON and CSV."""

from collections.abc import Callable, Iterable, Iterator
from html import escape
from typing import Any

from dl.library.lookup.passage import PassageContent
from dl.library.lookup.selection import Selection
from dl.library.search.quotations import Source
from dl.library.search.request import cited_result
from dl.library.search.results import ConcordanceLine, Result, Search
from dl.render.spreadsheet import csv_lines

Json = dict[str, Any]
Address = Callable[[Selection], str]
"""Returns the URL of a selection's page."""
_SNIPPET_COLUMNS = ("citation", "version", "work", "lang", "snippet")
_KWIC_COLUMNS = ("citation", "version", "work", "lang", "before", "match", "after")


def search_json(
    search: Search, hits: Iterable[Result | ConcordanceLine], url: Address | None = None
) -> Json:
    """A search's totals, with one page of its hits. With `url`, each hit has its address."""
    return {
        "total": search.total,
        "occurrences": search.occurrences,
        "results": [hit_json(hit, url) for hit in hits],
        "counts": {
            field: [count._asdict() for count in counts]
            for field, counts in search.counts().items()
        },
        "suggestions": search.suggestions(),
        "beta": search.options.beta,
        "romanised": search.options.romanised,
    }


def cited_json(
    passages: list[tuple[Selection, PassageContent]], url: Address | None = None
) -> Json:
    """The answer to a query that is a citation."""
    return {
        "total": len(passages),
        "results": [
            hit_json(cited_result(selection, passage), url) for selection, passage in passages
        ],
        "citation": "; ".join(selection.citation for selection, _ in passages),
    }


def sources_json(sources: list[Source], url: Callable[[Source], str] | None = None) -> Json:
    """The likeliest sources of a quotation. With `url`, each has its address."""
    return {
        "results": [
            hit_json(source.result)
            | {"score": source.score}
            | ({"url": url(source)} if url else {})
            for source in sources
        ]
    }


def hit_json(hit: Result | ConcordanceLine, url: Address | None = None) -> Json:
    place = selection_json(hit.selection)
    if url:
        place["url"] = url(hit.shown_at)
    if isinstance(hit, ConcordanceLine):
        return place | {
            "snippet": f"{hit.before}{hit.match}{hit.after}",
            "before": hit.before,
            "match": hit.match,
            "after": hit.after,
        }
    html = "".join(
        f"<mark>{escape(text)}</mark>" if is_hit else escape(text)
        for text, is_hit in hit.snippet.pieces
    )
    return place | {"snippet": hit.snippet.text, "highlights": hit.snippet.marks, "html": html}


def selection_json(selection: Selection) -> Json:
    return {
        "citation": selection.citation,
        "version": selection.version.id,
        "work": selection.work.id,
        "lang": selection.version.language,
    }


def results_csv(results: Iterable[Json], in_context: bool = False) -> Iterator[str]:
    """CSV lines for the values of `hit_json`. `in_context` is for keyword-in-context lines."""
    columns = _KWIC_COLUMNS if in_context else _SNIPPET_COLUMNS
    return csv_lines(columns, ([hit[name].strip() for name in columns] for hit in results))
