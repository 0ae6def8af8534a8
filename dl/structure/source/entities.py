"""Parsing a file that uses entities, even where its DTD is missing."""

import re
import unicodedata
from html.entities import html5
from pathlib import Path
from typing import Any

from lxml import etree

from dl.model.errors import DocumentError
from dl.structure.source.files import Files
from dl.support.decoding import decode_xml

MAX_DEPTH = 256
PREDEFINED = frozenset({"amp", "lt", "gt", "quot", "apos"})
_REFERENCE = re.compile(r"&([^\W\d][\w.:-]*);")
_PROLOG = re.compile(r"(?:\s|<!--.*?-->|<\?.*?\?>)*+", re.DOTALL)
_LITERAL = r"""(?:"[^"]*"|'[^']*')"""
_DOCTYPE = re.compile(
    rf"<!DOCTYPE\s+[^\s\[>]+(\s+(?:SYSTEM|PUBLIC(?:\s+{_LITERAL}(?=\s*['\"]))?)\s*({_LITERAL}))?"
)
_UNDEFINED = re.compile(r"Entity '([^']+)' not defined")
_STAND_IN = "dl-stand-in.dtd"
# Noncharacters bracket an unknown entity's name until it is reported and cut out.
_UNKNOWN = re.compile("\ufdd0([^\ufdd1]*)\ufdd1")

_ISO_GREEK = dict(
    zip(
        "a b g d e z ee th i k l m n x o p r sf s t u ph kh ps oh".split(),  # noqa: SIM905
        map(chr, range(ord("α"), ord("ω") + 1)),
        strict=True,
    )
)
_ISO_ACCENTS = {"acute": "\u0301", "grave": "\u0300", "circ": "\u0302", "tilde": "\u0303"}
_ISO_ACCENTS |= {"macr": "\u0304", "breve": "\u0306", "uml": "\u0308", "caron": "\u030c"}


def new_parser(**options: Any) -> etree.XMLParser:
    """Return a parser that never uses the network, and accepts large texts and repeated ids."""
    options |= {"no_network": True, "huge_tree": True, "collect_ids": False}
    parser: etree.XMLParser = etree.XMLParser(**options)
    return parser


def not_well_formed(name: str, error: etree.XMLSyntaxError) -> DocumentError:
    """Return lxml's error as a DocumentError that names the file and the line."""
    if "amplification" in error.msg:
        return DocumentError(f"{name}: its entities pass the limit of amplification, five times")
    if "Excessive depth" in error.msg:
        return DocumentError(
            f"{name}, line {error.lineno}: elements nest more than {MAX_DEPTH} deep"
        )
    cause = re.sub(r", line \d+, column \d+$", "", error.msg).strip()
    return DocumentError(f"{name}, line {error.lineno}: not well-formed XML: {cause}")


def parse_with_entities(text: str, path: Path, files: Files, warnings: list[str]) -> etree._Element:
    """Parse decoded text, giving every entity its declared or its standard meaning."""
    try:
        root, new_warnings = _parse(text, path, files, use_dtd=True)
    except DocumentError:
        # A DTD that is faulty, or has modules missing, is no reason to refuse the document.
        root, new_warnings = _parse(text, path, files, use_dtd=False)
        new_warnings.append(f"the DTD of {path.name} could not be read, and was passed over")
    warnings += new_warnings
    if unknown := _remove_unknown_entities(root):
        names = ", ".join(f"&{name};" for name in sorted(unknown))
        warnings.append(f"entities that are declared nowhere at hand were left out: {names}")
    return root


def standard_character(name: str) -> str | None:
    """Return what an entity of the ISO 8879 sets stands for: "agr" gives "α"."""
    if known := html5.get(f"{name};"):
        return known
    if name.endswith("gr") and (letter := _ISO_GREEK.get(name[:-2].lower())):
        return letter.upper() if name[0].isupper() else letter
    if accent := _ISO_ACCENTS.get(name[1:]):
        return unicodedata.normalize("NFC", name[0] + accent)
    return None


