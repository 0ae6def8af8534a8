"""Which versions a reader prefers, remembered in a cookie."""

from urllib.parse import quote, unquote

from flask import Response, request

_COOKIE = "dl-prefers"
_REMEMBERED = 12
_A_YEAR = 365 * 24 * 3600


def preferred() -> tuple[str, ...]:
    """Versions and languages, the latest choice first."""
    entries = request.cookies.get(_COOKIE, "").split("|")[:_REMEMBERED]
    return tuple(unquote(entry) for entry in entries if entry)


def remember(response: Response, *choices: str) -> None:
    entries = [entry for entry in dict.fromkeys([*choices, *preferred()]) if entry][:_REMEMBERED]
    value = "|".join(quote(entry, safe=":") for entry in entries)
    path = request.script_root or "/"
    response.set_cookie(_COOKIE, value, _A_YEAR, path=path, httponly=True, samesite="Lax")
