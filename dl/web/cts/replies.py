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


def capabilities() -> Reply:
    return [inventory(_urn() if argument("urn") else None)]


def valid_references() -> Reply:
    target = target_of(_urn())
    return [E.reff(*_references(target, _positive("level", Code.LEVEL)))]


def first_urn() -> Reply:
    return [_first(target_of(_urn()))]


def previous_and_next() -> Reply:
    return [_neighbours(target_of(_urn()), 0)]


def labelled() -> Reply:
    if (urn := _urn()).depth == 1:
        return [E.label(group_name(editions_under(urn)[0].work))]
    return [label(target_of(urn))]


def passage() -> Reply:
    target = _widened(target_of(_urn()), _positive("context", Code.CONTEXT))
    return [E.urn(target.urn), _passage(target)]


def passage_plus() -> Reply:
    asked = target_of(_urn())
    context = _positive("context", Code.CONTEXT)
    target = _widened(asked, context)
    first, last = asked.within or (None, None)
    is_leaf = first is not None and first == last and first.unit.child_level < 0
    return [
        E.urn(target.urn),
        label(asked),
        _passage(target),
        _neighbours(asked, context),
        E.firsturn(_first(asked)),
        E.validreff(*([] if is_leaf else _references(asked, 0))),
    ]


REPLIES: dict[str, Callable[[], Reply]] = {
    "GetCapabilities": capabilities,
    "GetValidReff": valid_references,
    "GetFirstUrn": first_urn,
    "GetPrevNextUrn": previous_and_next,
    "GetLabel": labelled,
    "GetPassage": passage,
    "GetPassagePlus": passage_plus,
}


def _urn() -> Urn:
    if not argument("urn"):
        raise CtsError(Code.MISSING, f"{argument('request')} needs a urn")
    return parse_urn(argument("urn"))


def _positive(name: str, code: Code) -> int:
    """0 where it is not given."""
    text = argument(name)
    if text and not re.fullmatch("[1-9][0-9]{0,8}", text):
        raise CtsError(code, f"{name} must be a positive whole number, and {text!r} is not")
    return int(text or 0)


def _references(target: Target, level: int) -> Reply:
    """A level counts from the top. One that lies above the passage means its next level down."""
    tree = target.tree
    within = target.within
    if tree is None:
        return []
    if level > len(tree.scheme.levels):
        raise CtsError(Code.LEVEL, f"level {level} is below the last, {len(tree.scheme.levels)}")
    least = max(node.depth for node in within) if within else 1
    if within and within[0] == within[1] and within[0].unit.child_level >= 0:
        least += 1
    text = urn_of(target.edition).text
    depth = max(level, least)
    return [E.urn(f"{text}:{reference_of(n.unit)}") for n in tree.nodes(within, (depth, depth))]


def _first(target: Target) -> etree._Element:
    depth = target.within[0].depth if target.within else 1
    found = target.tree.nodes(None, (depth, depth), 1) if target.tree else []
    return E.urn(target.moved_to(found[0], found[0]).urn if found else target.urn)


def _widened(target: Target, context: int) -> Target:
    if not (context and target.tree and target.within):
        return target
    first, last = target.within
    before = target.tree.before(first, context)
    after = target.tree.after(last, context)
    return target.moved_to([first, *before][-1], [last, *after][-1])


def _neighbours(target: Target, context: int) -> etree._Element:
    """Of a range, the ranges of its size; with a context, the units twice as far away."""
    urns = ["", ""]
    if (tree := target.tree) and (within := target.within):
        reach = 2 * context or max(tree.count(within, (within[0].depth,) * 2), 1)
        sides = tree.before(within[0], reach)[::-1], tree.after(within[1], reach)
        for at, nodes in enumerate(sides):
            if nodes:
                ends = (nodes[-at], nodes[-at]) if context else (nodes[0], nodes[-1])
                urns[at] = target.moved_to(*ends).urn
    return E.prevnext(E.prev(E.urn(urns[0])), E.next(E.urn(urns[1])))


def _passage(target: Target) -> etree._Element:
    xml = b'<passage xmlns="%s">%s</passage>' % (NAMESPACE.encode(), in_tei(target.fragments()))
    return parse_fragment(xml)
