"""Reading a file into its tree and its delivery copy: the bytes that passages are cut from."""

import re
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

from dl.model.errors import DocumentError
from dl.model.severity import Info
from dl.structure.source.entities import MAX_DEPTH, new_parser, not_well_formed, parse_with_entities
from dl.structure.source.files import MAX_BYTES, Files
from dl.structure.source.usfm.reader import is_usfm, read_usfm
from dl.support.decoding import decode_xml, is_plain_utf8

XINCLUDE = "http://www.w3.org/2001/XInclude"
_INCLUDE = f"{{{XINCLUDE}}}include"
_XML_BASE = "{http://www.w3.org/XML/1998/namespace}base"
MAX_INCLUDES = 10_000
MAX_INCLUDE_DEPTH = 40
MAX_ELEMENTS = 10_000_000
"""Each takes kilobytes to index, so they are counted before anything is parsed."""
_UNCHECKED_GROWTH_BYTES = 5_000_000
_MAX_GROWTH_FACTOR = 5
_TOO_DEEP = "/*" * (MAX_DEPTH + 1)
_NEEDS_RESOLVING = re.compile(rb"&(?!(?:amp|lt|gt|quot|apos);|#)")
_DOCTYPE = re.compile(r"""<!DOCTYPE\s+((?:"[^"]*"|'[^']*'|[^\[>"'])*)""")
_HREF = re.compile(r"""<(?:[\w.-]+:)?include\s[^<>]*?href\s*=\s*["']([^"']+)""")
_ENTITY_FILE = re.compile(r"""<!ENTITY\s+[^%\s]+\s+SYSTEM\s+["']([^"']+)""")
_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)", re.DOTALL)


@dataclass(frozen=True)
class Source:
    """A parsed document."""

    root: etree._Element
    delivery: bytes
    """XML in UTF-8, with entities and includes resolved: the original, if it needs nothing."""
    doctype: str
    warnings: list[str]


def read_source(path: Path, files: Files | None = None) -> Source:
    """Read a document. Its includes and entities reach only `files`, by default its folder."""
    files = files or Files(path.resolve().parent)
    path = files.real(path)
    data = files.read(path)
    if data is None:
        raise DocumentError(f"{path.name}: no such file, or it cannot be read")
    warnings: list[str] = []
    if is_usfm(path, data):
        root = read_usfm(data, path.name, warnings)
        return Source(root, etree.tostring(root, encoding="utf-8"), "", warnings)
    root, doctype, as_is = _parse(data, path, files, warnings)
    has_includes = _Includer(files, warnings).expand(root, (path,))
    check_depth(root, path.name)
    if has_includes or not as_is:
        data = etree.tostring(root, encoding="utf-8")
    return Source(root, data, doctype, warnings)


def check_depth(root: etree._Element, name: str) -> None:
    """Refuse a tree that is too deep, since rendering recurses once or twice for each level."""
    if too_deep := root.xpath(f"({_TOO_DEEP})[1]"):
        line = too_deep[0].sourceline
        raise DocumentError(f"{name}, line {line}: elements nest more than {MAX_DEPTH} deep")


def included_files(path: Path, files: Files) -> set[Path]:
    """The files that a document says it includes, found without reading them."""
    data = files.read(path) or b""
    if not any(sign in data for sign in (XINCLUDE.encode(), b"SYSTEM", b"\0")):
        return set()
    try:
        text = _COMMENT.sub("", decode_xml(data, path.name, []))
    except DocumentError:
        return set()
    hrefs = _hrefs_with_bases(text) if "xml:base" in text else _HREF.findall(text)
    hrefs += _ENTITY_FILE.findall(text)
    return {files.real(included) for href in hrefs if (included := files.locate(href, path))}


def _hrefs_with_bases(text: str) -> list[str]:
    """The addresses of a document's includes, where `xml:base` means that it must be parsed."""
    if not _HREF.search(text):
        return []
    try:
        root = etree.fromstring(text.lstrip(), new_parser(resolve_entities=False, recover=True))
    except etree.XMLSyntaxError:
        return []
    return [] if root is None else list(map(_href_of, root.iter(_INCLUDE)))


def _href_of(include: etree._Element) -> str:
    """An include's address, from the folder of its file, by any `xml:base` around it."""
    href = include.get("href", "")
    for element in (include, *include.iterancestors()):
        base = element.get(_XML_BASE, "")
        if not href or href.startswith("/") or ":" in href + base:
            break  # a URL or a URN is the text's name, and no folder on this disk
        href = base[: base.rfind("/") + 1] + href
    return href


def _parse(
    data: bytes, path: Path, files: Files, warnings: list[str]
) -> tuple[etree._Element, str, bool]:
    """Return the root, the DOCTYPE, and whether `data` can be the delivery copy as it is."""
    if not data.strip():
        raise DocumentError(f"{path.name}: the file is empty")
    if len(data) > 4 * MAX_ELEMENTS and data.count(b"<") - data.count(b"</") > MAX_ELEMENTS:
        raise DocumentError(f"{path.name}: more than {MAX_ELEMENTS:,} elements; divide the file")
    if is_plain_utf8(data) and b"<!DOCTYPE" not in data and not _NEEDS_RESOLVING.search(data):
        try:
            return etree.fromstring(data, new_parser(resolve_entities=False)), "", True
        except etree.XMLSyntaxError as error:
            raise not_well_formed(path.name, error) from None
    text = decode_xml(data, path.name, warnings)
    doctype = _DOCTYPE.search(text, 0, 65536)
    named = " ".join(doctype.group(1).split()) if doctype else ""
    return parse_with_entities(text, path, files, warnings), named, False


