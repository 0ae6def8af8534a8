"""Write an edited stream as a master document."""

from dl.markup.element import Element
from dl.markup.splitting import SplitRules, split_to_nest
from dl.markup.standoff import Standoff
from dl.markup.stream import Item, Patch, StreamElement, shifted
from dl.markup.writing import write_nested
from dl.support.garbage_collection import collector_paused


@collector_paused()
def write_stream(items: list[Item], patch: Patch, rules: SplitRules[StreamElement]) -> str:
    """The XML of the items. `patch` has the roots, and the attributes that have changed."""
    tags = split_to_nest(items, rules)
    starts: dict[StreamElement, int] = {}
    ends: dict[StreamElement, int] = {}
    for position, _, node in tags:
        starts.setdefault(node, position)
        ends[node] = position
    elements = tuple(_element(patch, node, start, ends[node]) for node, start in starts.items())
    used = {next(iter(patch.roots)), *(node.hierarchy for node in starts)}
    roots = tuple((name, root) for name, root in patch.roots.items() if name in used)
    text = "".join(item for item in items if isinstance(item, str))
    indexes = {node: index for index, node in enumerate(starts)}
    events = [(position, opens, indexes[node]) for position, opens, node in tags]
    return write_nested(Standoff(text, elements, roots), events, patch.stream.joins)


def _element(patch: Patch, node: StreamElement, start: int, end: int) -> Element:
    parts = node.parts and tuple(part.clipped(start, end) for part in shifted(node.parts, start))
    attributes = tuple(patch.attributes(node).items())
    return Element(node.name, start, end, node.hierarchy, attributes, node.namespaces, parts=parts)
