"""Split elements into fragments, so that they nest among others that must stay whole.

This is how a new element gets into a written document, for `update` and for the workbench alike:
its two tags are put among the others, and `split_to_nest` gives it a fragment for each longest run
of siblings. So a damaged patch lies in fragments inside the lines that it runs through. MERGE
(`sweep`) would instead split whichever of the two began later.
"""

from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar


class InHierarchy(Protocol):
    """Any element that knows its hierarchy."""

    @property
    def hierarchy(self) -> str | None: ...


N = TypeVar("N", bound=InHierarchy)


@dataclass(frozen=True)
class SplitRules(Generic[N]):
    """Which elements give way, and where their fragments may stand."""

    stays_whole: Callable[[N], bool]
    barriers: Container[N]
    """No fragment of another hierarchy may hold one of these."""
    choices: Container[N] = ()
    """No fragment may come between one of these and its children."""
    skips_layout: bool = False
    """Whether white space that only lays out the XML is left without a fragment."""


def split_to_nest(
    items: Sequence[str | tuple[N, bool]], rules: SplitRules[N]
) -> list[tuple[int, bool, N]]:
    """Properly nested tags, as (position, opens, element), for a run of text and crossing tags.

    Each item is text or a tag, as (element, opens). If `l` stays whole, `<l>a<d>b</l>c</d>` gives
    the tags of `<l>a<d>b</d></l><d>c</d>`.
    """
    ends = {item[0]: index for index, item in enumerate(items) if not isinstance(item, str)}
    splitter = _Splitter(rules, ends)
    for item in items:
        if isinstance(item, str):
            splitter.text(item)
            continue
        node, opens = item
        if opens:
            splitter.open(node)
        else:
            splitter.close(node)
    return splitter.tags


class _Splitter(Generic[N]):
    """Opens a fragment only when there is something for it to hold."""

    def __init__(self, rules: SplitRules[N], ends: dict[N, int]) -> None:
        self._rules = rules
        self._ends = ends
        self._stack: list[N] = []
        self._waiting: list[N] = []
        """Begun and not ended, but with no fragment open."""
        self._yielding: set[N] = set()
        """Begun and not ended, and to be split rather than what they overlap."""
        self._written_to: dict[N, int] = {}
        """The position at which each element's latest fragment ended."""
        self._position = 0
        self.tags: list[tuple[int, bool, N]] = []

    def text(self, text: str) -> None:
        if self._waiting:
            is_layout = self._is_layout(text)
            self._resume([n for n in self._waiting if not is_layout or n not in self._written_to])
        self._position += len(text)

    def open(self, node: N) -> None:
        if not self._rules.stays_whole(node):
            self._waiting.append(node)
            self._yielding.add(node)
            return
        if self._yielding:
            self._make_way_for(node)
        if self._waiting:
            self._resume([other for other in self._waiting if self._opens_around(other, node)])
        self._push(node)

    def close(self, node: N) -> None:
        self._yielding.discard(node)
        if node in self._waiting:
            if self._written_to.get(node) == self._position:
                self._waiting.remove(node)
                return
            # This may make an empty fragment, which says where the element ends.
            self._resume([other for other in self._waiting if other.hierarchy == node.hierarchy])
        self._suspend(self._stack.index(node))
        self._waiting.pop()

    def _make_way_for(self, node: N) -> None:
        for depth, other in enumerate(self._stack):
            if other in self._yielding and not self._may_hold(other, node):
                self._suspend(depth)
                return

    def _opens_around(self, outer: N, inner: N) -> bool:
        if outer.hierarchy == inner.hierarchy:
            return True
        return not self._is_in_choice() and self._may_hold(outer, inner)

    def _may_hold(self, outer: N, inner: N) -> bool:
        if outer.hierarchy == inner.hierarchy:
            return True
        return self._ends[inner] < self._ends[outer] and inner not in self._rules.barriers

    def _is_layout(self, text: str) -> bool:
        is_skipped = self._rules.skips_layout and text.isspace()
        return is_skipped and ("\n" in text or self._is_in_choice())

    def _is_in_choice(self) -> bool:
        return bool(self._stack) and self._stack[-1] in self._rules.choices

    def _resume(self, nodes: list[N]) -> None:
        for node in sorted(nodes, key=self._ends.__getitem__, reverse=True):
            self._waiting.remove(node)
            self._push(node)

    def _push(self, node: N) -> None:
        self._stack.append(node)
        self.tags.append((self._position, True, node))

    def _suspend(self, depth: int) -> None:
        while len(self._stack) > depth:
            node = self._stack.pop()
            self._waiting.append(node)
            self._written_to[node] = self._position
            self.tags.append((self._position, False, node))
