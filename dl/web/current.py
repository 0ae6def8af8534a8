"""What every route needs: the library, one state of it, and the request's parameters."""

from collections.abc import Callable
from functools import partial, wraps
from typing import ParamSpec, TypeVar

from flask import current_app, request

from dl.library.context import LibraryContext
from dl.library.lookup.options import LookupOptions, preferred_languages
from dl.model.errors import MappingError, RequestError
from dl.store.read_budget import within_read_budget

LIBRARY_EXTENSION = "dl.shelf"
POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none';"
    " form-action 'self'; frame-ancestors 'self'"
)
"""The content security policy of every answer that has none of its own."""
MAX_SECONDS = 20
P = ParamSpec("P")
T = TypeVar("T")


def current_library() -> LibraryContext:
    found: LibraryContext = current_app.extensions[LIBRARY_EXTENSION]
    return found


def reading(route: Callable[P, T]) -> Callable[P, T]:
    """Run a route on one state of the library, whatever a librarian does meanwhile."""

    @wraps(route)
    def run(*args: P.args, **kwargs: P.kwargs) -> T:
        action = partial(within_read_budget, partial(route, *args, **kwargs))
        try:
            return current_library().read(action, MAX_SECONDS)
        except MappingError:
            # This process may still list a mapping that the librarian has withdrawn.
            current_library().reload_settings()
            return current_library().read(action, MAX_SECONDS)

    return run


def argument(name: str) -> str:
    arguments = request.args
    return arguments[name].strip() if name in arguments else ""  # get() would raise and catch


def query() -> str:
    if not argument("q"):
        raise RequestError("give a citation as q, such as q=Matt 5:7")
    return argument("q")


def number(name: str, default: int, most: int) -> int:
    return whole_number(name, argument(name) or str(default), most)


def whole_number(name: str, text: str, most: int) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 10 and int(text) <= most):
        raise RequestError(f"{name} must be a whole number from 0 to {most}, and {text!r} is not")
    return int(text)


def lookup_options() -> LookupOptions:
    languages = preferred_languages(argument("lang"))
    return LookupOptions(languages, argument("version"), argument("scheme"), argument("numbering"))
