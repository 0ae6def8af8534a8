"""Results of a search, as JSON and CSV."""

from collections.abc import Callable, Iterable, Iterator
from html import escape
from typing import Any

from dl.library.lookup.passage import Passage
from dl.library.lookup.selection import Selection
from dl.library.search.excerpts import Snippet
from dl.library.search.results import ConcordanceLine, Result, Search
from dl.render.spreadsheet import csv_lines

Json = dict[str, Any]
Address = Callable[[Selection], str]
_PASSAGE = ("citation", "version", "work", "lang")
_SHOWN_OF_A_PASSAGE = 300


def search_json(
    found: Search, hits: Iterable[Result | ConcordanceLine], url: Address | None = None
) -> Json:
    return {
        "total": found.total,
        "occurrences": found.occurrences,
        "results": [hit_json(hit, url) for hit in hits],
        "counts": {name: [c._asdict() for c in own] for name, own in found.counts().items()},
        "suggestions": found.suggestions(),
        "beta": found.options.beta,
    }


def cited_json(passages: list[tuple[Selection, Passage]], url: Address | None = None) -> Json:
    """The answer to a query that is a citation."""
    snippets = (Snippet(" ".join(p.text.split())[:_SHOWN_OF_A_PASSAGE], []) for _, p in passages)
    results = [Result(s, s, snippet) for (s, _), snippet in zip(passages, snippets, strict=True)]
    return {
        "total": len(results),
        "results": [hit_json(result, url) for result in results],
        "citation": "; ".join(selection.citation for selection, _ in passages),
    }


def hit_json(hit: Result | ConcordanceLine, url: Address | None = None) -> Json:
    found = selection_json(hit.selection) | ({"url": url(hit.shown_at)} if url else {})
    if isinstance(hit, ConcordanceLine):
        snippet = f"{hit.before}{hit.match}{hit.after}"
        return found | {
            "snippet": snippet,
            "before": hit.before,
            "match": hit.match,
            "after": hit.after,
        }
    html = "".join(
        f"<mark>{escape(text)}</mark>" if is_hit else escape(text)
        for text, is_hit in hit.snippet.pieces
    )
    return found | {"snippet": hit.snippet.text, "highlights": hit.snippet.marks, "html": html}


def selection_json(selection: Selection) -> Json:
    version = selection.version
    values = selection.citation, version.id, selection.work.id, version.language
    return dict(zip(_PASSAGE, values, strict=True))


def results_csv(results: Iterable[Json], in_context: bool = False) -> Iterator[str]:
    headings = (*_PASSAGE, *(("before", "match", "after") if in_context else ("snippet",)))
    return csv_lines(headings, ([each[name].strip() for name in headings] for each in results))
