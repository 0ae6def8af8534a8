"""Parsing XML from text, bytes or a file. No other file is opened, and no URL."""

import re
from pathlib import Path
from typing import Any

from lxml import etree

from dl.model.errors import DocumentError
from dl.support.decoding import decode_xml, strip_xml_declaration

Source = str | bytes | Path | etree._Element
"""XML as text, as bytes, as a file, or already parsed."""

_EXTERNAL_ENTITY = re.compile(r"<!ENTITY\s+([^%\s]+)\s+(?:SYSTEM|PUBLIC)\s")


def label_of(source: Source, default: str = "the document") -> str:
    """What messages call a source: its file, where that is known."""
    if isinstance(source, etree._Element):
        return source.getroottree().docinfo.URL or default
    return str(source) if isinstance(source, Path) else default


def text_of(source: str | bytes | Path, label: str, warnings: list[str] | None = None) -> str:
    """Return a source's text without its XML declaration. Lines keep their numbers.

    An encoding that is not declared is guessed only if there is a list of `warnings` to say so in.
    """
    if isinstance(source, Path):
        try:
            source = source.read_bytes()
        except OSError as error:
            raise DocumentError(f"{label}: {error.strerror}") from error
    if isinstance(source, str):
        return strip_xml_declaration(source)
    return decode_xml(source, label, warnings)


class _EmptyResolver(etree.Resolver):
    """Gives empty content for every external DTD and entity, so that libxml2 opens none."""

    def resolve(self, url: str | None, public_id: str | None, context: Any) -> Any:
        return self.resolve_string(" ", context)


def parse(text: str, label: str) -> etree._Element:
    """The root of well-formed XML. Only entities that the text itself declares are known."""
    for name in _EXTERNAL_ENTITY.findall(text):
        if f"&{name};" in text:
            raise DocumentError(f"{label}: the entity &{name}; is in another file")
    parser = etree.XMLParser(
        resolve_entities=True, no_network=True, collect_ids=False, huge_tree=True
    )
    parser.resolvers.add(_EmptyResolver())
    try:
        return etree.fromstring(text.encode(errors="surrogatepass"), parser)
    except etree.XMLSyntaxError as error:
        raise DocumentError(f"{label} is not well-formed XML: {error.msg}") from None
