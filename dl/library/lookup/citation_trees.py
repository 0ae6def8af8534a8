"""A scheme as DTS and CTS see it: one tree of units, however many files hold the work."""

from collections.abc import Iterator, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

from dl.library.context import LibraryContext
from dl.library.lookup.find_version import WorkVersions
from dl.library.lookup.places.find_unit import UnitMatch, split_as_declared
from dl.library.lookup.selection import Selection, UnitRange
from dl.model.errors import NotFoundError, RequestError
from dl.model.labels import path_key
from dl.model.parts import Part, Version, Work
from dl.model.units import Unit
from dl.store.unit_tree import LAST, Bounds, UnitTree

ANY_DEPTH = 1000
_nestings_cache: dict[tuple[str, str, int, str], list[tuple[int, str, str]]] = {}
_MAX_CACHED_NESTINGS = 10_000


class WorkInVersion(NamedTuple):
    """What one version has of one work."""

    work: Work
    parts: list[Part]

    @property
    def version(self) -> Version:
        return self.parts[0].version


class TreeNode(NamedTuple):
    """A unit, with the lookup table of the file that holds it."""

    table: UnitTree
    unit: Unit

    @property
    def depth(self) -> int:
        return len(self.unit.path)


Range = tuple[TreeNode, TreeNode]
"""From the start of one node to the end of another."""
Depths = Bounds
"""The least and the greatest depth, both included. A unit at the top has the depth 1."""


class CitationTree:
    """The units of one scheme of a work in a version, across all its files."""

    def __init__(self, edition: WorkInVersion, tables: list[UnitTree]) -> None:
        self.edition = edition
        self._tables = tables
        self.scheme = tables[0].scheme

    def identifier(self, unit: Unit) -> str:
        """A unit's labels, joined as the document's declaration joins them."""
        labels = unit.unique_path
        text = ""
        for level, (label, below) in zip(self.scheme.levels, pairwise(labels), strict=False):
            text += label
            if not below.startswith(tuple(level.branch_delims)):
                # Labels may touch only where the declaration says how long they are.
                text += level.delim or ("" if len(label) == level.length else ".")
        return text + labels[-1]

    def find(self, identifier: str) -> TreeNode | None:
        """The unit with this identifier, or else with the same labels otherwise joined."""
        stem, tilde, nth = identifier.rpartition("~")
        is_repeat = tilde and nth.isascii() and nth.isdigit() and len(nth) < 9
        candidates = self._candidates(identifier, repeat=1)
        if is_repeat:
            candidates = chain(candidates, self._candidates(stem, repeat=int(nth)))
        near = None
        for node in candidates:
            if self.identifier(node.unit) == identifier:
                return node
            has_same_labels = ".".join(node.unit.unique_path) == identifier
            if has_same_labels or near is None:
                near = node
        return near

    def get(self, identifier: str) -> TreeNode:
        """Like `find`, but raise NotFoundError if there is no such unit."""
        if node := self.find(identifier):
            return node
        work = self.edition.work.title
        version = self.edition.version.id
        raise NotFoundError(f"{work} in {version} has no {identifier!r} by {self.scheme.name}")

    def _candidates(self, text: str, repeat: int) -> Iterator[TreeNode]:
        for key in self._keys(text):
            for table in self._tables:
                yield from (
                    TreeNode(table, unit) for unit in table.with_key(key) if unit.repeat == repeat
                )

    def _keys(self, text: str) -> Iterator[str]:
        """Yield the keys under which an identifier's unit may be filed."""
        yield path_key((text,))
        if path := split_as_declared(text, self.scheme.levels):
            yield path_key(path)
        for level in self.scheme.levels:  # some label holds a delimiter itself
            text = text.replace(level.delim, ".", 1) if level.delim else text
            yield path_key((text,))

    def parent(self, node: TreeNode) -> TreeNode | None:
        unit = node.table.get(node.unit.parent) if node.unit.parent >= 0 else None
        return TreeNode(node.table, unit) if unit else None

    def range(self, first: TreeNode, last: TreeNode) -> Range:
        """Return the range between two nodes, or raise RequestError if it runs backwards."""
        index = self._tables.index
        if (index(last.table), last.unit.last) < (index(first.table), first.unit.seq):
            start = self.identifier(first.unit)
            end = self.identifier(last.unit)
            raise RequestError(f"the range runs backwards: {end} comes before {start}")
        return first, last

    def count(self, within: Range | None, depths: Depths) -> int:
        """Count the nodes at these depths in a range, or with None in the whole tree."""
        return sum(table.count_within(seqs, depths) for table, seqs in self._seq_ranges(within))

    def nodes(
        self, within: Range | None, depths: Depths, limit: int = LAST, offset: int = 0
    ) -> list[TreeNode]:
        """Return the nodes that `count` counts, in document order, parents first."""
        nodes: list[TreeNode] = []
        for table, seqs in self._seq_ranges(within):
            units = table.within(seqs, depths, limit - len(nodes), offset)
            nodes += (TreeNode(table, unit) for unit in units)
            if units:
                offset = 0
            elif offset:
                offset -= table.count_within(seqs, depths)
        return nodes

    def before(self, node: TreeNode, limit: int) -> list[TreeNode]:
        """The nodes of its depth that precede a node, the nearest first."""
        nodes: list[TreeNode] = []
        for table in self._tables[self._tables.index(node.table) :: -1]:
            seqs = (0, node.unit.seq - 1 if table is node.table else LAST)
            units = table.last_within(seqs, (node.depth, node.depth), limit - len(nodes))
            nodes += (TreeNode(table, unit) for unit in units)
        return nodes

    def after(self, node: TreeNode, limit: int) -> list[TreeNode]:
        """The nodes of its depth that follow a node, the nearest first."""
        nodes: list[TreeNode] = []
        for table in self._tables[self._tables.index(node.table) :]:
            seqs = (node.unit.last + 1 if table is node.table else 0, LAST)
            units = table.within(seqs, (node.depth, node.depth), limit - len(nodes))
            nodes += (TreeNode(table, unit) for unit in units)
        return nodes

    def _seq_ranges(self, within: Range | None) -> Iterator[tuple[UnitTree, Bounds]]:
        """Yield each table that a range touches, with the sequence numbers that it covers."""
        if within is None:
            yield from ((table, (0, LAST)) for table in self._tables)
            return
        (first, start), (last, end) = within
        for table in self._tables[self._tables.index(first) : self._tables.index(last) + 1]:
            yield table, (start.seq if table is first else 0, end.last if table is last else LAST)

    def nestings(self) -> list[tuple[int, str, str]]:
        """Return each (depth, parent's kind, kind) that occurs."""
        return list(dict.fromkeys(row for table in self._tables for row in _nestings(table)))

    def selection(self, within: Range) -> Selection:
        first, last = (UnitMatch(table, unit, unit, unit.unique_path) for table, unit in within)
        work, parts = self.edition
        return Selection(work, parts, [UnitRange(first, last)], self.scheme.named_only)


