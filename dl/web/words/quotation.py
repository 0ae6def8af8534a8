"""The sources of a quotation from memory."""

from flask import Blueprint, Response, jsonify

from dl.language.query import SearchOptions
from dl.library.search.quotations import DEFAULT_SOURCES, MAX_SOURCES, Source, find_sources
from dl.render.search import sources_json
from dl.web.current import argument, current_library, number, reading
from dl.web.openapi import common, schemas
from dl.web.openapi.operations import Parameter, json_answer
from dl.web.openapi.shapes import enum
from dl.web.words.options import flag, hit_url, limits

routes = Blueprint("quotation", __name__)
_FLAG = enum("0", "1", "false", "true", default="0")


@routes.get("/api/quotation")
@common.WORDS.operation(
    "findQuotation",
    Parameter("q", "The words as they are remembered.", required=True, example="obtain mercie"),
    *common.TEXT_FILTERS,
    Parameter("notes", "Search the notes too.", _FLAG),
    Parameter("beta", "Read every word as Beta Code.", _FLAG),
    common.limit(DEFAULT_SOURCES, MAX_SOURCES),
    answer=json_answer("The passages, the likeliest source first.", schemas.QUOTATION),
)
@reading
def api() -> Response:
    """The likeliest sources of some words, though they are misremembered."""
    count = number("limit", DEFAULT_SOURCES, MAX_SOURCES)
    options = SearchOptions(notes=flag("notes"), beta=flag("beta"))
    sources = find_sources(current_library(), argument("q"), options, limits(), count)
    return jsonify(sources_json(sources, source_url))


def source_url(source: Source) -> str:
    """Return the URL of a source's page, with its matching words marked."""
    return hit_url(source.query, SearchOptions(notes=flag("notes")))(source.result.shown_at)
