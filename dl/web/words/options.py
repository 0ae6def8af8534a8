"""The parameters that the routes of words share."""

from collections.abc import Iterable

from flask import Response

from dl.language.query import Filter, SearchOptions
from dl.library.lookup.resolve import resolve
from dl.library.lookup.selection import Selection
from dl.model.errors import RequestError
from dl.model.words import LIMITS
from dl.render.search import Address
from dl.web.current import argument, current_library, lookup_options, query
from dl.web.urls import passage_url


def flag(name: str) -> bool:
    return choice(name, ("0", "1", "false", "true")) in ("1", "true")


def choice(name: str, choices: tuple[str, ...]) -> str:
    """Return a parameter that must be one of `choices`. The first is the default."""
    if (value := argument(name) or choices[0]) not in choices:
        raise RequestError(f"{name} must be one of {', '.join(choices)}, and {value!r} is not")
    return value


def options() -> SearchOptions:
    return SearchOptions(**{name: flag(name) for name in SearchOptions._fields})


def flags_of(chosen: SearchOptions) -> dict[str, str]:
    """Return search options as the parameters of a query."""
    return {name: "1" for name, is_set in chosen._asdict().items() if is_set}


def limits() -> list[Filter]:
    """Return the request's filters by author, work, language and version."""
    return [Filter(field, argument(name)) for name, field in LIMITS.items() if argument(name)]


def given(*names: str) -> dict[str, str]:
    """Return those of the named parameters that the request has."""
    return {name: argument(name) for name in names if argument(name)}


def hit_url(text: str, chosen: SearchOptions) -> Address:
    """Return a function from a passage to the URL of its page, with a query's words marked."""
    return lambda selection: passage_url(selection, hit=text, **flags_of(chosen)) + "#cited"


def csv_response(lines: Iterable[str], name: str, total: int) -> Response:
    headers = {
        "Content-Disposition": f"attachment; filename={name}.csv",
        "X-Total-Count": str(total),
    }
    return Response("".join(lines), mimetype="text/csv", headers=headers)


def selections() -> list[Selection]:
    """Resolve the citation in `q`."""
    return resolve(current_library(), query(), lookup_options())
