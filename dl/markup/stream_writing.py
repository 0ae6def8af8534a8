"""Write an edited stream as a master in which the first hierarchy's structure is never split.

The merge of `sweep` cuts whichever element began later, so a damage would cut the lines that it
runs into. Here the element gives way, and its fragments lie inside the lines.
"""

from collections.abc import Container
from typing import NamedTuple

from dl.markup.element import Element
from dl.markup.standoff import Standoff
from dl.markup.stream import Item, Patch, StreamElement, shifted
from dl.markup.sweep import Event
from dl.markup.writing import write_nested
from dl.support.garbage_collection import collector_paused


class Structure(NamedTuple):
    walls: Container[StreamElement]
    """No fragment of another hierarchy holds one of these."""
    choices: Container[StreamElement]
    """No fragment comes between one of these and its children."""
    whole: Container[StreamElement]
    """Not to be split, though they lie outside the first hierarchy."""


@collector_paused()
def write_stream(items: list[Item], patch: Patch, structure: Structure) -> str:
    """`patch` has the roots, and the attributes that have changed."""
    ends = {item.node: at for at, item in enumerate(items) if not isinstance(item, str)}
    nesting = _Nesting(structure, ends, next(iter(patch.roots)))
    for item in items:
        if isinstance(item, str):
            nesting.text(item)
        elif item.opens:
            nesting.open(item.node)
        else:
            nesting.close(item.node)
    spans = nesting.spans
    numbers = {node: number for number, node in enumerate(spans)}
    elements = tuple(_element(patch, node, *span) for node, span in spans.items())
    used = {next(iter(patch.roots)), *(node.hierarchy for node in spans)}
    roots = tuple((name, root) for name, root in patch.roots.items() if name in used)
    text = "".join(item for item in items if isinstance(item, str))
    events: list[Event] = [(at, opens, numbers[node]) for at, opens, node in nesting.events]
    return write_nested(Standoff(text, elements, roots), events, patch.stream.joins)


def _element(patch: Patch, node: StreamElement, start: int, end: int) -> Element:
    parts = node.parts and tuple(part.clipped(start, end) for part in shifted(node.parts, start))
    attributes = tuple(patch.attributes(node).items())
    return Element(node.name, start, end, node.hierarchy, attributes, node.namespaces, 0, parts)


class _Nesting:
    def __init__(self, structure: Structure, ends: dict[StreamElement, int], first: str) -> None:
        self._structure = structure
        self._ends = ends
        self._first = first
        self._stack: list[StreamElement] = []
        self._waiting: list[StreamElement] = []
        """Begun and not ended, but with no fragment open."""
        self._yielding: set[StreamElement] = set()
        """Begun and not ended, and to be split rather than what they overlap."""
        self._position = 0
        self.events: list[tuple[int, bool, StreamElement]] = []
        self.spans: dict[StreamElement, tuple[int, int]] = {}
        """Of what has been written so far."""

    def text(self, text: str) -> None:
        if self._waiting:
            is_layout = text.isspace() and ("\n" in text or self._is_in_choice())
            self._resume([n for n in self._waiting if not is_layout or n not in self.spans])
        self._position += len(text)

    def open(self, node: StreamElement) -> None:
        if not self._is_firm(node):
            self._waiting.append(node)
            self._yielding.add(node)
            return
        for depth, other in enumerate(self._stack if self._yielding else ()):
            if other in self._yielding and not self._may_hold(other, node):
                self._suspend(depth)
                break
        if self._waiting:
            may_wrap = not self._is_in_choice()
            self._resume(
                [
                    other
                    for other in self._waiting
                    if other.hierarchy == node.hierarchy
                    or (may_wrap and self._may_hold(other, node))
                ]
            )
        self._push(node)

    def close(self, node: StreamElement) -> None:
        self._yielding.discard(node)
        if node in self._waiting:
            if node in self.spans and self.spans[node][1] == self._position:
                self._waiting.remove(node)
                return
            kin = [n for n in self._waiting if n.hierarchy == node.hierarchy]
            self._resume(kin)  # perhaps an empty fragment, which says where it ends
        self._suspend(self._stack.index(node))
        self._waiting.pop()

    def _is_firm(self, node: StreamElement) -> bool:
        return node.hierarchy == self._first or node in self._structure.whole

    def _may_hold(self, outer: StreamElement, inner: StreamElement) -> bool:
        is_inside = self._ends[inner] < self._ends[outer]
        is_kin = outer.hierarchy == inner.hierarchy
        return is_kin or (is_inside and inner not in self._structure.walls)

    def _is_in_choice(self) -> bool:
        return bool(self._stack) and self._stack[-1] in self._structure.choices

    def _resume(self, nodes: list[StreamElement]) -> None:
        for node in sorted(nodes, key=self._ends.__getitem__, reverse=True):
            self._waiting.remove(node)
            self._push(node)

    def _push(self, node: StreamElement) -> None:
        self._stack.append(node)
        self.spans.setdefault(node, (self._position, self._position))
        self.events.append((self._position, True, node))

    def _suspend(self, depth: int) -> None:
        while len(self._stack) > depth:
            self._waiting.append(node := self._stack.pop())
            self.spans[node] = self.spans[node][0], self._position
            self.events.append((self._position, False, node))
