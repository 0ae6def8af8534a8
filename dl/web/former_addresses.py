"""Redirects an address that holds a former id, and answers 410 if its text was removed.

This looks only at requests that have failed, so it costs the others nothing.
"""

from typing import Any
from urllib.parse import unquote, urlencode

from flask import Response, request, url_for

from dl.library.lookup.former_ids import Destination, follow, present_author
from dl.library.reader.addresses import present_address
from dl.model.errors import DlError, RemovedError
from dl.model.statements import id_of, iri_of, iri_within
from dl.web.cts.urns import ids_in, parse_urn, urn_of_ids
from dl.web.current import argument, current_library, reading
from dl.web.errors import known_error
from dl.web.urls import text_url

_ID_IN_NAME = {"browse.work": "work", "browse.citations": "work", "browse.version": "version"}
"""What the part `name` of each route's path is the id of."""
_DTS_PLACES = ("ref", "start", "end")
Query = dict[str, list[str]]


def forward_former_address(response: Response) -> Response:
    """Return a redirect or a 410 in place of a failure that a former id has caused."""
    has_failed = response.status_code in (400, 404)
    if not has_failed or request.method not in ("GET", "HEAD") or not request.endpoint:
        return response
    try:
        location = _present_location()
    except RemovedError as error:
        if request.blueprint != "cts":
            return known_error(error)
        response.status_code = 410  # CTS has its own form for errors
        return response
    except DlError:
        return response
    return Response(status=301, headers={"Location": location}) if location else response


@reading
def _present_location() -> str:
    """The request's address with present ids in place of former ones; empty if it has none."""
    asked_values = request.view_args or {}
    asked_query = request.args.to_dict(flat=False)
    values = dict(asked_values)
    query = dict(asked_query)
    path = ""
    if request.endpoint == "reader.passage":
        path = _present_page(values["version"], values.get("rest", ""), query)
    elif request.blueprint == "cts":
        _update_cts(query)
    elif request.blueprint == "dts":
        _update_dts(query)
    else:
        _update_path(values)
    if "q" not in query or request.blueprint != "api":  # a lookup follows former ids by itself
        _update_parameters(query)
    if not path and (values, query) == (asked_values, asked_query):
        return ""
    path = path or url_for(request.endpoint or "", **values)
    return f"{path}?{urlencode(query, doseq=True, safe=':/')}" if query else path


def _present_page(version: str, rest: str, query: Query) -> str:
    found = present_address(current_library(), version, rest)
    if found is None:
        return ""
    destination, reference = found
    scheme = argument("scheme")
    for name in query.keys() & {"scheme", "by"}:
        query[name] = [destination.scheme(argument(name))]
    return text_url(destination.version, destination.work, destination.place(reference, scheme))


def _present_id(kind: str, name: str) -> str:
    library = current_library()
    if kind == "author":
        return present_author(library, name) or name
    if kind == "work":
        return found.work if (found := follow(library, work=name)) else name
    return found.version if (found := follow(library, version=name)) else name


def _update_path(values: dict[str, Any]) -> None:
    if "version" in values:
        values["version"] = _present_id("version", values["version"])
    elif request.endpoint == "catalogue.author":
        values["name"] = _present_id("author", values["name"])
    elif request.endpoint in _ID_IN_NAME:
        values["name"] = _present_id(_ID_IN_NAME[request.endpoint], values["name"])


def _update_parameters(query: Query) -> None:
    for name, kind in (("version", "version"), ("with", "version"), ("work", "work")):
        if name in query:
            query[name] = [_present_id(kind, value) for value in query[name]]


def _update_cts(query: Query) -> None:
    urn = parse_urn(argument("urn"))
    version, work = ids_in(urn)
    if destination := follow(current_library(), version, work, urn.passage):
        place = destination.place(urn.passage)
        text = urn_of_ids(destination.version, destination.work).text
        query["urn"] = [f"{text}:{place}" if place else text]


def _update_dts(query: Query) -> None:
    parameter = "resource" if "resource" in query else "id"
    name = argument(parameter)
    if name.startswith("urn:dl:author:"):
        query[parameter] = [iri_of("author", _present_id("author", id_of(name)))]
        return
    destination = _dts_destination(name, argument("ref") or argument("start"))
    if destination is None:
        return
    query[parameter] = [_dts_id(destination, names_book="/" in name)]
    if parameter == "id" or destination.top_level is None:
        return
    tree = argument("tree")
    for place in [place for place in _DTS_PLACES if argument(place)] or ["ref"]:
        query[place] = [destination.place(argument(place), tree)]
    if tree:
        query["tree"] = [destination.scheme(tree)]


def _dts_destination(name: str, place: str) -> Destination | None:
    library = current_library()
    if name.startswith("urn:dl:work:"):
        return follow(library, work=id_of(name))
    version, _, work = name.partition("/") if name.startswith("urn:dl:") else (name, "", "")
    return follow(library, id_of(version), unquote(work), place) or follow(library, work=name)


def _dts_id(destination: Destination, names_book: bool) -> str:
    if not destination.version:
        return iri_of("work", destination.work)
    version = iri_of("version", destination.version)
    has_books = names_book and version.startswith("urn:dl:")
    return iri_within(version, destination.work) if has_books else version