class _Includer:
    """Expands XInclude. libxml2's own would read text files without asking our resolver.

    A `chain` holds the document's path, then that of each include down to the current file.
    """

    def __init__(self, files: Files, warnings: list[str]) -> None:
        self._files = files
        self._warnings = warnings
        self._count = 0
        self._sizes: dict[Path, int] = {}
        self._bytes_read = 0
        self._bytes_inserted = 0

    def expand(self, root: etree._Element, chain: tuple[Path, ...]) -> bool:
        """Replace each include below `root`, and say whether there was one."""
        descendants = root.iterdescendants(_INCLUDE)
        includes = [e for e in descendants if next(e.iterancestors(_INCLUDE), None) is None]
        for include in includes:
            self._count += 1
            if self._count > MAX_INCLUDES:
                raise DocumentError(f"{chain[0].name}: more than {MAX_INCLUDES} includes")
            _replace(include, *self._content(include, chain))
        return bool(includes)

    def _content(
        self, include: etree._Element, chain: tuple[Path, ...]
    ) -> tuple[str, list[etree._Element]]:
        href = _href_of(include)
        path = self._files.locate(href, chain[-1]) if href else None
        data = self._files.read(path) if path else None
        if path is None or data is None:
            cause = "is missing" if path else "is outside the folder being added"
            return self._fallback(include, chain, cause)
        is_text = include.get("parse") == "text"
        self._count_read(path, len(data), chain, is_text or not include.get("xpointer"))
        if is_text:
            return _plain_text(data, include.get("encoding", "utf-8-sig"), href), []
        if path in chain:
            raise DocumentError(f"{chain[-1].name}: including {href} makes a loop")
        root, _, _ = _parse(data, path, self._files, self._warnings)
        self.expand(root, (*chain, path))
        chosen = _pointed_at(root, include.get("xpointer"))
        if chosen is None:
            return self._fallback(include, chain, f"has no {include.get('xpointer')!r}")
        chosen.tail = None
        if include.get("xpointer"):
            self._count_inserted(len(etree.tostring(chosen, encoding="utf-8")), chain)
        return "", [chosen]

    def _count_read(self, path: Path, size: int, chain: tuple[Path, ...], is_whole: bool) -> None:
        self._sizes[path] = size
        self._bytes_read += size
        if len(chain) > MAX_INCLUDE_DEPTH:
            raise DocumentError(
                f"{chain[0].name}: includes nest more than {MAX_INCLUDE_DEPTH} deep"
            )
        if self._bytes_read > MAX_BYTES:
            raise DocumentError(f"{chain[0].name}: its includes read over {MAX_BYTES >> 20} MB")
        self._count_inserted(size if is_whole else 0, chain)

    def _count_inserted(self, size: int, chain: tuple[Path, ...]) -> None:
        self._bytes_inserted += size
        if self._bytes_inserted <= _UNCHECKED_GROWTH_BYTES:
            return
        if self._bytes_inserted > _MAX_GROWTH_FACTOR * sum(self._sizes.values()):
            raise DocumentError(
                f"{chain[0].name}: its includes repeat their files"
                f" more than {_MAX_GROWTH_FACTOR} times over"
            )

    def _fallback(
        self, include: etree._Element, chain: tuple[Path, ...], cause: str
    ) -> tuple[str, list[etree._Element]]:
        fallback = include.find(f"{{{XINCLUDE}}}fallback")
        message = f"the included file {_href_of(include)} {cause}"
        if fallback is None:
            self._warnings.append(f"{message}; it was left out")
            return "", []
        self._warnings.append(Info(f"{message}; its fallback was used"))
        self.expand(fallback, chain)
        return fallback.text or "", list(fallback)


def _plain_text(data: bytes, encoding: str, href: str) -> str:
    try:
        text = data.decode(encoding).replace("\r\n", "\n")
    except (UnicodeError, LookupError):
        raise DocumentError(f"the included text {href} is not in {encoding}") from None
    if re.search("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", text):
        raise DocumentError(f"the included text {href} has characters that XML forbids")
    return text


def _pointed_at(root: etree._Element, pointer: str | None) -> etree._Element | None:
    """Follow a shorthand or element() pointer, the two kinds that XInclude requires."""
    if not pointer:
        return root
    scheme = re.fullmatch(r"element\((.*)\)", pointer)
    name, *steps = scheme.group(1).split("/") if scheme else [pointer]
    if not all(step.isdecimal() for step in steps) or not (name or steps):
        return None
    start = "(//*[@xml:id = $name or @id = $name])[1]" if name else ""
    elements = root.xpath(start + "".join(f"/*[{int(step)}]" for step in steps), name=name)
    return elements[0] if elements else None


def _replace(old: etree._Element, text: str, elements: list[etree._Element]) -> None:
    parent = old.getparent()
    previous = old.getprevious()
    tail = old.tail or ""
    assert parent is not None
    if elements:
        elements[-1].tail = (elements[-1].tail or "") + tail
    else:
        text += tail
    if previous is None:
        parent.text = (parent.text or "") + text
    else:
        previous.tail = (previous.tail or "") + text
    index = parent.index(old)
    parent[index : index + 1] = elements