def _parse(text: str, path: Path, files: Files, use_dtd: bool) -> tuple[etree._Element, list[str]]:
    text, dtd = _with_stand_in(text)
    names = set(_REFERENCE.findall(text)) - PREDEFINED
    while True:
        resolver = _Resolver(path, files, dtd if use_dtd else None, names)
        parser = new_parser(load_dtd=True, resolve_entities=True)
        parser.resolvers.add(resolver)
        try:
            return etree.fromstring(text.encode(), parser), resolver.warnings
        except etree.XMLSyntaxError as error:
            # External entities can use names that the file itself does not.
            undefined = (_UNDEFINED.match(entry.message) for entry in parser.error_log)
            missing = {match.group(1) for match in undefined if match} - names
            if not missing:
                raise not_well_formed(path.name, error) from None
            names |= missing


def _with_stand_in(text: str) -> tuple[str, str | None]:
    """Return the text with a DOCTYPE that names our own DTD, and the DTD that it had named."""
    prolog = _PROLOG.match(text)
    start = prolog.end() if prolog else 0
    doctype = _DOCTYPE.match(text, start)
    if not doctype:
        return f'{text[:start]}<!DOCTYPE any SYSTEM "{_STAND_IN}">{text[start:]}', None
    external = doctype.group(1) or ""
    cut = doctype.end() - len(external)
    lines = "\n" * external.count("\n")
    named = doctype.group(2)[1:-1] if external else None
    return f'{text[:cut]} SYSTEM "{_STAND_IN}"{lines}{text[doctype.end() :]}', named


class _Resolver(etree.Resolver):
    """Answers every request itself, so that libxml2 opens nothing."""

    def __init__(self, path: Path, files: Files, dtd: str | None, names: set[str]) -> None:
        super().__init__()
        self._path = path
        self._files = files
        self._dtd = dtd
        self._names = names
        self.warnings: list[str] = []

    def resolve(self, system_url: str | None, public_id: str | None, context: Any) -> Any:
        url = system_url or ""
        if url == _STAND_IN:
            # The first declaration of a name binds, so the document's own ones win.
            document_dtd = (
                f'<!ENTITY % dl.own SYSTEM "{self._dtd}">%dl.own;' if self._has_dtd() else ""
            )
            content = document_dtd + "".join(map(_declaration, sorted(self._names)))
        else:
            content = self._external(url)
        return self.resolve_string(content.encode() or b" ", context, base_url=url)

    def _has_dtd(self) -> bool:
        path = self._files.locate(self._dtd, self._path) if self._dtd else None
        return path is not None and self._files.read(path) is not None

    def _external(self, url: str) -> str:
        path = self._files.locate(url, self._path)
        data = self._files.read(path) if path else None
        if data is not None:
            return decode_xml(data, url, self.warnings)
        if not url.lower().endswith((".dtd", ".ent", ".mod")):
            self.warnings.append(f"the entity file {url} is not in the folder, and was left out")
        return ""


def _declaration(name: str) -> str:
    characters = standard_character(name) or f"\ufdd0{name}\ufdd1"
    return f'<!ENTITY {name} "{"".join(f"&#38;#{ord(c)};" for c in characters)}">'


def _remove_unknown_entities(root: etree._Element) -> set[str]:
    names: set[str] = set()
    marked = "[contains(., '\ufdd0')]"
    for node in (*root.xpath(f"//text(){marked}"), *root.xpath(f"//@*{marked}")):
        names.update(_UNKNOWN.findall(node))
        owner = node.getparent()
        cleaned = _UNKNOWN.sub("", node)
        if node.is_attribute:
            owner.set(node.attrname, cleaned)
        elif node.is_tail:
            owner.tail = cleaned
        else:
            owner.text = cleaned
    return names
