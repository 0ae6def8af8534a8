"""Search, as a page and in the API."""

from collections.abc import Iterable, Iterator
from typing import Any
from urllib.parse import quote

from flask import Blueprint, Response, jsonify, make_response, redirect, render_template
from flask.typing import ResponseReturnValue

from dl.library.catalogue.browse import find_version, find_work, works_by_author
from dl.library.lookup.passage import Passage
from dl.library.search.results import (
    ConcordanceLine,
    Result,
    Search,
    citation_error,
    passages_cited,
    search,
)
from dl.model.errors import AmbiguousError, NotFoundError, RequestError
from dl.model.words import LIMITS
from dl.render.search import cited_json, hit_json, results_csv, search_json
from dl.web.current import argument, current_library, lookup_options, number, reading
from dl.web.openapi import common, schemas
from dl.web.openapi.common import (
    JSON_OR_CSV,
    TEXT_FILTERS,
    WORDS,
    json_or_csv,
)
from dl.web.openapi.operations import Parameter
from dl.web.openapi.shapes import enum, integer
from dl.web.urls import passage_url, site_url
from dl.web.words.options import (
    choice,
    csv_response,
    given,
    hit_url,
    limits,
    options,
)

routes = Blueprint("search", __name__)
PAGE_SIZE = 20
MAX_RESULTS = 1000
MAX_ROWS = 10_000
_CARRIED_PARAMETERS = ("q", "exact", "notes", "beta", "order", "view", *LIMITS)
_FLAG = enum("0", "1", "false", "true", default="0")


@routes.get("/api/search")
@WORDS.operation(
    "search",
    Parameter("q", "A query, or a citation.", required=True, example="merciful"),
    *TEXT_FILTERS,
    common.SCHEME,
    common.NUMBERING,
    Parameter("exact", "Case and accents count.", _FLAG),
    Parameter("notes", "Search the notes too.", _FLAG),
    Parameter("beta", "Read every word as Beta Code.", _FLAG),
    Parameter("romanised", "Latin letters may stand for another alphabet's.", _FLAG),
    Parameter(
        "order", "Best first, or as the texts are read.", enum("rank", "text", default="rank")
    ),
    Parameter(
        "view",
        "kwic gives each occurrence in its context, in reading order.",
        enum("passages", "kwic", default="passages"),
    ),
    common.offset(10**8),
    Parameter(
        "limit",
        f"Default {PAGE_SIZE} and at most {MAX_RESULTS}; in CSV, {MAX_ROWS}.",
        integer(maximum=MAX_ROWS),
    ),
    JSON_OR_CSV,
    answer=json_or_csv("The passages.", schemas.SEARCH),
)
@reading
def api() -> Response:
    """Passages that match a query."""
    is_csv = choice("format", ("json", "csv")) == "csv"
    library = current_library()
    if selections := passages_cited(library, argument("q"), lookup_options()):
        answer = cited_json(
            [(selection, Passage(library, [selection])) for selection in selections], passage_url
        )
        rows = results_csv(answer["results"])
        return csv_response(rows, "search", answer["total"]) if is_csv else jsonify(answer)
    matches = search(library, argument("q"), options(), limits())
    if is_csv:
        hits = _hits(matches, number("limit", MAX_ROWS, MAX_ROWS))
        return csv_response(
            results_csv(map(hit_json, hits), _is_kwic()), "search", _total_rows(matches)
        )
    hits = _hits(matches, number("limit", PAGE_SIZE, MAX_RESULTS))
    return jsonify(search_json(matches, hits, hit_url(matches.text, matches.options)))


@routes.get("/search")
@reading
def page() -> ResponseReturnValue:
    text = argument("q")
    parameters = given(*_CARRIED_PARAMETERS)
    view: dict[str, Any] = {"asked": parameters, "names": _filter_names()}
    if _is_a_citation(text):
        return redirect(site_url("read", **given("q", "lang", "version")))
    library = current_library()
    try:
        if text:
            matches = search(library, text, options(), limits())
            view |= results_view(matches, "search", parameters)
            view["miss"] = "" if matches.total else citation_error(library, text, lookup_options())
    except (RequestError, NotFoundError) as error:
        html = render_template("words/search.html", **view, message=str(error))
        return make_response(html, 404 if isinstance(error, NotFoundError) else 400)
    return render_template("words/search.html", **view)


def _filter_names() -> dict[str, str]:
    """Return the titles and names of the work, version and author that the request filters by."""
    library = current_library()
    names = {}
    if work := find_work(library, argument("work")):
        names[work.id] = work.title
    if version := find_version(library, argument("version")):
        names[version.id] = version.title
    if argument("author") and (works := works_by_author(library, argument("author"))):
        names[works[0].author] = works[0].author_name
    return names


def results_view(matches: Search, route: str, parameters: dict[str, str]) -> dict[str, Any]:
    """Return the template's values for one page of a search's results.

    Hits and counts are plain tuples: a fast path, as the sandbox checks each attribute read.
    """
    size = PAGE_SIZE * (5 if _is_kwic() else 1)
    url = hit_url(matches.text, matches.options)
    return {
        "route": route,
        "asked": parameters,
        "found": matches,
        "hits": [(url(hit.shown_at), *_hit_view(hit)) for hit in _hits(matches, size)],
        "facets": list(_facets(matches, route, parameters)),
        "is_kwic": _is_kwic(),
        "paging": {
            "offset": _offset(),
            "size": size,
            "total": _total_rows(matches),
            "rows": MAX_ROWS,
        },
    }


def _hit_view(hit: Result | ConcordanceLine) -> tuple[str, str, str, object]:
    version = hit.selection.version
    author = hit.selection.work.author_name
    source = f"{author}, {version.title}" if author else version.title
    words = (
        (hit.before, hit.match, hit.after)
        if isinstance(hit, ConcordanceLine)
        else hit.snippet.pieces
    )
    return hit.selection.citation, source, version.language, words


def _facets(
    matches: Search, route: str, parameters: dict[str, str]
) -> Iterator[tuple[object, ...]]:
    """Yield each field's name, its counts with their URLs, and the URL without its filter."""
    counts = matches.counts()
    for parameter, field in LIMITS.items():
        unlimited = site_url(route, **(parameters | {parameter: ""}))
        rows = [
            (f"{unlimited}&{parameter}={quote(name, safe=':')}", title, f"{total:,}")
            for name, title, total in counts.get(field, ())
        ]
        if rows:
            yield field, rows, unlimited if parameter in parameters else ""


def _is_a_citation(text: str) -> bool:
    try:
        return bool(passages_cited(current_library(), text, lookup_options()))
    except AmbiguousError:
        return True


def _hits(matches: Search, limit: int) -> Iterable[Result | ConcordanceLine]:
    is_ranked = choice("order", ("rank", "text")) == "rank"
    if _is_kwic():
        return matches.lines(_offset(), limit)
    return matches.results(is_ranked, _offset(), limit)


def _total_rows(matches: Search) -> int:
    return matches.occurrences if _is_kwic() else matches.total


def _offset() -> int:
    return number("offset", 0, 10**8)


def _is_kwic() -> bool:
    return choice("view", ("passages", "kwic")) == "kwic"
