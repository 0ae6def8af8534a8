"""The words of an XML file, read with lxml and a list of what to leave out, and without `dl`."""

import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lxml import etree

Element = etree._Element


def letters(text: str) -> str:
    """A text's letters, in lower case and without marks."""
    return "".join(filter(str.isalpha, unicodedata.normalize("NFD", text).casefold()))


class PlainFile:
    """A file without its namespaces. `rules` is a collection's entry in `collections.toml`."""

    def __init__(self, path: Path, rules: dict[str, Any]) -> None:
        parser = etree.XMLParser(
            resolve_entities=False, remove_comments=True, remove_pis=True, collect_ids=False
        )
        self.root = etree.parse(path, parser).getroot()
        for element in self.root.iter(etree.Element):
            element.tag = etree.QName(element).localname
            if name := rules.get("text_attribute"):
                element.text = element.get(name)
        self._bodies = self.root.xpath(rules["body"])
        self._titles = set(self.root.xpath(rules["title"]))
        unread = (*rules["unread"], *rules.get("also_unread", ()))
        self._unread = {element for path in unread for element in self.root.xpath(path)}

    def body_pieces(self) -> list[str]:
        """Each run of the body's words between two tags."""
        unread = self._unread | self._titles
        pieces = (each for body in self._bodies for each in _walk(body, unread))
        return [piece for piece in pieces if isinstance(piece, str) and letters(piece)]

    def text_of(self, element: Element, until: str = "") -> str:
        """An element's text; or, for a milestone, that up to the next element that `until` fits."""
        if not self._unread.isdisjoint(element.iterancestors()):
            return ""
        if not until:
            return "".join(each for each in _walk(element, self._unread) if isinstance(each, str))
        body = next(each for each in element.iterancestors() if each in self._bodies)
        pieces = [self.text_of(element)]
        for each in self._after(element, body):
            if isinstance(each, str):
                pieces.append(each)
            elif each.xpath(until):
                break
        return "".join(pieces)

    def speaker(self, element: Element) -> str:
        """The name that heads the speech in which an element stands, and any direction after it."""
        path = (
            "ancestor::sp[1]/speaker | ancestor::sp[1]/speaker/following-sibling::*[1][self::stage]"
        )
        return "".join(map(self.text_of, element.xpath(path)))

    def _after(self, element: Element, body: Element) -> Iterator[Element | str]:
        for holder in (element, *element.iterancestors()):
            if holder is body:
                return
            yield holder.tail or ""
            for sibling in holder.itersiblings():
                yield from _walk(sibling, self._unread)
                yield sibling.tail or ""


def _walk(element: Element, unread: set[Element]) -> Iterator[Element | str]:
    """The elements and the text that are read, in the file's order."""
    if element.tag == "del":
        yield from element.iter()  # a page may end in a deletion
    if element in unread or not isinstance(element.tag, str):
        return
    yield element
    yield element.text or ""
    for child in element:
        yield from _walk(child, unread)
        yield child.tail or ""
