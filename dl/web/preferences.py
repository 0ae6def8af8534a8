"""Which versions a reader prefers: those remembered in cookies, and the browser's languages."""

from collections.abc import Iterable
from urllib.parse import quote, unquote

from flask import Response, request

from dl.language.codes import language_code
from dl.library.lookup.find_version import versions_of
from dl.library.lookup.selection import Selection
from dl.library.reader.parallel import versions_beside
from dl.web.current import current_library

_PREFERRED_COOKIE = "dl-prefers"
_BESIDE_COOKIE = "dl-beside"
_MAX_ENTRIES = 12
_MAX_AGE_SECONDS = 365 * 24 * 3600


def preferred() -> tuple[str, ...]:
    """Return the reader's chosen versions and languages, the latest first, then the browser's."""
    spellings = [name for name, quality in request.accept_languages[:_MAX_ENTRIES] if quality > 0]
    languages = filter(None, map(language_code, spellings))
    return tuple(dict.fromkeys([*_read(_PREFERRED_COOKIE), *languages]))


def remember(response: Response, *choices: str) -> None:
    """Put these versions or languages first among the reader's choices."""
    _write(response, _PREFERRED_COOKIE, [*choices, *_read(_PREFERRED_COOKIE)])


def remembered_beside(selection: Selection) -> list[str]:
    """Return the versions that the reader keeps side by side, of those that can join a passage."""
    remembered = _read(_BESIDE_COOKIE)
    if not remembered:
        return []
    work_versions = versions_of(current_library(), selection.work)
    return versions_beside(work_versions, selection.version.id, remembered)


def remember_beside(response: Response, chosen: list[str], offered: Iterable[str]) -> None:
    """Keep the `chosen` of the `offered` versions side by side. Other works' choices stay."""
    dropped = set(offered)
    remembered = _read(_BESIDE_COOKIE)
    kept = [*chosen, *(version for version in remembered if version not in dropped)]
    if kept != remembered:
        _write(response, _BESIDE_COOKIE, kept)


def mark_as_personal(response: Response) -> Response:
    """Tell caches that an answer depends on the reader's preferences, and return it."""
    response.vary.update(("Cookie", "Accept-Language"))
    return response


def _read(cookie: str) -> list[str]:
    entries = request.cookies.get(cookie, "").split("|")[:_MAX_ENTRIES]
    return [unquote(entry) for entry in entries if entry]


def _write(response: Response, cookie: str, choices: list[str]) -> None:
    entries = [entry for entry in dict.fromkeys(choices) if entry][:_MAX_ENTRIES]
    value = "|".join(quote(entry, safe=":") for entry in entries)
    path = request.script_root or "/"
    response.set_cookie(cookie, value, _MAX_AGE_SECONDS, path=path, httponly=True, samesite="Lax")
