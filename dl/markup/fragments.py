"""Where the fragments of a new element go in a tree that is not to be cut."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence

from dl.markup.scan import Scanned, ScannedElement

Place = tuple[int, int, float, float]
"""A fragment's start and end, and the ranks of its tags, which fall between the others."""

_Tag = tuple[float, int, ScannedElement | None]


def fragments(written: Scanned, start: int, end: int, kin: Sequence[ScannedElement]) -> list[Place]:
    """One fragment for each longest run of siblings that lies in the span.

    `kin` are the joined elements of the new one's hierarchy. It stays inside the fragments of
    those that hold it, so that every character keeps its path in that hierarchy.
    """
    if start == end:
        return [_empty_place(written, start, kin)]
    fences = sorted(_fences(kin, start, end))
    places: list[Place] = []
    begun: tuple[int, float] | None = None
    ended = position, rank = written.offset, -1.0
    for next_rank, next_position, whole in _outer_tags(written, start, end, fences):
        if max(position, start) < min(next_position, end):
            begun = begun or (max(position, start), rank + 0.25)
            ended = min(next_position, end), next_rank - 0.25
        position, rank = (whole.end, whole.closed) if whole else (next_position, next_rank)
        if whole:
            begun = begun or (whole.start, whole.opened - 0.25)
            ended = position, rank + 0.25
        elif begun:
            if begun[0] < ended[0]:
                places.append((begun[0], ended[0], begun[1], ended[1]))
            begun = None
    return places


def _fences(kin: Sequence[ScannedElement], start: int, end: int) -> Iterator[float]:
    """The ranks of the start tags that must stay outside the new element."""
    inner = [p for p in kin if start <= p.start < p.end <= end and p.end - p.start < end - start]
    at_edge = [piece for piece in inner if piece.start == start or piece.end == end]
    for piece in kin:
        if piece.start <= start and end <= piece.end:
            yield from (fragment.opened for fragment in (piece, *piece.joined))
        elif piece.start == piece.end in (start, end) and not any(
            outer.opened < piece.opened < outer.closed for outer in at_edge
        ):
            yield piece.opened


def _outer_tags(written: Scanned, start: int, end: int, fences: list[float]) -> list[_Tag]:
    """The tags in order, with each outermost piece that can be taken in whole as one item."""
    tags: list[_Tag] = [(_last_rank(written) + 1, written.offset + len(written.text), None)]
    taken = -1.0
    for piece in written.pieces:
        if piece.opened <= taken:
            continue
        within = start <= piece.start < end and start < piece.end <= end
        if within and bisect_left(fences, piece.opened) == bisect_left(fences, piece.closed + 1):
            tags.append((piece.opened, piece.start, piece))
            taken = piece.closed
        else:
            tags += [(piece.opened, piece.start, None), (piece.closed, piece.end, None)]
    return sorted(tags, key=lambda tag: tag[0])


def _last_rank(written: Scanned) -> float:
    return max((piece.closed for piece in written.pieces), default=0)


def _empty_place(written: Scanned, at: int, kin: Sequence[ScannedElement]) -> Place:
    """After what ends at the position, inside the kin that go on, and before those that begin."""
    limit = min((p.opened for p in kin if at == p.start < p.end), default=_last_rank(written) + 1)
    ranks = [p.opened for p in written.pieces if p.start < at]
    ranks += [p.closed for p in written.pieces if p.end < at or p.start < p.end == at]
    ranks += [p.closed for p in kin if p.end == at]
    ranks += [f.opened for p in kin if p.start < at for f in p.joined if f.start == at]
    rank = max((rank for rank in ranks if rank < limit), default=-1)
    return at, at, rank + 0.25, rank + 0.5
