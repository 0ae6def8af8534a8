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
from dl.web.preferences import preferred
from dl.web.urls import passage_url


def flag(name: str) -> bool:
    return choice(name, ("0", "1", "false", "true")) in ("1", "true")


def choice(name: str, choices: tuple[str, ...]) -> str:
    """The first is the default."""
    if (value := argument(name) or choices[0]) not in choices:
        raise RequestError(f"{name} must be one of {', '.join(choices)}, and {value!r} is not")
    return value


def options() -> SearchOptions:
    return SearchOptions._make(map(flag, SearchOptions._fields))


def flags_of(chosen: SearchOptions) -> dict[str, str]:
    return {name: "1" for name, is_set in chosen._asdict().items() if is_set}


def limits() -> list[Filter]:
    return [Filter(field, argument(name)) for name, field in LIMITS.items() if argument(name)]


def given(*names: str) -> dict[str, str]:
    return {name: argument(name) for name in names if argument(name)}


def selections(with_preferences: bool = False) -> list[Selection]:
    asked = lookup_options()
    more = preferred() if with_preferences else ()
    return resolve(current_library(), query(), asked._replace(preferred=asked.preferred + more))


def hit_url(text: str, chosen: SearchOptions) -> Address:
    """Makes the addresses of pages on which a query's words are marked."""
    return lambda selection: passage_url(selection, hit=text, **flags_of(chosen)) + "#cited"


def csv_response(lines: Iterable[str], name: str, total: int) -> Response:
    headers = {
        "Content-Disposition": f"attachment; filename={name}.csv",
        "X-Total-Count": str(total),
    }
    return Response("".join(lines), mimetype="text/csv", headers=headers)
