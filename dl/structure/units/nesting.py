"""From tiers of marks to the tree of a scheme."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from dl.model.units import EMPTY, Level, Unit
from dl.structure.units.document import Document
from dl.structure.units.labelling import label_level, without_parents_labels
from dl.structure.units.marks import Mark
from dl.structure.units.nodes import Tier, UnitNode
from dl.structure.units.numbering import runs_through
from dl.support.fast_tuples import fast_constructor

_new_unit = fast_constructor(Unit)


@dataclass
class NestedUnits:
    """A scheme's tree, and what was noticed in building it."""

    levels: list[Level] = field(default_factory=list)
    top: Sequence[UnitNode] = ()
    running: list[tuple[int, int]] = field(default_factory=list)
    """The levels whose numbers run on, each after the first level that they run through."""
    repeated: list[float] = field(default_factory=list)
    """For each level, the share of units whose label an earlier sibling has."""
    joined: list[UnitNode] = field(default_factory=list)
    """Units made of neighbours that have one label."""
    strays: list[Mark] = field(default_factory=list)
    """Labelled marks that lie in no unit of the level above."""


def nest(document: Document, tiers: Sequence[Tier], verbatim: bool = False) -> NestedUnits:
    """With `verbatim`, labels stay as they are even where they repeat their parents'."""
    nested = NestedUnits()
    if not tiers[0].marks:
        return nested
    root = UnitNode(tiers[0].marks[0], -1, "", document.start, document.end)
    leaves = [root]
    for depth, tier in enumerate(tiers):
        groups = _distribute(document, tier.marks, leaves, nested.strays)
        if depth and not verbatim:
            groups = without_parents_labels(groups, leaves)
        running = runs_through([[mark.label for mark in group] for group in groups])
        if running:
            nested.running.append((0, depth))
            _carry_over(document, groups, leaves)
        elif depth > 1 and _carry_within_grandparents(document, groups, leaves):
            nested.running.append((depth - 1, depth))
        for leaf, group in zip(leaves, groups, strict=True):
            leaf.children = _join(document, group, leaf, depth, nested.joined)
            if leaf.children and not (running and depth):
                leaf.children = [*_implied_first(document, leaf), *leaf.children]
        families = [leaf.children for leaf in leaves if leaf.children]
        nested.levels.append(label_level(tier, families, running))
        nested.repeated.append(_share_repeated(families))
        for leaf in leaves:
            above = f"{leaf.above}{leaf.label}." if leaf is not root else ""
            for node in leaf.children:
                node.above = above
        leaves = [node for leaf in leaves for node in leaf.children or [leaf]]
    nested.top = root.children
    return nested


def _distribute(
    document: Document, marks: list[Mark], parents: list[UnitNode], strays: list[Mark]
) -> list[list[Mark]]:
    """A mark belongs where its first word is, wherever its tag happens to stand."""
    groups: list[list[Mark]] = [[] for _ in parents]
    chars = [parent.start.char for parent in parents]
    starts = [parent.start.byte for parent in parents]
    for mark in marks:
        word = document.first_solid(mark.start.char, mark.end.char)
        if word is None:
            at = bisect_right(starts, mark.start.byte) - 1
            inside = at >= 0 and mark.start.byte < parents[at].end.byte
            if mark.milestone and not mark.label:
                continue
        else:
            at = bisect_right(chars, word) - 1
            inside = at >= 0 and word < parents[at].end.char
        if inside:
            groups[at].append(mark)
        elif mark.label:
            strays.append(mark)
    return groups


def _carry_over(document: Document, groups: list[list[Mark]], parents: list[UnitNode]) -> None:
    """A page that runs over a book's end is a unit of both books."""
    for at in range(1, len(groups)):
        if groups[at - 1] and (mark := groups[at - 1][-1]).label:
            parent = parents[at]
            if document.first_solid(parent.start.char, min(mark.end, parent.end).char) is not None:
                groups[at].insert(0, replace(mark, repeats=True))


