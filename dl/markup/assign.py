"""Decide which hierarchy each piece belongs to, and freeze the pieces into a standoff value."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import count

from dl.markup import record
from dl.markup.element import Element, Pairs, Root, local_name
from dl.markup.nesting import find_overlap, layers, nest
from dl.markup.scan import Scanned, ScannedElement
from dl.markup.standoff import Standoff, assemble, has_name
from dl.model.errors import MarkupError


def assign_by_name(scanned: Scanned, hierarchies: Mapping[str, Collection[str]]) -> None:
    """Put the pieces with the given names into the given hierarchies."""
    homes: dict[str, str] = {}
    for hierarchy, names in hierarchies.items():
        for name in name_set(names):
            if homes.setdefault(name, hierarchy) != hierarchy:
                raise MarkupError(f"<{name}> is given to both {homes[name]!r} and {hierarchy!r}")
    for piece in scanned.pieces:
        if has_name(piece.name, homes):
            piece.hierarchy = homes.get(piece.name) or homes[local_name(piece.name)]


def name_set(names: Collection[str]) -> frozenset[str]:
    """Element names as a set, of which a lone string is one."""
    return frozenset([names] if isinstance(names, str) else names)


def assign_rest(scanned: Scanned, main: str, taken: Iterable[str]) -> list[str]:
    """Find hierarchies for the pieces that have none, and return their names.

    All go into `main`, but for each name whose joined elements overlap what is already there.
    That name gets a hierarchy of its own, or several if its elements overlap each other.
    """
    rest = [piece for piece in scanned.pieces if piece.hierarchy is None]
    split: dict[str, list[ScannedElement]] = {piece.name: [] for piece in rest if piece.stretched}
    whole: list[ScannedElement] = []
    for piece in rest:
        split.get(piece.name, whole).append(piece)
    groups = [(main, whole)]
    for name, pieces in split.items():
        if find_overlap(whole + pieces):
            groups += [(local_name(name), layer) for layer in layers(pieces)]
        else:
            whole += pieces
    used = set(taken)
    names = []
    for wanted, pieces in (group for group in groups if group[1]):
        names.append(next(name for name in _numbered(wanted) if name not in used))
        used.add(names[-1])
        for piece in pieces:
            piece.hierarchy = names[-1]
    return names


def _numbered(name: str) -> Iterator[str]:
    yield name
    yield from (f"{name}-{number}" for number in count(2))


def freeze(scanned: Scanned, roots: Mapping[str, Root], recorded: bool = False) -> Standoff:
    """The standoff value of the pieces that lie in one of the hierarchies of `roots`."""
    members: dict[str | None, list[ScannedElement]] = defaultdict(list)
    for piece in scanned.pieces:
        members[piece.hierarchy].append(piece)
    elements: list[Element] = []
    for name, root in roots.items():
        elements += _elements(scanned, members[name], name, Bindings(root, scanned.root, recorded))
    return assemble(scanned.text, elements, roots, scanned.offset)


def freeze_all(scanned: Scanned, name: str, root: Root, recorded: bool = False) -> Standoff:
    """The standoff value in which all pieces form one hierarchy."""
    elements = _elements(scanned, scanned.pieces, name, Bindings(root, scanned.root, recorded))
    return Standoff(scanned.text, tuple(elements), ((name, root),), scanned.offset)


def _elements(
    scanned: Scanned, pieces: list[ScannedElement], hierarchy: str, bindings: "Bindings"
) -> Iterator[Element]:
    for p, depth in nest(pieces, f"{scanned.label}: {hierarchy!r}"):
        attributes = tuple(p.attributes.items()) if p.attributes else ()
        fields = p.name, p.start, p.end, hierarchy, attributes, bindings.of(p), depth, p.parts
        yield Element._make(fields)


class Bindings:
    """Finds the namespace bindings in which a piece differs from its hierarchy's root."""

    def __init__(self, root: Root, written: Root, recorded: bool) -> None:
        self.root = {"": ""} | dict(root.namespaces)
        self.recorded = recorded
        self.ignored = record.prefix_in(written)
        self.scope: dict[str, str] | None = None
        self.differing: Pairs = ()

    def of(self, piece: ScannedElement) -> Pairs:
        if piece.scope is not self.scope:
            self.scope = piece.scope
            differing = (b for b in piece.scope.items() if self.root.get(b[0]) != b[1])
            self.differing = tuple(sorted(b for b in differing if b[0] != self.ignored))
        if not self.differing or piece.name[0] == "#":
            return ()
        if not self.recorded:
            return self.differing
        # The rest is in scope only because another hierarchy's element stands around this one.
        own = piece.own_prefixes()
        return tuple(binding for binding in self.differing if binding[0] in own)
