"""Moving a line to another place in the reading order. Every character keeps its markup."""

from collections.abc import Iterator
from dataclasses import replace

from dl.facsimile.editing.change import Change
from dl.facsimile.editing.lines import drop_holder, unjoin
from dl.facsimile.editing.page import PageLine
from dl.markup.element import ID_NAMES, local_name
from dl.markup.stream import Edge, Item, StreamElement
from dl.model.errors import MarkupError, RequestError


def move(change: Change, number: int, to: int) -> str:
    """Move the line at index `number` to index `to`."""
    lines = change.page.lines
    line = change.page.line(number)
    target = change.page.line(to)
    if number == to:
        raise RequestError(f"{change.name(line)} is there already")
    # Two neighbouring stretches change places.
    low, high = (target.low, target.high) if line.is_aside else change.page.with_its_aside(target)
    cuts = (low, line.low, line.high) if to < number else (line.low, line.high, high)
    _require_movable(change, line, target, cuts)
    drop_holder(change, line)
    swap(change, *cuts, kept_whole=change.edition.containers)
    after = (lines[number + 1 : number + 2], [target] if to < number else lines[to + 1 : to + 2])
    unjoin(change, [line, *after[0], *after[1]])
    change.texts.insert(to, change.texts.pop(number))
    change.focus = to
    return f"Move {change.name(line)} {'up' if to < number else 'down'}"


def _require_movable(
    change: Change, line: PageLine, target: PageLine, cuts: tuple[int, int, int]
) -> None:
    edition = change.edition
    around = change.stream.around
    if not (line.mark or line.holder) or not (target.mark or target.holder):
        raise MarkupError("nothing marks where that line begins; give it a zone first")
    if list(cuts) != sorted(cuts):
        raise MarkupError("one of those lines is nested within the other")
    crossing = set(around(line.low)) ^ set(around(line.high))
    readings = {node for cut in cuts for node in around(cut)} & edition.options
    for node in (crossing & edition.containers) | readings:
        raise MarkupError(f"<{node.name}> begins or ends within a line, which cannot be moved")


def swap(
    change: Change, first: int, middle: int, last: int, kept_whole: set[StreamElement]
) -> None:
    """Exchange two neighbouring stretches. Elements that they cut are parted, unless kept whole."""
    stream = change.stream
    patch = change.patch
    open_at = {
        c: [n for n in stream.around(c) if n not in kept_whole] for c in (first, middle, last)
    }
    cut = {node for nodes in open_at.values() for node in nodes}
    low = min([first, *(stream.extents[node][0] for node in cut)])
    high = max([last, *(stream.extents[node][1] + 1 for node in cut)])
    items: list[Item] = list(patch.items(low, first))
    for ended, begin, end in ((first, middle, last), (last, first, middle), (middle, last, high)):
        before = open_at[ended]
        after = open_at[begin]
        items += (Edge(node, False) for node in reversed(before) if node not in after)
        texts = (item for item in reversed(items) if isinstance(item, str))
        if not next(texts, " ")[-1].isspace():
            items.append("\n")
        items += (Edge(node, True) for node in after if node not in before)
        items += patch.items(begin, end)
    patch.drop(range(low, high))
    change.loosen(cut)
    patch.insert(low, list(_split_torn_elements(change, items, cut)))


def _split_torn_elements(
    change: Change, items: list[Item], cut: set[StreamElement]
) -> Iterator[Item]:
    """Give each piece of a torn element its own copy, and drop the pieces without text."""
    opened: dict[StreamElement, int] = {}
    owners: dict[int, StreamElement | None] = {}
    used: set[StreamElement] = set()
    for at, item in enumerate(items):
        if isinstance(item, Edge) and item.node in cut:
            start = opened.setdefault(item.node, at)
            node = item.node
            if not item.opens:
                del opened[node]
                owner = None
                is_container = node in change.edition.containers
                if any(_is_content(each, is_container) for each in items[start + 1 : at]):
                    owner = _copy(node) if node in used else node
                    used.add(node)
                    if is_container:
                        change.containers.append(owner)
                    if node in change.loose:
                        change.loose.add(owner)
                owners[start] = owners[at] = owner
    for at, item in enumerate(items):
        if at not in owners or isinstance(item, str):
            yield item
        elif owner := owners[at]:
            yield Edge(owner, item.opens)


def _is_content(item: Item, in_container: bool) -> bool:
    """Whether an item is text, or a line that awaits its text and needs its paragraph."""
    if isinstance(item, str):
        return bool(item.strip())
    return in_container and local_name(item.node.name) == "lb"


def _copy(node: StreamElement) -> StreamElement:
    attributes = {name: value for name, value in node.attributes.items() if name not in ID_NAMES}
    return replace(node, attributes=attributes, parts=())
