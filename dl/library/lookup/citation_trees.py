"""A scheme as DTS and CTS see it: one tree of units, however many files hold the work."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dl.library.context import LibraryContext
from dl.library.lookup.find_unit import UnitMatch, split_as_declared
from dl.library.lookup.selection import Selection, UnitRange
from dl.model.errors import NotFoundError, RequestError
from dl.model.labels import path_key
from dl.model.parts import Part, Work
from dl.model.units import Unit
from dl.store.unit_tree import LAST, Bounds, UnitTree

ANY_DEPTH = 1000
_NESTINGS: dict[tuple[str, str, int, str], list[tuple[int, str, str]]] = {}
_NESTINGS_KEPT = 10_000


class WorkInVersion(NamedTuple):
    """What one version has of one work."""

    work: Work
    parts: list[Part]


class TreeNode(NamedTuple):
    walk: UnitTree
    unit: Unit

    @property
    def depth(self) -> int:
        return len(self.unit.path)


Range = tuple[TreeNode, TreeNode]
"""From the start of one node to the end of another."""


class CitationTree:
    def __init__(self, edition: WorkInVersion, walks: list[UnitTree]) -> None:
        self.edition = edition
        self._walks = walks
        self.scheme = walks[0].scheme

    def identifier(self, unit: Unit) -> str:
        """A unit's labels, joined as the document's declaration joins them."""
        labels = unit.unique_path
        text = ""
        for level, label in zip(self.scheme.levels, labels[:-1], strict=False):
            # Labels may touch only where the declaration says how long they are.
            text += label + (level.delim or ("" if len(label) == level.length else "."))
        return text + labels[-1]

    def find(self, identifier: str) -> TreeNode | None:
        """The unit with this identifier, or else with the same labels otherwise joined."""
        stem, tilde, nth = identifier.rpartition("~")
        is_repeat = tilde and nth.isascii() and nth.isdigit() and len(nth) < 9
        readings = [(identifier, 1), *([(stem, int(nth))] if is_repeat else [])]
        near = None
        for node in (node for reading in readings for node in self._alike(*reading)):
            if self.identifier(node.unit) == identifier:
                return node
            is_same_but_for_joints = ".".join(node.unit.unique_path) == identifier
            if is_same_but_for_joints or near is None:
                near = node
        return near

    def get(self, identifier: str) -> TreeNode:
        if node := self.find(identifier):
            return node
        work = self.edition.work.title
        version = self.edition.parts[0].version.id
        raise NotFoundError(f"{work} in {version} has no {identifier!r} by {self.scheme.name}")

    def _alike(self, text: str, repeat: int) -> Iterator[TreeNode]:
        for key in self._keys(text):
            for walk in self._walks:
                yield from (TreeNode(walk, u) for u in walk.with_key(key) if u.repeat == repeat)

    def _keys(self, text: str) -> Iterator[str]:
        yield path_key((text,))
        if path := split_as_declared(text, self.scheme.levels):
            yield path_key(path)
        for level in self.scheme.levels:  # some label holds a delimiter itself
            text = text.replace(level.delim, ".", 1) if level.delim else text
            yield path_key((text,))

    def parent(self, node: TreeNode) -> TreeNode | None:
        unit = node.walk.get(node.unit.parent) if node.unit.parent >= 0 else None
        return TreeNode(node.walk, unit) if unit else None

    def range(self, first: TreeNode, last: TreeNode) -> Range:
        index = self._walks.index
        if (index(last.walk), last.unit.last) < (index(first.walk), first.unit.seq):
            ends = self.identifier(last.unit), self.identifier(first.unit)
            raise RequestError(f"the range runs backwards: {ends[0]} comes before {ends[1]}")
        return first, last

    def count(self, within: Range | None, depths: Bounds) -> int:
        return sum(walk.count_within(seqs, depths) for walk, seqs in self._seqs(within))

    def nodes(
        self, within: Range | None, depths: Bounds, limit: int = LAST, offset: int = 0
    ) -> list[TreeNode]:
        """In document order, parents first."""
        found: list[TreeNode] = []
        for walk, seqs in self._seqs(within):
            units = walk.within(seqs, depths, limit - len(found), offset)
            found += (TreeNode(walk, unit) for unit in units)
            offset = 0 if units or not offset else offset - walk.count_within(seqs, depths)
        return found

    def before(self, node: TreeNode, limit: int) -> list[TreeNode]:
        """The nodes of its depth that precede a node, the nearest first."""
        found: list[TreeNode] = []
        for walk in self._walks[self._walks.index(node.walk) :: -1]:
            seqs = (0, node.unit.seq - 1 if walk is node.walk else LAST)
            units = walk.last_within(seqs, (node.depth, node.depth), limit - len(found))
            found += (TreeNode(walk, unit) for unit in units)
        return found

    def after(self, node: TreeNode, limit: int) -> list[TreeNode]:
        found: list[TreeNode] = []
        for walk in self._walks[self._walks.index(node.walk) :]:
            seqs = (node.unit.last + 1 if walk is node.walk else 0, LAST)
            units = walk.within(seqs, (node.depth, node.depth), limit - len(found))
            found += (TreeNode(walk, unit) for unit in units)
        return found

    def _seqs(self, within: Range | None) -> Iterator[tuple[UnitTree, Bounds]]:
        if within is None:
            yield from ((walk, (0, LAST)) for walk in self._walks)
            return
        (first, start), (last, end) = within
        for walk in self._walks[self._walks.index(first) : self._walks.index(last) + 1]:
            yield walk, (start.seq if walk is first else 0, end.last if walk is last else LAST)

    def nestings(self) -> list[tuple[int, str, str]]:
        """Each depth, parent's kind and own kind that occur together."""
        return list(dict.fromkeys(row for walk in self._walks for row in _nestings(walk)))

    def selection(self, within: Range) -> Selection:
        hits = (UnitMatch(walk, unit, unit, unit.unique_path) for walk, unit in within)
        return Selection(*self.edition, [UnitRange(*hits)], self.scheme.named_only)


def _nestings(walk: UnitTree) -> list[tuple[int, str, str]]:
    """They cost a whole table's reading, and follow from the content and the recipe alone."""
    key = (walk.part.delivery, walk.part.recipe, walk.part.start.byte, walk.scheme.name)
    if (found := _NESTINGS.get(key)) is None:
        if len(_NESTINGS) > _NESTINGS_KEPT:
            _NESTINGS.clear()
        found = _NESTINGS[key] = walk.nestings()
    return found


def trees_of(library: LibraryContext, edition: WorkInVersion) -> list[CitationTree]:
    """A tree for each scheme, the usual one first."""
    by_name: dict[str, list[UnitTree]] = {}
    for part in edition.parts:
        for at, scheme in enumerate(part.schemes):
            by_name.setdefault(scheme.name, []).append(UnitTree(library.database, part, at))
    return [CitationTree(edition, walks) for walks in by_name.values()]


def editions_among(library: LibraryContext, parts: Sequence[Part]) -> list[WorkInVersion]:
    """Parts grouped by version and work, in the works' order."""
    grouped: dict[tuple[str, str], list[Part]] = {}
    for part in parts:
        grouped.setdefault((part.version.id, part.work), []).append(part)
    works = ((library.records.work(work), own) for (_, work), own in grouped.items())
    editions = [WorkInVersion(work, own) for work, own in works if work]
    return sorted(editions, key=lambda edition: edition.work.position)
