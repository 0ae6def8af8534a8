"""Who may write. Every method that can change something is refused here, whatever its route."""

import hashlib
import hmac

from flask import Flask, Response, current_app, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Forbidden, TooManyRequests, Unauthorized

from dl.library.admin.credential import SESSION_SECONDS, Credential, SlowDownError
from dl.library.admin.uploads import MOST_BYTES, MOST_FILES
from dl.library.serving import is_writable
from dl.web.current import LIBRARY_EXTENSION, current_library

READING = ("GET", "HEAD", "OPTIONS")
_OPEN_TO_POSTS = (None, "desk.sign_in", "oai.answer")
"""The endpoints that change nothing in the library. None is an unknown address."""
_CREDENTIAL_EXTENSION = "dl.credential"
_COOKIE = "dl-desk"
_MAX_SIGN_IN_BYTES = 4096
_NO_CREDENTIAL = (
    "writing over HTTP is off, as the library has no credential; `dl credential` makes one"
)


def guard(app: Flask) -> None:
    """Make the application refuse a stranger's writes, and bodies that are too large."""
    app.extensions[_CREDENTIAL_EXTENSION] = Credential(app.extensions[LIBRARY_EXTENSION].folder)
    app.config.update(MAX_CONTENT_LENGTH=MOST_BYTES, MAX_FORM_PARTS=MOST_FILES)
    app.config.update(MAX_FORM_MEMORY_SIZE=2 << 20)
    app.before_request(_guard_writing)


def credential() -> Credential:
    stored: Credential = current_app.extensions[_CREDENTIAL_EXTENSION]
    return stored


def is_at_desk() -> bool:
    """Whether the request is for one of the desk's pages or its API."""
    return (request.endpoint or "").startswith(("desk.", "desk_api."))


def is_signed_in() -> bool:
    return _COOKIE in request.cookies and credential().has_session(request.cookies[_COOKIE])


def require_librarian() -> None:
    """Raise unless the request has the credential as a bearer token, or a browser's session."""
    _require_writing_enabled()
    if (authorization := request.authorization) and authorization.type == "bearer":
        _check_credential(authorization.token or "")
    elif not is_signed_in():
        raise _unauthorised("sign in at the desk, or send the credential as a bearer token")
    elif request.method not in READING:
        _refuse_other_sites()
        token = request.headers.get("X-Form-Token") or request.form.get("form_token", "")
        if not hmac.compare_digest(token.encode(errors="replace"), form_token().encode()):
            raise Forbidden("the form is not from this session; load it again")


def form_token() -> str:
    """Return the session's CSRF token, which another site cannot compute without the cookie."""
    session = request.cookies.get(_COOKIE, "").encode(errors="replace")
    return hashlib.sha256(b"form " + session).hexdigest()


def sign_in(response: Response) -> None:
    """Check the posted credential, and set a session cookie on the response."""
    request.max_content_length = _MAX_SIGN_IN_BYTES
    _require_writing_enabled()
    _refuse_other_sites()
    _check_credential(request.form.get("credential", ""))
    _set_cookie(response, credential().open_session(), SESSION_SECONDS)


def sign_out(response: Response) -> None:
    credential().close_session(request.cookies.get(_COOKIE, ""))
    _set_cookie(response, "", 0)


def _require_writing_enabled() -> None:
    if not is_writable(current_library()):
        raise Forbidden("writing over HTTP is off, as this library is read-only")
    if not credential().is_set:
        raise Forbidden(_NO_CREDENTIAL)


def _guard_writing() -> None:
    if request.method not in READING and request.endpoint not in _OPEN_TO_POSTS:
        require_librarian()


def _check_credential(guess: str) -> None:
    try:
        if not guess.strip() or not credential().accepts(guess, request.remote_addr or ""):
            raise _unauthorised("that is not the credential")
    except SlowDownError as error:
        raise TooManyRequests(str(error), retry_after=error.seconds) from None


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
