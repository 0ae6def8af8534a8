"""The core of the JSON API: passages, what cites them, completion, and health."""

from flask import Blueprint, Response, jsonify

from dl.library.catalogue.browse import complete
from dl.library.cited_by.incoming import cited_by
from dl.library.lookup.passage import read_passage, selections_of
from dl.library.serving import check_database
from dl.render.json import citer_json, passage_json
from dl.web.current import argument, current_library, lookup_options, number, query, reading
from dl.web.openapi import common, schemas
from dl.web.openapi.common import (
    CITATION,
    READING,
    SERVICE,
)
from dl.web.openapi.operations import Parameter, json_answer
from dl.web.openapi.shapes import enum
from dl.web.urls import passage_url

routes = Blueprint("api", __name__)


@routes.get("/api/passage")
@READING.operation(
    "getPassage",
    *CITATION,
    Parameter("to_scheme", "Give the units of this scheme that hold the passage."),
    answer=json_answer("The passage.", schemas.PASSAGE),
)
@reading
def passage() -> Response:
    """A passage, by its citation."""
    library = current_library()
    cited = read_passage(library, query(), lookup_options(), argument("to_scheme"))
    return jsonify(passage_json(library, cited) | {"url": passage_url(selections_of(cited)[0])})


@routes.get("/api/cited-by")
@READING.operation(
    "getCitedBy",
    *CITATION,
    common.offset(10**8),
    common.limit(100, 1000),
    answer=json_answer("The citing places.", {"total": int, "results": [schemas.CITER]}),
)
@reading
def citers() -> Response:
    """What cites a passage, commentaries first."""
    offset = number("offset", 0, 10**8)
    limit = number("limit", 100, 1000)
    total, citing = cited_by(current_library(), query(), lookup_options(), offset, limit)
    results = [citer_json(citer) | {"url": passage_url(citer.source)} for citer in citing]
    return jsonify(total=total, results=results)


@routes.get("/api/complete")
@READING.operation(
    "completeName",
    Parameter("q", "What has been typed.", example="Ma"),
    answer=json_answer(
        "At most ten works.", {"results": [{"name": str, "title": str, "author": str}]}
    ),
)
@reading
def completions() -> Response:
    """Works whose name or author begins with what has been typed."""
    works = complete(current_library(), argument("q"))
    results = [
        {"name": work.cited_as, "title": work.title, "author": work.author_name} for work in works
    ]
    return jsonify(results=results)


@routes.get("/healthz")
@SERVICE.operation("getHealth", answer=json_answer("It does.", {"status": enum("ok")}))
@reading
def health() -> Response:
    """Whether the library answers."""
    check_database(current_library())
    response = jsonify(status="ok")
    response.headers["Cache-Control"] = "no-store"
    return response
