"""Tagging text, and taking tags away."""

import re
from collections.abc import Mapping, Sequence
from itertools import chain, count, pairwise

from dl.facsimile.editing.change import Change
from dl.facsimile.editing.edition import Edition
from dl.facsimile.editing.page import LinePosition
from dl.markup.element import Element, common_root, local_name
from dl.markup.stream import Edge, StreamElement
from dl.markup.syntax import require_writable
from dl.model.errors import MarkupError, RequestError

_HIERARCHY = re.compile(r"[^\W\d][\w.-]{0,39}")
_STRUCTURE = {"pb", "lb", "cb", "line", "zone", "surface", "graphic", "facsimile", "sourceDoc"}
_STRUCTURE |= {"TEI", "teiHeader", "text", "body"}
_USUAL = {
    "damage": {"damage": ["agent", "degree"], "unclear": ["reason"], "supplied": ["reason"]},
    "hand": {"add": ["place", "hand"], "del": ["rend"], "hi": ["rend"], "abbr": [], "sic": []},
    "words": {"w": ["lemma", "pos"], "foreign": ["xml:lang"], "num": ["value"]},
    "names": {"persName": ["ref"], "placeName": ["ref"], "date": ["when"], "title": []},
    "sense": {"seg": ["type", "n"], "quote": ["source"], "s": ["n"]},
}


def tag_vocabulary(edition: Edition) -> dict[str, dict[str, list[str]]]:
    """Hierarchies, their elements and their attributes: those in use, and some usual ones."""
    found = {
        hierarchy: {name: dict.fromkeys(attributes) for name, attributes in elements.items()}
        for hierarchy, elements in _USUAL.items()
    }
    low = edition.stream.extents[edition.bodies[0]][0] if edition.bodies else 0
    for node, (start, end) in edition.stream.extents.items():
        if low < start < end - 1 and edition.is_tag(node) and node.name not in _STRUCTURE:
            known = found.setdefault(node.hierarchy, {}).setdefault(node.name, {})
            known |= dict.fromkeys(node.attributes)
    found.setdefault(edition.first_hierarchy, {})
    return {h: {name: list(known) for name, known in own.items()} for h, own in found.items()}


def tag(
    change: Change,
    hierarchy: str,
    name: str,
    attributes: Mapping[str, str],
    spans: Sequence[tuple[LinePosition, LinePosition]],
) -> str:
    """Add an element over each span. A region of the image has a span in each of its lines.

    If `hierarchy` is empty, one is chosen in which the element overlaps nothing.
    """
    ranges = sorted(span_indexes(change, *span) for span in spans)
    hierarchy = hierarchy or _fitting_hierarchy(change, name, ranges)
    _check_tag(change, hierarchy, name, attributes, len(spans))
    for (_, high), (low, _) in pairwise(ranges):
        if low < high:
            raise RequestError("the spans overlap one another")
    for low, high in ranges:
        node = StreamElement(name, dict(attributes), hierarchy)
        low, high = _nested_range(change, node, low, high)
        change.patch.insert(low, [Edge(node, True)])
        change.patch.insert(high, [Edge(node, False)])
    change.focus = spans[0][0][0]
    return f"Tag “{_abbreviate(change.stream.text(ranges[0][0], ranges[0][1]))}” as {name}"


def _fitting_hierarchy(change: Change, name: str, ranges: Sequence[tuple[int, int]]) -> str:
    """The first with room of: those that have such elements, the usual one, and new ones."""
    in_use = (node.hierarchy for node in change.stream.extents if node.name == name)
    usual = [hierarchy for hierarchy, elements in _USUAL.items() if name in elements]
    stem = local_name(name)[:30] if _HIERARCHY.fullmatch(local_name(name)) else "tags"
    new = chain([stem], (f"{stem}-{number}" for number in count(2)))

    def has_room(hierarchy: str) -> bool:
        spans = (widened(change, low, high, {hierarchy}) for low, high in ranges)
        return all(node.hierarchy != hierarchy for s in spans for node in crossing(change, *s))

    known = dict.fromkeys([*in_use, *(usual or [change.edition.first_hierarchy])])
    return next(filter(has_room, chain(known, new)))