def _carry_within_grandparents(
    document: Document, groups: list[list[Mark]], parents: list[UnitNode]
) -> bool:
    """Sections run on through a speech's chapters, and start again in the next speech."""
    running = total = 0
    for _, pairs in groupby(zip(groups, parents, strict=True), lambda pair: pair[1].above):
        own, leaves = map(list, zip(*pairs, strict=True))
        if sum(map(bool, own)) > 1:
            total += 1
            if runs_through([[mark.label for mark in group] for group in own]):
                running += 1
                _carry_over(document, own, leaves)
    return running > 0.8 * total


def _implied_first(document: Document, parent: UnitNode) -> list[UnitNode]:
    """No <lb/> stands before a first line, and often no milestone before a first section."""
    first = parent.children[0]
    stated = next(((at, n.label) for at, n in enumerate(parent.children) if n.label), None)
    is_implied = stated[1] == str(stated[0] + 2) if stated else first.mark.kind == "line"
    if not (first.mark.milestone and is_implied):
        return []
    start = max(parent.start, document.region_start(first.mark.element))
    if document.first_solid(start.char, first.start.char) is None:
        return []
    mark = replace(first.mark, label="", heading="", data=())
    return [UnitNode(mark, first.level, "", start, first.start)]


def _join(
    document: Document, marks: list[Mark], parent: UnitNode, level: int, joined: list[UnitNode]
) -> list[UnitNode]:
    """Clip marks to their parent, and make one unit of neighbours that are parts of one."""
    nodes: list[UnitNode] = []
    low, high = parent.start, parent.end
    for mark in marks:
        start = mark.start if mark.start > low else low
        end = mark.end if mark.end < high else high
        last = nodes[-1] if nodes else None
        if last and mark.label in ("", last.label) and _adjoins(document, last, mark):
            if mark.label and not (mark.repeats or last.mark.repeats or _is_split(document, mark)):
                joined.append(last)
            last.end = max(last.end, end)
            last.is_empty = False
        else:
            is_empty = mark.kind == "verse" and not document.has_words(start, end)
            nodes.append(
                UnitNode(
                    mark, level, mark.label, start, end if end > start else start, "", is_empty
                )
            )
    return nodes


def _adjoins(document: Document, last: UnitNode, mark: Mark) -> bool:
    if mark.matter != last.mark.matter:
        return False
    if not mark.label:
        return _is_split(document, mark) and mark.kind == last.mark.kind and not mark.heading
    return document.first_solid(last.end.char, mark.start.char) is None


def _is_split(document: Document, mark: Mark) -> bool:
    word = document.first_solid(mark.start.char, mark.end.char)
    return word is not None and document.continues_at(word)


def _share_repeated(families: list[Sequence[UnitNode]]) -> float:
    total = sum(map(len, families))
    different = sum(len({node.label for node in family}) for family in families)
    return 1 - different / total if total > 10 else 0.0


def flatten(top: Sequence[UnitNode], levels_dropped: int = 0) -> list[Unit]:
    """The rows of a lookup table, in document order with parents first."""
    seen: dict[str, int] = {}

    def rows(
        nodes: Sequence[UnitNode], above: tuple[str, ...], key: str, parent: int
    ) -> list[Unit]:
        units: list[Unit] = []
        for node in nodes:
            path = (*above, node.label)
            mark = node.mark
            own_key = f"{key}.{node.label}"
            repeat = seen[own_key] = seen.get(own_key, 0) + 1
            seq = parent + len(units) + 1
            below = rows(node.children, path, own_key, seq) if node.children else ()
            child_level = below[0].level if below else EMPTY if node.is_empty else -1
            tree = (seq, parent, seq + len(below), node.level - levels_dropped, child_level)
            own = (mark.kind, path, repeat, node.start, node.end, mark.heading, mark.data)
            units.append(_new_unit(tree + own))
            units += below
        return units

    return rows(top, (), "", -1)
