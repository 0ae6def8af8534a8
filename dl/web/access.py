"""Who is asking, and what they may do. This is decided here for every request, whatever its route.

The public may only read, and from a library that has no drafts. An editor also sees the drafts and
may use the workbench. A librarian may do everything.
"""

import hashlib
import hmac
from contextlib import suppress

from flask import Flask, Response, current_app, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Forbidden, HTTPException, TooManyRequests, Unauthorized

from dl.library.admin.credential import SESSION_SECONDS, Credentials, SlowDownError
from dl.library.admin.people import Person
from dl.library.admin.uploads import MOST_BYTES, MOST_FILES
from dl.library.serving import is_writable
from dl.model.errors import LibraryError
from dl.web.current import LIBRARY_EXTENSION, current_library, show_drafts

READING = ("GET", "HEAD", "OPTIONS")
_OPEN_TO_POSTS = (None, "desk.sign_in", "oai.answer")
"""The endpoints that change nothing in the library. None is an unknown address."""
_EDITORS_BLUEPRINTS = ("desk.workbench", "desk_api.workbench")
_EDITORS_ENDPOINTS = ("desk.home", "desk.sign_out", "desk.job", "desk_api.job")
"""Whatever else is at the desk, now or later, is a librarian's alone."""
_SAME_FOR_ALL = ("/static/", "/vendor/")
_CREDENTIALS_EXTENSION = "dl.credentials"
_PERSON_KEY = "dl.person"
_COOKIE = "dl-desk"
_MAX_SIGN_IN_BYTES = 4096
_NO_CREDENTIAL = (
    "writing over HTTP is off, as the library has no credential; `dl credential` makes one"
)


def guard(app: Flask) -> None:
    """Make the application refuse what a request may not do, and bodies that are too large."""
    app.extensions[_CREDENTIALS_EXTENSION] = Credentials(app.extensions[LIBRARY_EXTENSION].folder)
    app.config.update(MAX_CONTENT_LENGTH=MOST_BYTES, MAX_FORM_PARTS=MOST_FILES)
    app.config.update(MAX_FORM_MEMORY_SIZE=2 << 20)
    app.before_request(_admit)


def credentials() -> Credentials:
    stored: Credentials = current_app.extensions[_CREDENTIALS_EXTENSION]
    return stored


def current_person() -> Person | None:
    """Return who has signed in or sent a credential; None for the public."""
    return request.environ.get(_PERSON_KEY)


def is_at_desk() -> bool:
    """Whether the request is for one of the desk's pages or its API."""
    return (request.endpoint or "").startswith(("desk.", "desk_api."))


def _admit() -> None:
    if _needs_credential():
        person = _require_person()
    elif (reader := _reader()) is not None:
        person = reader
    else:
        return
    request.environ[_PERSON_KEY] = person
    show_drafts()
    is_for_librarians = is_at_desk() or request.method not in READING
    if is_for_librarians and not person.is_librarian and not _is_open_to_editors():
        raise Forbidden("only a librarian may do that; an editor works in the workbench")


def _needs_credential() -> bool:
    if request.method not in READING:
        return request.endpoint not in _OPEN_TO_POSTS
    return request.method != "OPTIONS" and (request.endpoint or "").startswith("desk_api.")


def _is_open_to_editors() -> bool:
    return request.blueprint in _EDITORS_BLUEPRINTS or request.endpoint in _EDITORS_ENDPOINTS


def _reader() -> Person | None:
    """Who is reading a page that needs no credential. A wrong one counts as none."""
    environ = request.environ
    if "HTTP_COOKIE" not in environ and "HTTP_AUTHORIZATION" not in environ:
        return None
    if request.method in ("GET", "HEAD") and not request.path.startswith(_SAME_FOR_ALL):
        with suppress(HTTPException, LibraryError):
            return _bearer() or _signed_in()
    return None


def _require_person() -> Person:
    """Raise unless the request has a credential as a bearer token, or a browser's session."""
    _require_writing_enabled()
    if bearer := _bearer():
        return bearer
    if (person := _signed_in()) is None:
        raise _unauthorised("sign in at the desk, or send the credential as a bearer token")
    if request.method not in READING:
        _refuse_other_sites()
        token = request.headers.get("X-Form-Token") or request.form.get("form_token", "")
        if not hmac.compare_digest(token.encode(errors="replace"), form_token().encode()):
            raise Forbidden("the form is not from this session; load it again")
    return person


def _bearer() -> Person | None:
    """The holder of the bearer token, if the request has one. A wrong one raises."""
    authorization = request.authorization
    if authorization and authorization.type == "bearer" and credentials().is_set:
        return _holder_of(authorization.token or "")
    return None


def _signed_in() -> Person | None:
    session = request.cookies.get(_COOKIE)
    return credentials().holder_of_session(session) if session else None


def form_token() -> str:
    """Return the session's CSRF token, which another site cannot compute without the cookie."""
    session = request.cookies.get(_COOKIE, "").encode(errors="replace")
    return hashlib.sha256(b"form " + session).hexdigest()


def sign_in(response: Response) -> None:
    """Check the posted credential, and set a session cookie on the response."""
    request.max_content_length = _MAX_SIGN_IN_BYTES
    _require_writing_enabled()
    _refuse_other_sites()
    person = _holder_of(request.form.get("credential", ""))
    _set_cookie(response, credentials().open_session(person), SESSION_SECONDS)


def sign_out(response: Response) -> None:
    credentials().close_session(request.cookies.get(_COOKIE, ""))
    _set_cookie(response, "", 0)


def _require_writing_enabled() -> None:
    if not is_writable(current_library()):
        raise Forbidden("writing over HTTP is off, as this library is read-only")
    if not credentials().is_set:
        raise Forbidden(_NO_CREDENTIAL)


def _holder_of(guess: str) -> Person:
    try:
        if guess.strip() and (person := credentials().holder_of(guess, request.remote_addr or "")):
            return person
    except SlowDownError as error:
        raise TooManyRequests(str(error), retry_after=error.seconds) from None
    raise _unauthorised("that is not the credential")


def _refuse_other_sites() -> None:
    if site := request.headers.get("Sec-Fetch-Site"):
        is_foreign = site not in ("same-origin", "none")
    else:
        origin = request.headers.get("Origin", request.host_url)
        is_foreign = origin.partition("://")[2].rstrip("/") != request.host
    if is_foreign:
        raise Forbidden("the request came from another site")


def _unauthorised(message: str) -> Unauthorized:
    return Unauthorized(message, www_authenticate=WWWAuthenticate("bearer", {"realm": "dl"}))


def _set_cookie(response: Response, session: str, seconds: int) -> None:
    path = request.script_root or "/"
    secure = request.is_secure
    response.set_cookie(
        _COOKIE, session, seconds, path=path, secure=secure, httponly=True, samesite="Lax"
    )
