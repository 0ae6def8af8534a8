"""Put split elements together again, whichever convention split them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise

from dl.markup.element import ID_NAMES, Part, local_name
from dl.markup.scan import Scanned, ScannedElement

Warn = Callable[[str], None]


def join_glued(scanned: Scanned, glue: str) -> None:
    """Join the fragments that share a value of the attribute `glue`, which means nothing else."""
    groups: dict[tuple[str, str], list[ScannedElement]] = defaultdict(list)
    for piece in scanned.pieces:
        if glue in piece.attributes:
            groups[piece.name, piece.attributes.pop(glue)].append(piece)
    for first, *later in groups.values():
        for piece in later:
            _extend(first, piece)
    _drop_absorbed(scanned)


def join_milestones(scanned: Scanned, warn: Warn) -> None:
    """Join the pairs that this package wrote."""
    _join_pairs(scanned, warn, lambda piece: _marker(piece, {"sID": True, "eID": False}))


def join_foreign(scanned: Scanned, warn: Warn) -> None:
    """Join by every convention in use elsewhere. What cannot be joined stays as it is."""
    present = {name for piece in scanned.pieces for name in piece.attributes}
    ends = {n: local_name(n)[0] == "s" for n in present if local_name(n).lower() in ("sid", "eid")}
    if not all(ends.values()) or "sID" in ends:  # Alone, `sid` is as likely a sentence's id.
        _join_pairs(scanned, warn, lambda piece: _marker(piece, ends))
    if "ana" in present:
        _join_pairs(scanned, warn, _start_or_end)
    if "spanTo" in present:
        _join_spans(scanned, warn)
    for chain in _linked(scanned):
        _join_chain(scanned, chain, "link")
    for chain in _pointing(scanned, warn):
        _join_chain(scanned, chain, None)
    for chain in _parted(scanned, warn):
        _join_chain(scanned, chain, "part")
    _drop_absorbed(scanned)


def _extend(first: ScannedElement, later: ScannedElement) -> None:
    first.end, first.closed = max(first.end, later.end), max(first.closed, later.closed)
    first.joined += (later, *later.joined)
    first.stretched = True
    later.absorbed = True


def _drop_absorbed(scanned: Scanned) -> None:
    scanned.pieces = [piece for piece in scanned.pieces if not piece.absorbed]


def _having(scanned: Scanned, attribute: str) -> list[ScannedElement]:
    return [p for p in scanned.pieces if attribute in p.attributes and not p.absorbed]


# The attribute that makes a piece one end of a pair, the pair's key, and whether it starts.
_Marker = tuple[str, str, bool]


def _marker(piece: ScannedElement, ends: dict[str, bool]) -> _Marker | None:
    found = [(name, value, ends[name]) for name, value in piece.attributes.items() if name in ends]
    return found[0] if found else None


def _start_or_end(piece: ScannedElement) -> _Marker | None:
    value = piece.attributes.get("ana")
    return ("ana", "", value == "start") if value in ("start", "end") else None


def _join_pairs(
    scanned: Scanned, warn: Warn, marker: Callable[[ScannedElement], _Marker | None]
) -> None:
    waiting: dict[tuple[str, str], list[tuple[ScannedElement, str]]] = defaultdict(list)
    for piece in scanned.pieces:
        if piece.start < piece.end or not (found := marker(piece)):
            continue
        attribute, key, starts = found
        if starts:
            waiting[piece.name, key].append((piece, attribute))
        elif waiting[piece.name, key]:
            first, opening = waiting[piece.name, key].pop()
            del first.attributes[opening], piece.attributes[attribute]
            first.attributes |= {
                n: v for n, v in piece.attributes.items() if n not in first.attributes
            }
            _extend(first, piece)
        else:
            warn(_unjoined(scanned, piece, attribute, "has no start"))
    for piece, attribute in (entry for entries in waiting.values() for entry in entries):
        warn(_unjoined(scanned, piece, attribute, "has no end"))
    _drop_absorbed(scanned)


def _unjoined(scanned: Scanned, piece: ScannedElement, attribute: str, cause: str) -> str:
    value = piece.attributes[attribute]
    return f'{scanned.label}: {piece} with {attribute}="{value}" {cause}, and is left as it is'


def _by_id(scanned: Scanned) -> dict[str, ScannedElement]:
    return {p.attributes[name]: p for name in ID_NAMES[::-1] for p in _having(scanned, name)[::-1]}


def _target(
    piece: ScannedElement, attribute: str, ids: dict[str, ScannedElement]
) -> ScannedElement | None:
    return ids.get(piece.attributes[attribute].strip().removeprefix("#"))


def _join_spans(scanned: Scanned, warn: Warn) -> None:
    """TEI's `spanTo`: the element runs to the end of the one that it points at."""
    ids = _by_id(scanned)
    for piece in _having(scanned, "spanTo"):
        target = _target(piece, "spanTo", ids)
        if target is None or target.closed < piece.closed:
            warn(_unjoined(scanned, piece, "spanTo", "points at nothing that follows"))
            continue
        del piece.attributes["spanTo"]
        piece.end = target.end
        piece.closed = target.closed
        piece.stretched = True


