"""Elements that a document links as pieces of one, as TEI does with `next`, `prev` and `join`."""

from collections.abc import Iterator
from itertools import pairwise

from lxml import etree

from dl.structure.mapping.rules import TextRule
from dl.structure.source.xpath import XML, Tree


def earlier_pieces(tree: Tree, rule: TextRule) -> dict[etree._Element, etree._Element]:
    """For each element that continues another, that other."""
    forward = list(_pointers(tree, rule.next))
    backward = list(_pointers(tree, rule.previous))
    joins = [
        tree.string(rule.join_targets, join).split()
        for pattern in rule.joins
        for join in tree.select(pattern)
    ]
    if not (forward or backward or joins):
        return {}
    by_id = {e.get(f"{XML}id") or e.get("id"): e for e in tree.root.iter(etree.Element)}

    def target(pointer: str) -> etree._Element | None:
        return by_id.get(pointer.removeprefix("#"))

    pairs = [
        *((target(pointer), element) for element, pointer in forward),
        *((element, target(pointer)) for element, pointer in backward),
        *((target(second), target(first)) for ids in joins for first, second in pairwise(ids)),
    ]
    return {later: first for later, first in pairs if later is not None and first is not None}


def _pointers(tree: Tree, attribute: str) -> Iterator[tuple[etree._Element, str]]:
    """Each element that has an attribute, with its value."""
    if attribute:
        for element in tree.elements(f"/descendant::*/{attribute}/..", tree.root):
            yield element, tree.string(attribute, element)
