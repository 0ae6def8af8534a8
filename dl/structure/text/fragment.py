"""Making a slice of a document's bytes into a well-formed document of its own."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from lxml import etree

from dl.structure.source.entities import new_parser

NAMESPACE = "urn:dl:fragment"
CUT = f"{{{NAMESPACE}}}cut"
"""On an element that was reopened ("start"), closed early ("end"), or both ("both")."""

Tags = Sequence[tuple[int, int]]
"""The byte ranges of the start tags that are open at a point, outermost first."""

_NAME = re.compile(rb"<([^\s/>]+)")
_OWN_ATTRIBUTE = re.compile(rb"""\s(?:xmlns:dl|dl:cut)\s*=\s*("[^"]*"|'[^']*')""")
_DECLARATION = f' xmlns:dl="{NAMESPACE}"'.encode()
_XML_ID = "{http://www.w3.org/XML/1998/namespace}id"


class EnclosingTags(NamedTuple):
    """The tags that make a slice well formed. Most slices of one chapter share them."""

    before: bytes
    inside: tuple[tuple[int, int, bytes], ...]
    """The start tags in the slice whose elements it cuts short, and what takes their place."""
    after: bytes

    def around(self, content: bytes, start: int) -> bytes:
        """Return the well-formed fragment for `content`, the document's bytes from `start` on."""
        pieces = [self.before]
        copied = 0
        for first, last, tag in self.inside:
            pieces += content[copied : first - start], tag
            copied = last - start
        return b"".join([*pieces, content[copied:], self.after])


def frame(at_start: Tags, at_end: Tags, read: Callable[[Tags], list[bytes]]) -> EnclosingTags:
    """Return the tags that reopen elements before a slice, and close them after it.

    `read` gives the bytes of some ranges of the document.
    """
    ranges = list({*at_start, *at_end})
    tags = dict(zip(ranges, read(ranges), strict=True))
    prefix = _free_prefix(list(tags.values()))
    outermost = min(ranges, default=None)

    def marked(tag: tuple[int, int], cut: bytes) -> bytes:
        return _marked(tags[tag], cut, prefix, tag == outermost)

    return EnclosingTags(
        before=b"".join(marked(tag, b"both" if tag in at_end else b"start") for tag in at_start),
        inside=tuple((*tag, marked(tag, b"end")) for tag in at_end if tag not in at_start),
        after=b"".join(b"</%s>" % _name(tags[tag]) for tag in reversed(at_end)),
    )


def parse_fragment(fragment: bytes) -> etree._Element:
    return etree.fromstring(fragment, new_parser(resolve_entities=False))


def join_fragments(fragments: Sequence[bytes]) -> bytes:
    """Several fragments as one document, in which no xml:id is doubled."""
    if len(fragments) == 1:
        return fragments[0]
    root = etree.Element(f"{{{NAMESPACE}}}passage", nsmap={"dl": NAMESPACE})
    root.extend(map(parse_fragment, fragments))
    seen: set[str] = set()
    for element in root.iter(etree.Element):
        if (name := element.get(_XML_ID)) is not None:
            if name in seen:
                del element.attrib[_XML_ID]
            seen.add(name)
    return etree.tostring(root, encoding="utf-8")


def _name(tag: bytes) -> bytes:
    match = _NAME.match(tag)
    assert match is not None
    return match.group(1)


def _free_prefix(tags: list[bytes]) -> bytes:
    """`dl`, unless the document binds that to something else."""
    joined = b"".join(tags)
    prefix = b"dl"
    while b"xmlns:" + prefix in joined and NAMESPACE.encode() not in joined:
        prefix += b"_"
    return prefix


def _marked(tag: bytes, cut: bytes, prefix: bytes, declare: bool) -> bytes:
    if prefix == b"dl" and b"dl" in tag:
        tag = _OWN_ATTRIBUTE.sub(b"", tag)  # the document is itself a fragment that we gave out
    declaration = _DECLARATION.replace(b"dl", prefix, 1) if declare else b""
    return b'%s%s %s:cut="%s">' % (tag[:-1], declaration, prefix, cut)
