"""Turn spans into a hierarchy: document order, depth, and the test for overlap."""

import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import inf
from operator import attrgetter
from typing import Protocol, TypeVar

from dl.markup.sweep import sweep
from dl.model.errors import MarkupError


class Spanned(Protocol):
    """Anything with a half-open span."""

    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...


class Ranked(Spanned, Protocol):
    """A span that knows where its two tags stood among all tags, which settles ties."""

    @property
    def opened(self) -> int: ...
    @property
    def closed(self) -> int: ...


S = TypeVar("S", bound=Spanned)
R = TypeVar("R", bound=Ranked)

UNPLACED = sys.maxsize
"""The rank of both tags of a new element, for which `nest` is to find a place."""


def find_overlap(elements: Iterable[S]) -> tuple[S, S] | None:
    """The first two elements that overlap, or None if all of them form a hierarchy."""
    stack: list[S] = []
    for element in _outer_first(elements):
        _leave(stack, element.start)
        if stack and stack[-1].end < element.end:
            return stack[-1], element
        stack.append(element)
    return None


def require_hierarchy(elements: Iterable[Spanned], what: str) -> None:
    """Refuse elements that overlap, and name the pair."""
    if pair := find_overlap(elements):
        raise MarkupError(f"{what} is not a hierarchy: {pair[0]} overlaps {pair[1]}")


def layers(elements: Iterable[S]) -> list[list[S]]:
    """Deal elements into hierarchies, each into the first in which it overlaps nothing."""
    dealt: list[tuple[list[S], list[S]]] = []
    for element in _outer_first(elements):
        for stack, members in dealt:  # noqa: B007
            _leave(stack, element.start)
            if not stack or element.end <= stack[-1].end:
                break
        else:
            stack = []
            members = []
            dealt.append((stack, members))
        stack.append(element)
        members.append(element)
    return [members for _, members in dealt]


def _outer_first(elements: Iterable[S]) -> list[S]:
    return sorted(elements, key=lambda element: (element.start, -element.end))


def _leave(stack: list[S], position: int) -> None:
    while stack and stack[-1].end <= position:
        stack.pop()


def nest(items: Iterable[R], what: str) -> Iterator[tuple[R, int]]:
    """The items of one hierarchy in document order, each with its depth. Overlap is refused.

    This is the one rule for where a new (`UNPLACED`) element goes in its hierarchy: inside an older
    one of the same span, and around no empty element at its edges. `what` names the items in the
    error.
    """
    ordered = sorted(items, key=attrgetter("opened"))
    depths = _depths_as_tagged(ordered)
    if depths is not None:
        return zip(ordered, depths, strict=True)
    require_hierarchy(ordered, what)
    return _by_spans(ordered)


def _depths_as_tagged(ordered: Sequence[Ranked]) -> list[int] | None:
    """The nesting that the tags had, unless they crossed."""
    depths: list[int] = []
    stack = [inf]
    for item in ordered:
        while stack[-1] < item.opened:
            stack.pop()
        if item.closed == UNPLACED or item.closed > stack[-1]:
            return None
        depths.append(len(stack) - 1)
        stack.append(item.closed)
    return depths


def _by_spans(ordered: Sequence[R]) -> Iterator[tuple[R, int]]:
    depth = 0
    spans = [(item.start, item.end) for item in ordered]
    for _, opens, index in sweep(spans, hosts=_hosts(ordered)):
        if opens:
            yield ordered[index], depth
        depth += 1 if opens else -1


def _hosts(ordered: Sequence[Ranked]) -> dict[int, int]:
    """For each empty item, the smallest item with an edge there between whose tags it stood."""
    edges: dict[int, list[int]] = defaultdict(list)
    for index, item in enumerate(ordered):
        if item.start < item.end:
            edges[item.start].append(index)
            edges[item.end].append(index)
    hosts: dict[int, int] = {}
    empty: list[int] = []
    for index, item in enumerate(ordered):
        if item.start < item.end or item.closed == UNPLACED:
            continue
        while empty and not _holds(ordered[empty[-1]], item):
            empty.pop()
        around = empty[-1:] or [i for i in edges.get(item.start, ()) if _holds(ordered[i], item)]
        if around:
            hosts[index] = min(around, key=lambda i: (ordered[i].end - ordered[i].start, -i))
        empty.append(index)
    return hosts


def _holds(outer: Ranked, inner: Ranked) -> bool:
    return outer.opened < inner.opened and inner.closed <= outer.closed
