"""Errors as pages, and under /api as JSON."""

from typing import Any

from flask import Blueprint, Response, jsonify, make_response, render_template, request
from werkzeug.exceptions import HTTPException

from dl.model.errors import (
    AmbiguousError,
    DlError,
    LibraryError,
    MappingError,
    NotFoundError,
    RemovedError,
)
from dl.web.request_log import note_cause

routes = Blueprint("errors", __name__)


@routes.app_errorhandler(DlError)
def known_error(error: DlError) -> Response:
    note_cause(error)
    if isinstance(error, AmbiguousError):
        return _answer(400, "Which work do you mean?", str(error), candidates=error.candidates)
    if isinstance(error, RemovedError):
        return _answer(
            410, "Removed from the library", str(error), error.title, suggestions=error.suggestions
        )
    if isinstance(error, NotFoundError):
        return _answer(404, "Not in the library", str(error), suggestions=error.suggestions)
    if isinstance(error, LibraryError | MappingError):
        # The cause may name the server's files, so it goes only to the log.
        return _answer(503, "The library needs attention", "The library cannot be read just now")
    line = getattr(error, "line", None)
    return _answer(400, "That cannot be read", str(error), **({"line": line} if line else {}))


@routes.app_errorhandler(HTTPException)
def http_error(error: HTTPException) -> Response:
    note_cause(getattr(error, "original_exception", None) or error)
    response = _answer(error.code or 500, error.name, error.description or error.name)
    # Such as Allow, Retry-After and WWW-Authenticate.
    response.headers.update(
        [(name, value) for name, value in error.get_headers() if name != "Content-Type"]
    )
    return response


def _answer(status: int, title: str, message: str, sought: str = "", **details: Any) -> Response:
    if request.path.startswith("/api/"):
        return make_response(jsonify(message=message, **details), status)
    choices = details.get("candidates") or details.get("suggestions")
    typed = request.args.get("q", sought)
    page = render_template("error.html", title=title, message=message, choices=choices, typed=typed)
    return make_response(page, status)
