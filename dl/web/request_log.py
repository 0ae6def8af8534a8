"""Logs each request at INFO, and one that the server fails to answer at ERROR, with its cause."""

import logging

from flask import Response, request

_log = logging.getLogger(__name__)
_CAUSE = "dl.cause"
_SERVER_FAILURES = (500, 503)
_DESK_PATHS = ("/desk", "/api/desk")
_MAX_LOGGED_CHARS = 2000


def note_cause(error: BaseException) -> None:
    """Keep the error that an error handler is answering, for the request's line in the log."""
    request.environ[_CAUSE] = error


def log_request(response: Response) -> None:
    """Log a line such as `GET /api/passage?q=Matt+99 404 NotFoundError: Matthew has no …`."""
    level = logging.ERROR if response.status_code in _SERVER_FAILURES else logging.INFO
    if not _log.isEnabledFor(level):
        return
    line = f"{request.method} {request.path}"
    # A credential does not belong in a query, but a mistaken client may have put it there.
    if request.query_string and not request.path.startswith(_DESK_PATHS):
        line += "?" + request.query_string.decode(errors="replace")
    line = f"{line[:_MAX_LOGGED_CHARS]} {response.status_code}"
    if (cause := request.environ.get(_CAUSE)) is not None:
        line += f" {type(cause).__name__}: {str(cause)[:_MAX_LOGGED_CHARS]}"
    _log.log(level, "%s", _escaped(line))


def _escaped(text: str) -> str:
    """Spell out control characters, so that a request cannot forge a line of the log."""
    return "".join(char if char.isprintable() else repr(char)[1:-1] for char in text)
