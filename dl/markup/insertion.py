"""Put the tags of a new element among those of a written document, for `update`.

The decisions are made elsewhere: `nest` says what the element holds in its own hierarchy, as it
does for `Standoff.add`, and `split_to_nest` makes its fragments, as it does for the workbench.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import takewhile
from math import inf

from dl.markup.nesting import nest
from dl.markup.scan import Scanned, ScannedElement, ScannedTag, rank_of, tags_of
from dl.markup.splitting import SplitRules, split_to_nest


def tags_with(
    written: Scanned, new: ScannedElement, peers: Sequence[ScannedElement]
) -> list[ScannedTag]:
    """All of a document's tags in order, with a pair for each fragment of the new element.

    `peers` are the joined elements of the new one's hierarchy. It stays inside the fragments of
    those that hold it, so that every character keeps its path in that hierarchy.
    """
    held = _descendants(new, peers, f"{written.label}: <{new.name}>")
    tags = tags_of(written.pieces)
    start_tag = (new.start, True, new)
    end_tag = (new.end, False, new)
    if new.start == new.end:
        index = bisect_right(tags, _rank_before_empty(written, new.start, peers), key=rank_of)
        return [*tags[:index], start_tag, end_tag, *tags[index:]]
    positions = [position for position, _, _ in tags]
    tags.insert(bisect_right(positions, new.end), end_tag)
    tags.insert(bisect_left(positions, new.start), start_tag)
    barriers = _barriers(written, new, [peer for peer in peers if peer not in held])
    rules = SplitRules[ScannedElement](lambda element: element is not new, barriers)
    return _without_empty_fragments(split_to_nest(_with_text(written.text, tags), rules), new)


def _descendants(
    new: ScannedElement, peers: Sequence[ScannedElement], what: str
) -> set[ScannedElement]:
    nested = nest([*peers, new], what)
    own_depth = next(depth for element, depth in nested if element is new)
    return {element for element, _ in takewhile(lambda entry: entry[1] > own_depth, nested)}


def _barriers(
    written: Scanned, new: ScannedElement, outside: Sequence[ScannedElement]
) -> set[ScannedElement]:
    """The written elements that no fragment may hold, given the peers that must stay outside."""
    ranks = [peer.opened for peer in outside if peer.start == peer.end]
    for peer in outside:
        if peer.start <= new.start and new.end <= peer.end:
            ranks += [fragment.opened for fragment in (peer, *peer.joined)]
    ranks.sort()
    barriers = set()
    held_until = -1
    for element in written.pieces:
        if element.opened <= held_until:
            continue
        is_within = new.start <= element.start < new.end and new.start < element.end <= new.end
        if is_within and bisect_left(ranks, element.opened) == bisect_right(ranks, element.closed):
            held_until = element.closed
        else:
            barriers.add(element)
    return barriers


def _rank_before_empty(written: Scanned, position: int, peers: Sequence[ScannedElement]) -> int:
    """The rank of the tag that a new empty element follows.

    It goes after what ends there, inside the peers that go on, and before those that begin.
    """
    ranks = [-1]
    limit = inf
    for element in written.pieces:
        if element.start < position:
            ranks.append(element.closed if element.end <= position else element.opened)
    for peer in peers:
        if peer.end == position:
            ranks.append(peer.closed)
        if peer.start < position:
            ranks += [fragment.opened for fragment in peer.joined if fragment.start == position]
        elif peer.start == position < peer.end:
            limit = min(limit, peer.opened)
    return max(rank for rank in ranks if rank < limit)


def _with_text(text: str, tags: list[ScannedTag]) -> list[str | tuple[ScannedElement, bool]]:
    items: list[str | tuple[ScannedElement, bool]] = []
    done = 0
    for position, opens, element in tags:
        if position > done:
            items.append(text[done:position])
            done = position
        items.append((element, opens))
    return items


def _without_empty_fragments(tags: list[ScannedTag], new: ScannedElement) -> list[ScannedTag]:
    own = [index for index, (_, _, element) in enumerate(tags) if element is new]
    dropped: set[int] = set()
    for start, end in zip(own[::2], own[1::2], strict=True):
        if tags[start][0] == tags[end][0]:
            dropped.update((start, end))
    return [tag for index, tag in enumerate(tags) if index not in dropped]
