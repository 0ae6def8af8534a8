"""Finding a sample's text where it is not simply all the characters outside the header."""

from collections import Counter
from typing import NamedTuple

from lxml import etree

from dl.structure.drafting import hints
from dl.structure.drafting.shape import Element, Prefixes, children_of, text_of


class MainDivision(NamedTuple):
    """The division that is the text itself, beside others such as a translation or apparatus."""

    element: Element
    pattern: str
    companions: list[Element]
    companion_patterns: list[str]


def edition_in(root: Element, prefixes: Prefixes) -> MainDivision | None:
    """The element whose class calls it the edition, as in <div type="edition">, if there is one."""
    for element in root.iterdescendants(etree.Element):
        for key, value in element.attrib.items():
            is_edition = str(value).isalpha() and hints.matches(hints.EDITION, str(value))
            if is_edition and hints.matches(hints.CLASS, str(key)):
                return _with_companions(element, str(key), prefixes)
    return None


def _with_companions(edition: Element, key: str, prefixes: Prefixes) -> MainDivision | None:
    parent = edition.getparent()
    assert parent is not None
    if any(sibling.tag == parent.tag for sibling in parent.itersiblings()):
        return None  # one of many, as in a collection of letters
    name = f"{prefixes.element(parent)}/{prefixes.element(edition)}"
    attribute = prefixes.attribute(key)
    editions = f"{name}[{attribute} = '{edition.get(key)}']"
    siblings = (child for child in children_of(parent) if child.tag == edition.tag)
    companions = [sibling for sibling in siblings if sibling is not edition and sibling.get(key)]
    patterns = [f"{name}[{attribute} != '{edition.get(key)}']", f"{editions}[position() > 1]"]
    return MainDivision(edition, f"{editions}[1]", companions, patterns)


def move_attributes_into_text(root: Element, prefixes: Prefixes) -> dict[str, str]:
    """If an attribute of empty elements holds most of the words, make it their text.

    Returns the keys of the [[generated]] table that does the same; none if there is no need.
    """
    words: Counter[tuple[object, str]] = Counter()
    for element in root.iter(etree.Element):
        if not len(element) and not element.text:
            for key, value in element.attrib.items():
                words[element.tag, str(key)] += str(value).count(" ")
    if not words or max(words.values()) <= len(text_of(root).split()):
        return {}
    tag, key = words.most_common(1)[0][0]
    elements = [element for element in root.iter(etree.Element) if element.tag == tag]
    for element in elements:
        element.text = element.get(key, "") + (element.text or "")
    return {"match": prefixes.element(elements[0]), "text": prefixes.attribute(key)}
