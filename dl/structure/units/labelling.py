"""Giving every unit of a level its label."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, pairwise

from dl.model.units import Level
from dl.structure.units.marks import Mark
from dl.structure.units.nodes import Tier, UnitNode
from dl.structure.units.numbering import (
    fill_in_labels,
    is_roman,
    number_in_heading,
    number_of,
    typical_gap,
)

# A container with a skipped number is a missing piece, unless it is numbered by its first line.
_NUMBERED_BY_LINE = ("line", "card")
_PUNCTUATED_NUMBER = re.compile(r"([0-9]+)(?:\.? ?([a-z]))?(?:\.|\?+)")


def without_punctuation(siblings: list[Mark]) -> list[Mark]:
    """Make "1. a." into "1a", and an editor's doubtful "8?" into "8" if no sibling is a sure 8."""
    taken = {mark.label for mark in siblings}
    marks = []
    for mark in siblings:
        punctuated = _PUNCTUATED_NUMBER.fullmatch(mark.label)
        plain = punctuated[1] + (punctuated[2] or "") if punctuated else mark.label
        marks.append(mark if plain in taken else replace(mark, label=plain))
    return marks


def without_parents_labels(groups: list[list[Mark]], parents: list[UnitNode]) -> list[list[Mark]]:
    """Shorten "3.1.64" in scene 3.1 to "64", if most of the level is labelled in that way."""
    labelled = [mark for group in groups for mark in group if mark.label]
    if not any("." in mark.label or ":" in mark.label for mark in labelled[:50]):
        return groups
    shortened = [
        [_shortened(mark, parent) for mark in group]
        for group, parent in zip(groups, parents, strict=True)
    ]
    pairs = zip(chain(*groups), chain(*shortened), strict=True)
    return shortened if sum(old is not new for old, new in pairs) > 0.8 * len(labelled) else groups


def _shortened(mark: Mark, parent: UnitNode) -> Mark:
    for prefix in (parent.above + parent.label, parent.mark.label):
        separator = mark.label[len(prefix) : len(prefix) + 1]
        rest = mark.label[len(prefix) + 1 :]
        if prefix and rest and separator in ".:" and mark.label.startswith(prefix):
            return replace(mark, label=rest)
    return mark


def label_level(
    tier: Tier, sibling_groups: list[Sequence[UnitNode]], running: bool, is_beside_body: bool
) -> Level:
    """Give a label to each unit that has none, and return a description of the level.

    `is_beside_body` says that its units stand beside a body, even if none of them is in it.
    """
    for siblings in sibling_groups:
        _label_other_kinds(siblings, is_beside_body)
        _number_by_headings(siblings)
    nodes = list(chain.from_iterable(sibling_groups))
    stated = [node.label for node in nodes if node.label and node.label == node.mark.label]
    roman = is_roman(stated)
    needs_counting = not all(node.label for node in nodes)
    if needs_counting:
        _count_unlabelled(sibling_groups, roman, running)
    milestone = any(mark.milestone for mark in tier.marks)
    unit = tier.level.unit
    gap = 0
    if unit in _NUMBERED_BY_LINE or (milestone and unit != "verse"):
        gap = typical_gap([[node.label for node in siblings] for siblings in sibling_groups])
    return replace(
        tier.level,
        count=len(nodes),
        milestone=milestone,
        gap=gap,
        roman=roman,
        counted=needs_counting,
        numbered=any(number_of(label, roman) for label in stated),
        running=running,
    )


def _count_unlabelled(sibling_groups: list[Sequence[UnitNode]], roman: bool, running: bool) -> None:
    last = 0
    for siblings in sibling_groups:
        labels = fill_in_labels([node.label for node in siblings], last, roman)
        for node, label in zip(siblings, labels, strict=True):
            node.label = label
        if running:
            last = number_of(labels[-1], roman) or last


def _number_by_headings(siblings: Sequence[UnitNode]) -> None:
    """Number chapters as their headings do, so that a prologue does not make "Chapter I" 2."""
    if not siblings[-1].mark.heading and not siblings[len(siblings) // 2].mark.heading:
        return
    nodes = [node for node in siblings if not node.label]
    numbers = {node: n for node in nodes if (n := number_in_heading(node.mark.heading))}
    series = list(numbers.values())
    steps = [second - first for first, second in pairwise(series)]
    is_series = bool(steps) and series[0] == 1 and min(steps) > 0
    is_stated = any(node.mark.label and not node.mark.matter for node in siblings)
    if is_series and not is_stated and 2 * min(len(series), steps.count(1) + 1) > len(nodes):
        for node, number in numbers.items():
            node.label = str(number)


def _label_other_kinds(siblings: Sequence[UnitNode], is_beside_body: bool) -> None:
    """Label a preface among acts "preface". If it were counted, the first act would be act 2."""
    body: Sequence[UnitNode] = [node for node in siblings if not node.mark.matter]
    if not body and is_beside_body and not siblings[0].mark.milestone:
        _label_by_name([(node.mark.kind, node) for node in siblings if not _is_worded(node.label)])
        return
    body = body or siblings
    if len(body) == len(siblings) and len({node.mark.kind for node in siblings}) < 2:
        return
    sizes: Counter[str] = Counter()
    for node in body:
        sizes[node.mark.kind] += node.end.char - node.start.char
    main_kind = sizes.most_common(1)[0][0]
    taken = {node.label or str(number) for number, node in enumerate(body, 1)}
    named = []
    for node in siblings:
        is_outside = bool(node.mark.matter) and body is not siblings
        is_other_kind = node.mark.kind != main_kind
        clashes = is_outside and node.label in taken
        if clashes or (not node.label and (is_outside or is_other_kind)):
            named.append((node.mark.kind if is_other_kind else node.mark.matter, node))
    _label_by_name(named)


def _is_worded(label: str) -> bool:
    return bool(label) and number_of(label, roman=True) is None


def _label_by_name(named: list[tuple[str, UnitNode]]) -> None:
    """Label each node by its name, and by its count too where several have that name."""
    by_name: dict[str, list[UnitNode]] = {}
    for name, node in named:
        by_name.setdefault(name, []).append(node)
    for name, nodes in by_name.items():
        for number, node in enumerate(nodes, 1):
            node.label = name if len(nodes) == 1 else f"{name} {number}"
