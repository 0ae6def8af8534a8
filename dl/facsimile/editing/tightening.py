"""Moves tags back next to their text, after an edit has left white space or notes between."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from dl.facsimile.editing.edition import UNWRITTEN, Edition
from dl.markup.stream import Edge, Item, StreamElement


def tighten_tags(
    items: list[Item], loose: Collection[StreamElement], edition: Edition
) -> list[Item]:
    """The items with each loose element shrunk to its text, or removed if it has none."""
    own = [at for at, item in enumerate(items) if isinstance(item, Edge) and item.node in loose]
    if not own:
        return items
    stretch = list(_split_characters(items[own[0] : own[-1] + 1]))
    first, last = _first_and_last_characters(stretch, loose, edition)
    moved: dict[int, list[Item]] = defaultdict(list)
    edges = [item for item in stretch if isinstance(item, Edge) and item.node in first]
    for edge in sorted(edges, key=lambda edge: edge.opens):
        at = first[edge.node] if edge.opens else last[edge.node] + 1
        moved[_past_others(stretch, at, edge.opens, edition)].append(edge)
    result = items[: own[0]]
    for at, item in enumerate([*stretch, ""]):
        result += moved.get(at, ())
        if item and (isinstance(item, str) or item.node not in loose):
            result.append(item)
    return result + items[own[-1] + 1 :]


def _split_characters(items: list[Item]) -> Iterator[Item]:
    for item in items:
        yield from item if isinstance(item, str) else [item]


def _first_and_last_characters(
    stretch: list[Item], loose: Collection[StreamElement], edition: Edition
) -> tuple[dict[StreamElement, int], dict[StreamElement, int]]:
    first = dict[StreamElement, int]()
    last = dict[StreamElement, int]()
    active = set[StreamElement]()
    unwritten = set[StreamElement]()
    for at, item in enumerate(stretch):
        if isinstance(item, str):
            if not unwritten and not item.isspace():
                for node in active:
                    first.setdefault(node, at)
                    last[node] = at
            continue
        is_unwritten = (
            edition.roles.get(item.node) in UNWRITTEN and item.node not in edition.containers
        )
        if item.node in loose or is_unwritten:
            open_nodes = unwritten if is_unwritten else active
            if item.opens:
                open_nodes.add(item.node)
            else:
                open_nodes.discard(item.node)
    return first, last


def _past_others(stretch: list[Item], at: int, opens: bool, edition: Edition) -> int:
    """Move an index outwards past other tags at the same character, so that they stay inside."""
    while 0 <= (next_to := at - opens) < len(stretch):
        item = stretch[next_to]
        if isinstance(item, str) or item.opens != opens or edition.is_fixed(item.node):
            break
        at += -1 if opens else 1
    return at
