"""Nesting tiers of marks into the tree of a scheme, and flattening the tree into table rows."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from dl.model.units import EMPTY, Level, Unit
from dl.structure.units.document import Document
from dl.structure.units.gaps import with_gaps
from dl.structure.units.labelling import label_level, without_parents_labels, without_punctuation
from dl.structure.units.marks import Mark
from dl.structure.units.nodes import Tier, UnitNode
from dl.structure.units.numbering import is_numbered_continuously
from dl.structure.units.siblings import make_siblings
from dl.support.fast_tuples import fast_constructor

_new_unit = fast_constructor(Unit)


@dataclass
class NestedUnits:
    """A scheme's tree, and what was noticed in building it."""

    levels: list[Level] = field(default_factory=list)
    top: Sequence[UnitNode] = ()
    running: list[tuple[int, int]] = field(default_factory=list)
    """Pairs (outer, level): the numbers of `level` do not restart in levels from `outer` down."""
    repeated: list[float] = field(default_factory=list)
    """For each level, the share of units whose label an earlier sibling has."""
    joined: list[UnitNode] = field(default_factory=list)
    """Units made of neighbours that have one label."""
    has_pieces: bool = False
    """Whether some unit is in pieces that do not adjoin."""
    orphans: list[Mark] = field(default_factory=list)
    """Labelled marks that lie in no unit of the level above."""


def nest(document: Document, tiers: Sequence[Tier], verbatim: bool = False) -> NestedUnits:
    """Build a scheme's tree from its tiers, the outermost first.

    With `verbatim`, labels stay as they are even where they repeat their parents'.
    """
    nested = NestedUnits()
    if not tiers[0].marks:
        return nested
    root = UnitNode(tiers[0].marks[0], -1, "", document.start, document.end)
    leaves = [root]
    for depth, tier in enumerate(tiers):
        groups = _group_by_parent(document, tier.marks, leaves, nested.orphans)
        if any(mark.label.endswith(("?", ".")) for mark in tier.marks):
            groups = list(map(without_punctuation, groups))
        if depth and not verbatim:
            groups = without_parents_labels(groups, leaves)
        running = is_numbered_continuously([[mark.label for mark in group] for group in groups])
        if running:
            nested.running.append((0, depth))
            _carry_over(document, groups, leaves)
        elif depth > 1 and _carry_within_grandparents(document, groups, leaves):
            nested.running.append((depth - 1, depth))
        for leaf, group in zip(leaves, groups, strict=True):
            leaf.children = make_siblings(document, group, leaf, depth, nested.joined)
            if leaf.children and not (running and depth):
                leaf.children = [*_implied_first(document, leaf), *leaf.children]
        sibling_groups: list[Sequence[UnitNode]] = [
            [node for node in leaf.children if not node.first_piece]
            for leaf in leaves
            if leaf.children
        ]
        is_beside_body = not depth and not verbatim and document.has_body_text
        nested.levels.append(label_level(tier, sibling_groups, running, is_beside_body))
        nested.repeated.append(_share_repeated(sibling_groups))
        for leaf in leaves:
            above = f"{leaf.above}{leaf.label}." if leaf is not root else ""
            for node in leaf.children:
                if node.first_piece:
                    node.label = node.first_piece.label
                    nested.has_pieces = True
            if tier.fills_gaps and leaf.children:
                leaf.children = with_gaps(document, leaf)
            for node in leaf.children:
                node.above = above
        leaves = [node for leaf in leaves for node in leaf.children or [leaf]]
    nested.top = root.children
    return nested


