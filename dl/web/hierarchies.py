"""The API of concurrent hierarchies."""

from itertools import islice

from flask import Blueprint, Response, jsonify

from dl.library.lookup.hierarchies import covering, related
from dl.library.lookup.passage import read_passage
from dl.library.lookup.resolve import resolve
from dl.model.errors import RequestError
from dl.render.hierarchies import chosen_markup, element_json, written
from dl.web.current import argument, current_library, lookup_options, number, query, reading

routes = Blueprint("hierarchies", __name__)


@routes.get("/api/markup")
@reading
def markup() -> Response:
    passage = read_passage(current_library(), query(), lookup_options())
    form = argument("form") or "master"
    document = chosen_markup(current_library(), passage, argument("hierarchies"))
    return jsonify(
        citation=passage.citation,
        version=passage.version,
        start=document.offset,
        end=document.end,
        hierarchies=document.hierarchies,
        form=form,
        markup=written(document, form),
    )


@routes.get("/api/markup/covering")
@reading
def elements_covering() -> Response:
    selection = resolve(current_library(), query(), lookup_options())[0]
    position = number("position", selection.stretches[0].start.char, 10**9 - 1)
    found = covering(current_library(), selection, position)
    return jsonify(version=selection.version.id, results=list(map(element_json, found)))


@routes.get("/api/markup/related")
@reading
def elements_related() -> Response:
    if not argument("element") or not argument("to"):
        raise RequestError("give two element names, as in element=w&relation=overlapping&to=damage")
    question = argument("element"), argument("relation") or "overlapping", argument("to")
    selections = resolve(current_library(), query(), lookup_options())
    found = (
        each
        for selection in selections
        for each in related(current_library(), selection, *question)
    )
    offset = number("offset", 0, 10**6)
    limit = number("limit", 100, 1000)
    results = list(map(element_json, islice(found, offset, offset + limit + 1)))
    return jsonify(
        version=selections[0].version.id, results=results[:limit], more=len(results) > limit
    )
