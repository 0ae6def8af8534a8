"""What the endpoints of DTS share: addresses, pages, and the parameters that pick units."""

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
    response = jsonify(
        {"@context": "https://dtsapi.org/context/v1.0.json", "dtsVersion": "1.0", **content}
    )
    response.mimetype = "application/ld+json"
    return response


def endpoint(name: str, parameter: str = "", value: str = "") -> str:
    """Absolute, as clients expand a template and ask for it as it stands."""
    query = f"?{parameter}={quote(value, safe=':/')}" if parameter else ""
    return f"{request.scheme}://{request.host}{request.script_root}/api/dts/{name}{query}"


def own_url(**changed: int) -> str:
    return f"{request.base_url}?{urlencode(request.args.to_dict() | changed, safe=':/')}"


def paged(total: int, size: int) -> tuple[int, Json]:
    """The offset of the page that was asked for, and its `view` if there is more than one."""
    page = number("page", 1, 10**8)
    last = max(1, -(-total // size))
    if page == 0:
        raise RequestError("pages are counted from 1")
    if page > last:
        raise NotFoundError(f"there is no page {page}; the last is {last}")
    if last == 1:
        return 0, {}
    pages = {"first": 1, "previous": page - 1, "next": page + 1, "last": last}
    links = {name: own_url(page=at) if 1 <= at <= last else None for name, at in pages.items()}
    return (page - 1) * size, {"view": {"@id": own_url(page=page), "@type": "Pagination", **links}}


class RequestedUnits(NamedTuple):
    """The identifiers in a request."""

    ref: str
    start: str
    end: str

    @classmethod
    def of_request(cls) -> Self:
        if not argument("resource"):
            raise RequestError("give the resource, by the @id that the collection endpoint lists")
        asked = cls(argument("ref"), argument("start"), argument("end"))
        if asked.ref and (asked.start or asked.end):
            raise RequestError("give either ref, or start and end")
        if bool(asked.start) != bool(asked.end):
            raise RequestError("start and end go together")
        return asked

    def range_in(self, tree: CitationTree) -> Range | None:
        if self.ref:
            node = tree.get(self.ref)
            return node, node
        return tree.range(tree.get(self.start), tree.get(self.end)) if self.start else None


def asked_tree(edition: WorkInVersion) -> CitationTree | None:
    """None where the resource has no tree at all."""
    trees = trees_of(current_library(), edition)
    name = argument("tree")
    if not trees or not name:
        return next(iter(trees), None)
    if tree := next((each for each in trees if each.scheme.name == name), None):
        return tree
    names = ", ".join(each.scheme.name for each in trees)
    raise NotFoundError(f"the resource has no tree {name!r}; it has {names}")
