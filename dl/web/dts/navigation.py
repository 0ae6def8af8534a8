"""The navigation endpoint: the units of a citation tree."""

import re

from flask import Response

from dl.library.lookup.citation_trees import ANY_DEPTH, CitationTree, Depths, Range, TreeNode
from dl.model.errors import RequestError
from dl.model.statements import DC, DL, PROPERTIES
from dl.web.current import argument
from dl.web.dts.protocol import (
    PAGE,
    UNIT_PARAMETERS,
    Json,
    RequestedUnits,
    answer,
    asked_tree,
    declared_answer,
    own_url,
    paged,
)
from dl.web.dts.resources import edition_named, resource_json
from dl.web.openapi.common import (
    DTS,
)
from dl.web.openapi.operations import Parameter
from dl.web.openapi.shapes import integer

PAGE_SIZE = 20_000
"""So many that a client which ignores pages still gets all of the Iliad."""


@DTS.operation(
    "dtsNavigation",
    *UNIT_PARAMETERS,
    Parameter("down", "How many levels to list: 0 for siblings, -1 for all.", integer(-1)),
    PAGE,
    answer=declared_answer("The units.", "Navigation"),
)
def navigation() -> Response:
    """The units of a citation tree."""
    requested = RequestedUnits.of_request()
    down = _down(requested)
    edition = edition_named(argument("resource"))
    content = {"@id": own_url(), "@type": "Navigation", "resource": resource_json(edition)}
    if (tree := asked_tree(edition)) is None:
        return answer(content | {"member": []})
    within = requested.range_in(tree)
    describer = _UnitDescriber(tree)
    if within and requested.ref:
        content["ref"] = describer.json(within[0])
    elif within:
        content |= {"start": describer.json(within[0]), "end": describer.json(within[1])}
    if down is not None:
        within, depths = _scope(tree, within, down)
        offset, view = paged(tree.count(within, depths), PAGE_SIZE)
        members = tree.nodes(within, depths, PAGE_SIZE, offset)
        content |= {"member": list(map(describer.json, members)), **view}
    return answer(content)


def _down(requested: RequestedUnits) -> int | None:
    text = argument("down")
    if text and not re.fullmatch("-1|[0-9]{1,9}", text):
        raise RequestError(f"down is a number of levels, or -1 for all, and {text!r} is neither")
    if not text and not any(requested):
        raise RequestError("give down, ref, or start and end")
    if text and int(text) == 0 and not requested.ref:
        raise RequestError("down=0 lists the siblings of a unit, so it needs ref")
    return int(text) if text else None


def _scope(tree: CitationTree, within: Range | None, down: int) -> tuple[Range | None, Depths]:
    """Return the range and the depths whose units `down` asks for."""
    if within and down == 0:
        parent = tree.parent(within[0])
        depth = within[0].depth
        return (parent, parent) if parent else None, (depth, depth)
    base = max(node.depth for node in within) if within else 0
    return within, (1, ANY_DEPTH if down < 0 else base + down)


class _UnitDescriber:
    """Describes units, remembering identifiers so that a parent is seldom looked up."""

    def __init__(self, tree: CitationTree) -> None:
        self._tree = tree
        self._identifiers: dict[tuple[object, int], str | None] = {}

    def json(self, node: TreeNode) -> Json:
        table, unit = node
        if (table, unit.parent) not in self._identifiers:
            parent = self._tree.parent(node)
            self._identifiers[table, unit.parent] = parent and self._tree.identifier(parent.unit)
        identifier = self._tree.identifier(unit)
        self._identifiers[table, unit.seq] = identifier
        described: Json = {
            "identifier": identifier,
            "@type": "CitableUnit",
            "level": node.depth,
            "parent": self._identifiers[table, unit.parent],
            "citeType": unit.kind,
        }
        return described | _metadata(node) if unit.heading or unit.data else described


def _metadata(node: TreeNode) -> Json:
    """Return a unit's metadata. A declaration's own title comes before the mapping's heading."""
    language = node.table.part.version.language or "und"
    groups: dict[str, dict[str, list[object]]] = {}
    for name, value in (*node.unit.data, ("title", node.unit.heading)):
        iri = PROPERTIES.get(name) or (name if ":" in name else f"{DL}unit-{name}")
        group = "dublinCore" if iri.startswith(DC) else "extensions"
        key = iri.removeprefix(DC)
        entry = {"lang": language, "value": value} if key == "title" else value
        if value and entry not in (values := groups.setdefault(group, {}).setdefault(key, [])):
            values.append(entry)
    return dict(groups)
