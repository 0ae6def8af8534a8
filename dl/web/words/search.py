"""Search in the API."""

from collections.abc import Iterable

from flask import Blueprint, Response, jsonify

from dl.library.lookup.passage import PassageContent
from dl.library.search.results import (
    ConcordanceLine,
    Result,
    Search,
    passages_cited,
    search,
)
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
from dl.web.urls import passage_url
from dl.web.words.options import (
    choice,
    csv_response,
    hit_url,
    limits,
    options,
)
from dl.web.words.results_view import MAX_ROWS, PAGE_SIZE, is_kwic, is_ranked, offset

routes = Blueprint("search", __name__)
MAX_RESULTS = 1000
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
            [(selection, PassageContent(library, [selection])) for selection in selections],
            passage_url,
        )
        rows = results_csv(answer["results"])
        return csv_response(rows, "search", answer["total"]) if is_csv else jsonify(answer)
    matches = search(library, argument("q"), options(), limits())
    if is_csv:
        hits = _hits(matches, number("limit", MAX_ROWS, MAX_ROWS))
        return csv_response(
            results_csv(map(hit_json, hits), is_kwic()), "search", _total_rows(matches)
        )
    hits = _hits(matches, number("limit", PAGE_SIZE, MAX_RESULTS))
    return jsonify(search_json(matches, hits, hit_url(matches.text, matches.options)))


def _hits(matches: Search, limit: int) -> Iterable[Result | ConcordanceLine]:
    ranked = is_ranked()
    if is_kwic():
        return matches.lines(offset(), limit)
    return matches.results(ranked, offset(), limit)


def _total_rows(matches: Search) -> int:
    return matches.occurrences if is_kwic() else matches.total
