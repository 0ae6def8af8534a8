"""What every route needs: the library, a read transaction, and the request's parameters."""

from collections.abc import Callable
from functools import partial, wraps
from typing import ParamSpec, TypeVar

from flask import current_app, request

from dl.library.context import LibraryContext
from dl.library.lookup.options import LookupOptions, preferred_languages
from dl.library.serving import read_with_limits
from dl.library.site.settings import Site, site_of
from dl.model.errors import RequestError

LIBRARY_EXTENSION = "dl.library"
"""The library as the public sees it."""
WITH_DRAFTS_EXTENSION = "dl.library_with_drafts"
_SEES_DRAFTS_KEY = "dl.sees_drafts"
POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none';"
    " form-action 'self'; frame-ancestors 'self'"
)
"""The content security policy of every answer that has none of its own."""
MAX_SECONDS = 20
P = ParamSpec("P")
T = TypeVar("T")


def current_library() -> LibraryContext:
    """Return the library that the request may see. It has no drafts unless `show_drafts` ran."""
    name = WITH_DRAFTS_EXTENSION if _SEES_DRAFTS_KEY in request.environ else LIBRARY_EXTENSION
    library: LibraryContext = current_app.extensions[name]
    return library


def show_drafts() -> None:
    """Let the rest of this request see the drafts. Only `access` calls this."""
    request.environ[_SEES_DRAFTS_KEY] = True


def current_site() -> Site:
    """Return the settings in the library's `site.toml`."""
    return site_of(current_app.extensions[LIBRARY_EXTENSION].folder)


def reading(route: Callable[P, T]) -> Callable[P, T]:
    """Run a route in one read transaction, with limits on its time and the bytes that it reads."""

    @wraps(route)
    def run(*args: P.args, **kwargs: P.kwargs) -> T:
        return read_with_limits(current_library(), partial(route, *args, **kwargs), MAX_SECONDS)

    return run


def argument(name: str) -> str:
    """Return a parameter of the query, stripped, or "" if it is absent."""
    arguments = request.args
    return arguments[name].strip() if name in arguments else ""  # get() would raise and catch


def query() -> str:
    """Return the citation in the parameter `q`, which is required."""
    if not argument("q"):
        raise RequestError("give a citation as q, such as q=Matt 5:7")
    return argument("q")


def number(name: str, default: int, maximum: int) -> int:
    """Return a parameter of the query as a whole number from 0 to `maximum`."""
    return whole_number(name, argument(name) or str(default), maximum)


def page_number() -> int:
    """Return the parameter `page` of a list, which counts from 1."""
    return number("page", 1, 10**8)


def whole_number(name: str, text: str, maximum: int) -> int:
    """Parse `text`, the value of the parameter `name`, or raise RequestError."""
    if not (text.isascii() and text.isdigit() and len(text) < 10 and int(text) <= maximum):
        raise RequestError(
            f"{name} must be a whole number from 0 to {maximum}, and {text!r} is not"
        )
    return int(text)


def lookup_options() -> LookupOptions:
    languages = preferred_languages(argument("lang"))
    return LookupOptions(languages, argument("version"), argument("scheme"), argument("numbering"))
