"""Tells a page file's format from its first bytes, and names the reader for each format."""

import re
from collections.abc import Callable

from lxml import etree

from dl.facsimile.formats.alto import read_alto
from dl.facsimile.formats.hocr import read_hocr
from dl.facsimile.formats.pagexml import read_page
from dl.facsimile.formats.sheets import Faults, Sheet

HEAD = 32_768
"""How many bytes tell a file's format."""
READERS: dict[str, Callable[[etree._Element, Faults], list[Sheet]]] = {
    "ALTO": read_alto,
    "PAGE": read_page,
    "hOCR": read_hocr,
}
PACKING_LIST = "packing list"
"""The format of an export's metadata files (METS, and Transkribus's own), which hold no text."""

_COMMENT = re.compile(rb"<!--.*?-->", re.DOTALL)
_ROOT = re.compile(rb"<(?:[\w.-]+:)?([A-Za-z][\w.-]*)")
_HOCR = re.compile(rb"""class\s*=\s*["']?[^"'<>]*\bocr_page\b""")
_FORMAT_BY_ROOT = {b"alto": "ALTO", b"PcGts": "PAGE"} | dict.fromkeys(
    (b"mets", b"trpDocMetadata", b"trpDoc"), PACKING_LIST
)


def format_of(head: bytes) -> str:
    """The format of a file with these first bytes, such as "ALTO"; "" if it is unknown."""
    head = _COMMENT.sub(b"", head.replace(b"\0", b""))  # UTF-16 is then as good as ASCII
    root = match[1] if (match := _ROOT.search(head)) else b""
    if root.lower() in (b"html", b"body", b"div") and _HOCR.search(head):
        return "hOCR"
    return _FORMAT_BY_ROOT.get(root, "")


def parse_html(text: str) -> etree._Element:
    """Parse hOCR, whether it is HTML or XHTML."""
    # HTML has no empty-element tags, and an open <title> would swallow the page.
    text = re.sub(r"<(title|span|div|p|script)\b([^<>]*)/>", r"<\1\2></\1>", text)
    parser = etree.HTMLParser(encoding="utf-8", no_network=True, remove_comments=True)
    return etree.fromstring(text.encode(), parser)
