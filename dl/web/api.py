"""The JSON API."""

from flask import Blueprint, Response, jsonify

from dl.library.catalogue.browse import complete
from dl.library.cited_by.citers import cited_by
from dl.library.lookup.passage import read_passage, selections_of
from dl.render.json import citer_json, passage_json
from dl.web.current import argument, current_library, lookup_options, number, query, reading
from dl.web.urls import passage_url

routes = Blueprint("api", __name__)


@routes.get("/api/passage")
@reading
def passage() -> Response:
    found = read_passage(current_library(), query(), lookup_options(), argument("to_scheme"))
    return jsonify(
        passage_json(current_library(), found) | {"url": passage_url(selections_of(found)[0])}
    )


@routes.get("/api/cited-by")
@reading
def citers() -> Response:
    window = number("offset", 0, 10**8), number("limit", 100, 1000)
    total, found = cited_by(current_library(), query(), lookup_options(), *window)
    results = [citer_json(citer) | {"url": passage_url(citer.source)} for citer in found]
    return jsonify(total=total, results=results)


@routes.get("/api/complete")
@reading
def completions() -> Response:
    works = complete(current_library(), argument("q"))
    results = [{"name": w.cited_as, "title": w.title, "author": w.author_name} for w in works]
    return jsonify(results=results)


@routes.get("/healthz")
@reading
def health() -> Response:
    current_library().records.is_held("")  # any query proves that the database answers
    response = jsonify(status="ok")
    response.headers["Cache-Control"] = "no-store"
    return response