def _check_tag(
    change: Change, hierarchy: str, name: str, attributes: Mapping[str, str], span_count: int
) -> None:
    roots = change.patch.roots
    if hierarchy not in roots and not _HIERARCHY.fullmatch(hierarchy):
        raise RequestError(f"{hierarchy!r} cannot name a hierarchy; use letters, digits and -")
    root = roots.setdefault(hierarchy, common_root(roots.values()))
    require_writable(Element(name, 0, 0, hierarchy, tuple(attributes.items())), root)
    if local_name(name) in _STRUCTURE or "facs" in attributes:
        raise RequestError("lines, folios and zones are drawn, and cannot be made by tagging")
    wanted = attributes.get("xml:id")
    if wanted is not None and not _HIERARCHY.fullmatch(wanted):
        raise MarkupError(f"{wanted!r} cannot be an xml:id")
    if wanted and (wanted in change.edition.ids or span_count > 1):
        raise MarkupError(f"the xml:id {wanted!r} would be given to two elements")


def span_indexes(change: Change, start: LinePosition, end: LinePosition) -> tuple[int, int]:
    """From the first character to the last, without spaces at the edges."""
    for number, at in (start, end):
        if not 0 <= at <= len(change.page.line(number).text):
            raise RequestError(f"line {number} has no position {at}")
    found = [
        line.cells[at][0]
        for number, line in enumerate(change.page.lines[start[0] : end[0] + 1], start[0])
        for at, value in enumerate(line.text)
        if value != " " and start <= (number, at) < end
    ]
    if not found:
        raise RequestError("select some text to tag")
    return min(found), max(found) + 1


def _nested_range(change: Change, new: StreamElement, low: int, high: int) -> tuple[int, int]:
    """Where the new tags go, so that they take in all of each element whose text they hold."""
    for kin in ({new.hierarchy, change.edition.first_hierarchy}, {new.hierarchy}):
        span = widened(change, low, high, kin)
        in_the_way = [node for node in crossing(change, *span) if node.hierarchy == new.hierarchy]
        if not in_the_way:
            return span
    other = in_the_way[0]
    text = _abbreviate(change.stream.text(*change.stream.extents[other]))
    raise MarkupError(
        f"<{new.name}> would overlap <{other.name}> “{text}” in the hierarchy {new.hierarchy};"
        " choose another hierarchy, or remove that tag"
    )


def crossing(change: Change, low: int, high: int) -> list[StreamElement]:
    """The elements that have one tag within a range and the other outside it."""
    extents = change.stream.extents
    nodes = (edge.node for _, edge in change.stream.edges_in(low, high))
    return [node for node in nodes if extents[node][0] < low or extents[node][1] >= high]


def widened(change: Change, low: int, high: int, kin: set[str]) -> tuple[int, int]:
    """A range with both tags of each element, of the hierarchies `kin`, whose text it holds."""
    stream = change.stream
    before = None
    while before != (low, high):
        before = low, high
        for node in crossing(change, low, high):
            start = min(stream.extents[node][0], low)
            end = max(stream.extents[node][1] + 1, high)
            is_free = node.hierarchy in kin and node not in change.edition.containers
            if is_free and not (stream.text(start, low) + stream.text(high, end)).strip():
                low = start
                high = end
    return low, high


def untag(change: Change, number: int, name: str) -> str:
    """Remove the folio's tag at index `number`, and keep its text."""
    tags = change.page.tags
    if not 0 <= number < len(tags) or tags[number].node.name != name:
        raise RequestError(f"the folio's tag {number} is not a <{name}>")
    node = tags[number].node
    change.patch.unwrap(node)
    change.focus = tags[number].start[0]
    return f"Remove {name} from “{_abbreviate(change.stream.text(*change.stream.extents[node]))}”"


def _abbreviate(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= 32 else f"{text[:15]}…{text[-15:]}"
