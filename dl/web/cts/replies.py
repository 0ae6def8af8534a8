"""The reply to each request."""

import re
from collections.abc import Callable

from lxml import etree

from dl.render.envelope import in_tei
from dl.structure.text.fragment import parse_fragment
from dl.web.cts.errors import Code, CtsError
from dl.web.cts.inventory import NAMESPACE, E, group_name, inventory, label
from dl.web.cts.targets import Target, target_of
from dl.web.cts.urns import Urn, editions_under, parse_urn, reference_of, urn_of
from dl.web.current import argument

Reply = list[etree._Element]


def get_capabilities() -> Reply:
    return [inventory(_urn() if argument("urn") else None)]


def get_valid_references() -> Reply:
    target = target_of(_urn())
    return [E.reff(*_references(target, _positive_argument("level", Code.LEVEL)))]


def get_first_urn() -> Reply:
    return [_first(target_of(_urn()))]


def get_previous_and_next() -> Reply:
    return [_neighbours(target_of(_urn()), 0)]


def get_label() -> Reply:
    if (urn := _urn()).depth == 1:
        return [E.label(group_name(editions_under(urn)[0].work))]
    return [label(target_of(urn))]


def get_passage() -> Reply:
    target = _widened(target_of(_urn()), _positive_argument("context", Code.CONTEXT))
    return [_passage_urn(target), _passage(target)]


def get_passage_plus() -> Reply:
    requested = target_of(_urn())
    context = _positive_argument("context", Code.CONTEXT)
    target = _widened(requested, context)
    return [
        _passage_urn(target),
        label(requested),
        _passage(target),
        _neighbours(requested, context),
    ]


def around_passage_plus() -> tuple[Reply, Reply]:
    """Return what GetPassagePlus adds to its `request` element, and what follows its `reply`.

    The specification's text asks for `firsturn` and `validreff`, but its schema allows them
    nowhere except in `request`.
    """
    requested = target_of(_urn())
    first, last = requested.within or (None, None)
    is_leaf = first is not None and first == last and first.unit.child_level < 0
    references = [] if is_leaf else _references(requested, 0)
    in_request = [E.firsturn(_first(requested)), E.validreff(*references)]
    return in_request, [E.rdfLabel(label(requested).text or "")]


REPLIES: dict[str, Callable[[], Reply]] = {
    "GetCapabilities": get_capabilities,
    "GetValidReff": get_valid_references,
    "GetFirstUrn": get_first_urn,
    "GetPrevNextUrn": get_previous_and_next,
    "GetLabel": get_label,
    "GetPassage": get_passage,
    "GetPassagePlus": get_passage_plus,
}


def _urn() -> Urn:
    if not argument("urn"):
        raise CtsError(Code.MISSING, f"{argument('request')} needs a urn")
    return parse_urn(argument("urn"))


def _positive_argument(name: str, code: Code) -> int:
    """Return a parameter as a positive number, or 0 if it is absent."""
    text = argument(name)
    if text and not re.fullmatch("[1-9][0-9]{0,8}", text):
        raise CtsError(code, f"{name} must be a positive whole number, and {text!r} is not")
    return int(text or 0)


def _references(target: Target, level: int) -> Reply:
    """Return the URNs in a target at a level, counted from the top.

    A level that lies above the passage means the passage's next level down.
    """
    tree = target.tree
    within = target.within
    if tree is None:
        return []
    if level > len(tree.scheme.levels):
        raise CtsError(Code.LEVEL, f"level {level} is below the last, {len(tree.scheme.levels)}")
    min_depth = max(node.depth for node in within) if within else 1
    if within and within[0] == within[1] and within[0].unit.child_level >= 0:
        min_depth += 1
    text = urn_of(target.edition).text
    depth = max(level, min_depth)
    return [
        E.urn(f"{text}:{reference_of(node.unit)}") for node in tree.nodes(within, (depth, depth))
    ]


def _first(target: Target) -> etree._Element:
    """Return the URN of the text's first unit at the target's depth."""
    depth = target.within[0].depth if target.within else 1
    nodes = target.tree.nodes(None, (depth, depth), 1) if target.tree else []
    return E.urn(target.moved_to(nodes[0], nodes[0]).urn if nodes else target.urn)


def _widened(target: Target, context: int) -> Target:
    """Return the target with `context` more units on either side."""
    if not (context and target.tree and target.within):
        return target
    first, last = target.within
    before = target.tree.before(first, context)
    after = target.tree.after(last, context)
    return target.moved_to(before[-1] if before else first, after[-1] if after else last)


def _neighbours(target: Target, context: int) -> etree._Element:
    """Return `prevnext`: the ranges of the target's size, or the units at twice the context."""
    previous = following = ""
    if (tree := target.tree) and (within := target.within):
        first, last = within
        distance = 2 * context or max(tree.count(within, (first.depth, first.depth)), 1)
        if before := tree.before(first, distance):
            previous = target.moved_to(before[-1], before[-1] if context else before[0]).urn
        if after := tree.after(last, distance):
            following = target.moved_to(after[-1] if context else after[0], after[-1]).urn
    return E.prevnext(E.prev(E.urn(previous)), E.next(E.urn(following)))


def _passage_urn(target: Target) -> etree._Element:
    """Return a reply's `urn`. It must name a passage, so a whole text is the range of its units."""
    if target.within is None and target.tree and (top := target.tree.nodes(None, (1, 1))):
        target = target.moved_to(top[0], top[-1])
    return E.urn(target.urn)


def _passage(target: Target) -> etree._Element:
    xml = b'<passage xmlns="%s">%s</passage>' % (NAMESPACE.encode(), in_tei(target.fragments()))
    return parse_fragment(xml)
