"""Who may write. Every method that can change something is refused here, whatever its route."""

import hashlib
import hmac

from flask import Flask, Response, current_app, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Forbidden, TooManyRequests, Unauthorized

from dl.library.admin.credential import SESSION_SECONDS, Credential, SlowDownError
from dl.library.admin.uploads import MOST_BYTES, MOST_FILES
from dl.web.current import LIBRARY_EXTENSION, current_library

READING = ("GET", "HEAD", "OPTIONS")
SIGN_IN = "desk.sign_in"
_CREDENTIAL = "dl.credential"
_COOKIE = "dl-desk"
_OFF = "writing over HTTP is off, as the library has no credential; `dl credential` makes one"


def guard(app: Flask) -> None:
    app.extensions[_CREDENTIAL] = Credential(app.extensions[LIBRARY_EXTENSION].folder)
    app.config.update(MAX_CONTENT_LENGTH=MOST_BYTES, MAX_FORM_PARTS=MOST_FILES)
    app.config.update(MAX_FORM_MEMORY_SIZE=2 << 20)
    app.before_request(_guard_writing)


def credential() -> Credential:
    found: Credential = current_app.extensions[_CREDENTIAL]
    return found


def is_signed_in() -> bool:
    return _COOKIE in request.cookies and credential().has_session(request.cookies[_COOKIE])


def require_librarian() -> None:
    """A program sends the credential each time, and a browser has a session."""
    _require_desk()
    if (given := request.authorization) and given.type == "bearer":
        _check(given.token or "")
    elif not is_signed_in():
        raise _unauthorised("sign in at the desk, or send the credential as a bearer token")
    elif request.method not in READING:
        _refuse_other_sites()
        token = request.headers.get("X-Form-Token") or request.form.get("form_token", "")
        if not hmac.compare_digest(token.encode(errors="replace"), form_token().encode()):
            raise Forbidden("the form is not from this session; load it again")


def form_token() -> str:
    """Another site can make a browser send its cookie, but cannot read it to work this out."""
    session = request.cookies.get(_COOKIE, "").encode(errors="replace")
    return hashlib.sha256(b"form " + session).hexdigest()


def sign_in(response: Response) -> None:
    request.max_content_length = 4096
    _require_desk()
    _refuse_other_sites()
    _check(request.form.get("credential", ""))
    _set_cookie(response, credential().open_session(), SESSION_SECONDS)


def sign_out(response: Response) -> None:
    credential().close_session(request.cookies.get(_COOKIE, ""))
    _set_cookie(response, "", 0)


def _require_desk() -> None:
    if not current_library().database.is_writable:
        raise Forbidden("writing over HTTP is off, as this library is read-only")
    if not credential().is_set:
        raise Forbidden(_OFF)


def _guard_writing() -> None:
    if request.method not in READING and request.endpoint not in (None, SIGN_IN):
        require_librarian()


def _check(guess: str) -> None:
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
