"""The API of concurrent hierarchies."""

from itertools import islice

from flask import Blueprint, Response, jsonify

from dl.library.lookup.hierarchies import covering, related
from dl.library.lookup.passage import read_passage
from dl.library.lookup.resolve import resolve
from dl.model.errors import RequestError
from dl.render.hierarchies import chosen_markup, element_json, markup_in_form
from dl.web.current import argument, current_library, lookup_options, number, query, reading
from dl.web.openapi import common, schemas
from dl.web.openapi.common import (
    CITATION,
    HIERARCHIES,
)
from dl.web.openapi.operations import Parameter, json_answer
from dl.web.openapi.shapes import enum, integer

routes = Blueprint("hierarchies", __name__)


@routes.get("/api/markup")
@HIERARCHIES.operation(
    "getMarkup",
    *CITATION,
    Parameter(
        "form",
        "How they are written.",
        enum("master", "milestones", "pseudo", "distributed", default="master"),
    ),
    Parameter("hierarchies", "Which of them, separated by commas. Default: all."),
    answer=json_answer(
        "The markup: one text, or in the distributed form one for each hierarchy.", schemas.MARKUP
    ),
)
@reading
def markup() -> Response:
    """A passage's concurrent hierarchies."""
    library = current_library()
    passage = read_passage(library, query(), lookup_options())
    form = argument("form") or "master"
    document = chosen_markup(library, passage, argument("hierarchies"))
    return jsonify(
        citation=passage.citation,
        version=passage.version,
        start=document.offset,
        end=document.end,
        hierarchies=document.hierarchies,
        form=form,
        markup=markup_in_form(document, form),
    )


@routes.get("/api/markup/covering")
@HIERARCHIES.operation(
    "getCovering",
    *CITATION,
    Parameter(
        "position", "An offset in the document's text. Default: the passage's start.", integer()
    ),
    answer=json_answer("The elements.", {"version": str, "results": [schemas.ELEMENT]}),
)
@reading
def elements_covering() -> Response:
    """The elements that cover one character."""
    library = current_library()
    selection = resolve(library, query(), lookup_options())[0]
    position = number("position", selection.stretches[0].start.char, 10**9 - 1)
    elements = covering(library, selection, position)
    return jsonify(version=selection.version.id, results=list(map(element_json, elements)))


@routes.get("/api/markup/related")
@HIERARCHIES.operation(
    "getRelated",
    *CITATION,
    Parameter(
        "element", "The name of the elements that are wanted.", required=True, example="verse"
    ),
    Parameter(
        "relation",
        "How they lie.",
        enum("inside", "around", "overlapping", "crossing", default="overlapping"),
    ),
    Parameter("to", "The name of the others.", required=True, example="chapter"),
    common.offset(10**6),
    common.limit(100, 1000),
    answer=json_answer(
        "The elements.", {"version": str, "results": [schemas.ELEMENT], "more": bool}
    ),
)
@reading
def elements_related() -> Response:
    """The elements of a passage that stand in a relation to others."""
    if not argument("element") or not argument("to"):
        raise RequestError("give two element names, as in element=w&relation=overlapping&to=damage")
    relation = argument("relation") or "overlapping"
    library = current_library()
    selections = resolve(library, query(), lookup_options())
    elements = (
        element
        for selection in selections
        for element in related(library, selection, argument("element"), relation, argument("to"))
    )
    offset = number("offset", 0, 10**6)
    limit = number("limit", 100, 1000)
    results = list(map(element_json, islice(elements, offset, offset + limit + 1)))
    return jsonify(
        version=selections[0].version.id, results=results[:limit], more=len(results) > limit
    )
