"""An XML tree as it was written: its text, and each element as a piece with a span."""

from collections.abc import Collection
from dataclasses import dataclass
from sys import intern
from typing import Any

from lxml import etree

from dl.markup.element import COMMENT, INSTRUCTION, XML_NAMESPACE, Part, Root, prefix_of
from dl.model.errors import DocumentError

Scope = dict[str, str]


@dataclass(slots=True, eq=False)
class ScannedElement:
    """An element while it is being read. Joining makes one piece take in others.

    `opened` and `closed` are the ranks of its tags among all tags. `scope` holds the namespace
    bindings in force, and `declared` the prefixes that its own tag binds.
    """

    name: str
    attributes: dict[str, str]
    scope: Scope
    declared: tuple[str, ...]
    line: int | None
    start: int
    end: int
    opened: int
    closed: int
    hierarchy: str | None = None
    parts: tuple[Part, ...] = ()
    joined: tuple["ScannedElement", ...] = ()
    stretched: bool = False
    absorbed: bool = False

    def own_prefixes(self) -> set[str]:
        """The prefixes that its tag declares or uses."""
        used = filter(None, map(prefix_of, self.attributes))
        return {*self.declared, prefix_of(self.name), *used}

    def __str__(self) -> str:
        return f"<{self.name}> at {self.start}-{self.end}" + (
            f" (line {self.line})" if self.line else ""
        )


@dataclass(slots=True)
class Scanned:
    """A document's text, root and pieces, the last in the order of their start tags."""

    label: str
    text: str
    root: Root
    pieces: list[ScannedElement]
    offset: int = 0


ScannedTag = tuple[int, bool, ScannedElement]
"""A tag's position in the text, whether it is a start tag, and its element."""


def tags_of(elements: Collection[ScannedElement]) -> list[ScannedTag]:
    """The start and end tags of some elements, in the order in which they were written."""
    tags = [(element.start, True, element) for element in elements]
    tags += [(element.end, False, element) for element in elements]
    # A comment's two tags have one rank. The sort is stable, so its start stays first.
    return sorted(tags, key=rank_of)


def rank_of(tag: ScannedTag) -> int:
    _, opens, element = tag
    return element.opened if opens else element.closed


def scan(root: etree._Element, label: str, offset: int = 0) -> Scanned:
    """Read a tree literally. `offset` is the position of its first character."""
    if (entity := next(root.iter(etree.Entity), None)) is not None:
        raise DocumentError(f"{label}: the entity {entity.text} is not resolved")
    text, (top, *pieces) = _walk(root, offset)
    bindings = tuple(sorted(binding for binding in top.scope.items() if binding[1]))
    frame = Root(top.name, tuple(top.attributes.items()), bindings, *_surroundings(root))
    return Scanned(label, text, frame, pieces, offset)


def _walk(root: etree._Element, at: int) -> tuple[str, list[ScannedElement]]:
    chunks: list[str] = []
    pieces: list[ScannedElement] = []
    path: list[ScannedElement] = []
    inherited = {"": ""} | {prefix or "": uri for prefix, uri in root.nsmap.items()}
    declared: Scope = {}
    rank = 0
    events: Any = etree.iterwalk(root, events=("start", "end", "start-ns", "comment", "pi"))
    for event, node in events:
        if event == "end":
            piece = path.pop()
            piece.end = at
            piece.closed = rank
            text = node.tail if path else None
        elif event == "start":
            piece = _element(node, path[-1].scope if path else inherited, declared, at, rank)
            path.append(piece)
            pieces.append(piece)
            declared = {}
            text = node.text
        elif event == "start-ns":
            declared[node[0] or ""] = node[1]
            continue
        elif path:
            pieces.append(_aside(node, path[-1].scope, at, rank))
            text = node.tail
        else:
            continue
        rank += 1
        if text:
            chunks.append(text)
            at += len(text)
    return "".join(chunks), pieces


def _element(
    node: etree._Element, scope: Scope, declared: Scope, at: int, rank: int
) -> ScannedElement:
    name: Any = node.tag
    if name[0] == "{":
        name = name.rpartition("}")[2]
        name = f"{node.prefix}:{name}" if node.prefix else name
    scope = scope | declared if declared else scope
    attributes = {}
    for key, value in node.items():
        attributes[_qualified(key, node, scope) if key[0] == "{" else key] = value
    return ScannedElement(
        intern(name), attributes, scope, (*declared,), node.sourceline, at, at, rank, rank
    )


def _aside(node: etree._Element, scope: Scope, at: int, rank: int) -> ScannedElement:
    if isinstance(node, etree._ProcessingInstruction):
        name = INSTRUCTION
        text = f"{node.target} {node.text}" if node.text else node.target
    else:
        name = COMMENT
        text = node.text or ""
    return ScannedElement(name, {"text": text}, scope, (), node.sourceline, at, at, rank, rank)


def _qualified(key: str, node: etree._Element, scope: Scope) -> str:
    uri, _, local = key[1:].rpartition("}")
    if uri == XML_NAMESPACE:
        return f"xml:{local}"
    prefixes = [prefix for prefix, bound in scope.items() if prefix and bound == uri]
    if len(prefixes) == 1:
        return f"{prefixes[0]}:{local}"
    # Only XPath tells which of several prefixes was written.
    return str(node.xpath("name(@*[namespace-uri()=$u and local-name()=$n])", u=uri, n=local))


def _surroundings(root: etree._Element) -> tuple[tuple[str, ...], tuple[str, ...]]:
    if root.getparent() is not None:
        return (), ()
    before = [_written(node) for node in root.itersiblings(preceding=True)][::-1]
    after = [_written(node) for node in root.itersiblings()]
    tree = root.getroottree()
    if tree.getroot() is root and tree.docinfo.internalDTD is not None:
        before.insert(0, _doctype(root, before, after))
    return tuple(before), tuple(after)


def _doctype(root: etree._Element, before: list[str], after: list[str]) -> str:
    """The DOCTYPE with its internal subset, which lxml writes only as part of the document."""
    whole = etree.tostring(root.getroottree(), encoding="unicode")
    prolog = whole.removesuffix(_written(root) + "".join(after))
    for item in before:
        prolog = prolog.removeprefix(item)
    for item in reversed(before):
        prolog = prolog.removesuffix(item)
    prolog = prolog.strip()
    return prolog if prolog.startswith("<!DOCTYPE") else root.getroottree().docinfo.doctype


def _written(node: etree._Element) -> str:
    return etree.tostring(node, encoding="unicode", with_tail=False)