def _nestings(table: UnitTree) -> list[tuple[int, str, str]]:
    """Return a table's nestings, cached by content and recipe: finding them reads all of it."""
    key = (table.part.delivery, table.part.recipe, table.part.start.byte, table.scheme.name)
    if (nestings := _nestings_cache.get(key)) is None:
        if len(_nestings_cache) > _MAX_CACHED_NESTINGS:
            _nestings_cache.clear()
        nestings = _nestings_cache[key] = table.nestings()
    return nestings


def trees_of(library: LibraryContext, edition: WorkInVersion) -> list[CitationTree]:
    """Return a tree for each scheme, the usual one first."""
    by_name: dict[str, list[UnitTree]] = {}
    for part in edition.parts:
        for position, scheme in enumerate(part.schemes):
            by_name.setdefault(scheme.name, []).append(UnitTree(library.database, part, position))
    return [CitationTree(edition, tables) for tables in by_name.values()]


def editions_among(library: LibraryContext, parts: Sequence[Part]) -> list[WorkInVersion]:
    """Group parts by version and work, in the works' order."""
    grouped: dict[tuple[str, str], list[Part]] = {}
    for part in parts:
        grouped.setdefault((part.version.id, part.work), []).append(part)
    editions = [
        WorkInVersion(work, work_parts)
        for (_, work_id), work_parts in grouped.items()
        if (work := library.records.work(work_id))
    ]
    return sorted(editions, key=lambda edition: edition.work.position)


def editions_of_version(
    library: LibraryContext, version: str, work: str = ""
) -> list[WorkInVersion]:
    """Return what a version has of each of its works, or only of the work with this id."""
    if work:
        return editions_among(library, library.parts.of_version_and_work(version, work))
    return editions_among(library, library.parts.of_version(version))


def editions_of_work(library: LibraryContext, work: Work) -> list[WorkInVersion]:
    """Return a work in each of its versions, in the order in which they are offered."""
    return [WorkInVersion(work, parts) for parts in WorkVersions(library, work).versions.values()]