def _linked(scanned: Scanned) -> Iterator[list[ScannedElement]]:
    """Runs with one `link`. Since it may be the document's own attribute, they must adjoin."""
    runs: dict[tuple[str, str], list[list[ScannedElement]]] = defaultdict(list)
    for piece in _having(scanned, "link"):
        found = runs[piece.name, piece.attributes["link"]]
        if found and _continues(scanned, found[-1], piece):
            found[-1].append(piece)
        else:
            found.append([piece])
    return (run for found in runs.values() for run in found if len(run) > 1)


def _continues(scanned: Scanned, run: list[ScannedElement], piece: ScannedElement) -> bool:
    last = run[-1]
    gap = _between(scanned, run[-1], piece)
    tags_between = piece.opened - last.closed - 1
    alike = all(n in ID_NAMES or run[0].attributes.get(n) == v for n, v in piece.attributes.items())
    return alike and tags_between >= bool(gap) and not gap.strip()


def _between(scanned: Scanned, first: ScannedElement, second: ScannedElement) -> str:
    return scanned.text[first.end - scanned.offset : second.start - scanned.offset]


def _pointing(scanned: Scanned, warn: Warn) -> Iterator[list[ScannedElement]]:
    """Chains of TEI's `next` and `prev`, of which either is enough."""
    ids = _by_id(scanned)
    after: dict[ScannedElement, ScannedElement] = {}
    before: dict[ScannedElement, ScannedElement] = {}
    for attribute in ("next", "prev"):
        for piece in _having(scanned, attribute):
            target = _target(piece, attribute, ids)
            if target is None:
                warn(_unjoined(scanned, piece, attribute, "points at nothing"))
                continue
            first, second = (piece, target) if attribute == "next" else (target, piece)
            if fault := _fault(first, second, after, before):
                warn(_unjoined(scanned, piece, attribute, fault))
                continue
            after[first], before[second] = second, first
            del piece.attributes[attribute]
    for head in (piece for piece in after if piece not in before):
        chain = [head]
        while chain[-1] in after:
            chain.append(after[chain[-1]])
        yield chain


def _fault(
    first: ScannedElement,
    second: ScannedElement,
    after: dict[ScannedElement, ScannedElement],
    before: dict[ScannedElement, ScannedElement],
) -> str | None:
    if first.name != second.name:
        return "points at an element of another name"
    if second.opened <= first.opened or second.start < first.end:
        return "points against the order of the text"
    if after.get(first, second) is not second or before.get(second, first) is not first:
        return "contradicts another pointer"
    return None


def _parted(scanned: Scanned, warn: Warn) -> Iterator[list[ScannedElement]]:
    """Chains of TEI's `part`: one I, any number of M, and one F."""
    chains: dict[tuple[str, int], list[ScannedElement]] = {}
    broken: list[ScannedElement] = []
    pieces = [p for p in _having(scanned, "part") if p.attributes["part"] in ("I", "M", "F")]
    for piece, level in _levels(pieces):
        key = (piece.name, level)
        part = piece.attributes["part"]
        if part == "I":
            broken += chains.get(key, ())
            chains[key] = [piece]
        else:
            chains.get(key, broken).append(piece)
            if part == "F" and key in chains:
                yield chains.pop(key)
    for piece in (*broken, *(piece for chain in chains.values() for piece in chain)):
        warn(_unjoined(scanned, piece, "part", "is in no run from I to F"))


def _levels(pieces: Iterable[ScannedElement]) -> list[tuple[ScannedElement, int]]:
    """Each piece with the number of those of its name that hold it."""
    paths: dict[str, list[ScannedElement]] = defaultdict(list)
    levels = []
    for piece in pieces:
        path = paths[piece.name]
        while path and path[-1].closed < piece.opened:
            path.pop()
        levels.append((piece, len(path)))
        path.append(piece)
    return levels


def _join_chain(scanned: Scanned, chain: Sequence[ScannedElement], glue: str | None) -> None:
    """Make one element of fragments, and keep as parts whatever that would lose."""
    first = chain[0]
    for piece in chain:
        piece.attributes.pop(glue or "", None)
        if glue is None and piece.attributes.get("part") in ("I", "M", "F"):
            del piece.attributes["part"]  # It says again what the pointers said.
    parts = [part for piece in chain for part in piece.parts or [_part(piece, first)]]
    apart = any(_between(scanned, *pair).strip() for pair in pairwise(chain))
    if apart or any(part.attributes for part in parts) or len(parts) > len(chain):
        first.parts = tuple(parts)
    for piece in chain[1:]:
        _extend(first, piece)


def _part(piece: ScannedElement, first: ScannedElement) -> Part:
    own = (pair for pair in piece.attributes.items() if pair not in first.attributes.items())
    return Part(piece.start, piece.end, tuple(own))
