"""Giving every unit of a level its label."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from dl.model.units import Level
from dl.structure.units.marks import Mark
from dl.structure.units.nodes import Tier, UnitNode
from dl.structure.units.numbering import count_on, is_roman, number_of, typical_gap

# A container with a skipped number is a missing piece, unless it is numbered by its first line.
_NUMBERED_BY_LINE = ("line", "card")


def without_parents_labels(groups: list[list[Mark]], parents: list[UnitNode]) -> list[list[Mark]]:
    """Line "3.1.64" of scene 3.1 is line 64, where the whole level is labelled so."""
    labelled = [mark for group in groups for mark in group if mark.label]
    if not any("." in mark.label or ":" in mark.label for mark in labelled[:50]):
        return groups
    shortened = [
        [_shortened(m, parent) for m in g] for g, parent in zip(groups, parents, strict=True)
    ]
    pairs = zip(chain(*groups), chain(*shortened), strict=True)
    return shortened if sum(old is not new for old, new in pairs) > 0.8 * len(labelled) else groups


def _shortened(mark: Mark, parent: UnitNode) -> Mark:
    for prefix in (parent.above + parent.label, parent.mark.label):
        joint = mark.label[len(prefix) : len(prefix) + 1]
        rest = mark.label[len(prefix) + 1 :]
        if prefix and rest and joint in ".:" and mark.label.startswith(prefix):
            return replace(mark, label=rest)
    return mark


def label_level(tier: Tier, families: list[Sequence[UnitNode]], running: bool) -> Level:
    """Count the units that have no label, and say what the level's labels are like."""
    for family in families:
        _name_odd_kinds(family)
    numbered = [
        n.label for family in families for n in family if n.label and n.label == n.mark.label
    ]
    total = sum(map(len, families))
    roman = is_roman(numbered)
    last = 0
    uncounted = sum(not node.label for family in families for node in family)
    for family in families if uncounted else ():
        labels = count_on([node.label for node in family], last, roman)
        for node, label in zip(family, labels, strict=True):
            node.label = label
        last = (number_of(labels[-1], roman) or last) if running else 0
    milestone = any(mark.milestone for mark in tier.marks)
    unit = tier.level.unit
    gap = 0
    if unit in _NUMBERED_BY_LINE or (milestone and unit != "verse"):
        gap = typical_gap([[node.label for node in family] for family in families])
    has_numbers = any(number_of(label, roman) for label in numbered)
    traits = {
        "roman": roman,
        "counted": bool(uncounted),
        "numbered": has_numbers,
        "running": running,
    }
    return replace(tier.level, count=total, milestone=milestone, gap=gap, **traits)  # type: ignore[arg-type]


def _name_odd_kinds(family: Sequence[UnitNode]) -> None:
    """A preface among acts is not counted with them, or the first act would be the second."""
    body = [node for node in family if not node.mark.matter] or family
    if len(body) == len(family) and len({node.mark.kind for node in family}) < 2:
        return
    sizes: Counter[str] = Counter()
    for node in body:
        sizes[node.mark.kind] += node.end.char - node.start.char
    main = sizes.most_common(1)[0][0]
    taken = {node.label or str(at) for at, node in enumerate(body, 1)}
    odd: dict[str, list[UnitNode]] = {}
    for node in family:
        is_outside = bool(node.mark.matter) and body is not family
        if (is_outside and node.label in taken) or (
            not node.label and (is_outside or node.mark.kind != main)
        ):
            odd.setdefault(
                node.mark.matter if node.mark.kind == main else node.mark.kind, []
            ).append(node)
    for name, nodes in odd.items():
        for number, node in enumerate(nodes, 1):
            node.label = name if len(nodes) == 1 else f"{name} {number}"
