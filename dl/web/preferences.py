"""Which versions a reader prefers, remembered in a cookie."""

from urllib.parse import quote, unquote

from flask import Response, request

_COOKIE = "dl-prefers"
_MAX_ENTRIES = 12
_MAX_AGE_SECONDS = 365 * 24 * 3600


def preferred() -> tuple[str, ...]:
    """Return the versions and languages that the reader has chosen, the latest first."""
    entries = request.cookies.get(_COOKIE, "").split("|")[:_MAX_ENTRIES]
    return tuple(unquote(entry) for entry in entries if entry)


def remember(response: Response, *choices: str) -> None:
    """Put these versions or languages first in the reader's cookie."""
    entries = [entry for entry in dict.fromkeys([*choices, *preferred()]) if entry][:_MAX_ENTRIES]
    value = "|".join(quote(entry, safe=":") for entry in entries)
    path = request.script_root or "/"
    response.set_cookie(_COOKIE, value, _MAX_AGE_SECONDS, path=path, httponly=True, samesite="Lax")
