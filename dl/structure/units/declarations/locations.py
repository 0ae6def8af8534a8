"""Following extended pointers through a document.

A step's own target (%2 in the second step) is left open, so that one walk finds every unit that
some reference would reach, with the label that reaches it.
"""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from lxml import etree

from dl.structure.units.declarations.base import DeclarationError
from dl.structure.units.declarations.pointers import Term
from dl.structure.units.document import Document

_OPEN = "\0"
"""Stands for the target that is left open: it matches any value, which becomes the label."""


class Location(NamedTuple):
    """An element that a pointer has reached, and the label by which it did."""

    element: etree._Element
    until: int
    """The byte at which this location ends, and at which a search forward from it stops."""
    label: str = ""


class Walker:
    """Follows pointers through one document."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._by_name: dict[str, tuple[list[etree._Element], list[int]]] = {}
        self.root = Location(document.bodies[0], document.end.byte)

    def follow(self, terms: list[Term], source: Location, targets: list[str]) -> list[Location]:
        """Where a pointer leads from `source`. `targets` are the components known so far."""
        locations = [source._replace(label="")]
        for term in terms:
            if term.keyword == "ROOT":
                locations = [self.root]
            elif term.keyword != "DITTO":
                locations = [
                    reached
                    for location in locations
                    for reached in self._move(term, location, targets)
                ]
        return locations

    def _move(self, term: Term, location: Location, targets: list[str]) -> Iterator[Location]:
        wanted = [(name, _with_targets(value, targets)) for name, value in term.attributes]
        instance = _with_targets(term.instance, targets)
        matches = (
            (element, label)
            for element in self._axis(term, location)
            if (label := _label_if_matches(element, wanted)) is not None
        )
        is_open = any(_OPEN in value for _, value in wanted)
        for element, label in _instances(matches, instance, is_open):
            end = self._document.offsets.after(element).byte
            is_empty = not len(element) and not element.text
            yield Location(element, location.until if is_empty else end, label or location.label)

    def _axis(self, term: Term, location: Location) -> Iterable[etree._Element]:
        if term.keyword == "ID":
            return self._named("*")[0]
        if term.keyword in ("DESCENDANT", "FOLLOWING", "PRECEDING"):
            elements, starts = self._named(term.element)
            start = self._document.offsets.before(location.element).byte
            if term.keyword == "PRECEDING":
                return (elements[i] for i in reversed(range(bisect_left(starts, start))))
            span = range(bisect_right(starts, start), bisect_left(starts, location.until))
            return (elements[i] for i in span)
        relatives = {
            "CHILD": self._children(location.element, term.element),
            "ANCESTOR": location.element.iterancestors(),
            "PREVIOUS": location.element.itersiblings(etree.Element, preceding=True),
            "NEXT": location.element.itersiblings(etree.Element),
        }[term.keyword]
        return (element for element in relatives if has_name(element, term.element))

    def _children(self, parent: etree._Element, name: str) -> Iterator[etree._Element]:
        # The Guidelines' own examples take a text's divisions for its children, past <body>.
        for child in parent.iterchildren(etree.Element):
            if self._document.is_region(child) and not has_name(child, name):
                yield from self._children(child, name)
            else:
                yield child

    def _named(self, name: str) -> tuple[list[etree._Element], list[int]]:
        if name not in self._by_name:
            every = self._document.tree.root.iter(etree.Element)
            elements = [element for element in every if has_name(element, name)]
            starts = [self._document.offsets.before(element).byte for element in elements]
            self._by_name[name] = elements, starts
        return self._by_name[name]


def has_name(element: etree._Element, name: str) -> bool:
    """Whether an element has a name as a pointer writes it: `DIV`, `*` or `(L|P)`."""
    return _matcher(name).fullmatch(str(element.tag).rpartition("}")[2]) is not None


def _with_targets(value: str, targets: list[str]) -> str:
    """Known targets are put in, the next is left open, and later ones are null strings."""
    known = [*targets, _OPEN, *[""] * 9]
    return re.sub(r"%([1-9])", lambda match: known[int(match[1]) - 1], value)


@lru_cache(maxsize=1024)
def _matcher(value: str) -> re.Pattern[str]:
    """Compile a pointer's value: a name in any case, an exact literal, or `(alternatives)`."""
    flags = re.IGNORECASE
    if value == "*":
        pattern = ".*"
    elif value.startswith("("):
        pattern = f"(?:{value[1:-1].replace(' ', '')})"
    elif value.startswith(("'", '"')):
        pattern = re.escape(value[1:-1])
        flags = re.NOFLAG
    else:
        pattern = re.escape(value)
    try:
        return re.compile(pattern.replace(_OPEN, "(.+)"), flags)
    except re.error:
        raise DeclarationError(f"{value} is not a list of alternatives") from None


def _label_if_matches(element: etree._Element, wanted: list[tuple[str, str]]) -> str | None:
    """The open attribute's value (empty if it is absent), or None if an attribute does not fit."""
    label = ""
    for name, value in wanted:
        values = (v for k, v in element.items() if _matcher(name).fullmatch(k.rpartition("}")[2]))
        actual = next(values, None)
        if actual is None:
            if _OPEN in value or value.upper() == "#IMPLIED":
                continue
            return None
        if not (match := _matcher(value).fullmatch(actual.strip())):
            return None
        if _OPEN in value:
            label = match[1] or ""
    return label


def _instances(
    matches: Iterator[tuple[etree._Element, str]], instance: str, is_open: bool
) -> Iterable[tuple[etree._Element, str]]:
    if instance == _OPEN:
        return ((element, str(position)) for position, (element, _) in enumerate(matches, 1))
    if instance == "ALL" or (is_open and instance == "1"):
        return matches  # of equal labels the first is cited, and the others stay reachable
    if not re.fullmatch(r"[+-]?0*[1-9]\d{0,8}", instance):
        return ()
    number = int(instance)
    by_label: dict[str, list[tuple[etree._Element, str]]] = defaultdict(list)
    for element, label in matches:
        by_label[label].append((element, label))
        if not is_open and len(by_label[label]) == number:
            break
    index = number - 1 if number > 0 else number
    return [same[index] for same in by_label.values() if len(same) >= abs(number)]
