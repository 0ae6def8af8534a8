"""Tags that an edit has left at a distance from their text are drawn up to it."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from dl.facsimile.editing.edition import UNWRITTEN, Edition
from dl.markup.stream import Edge, Item, StreamElement


def tightened(items: list[Item], loose: Collection[StreamElement], edition: Edition) -> list[Item]:
    """Each loose element runs from its first written character to its last, or else goes."""
    own = [at for at, item in enumerate(items) if isinstance(item, Edge) and item.node in loose]
    if not own:
        return items
    stretch = list(_spelled(items[own[0] : own[-1] + 1]))
    first, last = _reaches(stretch, loose, edition)
    moved: dict[int, list[Item]] = defaultdict(list)
    edges = [item for item in stretch if isinstance(item, Edge) and item.node in first]
    for edge in sorted(edges, key=lambda edge: edge.opens):
        at = first[edge.node] if edge.opens else last[edge.node] + 1
        moved[_past_others(stretch, at, edge.opens, edition)].append(edge)
    result = items[: own[0]]
    for at, item in enumerate([*stretch, ""]):
        result += moved.get(at, ())
        result += [item] if item and (isinstance(item, str) or item.node not in loose) else ()
    return result + items[own[-1] + 1 :]


def _spelled(items: list[Item]) -> Iterator[Item]:
    for item in items:
        yield from item if isinstance(item, str) else [item]


def _reaches(
    stretch: list[Item], loose: Collection[StreamElement], edition: Edition
) -> tuple[dict[StreamElement, int], dict[StreamElement, int]]:
    first = dict[StreamElement, int]()
    last = dict[StreamElement, int]()
    active = set[StreamElement]()
    unwritten = set[StreamElement]()
    for at, item in enumerate(stretch):
        if isinstance(item, str):
            for node in () if unwritten or item.isspace() else active:
                first.setdefault(node, at)
                last[node] = at
            continue
        is_unwritten = edition.roles.get(item.node) in UNWRITTEN and item.node not in edition.walls
        if item.node in loose or is_unwritten:
            kind = unwritten if is_unwritten else active
            kind.add(item.node) if item.opens else kind.discard(item.node)
    return first, last


def _past_others(stretch: list[Item], at: int, opens: bool, edition: Edition) -> int:
    """It stays outside the elements that it held, and that begin or end at the same character."""
    while 0 <= (next_to := at - opens) < len(stretch):
        item = stretch[next_to]
        if isinstance(item, str) or item.opens != opens or edition.is_fixed(item.node):
            break
        at += -1 if opens else 1
    return at
