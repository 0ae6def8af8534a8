"""What the endpoints of DTS share: addresses, pages, and the parameters that pick units."""

import math
from typing import Any, NamedTuple, Self
from urllib.parse import quote, urlencode

from flask import Response, jsonify, request

from dl.library.lookup.citation_trees import CitationTree, Range, WorkInVersion, trees_of
from dl.model.errors import NotFoundError, RequestError
from dl.web.current import argument, current_library, number
from dl.web.openapi.operations import Answer, Parameter
from dl.web.openapi.shapes import enum, integer

Json = dict[str, Any]
PAGE = Parameter("page", "Which page of members.", integer(1, default=1))
UNIT_PARAMETERS = (
    Parameter("resource", "A resource's `@id`.", required=True, example="urn:dl:version:kjv/matt"),
    Parameter("ref", "A unit's identifier.", example="5.7"),
    Parameter("start", "The first unit of a range."),
    Parameter("end", "The last unit of a range."),
    Parameter("tree", "A citation tree's identifier. Default: the first tree."),
)


def declared_answer(description: str, *types: str) -> Answer:
    """Return the OpenAPI declaration of a JSON-LD answer whose `@type` is one of `types`."""
    shape = {"@context": str, "dtsVersion": enum("1.0"), "@id": str, "@type": enum(*types)}
    return Answer(description, {"application/ld+json": shape})


def answer(content: Json) -> Response:
    """Return a JSON-LD response with the context and version of DTS."""
    response = jsonify(
        {"@context": "https://dtsapi.org/context/v1.0.json", "dtsVersion": "1.0", **content}
    )
    response.mimetype = "application/ld+json"
    return response


def endpoint(name: str, parameter: str = "", value: str = "") -> str:
    """Return an endpoint's absolute URL, since clients request an expanded template as it is."""
    query = f"?{parameter}={quote(value, safe=':/')}" if parameter else ""
    return f"{request.scheme}://{request.host}{request.script_root}/api/dts/{name}{query}"


def own_url(**changed: int) -> str:
    """Return the request's URL, with some parameters changed."""
    return f"{request.base_url}?{urlencode(request.args.to_dict() | changed, safe=':/')}"


def paged(total: int, size: int) -> tuple[int, Json]:
    """Return the offset of the requested page, and its `view` if there is more than one page."""
    page = number("page", 1, 10**8)
    last = max(1, math.ceil(total / size))
    if page == 0:
        raise RequestError("pages are counted from 1")
    if page > last:
        raise NotFoundError(f"there is no page {page}; the last is {last}")
    if last == 1:
        return 0, {}
    pages = {"first": 1, "previous": page - 1, "next": page + 1, "last": last}
    links = {
        name: own_url(page=target) if 1 <= target <= last else None
        for name, target in pages.items()
    }
    return (page - 1) * size, {"view": {"@id": own_url(page=page), "@type": "Pagination", **links}}


class RequestedUnits(NamedTuple):
    """The identifiers in a request: `ref`, or `start` and `end`, or none."""

    ref: str
    start: str
    end: str

    @classmethod
    def of_request(cls) -> Self:
        if not argument("resource"):
            raise RequestError("give the resource, by the @id that the collection endpoint lists")
        requested = cls(argument("ref"), argument("start"), argument("end"))
        if requested.ref and (requested.start or requested.end):
            raise RequestError("give either ref, or start and end")
        if bool(requested.start) != bool(requested.end):
            raise RequestError("start and end go together")
        return requested

    def range_in(self, tree: CitationTree) -> Range | None:
        if self.ref:
            node = tree.get(self.ref)
            return node, node
        return tree.range(tree.get(self.start), tree.get(self.end)) if self.start else None


def asked_tree(edition: WorkInVersion) -> CitationTree | None:
    """Return the tree that `tree` names, or the first; None if the resource has none."""
    trees = trees_of(current_library(), edition)
    name = argument("tree")
    if not trees or not name:
        return next(iter(trees), None)
    for tree in trees:
        if tree.scheme.name == name:
            return tree
    names = ", ".join(tree.scheme.name for tree in trees)
    raise NotFoundError(f"the resource has no tree {name!r}; it has {names}")
