"""Finding pairs of milestones in a whole document, and giving their roles to a slice's tokens.

A slice may hold one milestone of a pair, or lie between the two, so pairs are found when the
document is added. They are joined by `sID` and `eID`, or by a `spanTo` that points at an id.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from lxml import etree

from dl.model.pairs import MilestonePair
from dl.model.roles import SPANNING
from dl.model.spans import Span
from dl.structure.mapping.rules import Mapping
from dl.structure.source.masters import is_master
from dl.structure.source.offsets import Offsets
from dl.structure.source.xpath import XML
from dl.structure.text.tokens import Close, Open, TextRun, Token

Element = etree._Element
_JOINING_ATTRIBUTES = ("sID", "eID", "spanTo")
_MAX_LAYERS_OF_A_NAME = 8
_CUTS = {(True, True): "", (True, False): "end", (False, True): "start", (False, False): "both"}


def key_of(element: Element) -> str:
    """The id that joins a milestone to its partner; empty if the element is no such milestone."""
    key = element.get("sID") or element.get("eID") or element.get("spanTo")
    return key.strip().removeprefix("#") if key and not element.text and not len(element) else ""


def find_pairs(
    root: Element, offsets: Offsets, mapping: Mapping, roles: dict[Element, str]
) -> list[MilestonePair]:
    """The pairs that have text between them, in order. Those that are units are left out."""
    if is_master(root) or not (b"sID" in offsets.delivery or b"spanTo" in offsets.delivery):
        return []
    units = {rule.name for rule in mapping.units if rule.kind == "paired"}
    pairs = []
    for first, last in _partners(root, units):
        start = offsets.span(first).start
        end = offsets.span(last).end
        if start < end:
            name = _name_of(first)
            role = roles[first] if roles.get(first) in SPANNING else ""
            pairs.append(MilestonePair(start, end, name, key_of(first), "", role, _own(first)))
    pairs.sort(key=lambda pair: (pair.start, -pair.end))
    return list(_in_layers(pairs))


def unended(roles: dict[Element, str], pairs: list[MilestonePair]) -> Iterator[str]:
    """A warning for each kind of milestone that has a role to pass on, and no partner."""
    ended = {(pair.name, pair.key) for pair in pairs}
    keys: dict[str, list[str]] = defaultdict(list)
    for element, role in roles.items():
        if role in SPANNING and (key := key_of(element)) and (_name_of(element), key) not in ended:
            keys[_name_of(element)].append(key)
    for name, listed in keys.items():
        more = f" and {len(listed) - 1} more" if len(listed) > 1 else ""
        yield f"a <{name}> has no partner or spans no text, and was ignored: {listed[0]}{more}"


def _partners(root: Element, skipped_names: set[str]) -> Iterator[tuple[Element, Element]]:
    """The first and the last element of each pair."""
    started: dict[tuple[str, str], Element] = {}
    pointing: dict[str, list[Element]] = defaultdict(list)
    for element in root.xpath("//*[@sID or @eID or @spanTo]"):
        name = _name_of(element)
        if name in skipped_names or not (key := key_of(element)):
            continue
        if element.get("sID"):
            started[name, key] = element
        elif not element.get("eID"):
            pointing[key].append(element)
        elif (name, key) in started:
            yield started.pop((name, key)), element
    if pointing:
        for target in root.iter(etree.Element):
            for first in pointing.pop(target.get(f"{XML}id") or target.get("id", ""), ()):
                yield first, target


def _name_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def _own(element: Element) -> tuple[tuple[str, str], ...]:
    """An element's attributes, without those that join it and those in a foreign namespace."""
    named = ((str(name).replace(XML, "xml:"), str(value)) for name, value in element.items())
    return tuple(pair for pair in named if pair[0] not in _JOINING_ATTRIBUTES and pair[0][0] != "{")


def _in_layers(pairs: list[MilestonePair]) -> Iterator[MilestonePair]:
    """Put each pair into the first layer of its name in which it overlaps no other, if any."""
    open_ends: dict[str, list[int]] = defaultdict(list)
    for pair in pairs:
        for number in range(1, _MAX_LAYERS_OF_A_NAME + 1):
            layer = pair.name if number == 1 else f"{pair.name}-{number}"
            ends = open_ends[layer]
            while ends and ends[-1] <= pair.start:
                ends.pop()
            if not ends or pair.end <= ends[-1]:
                ends.append(pair.end)
                yield pair._replace(layer=layer)
                break
        else:
            yield pair


def remove_milestones(root: Element, pairs: Iterable[MilestonePair]) -> None:
    """Take the milestones of these pairs out of a fragment, and leave its text as it is."""
    wanted = {(pair.name, pair.key) for pair in pairs}
    if not wanted:
        return
    for element in root.iterdescendants(etree.Element):
        if (key := key_of(element)) and (_name_of(element), key) in wanted:
            element.tag = "{urn:dl:fragment}removed"
    etree.strip_tags(root, "{urn:dl:fragment}removed")


def with_spanning_roles(tokens: list[Token], pairs: Sequence[MilestonePair]) -> list[Token]:
    """The tokens, in which the text between two milestones has their role. Pairs are in order."""
    for role in sorted({pair.role for pair in pairs} - {""}):
        spans = _merged(Span(pair.start, pair.end) for pair in pairs if pair.role == role)
        tokens = list(_wrapped(tokens, role, spans[::-1]))
    return tokens


def _merged(spans: Iterable[Span]) -> list[Span]:
    merged: list[Span] = []
    for span in spans:
        if merged and span.start <= merged[-1].end:
            merged[-1] = Span(merged[-1].start, max(merged[-1].end, span.end))
        else:
            merged.append(span)
    return merged


def _wrapped(tokens: list[Token], role: str, pending: list[Span]) -> Iterator[Token]:
    """Wrap each run that lies in a span. `pending` holds the spans, the last first."""
    for token in tokens:
        # A milestone stands between two runs, so no run lies partly in a span.
        while isinstance(token, TextRun) and pending and pending[-1].end <= token.offset:
            pending.pop()
        if isinstance(token, TextRun) and pending and pending[-1].start <= token.offset:
            end = token.offset + len(token.text)
            cut = _CUTS[token.offset == pending[-1].start, end == pending[-1].end]
            yield from (Open(role, token.offset, cut=cut), token, Close(role, end))
        else:
            yield token
