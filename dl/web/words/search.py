"""Search, as a page and in the API."""

from collections.abc import Iterable, Iterator
from typing import Any
from urllib.parse import quote

from flask import Blueprint, Response, jsonify, make_response, redirect, render_template
from flask.typing import ResponseReturnValue

from dl.library.lookup.passage import Passage
from dl.library.search.results import ConcordanceLine, Result, Search, cited, search, why_not_cited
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
PAGE = 20
MAX_RESULTS = 1000
MAX_ROWS = 10_000
_KEPT = ("q", "exact", "notes", "beta", "order", "view", *LIMITS)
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
        f"Default {PAGE} and at most {MAX_RESULTS}; in CSV, {MAX_ROWS}.",
        integer(maximum=MAX_ROWS),
    ),
    JSON_OR_CSV,
    answer=json_or_csv("The passages.", schemas.SEARCH),
)
@reading
def api() -> Response:
    """Passages that match a query."""
    is_csv = choice("format", ("json", "csv")) == "csv"
    if selections := cited(current_library(), argument("q"), lookup_options()):
        answer = cited_json([(s, Passage(current_library(), [s])) for s in selections], passage_url)
        rows = results_csv(answer["results"])
        return csv_response(rows, "search", answer["total"]) if is_csv else jsonify(answer)
    found = search(current_library(), argument("q"), options(), limits())
    if is_csv:
        hits = _hits(found, number("limit", MAX_ROWS, MAX_ROWS))
        return csv_response(results_csv(map(hit_json, hits), _is_kwic()), "search", _size(found))
    hits = _hits(found, number("limit", PAGE, MAX_RESULTS))
    return jsonify(search_json(found, hits, hit_url(found.text, found.options)))


@routes.get("/search")
@reading
def page() -> ResponseReturnValue:
    text = argument("q")
    asked = given(*_KEPT)
    view: dict[str, Any] = {"asked": asked, "names": _names_of_limits()}
    if _is_a_citation(text):
        return redirect(site_url("read", **given("q", "lang", "version")))
    try:
        if text:
            view |= results_view(
                found := search(current_library(), text, options(), limits()), "search", asked
            )
            view["miss"] = (
                "" if found.total else why_not_cited(current_library(), text, lookup_options())
            )
    except (RequestError, NotFoundError) as error:
        html = render_template("words/search.html", **view, message=str(error))
        return make_response(html, 404 if isinstance(error, NotFoundError) else 400)
    return render_template("words/search.html", **view)


def _names_of_limits() -> dict[str, str]:
    """What the ids in the request stand for."""
    records = current_library().records
    held = records.work(argument("work")), records.version(argument("version"))
    names = {each.id: each.title for each in held if each}
    by_author = records.works_by(argument("author"))[:1] if argument("author") else []
    return names | {w.author: w.author_name for w in map(records.work, by_author) if w}


def results_view(found: Search, route: str, asked: dict[str, str]) -> dict[str, Any]:
    """Hits and counts are plain tuples, as each attribute that a template reads is checked."""
    size = PAGE * (5 if _is_kwic() else 1)
    url = hit_url(found.text, found.options)
    return {
        "route": route,
        "asked": asked,
        "found": found,
        "hits": [(url(hit.shown_at), *_hit_view(hit)) for hit in _hits(found, size)],
        "facets": list(_facets(found, route, asked)),
        "is_kwic": _is_kwic(),
        "paging": {"offset": _offset(), "size": size, "total": _size(found), "rows": MAX_ROWS},
    }


def _hit_view(hit: Result | ConcordanceLine) -> tuple[str, str, str, object]:
    version = hit.selection.version
    author = hit.selection.work.author_name
    source = f"{author}, {version.title}" if author else version.title
    words = hit[2:] if isinstance(hit, ConcordanceLine) else hit.snippet.pieces
    return hit.selection.citation, source, version.language, words


def _facets(found: Search, route: str, asked: dict[str, str]) -> Iterator[tuple[object, ...]]:
    """Each field's name, its counts with their addresses, and the way out of its limit."""
    counts = found.counts()
    for parameter, field in LIMITS.items():
        unlimited = site_url(route, **(asked | {parameter: ""}))
        rows = [
            (f"{unlimited}&{parameter}={quote(name, safe=':')}", title, f"{total:,}")
            for name, title, total in counts.get(field, ())
        ]
        if rows:
            yield field, rows, unlimited if parameter in asked else ""


def _is_a_citation(text: str) -> bool:
    try:
        return bool(cited(current_library(), text, lookup_options()))
    except AmbiguousError:
        return True


def _hits(found: Search, limit: int) -> Iterable[Result | ConcordanceLine]:
    is_ranked = choice("order", ("rank", "text")) == "rank"
    if _is_kwic():
        return found.lines(_offset(), limit)
    return found.results(is_ranked, _offset(), limit)


def _size(found: Search) -> int:
    return found.occurrences if _is_kwic() else found.total


def _offset() -> int:
    return number("offset", 0, 10**8)


def _is_kwic() -> bool:
    return choice("view", ("passages", "kwic")) == "kwic"