def _group_by_parent(
    document: Document, marks: list[Mark], parents: list[UnitNode], orphans: list[Mark]
) -> list[list[Mark]]:
    """The marks of each parent. A mark belongs where its first word is, not where its tag is."""
    groups: list[list[Mark]] = [[] for _ in parents]
    start_chars = [parent.start.char for parent in parents]
    start_bytes = [parent.start.byte for parent in parents]
    for mark in marks:
        first_char = document.first_nonspace(mark.start.char, mark.end.char)
        if first_char is None:
            index = bisect_right(start_bytes, mark.start.byte) - 1
            inside = index >= 0 and mark.start.byte < parents[index].end.byte
            if mark.milestone and not mark.label:
                continue
        else:
            index = bisect_right(start_chars, first_char) - 1
            inside = index >= 0 and first_char < parents[index].end.char
        if inside:
            groups[index].append(mark)
        elif mark.label:
            orphans.append(mark)
    return groups


def _carry_over(document: Document, groups: list[list[Mark]], parents: list[UnitNode]) -> None:
    """Repeat a mark in the next parent if it reaches into it, as a page may into the next book."""
    for index in range(1, len(groups)):
        if groups[index - 1] and (mark := groups[index - 1][-1]).label:
            parent = parents[index]
            if (
                document.first_nonspace(parent.start.char, min(mark.end, parent.end).char)
                is not None
            ):
                groups[index].insert(0, replace(mark, repeats=True))


def _carry_within_grandparents(
    document: Document, groups: list[list[Mark]], parents: list[UnitNode]
) -> bool:
    """Carry marks over within each grandparent, and return whether nearly all need that.

    Sections run on through a speech's chapters, and start again in the next speech.
    """
    running = 0
    total = 0
    for _, run in groupby(zip(groups, parents, strict=True), lambda pair: pair[1].above):
        pairs = list(run)
        cousins = [group for group, _ in pairs]
        if sum(1 for group in cousins if group) > 1:
            total += 1
            if is_numbered_continuously([[mark.label for mark in group] for group in cousins]):
                running += 1
                _carry_over(document, cousins, [parent for _, parent in pairs])
    return running > 0.8 * total


def _implied_first(document: Document, parent: UnitNode) -> list[UnitNode]:
    """A unit for the text before a parent's first milestone, where the numbers imply one.

    No <lb/> stands before a first line, and often no milestone before a first section.
    """
    first = parent.children[0]
    is_implied = first.mark.kind == "line"
    for position, child in enumerate(parent.children, 1):
        if child.label:
            is_implied = child.label == str(position + 1)
            break
    if not (first.mark.milestone and is_implied):
        return []
    start = max(parent.start, document.region_start(first.mark.element))
    if document.first_nonspace(start.char, first.start.char) is None:
        return []
    mark = replace(first.mark, label="", heading="", data=())
    return [UnitNode(mark, first.level, "", start, first.start)]


def _share_repeated(sibling_groups: list[Sequence[UnitNode]]) -> float:
    total = sum(map(len, sibling_groups))
    different = sum(len({node.label for node in siblings}) for siblings in sibling_groups)
    return 1 - different / total if total > 10 else 0.0


def flatten(top: Sequence[UnitNode], levels_dropped: int = 0) -> list[Unit]:
    """The rows of a lookup table, in document order with parents first."""
    occurrences: dict[str, int] = {}

    def rows(
        nodes: Sequence[UnitNode], above: tuple[str, ...], key: str, parent: int
    ) -> list[Unit]:
        units: list[Unit] = []
        for node in nodes:
            path = (*above, node.label)
            mark = node.mark
            node_key = f"{key}.{node.label}"
            repeat = occurrences.get(node_key, 0) + 1
            occurrences[node_key] = repeat
            seq = parent + len(units) + 1
            below = rows(node.children, path, node_key, seq) if node.children else ()
            leaf_level = EMPTY if node.is_empty else -1
            child_level = below[0].level if below else leaf_level
            # A fast path: the fields of Unit in their order, without its constructor.
            place = (seq, parent, seq + len(below), node.level - levels_dropped, child_level)
            content = (mark.kind, path, repeat, node.start, node.end, mark.heading, mark.data)
            units.append(_new_unit(place + content))
            units += below
        return units

    return rows(top, (), "", -1)
