"""Sheets written as one TEI document: a `facsimile`, and a text that points into it."""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from urllib.parse import quote

from lxml import etree

from dl.facsimile.formats.sheets import LayoutItem, Sheet
from dl.facsimile.geometry import spell_number, spell_points

TEI = "http://www.tei-c.org/ns/1.0"
XML_ID = "{http://www.w3.org/XML/1998/namespace}id"
_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_BROKEN_WORD = re.compile(r"[^\W\d_][-¬\u00ad\u2010\u2e17]$")
_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def child(parent: etree._Element, name: str, **attributes: str) -> etree._Element:
    """A new last child in its parent's namespace, with those attributes that have a value."""
    given = {XML_ID if key == "id" else key: _legal(v) for key, v in attributes.items() if v}
    return etree.SubElement(parent, etree.QName(etree.QName(parent).namespace, name).text, given)


def new_document(title: str, source: str) -> etree._Element:
    """A root with its header."""
    root = etree.Element(f"{{{TEI}}}TEI", nsmap={None: TEI})
    description = child(child(root, "teiHeader"), "fileDesc")
    child(child(description, "titleStmt"), "title").text = _legal(title)
    child(child(description, "publicationStmt"), "p")
    child(child(description, "sourceDesc"), "p").text = _legal(source)
    return root


def new_body(root: etree._Element, language: str) -> etree._Element:
    return child(child(root, "text", **{_XML_LANG: language}), "body")


def write_tei(sheets: Sequence[Sheet], title: str, source: str, language: str) -> etree._Element:
    root = new_document(title, source)
    writer = _TeiWriter(child(root, "facsimile"), new_body(root, language))
    for number, sheet in enumerate(sheets, 1):
        writer.sheet(sheet, f"s{number}")
    return root


def add_zone(parent: etree._Element, piece: LayoutItem, name: str) -> etree._Element:
    kind = "-".join(piece.kind.split())
    zone = child(parent, "zone", id=name, type=kind, points=spell_points(piece.outline))
    if piece.baseline:
        child(zone, "path", type="baseline", points=spell_points(piece.baseline))
    return zone


def _legal(text: str) -> str:
    return _FORBIDDEN.sub("\ufffd", text)


def _append(parent: etree._Element, text: str) -> None:
    if (last := next(parent.iterchildren(reversed=True), None)) is not None:
        last.tail = (last.tail or "") + _legal(text)
    else:
        parent.text = (parent.text or "") + _legal(text)


class _TeiWriter:
    def __init__(self, facsimile: etree._Element, body: etree._Element) -> None:
        self._facsimile = facsimile
        self._body = body
        self._block = body
        self._last = LayoutItem()

    def sheet(self, sheet: Sheet, name: str) -> None:
        surface = self._surface(sheet, name)
        first = next(sheet.lines(), LayoutItem())
        holder = self._block if self._goes_on_in(first) else self._body
        child(holder, "pb", n=sheet.label, facs=f"#{name}").tail = "\n"
        for number, block in enumerate(sheet.blocks, 1):
            if block.parts:
                self._write_block(block, surface, f"{name}.{number}")

    def _surface(self, sheet: Sheet, name: str) -> etree._Element:
        surface = child(self._facsimile, "surface", id=name)
        if sheet.size:
            right, bottom = map(spell_number, sheet.size)
            surface.attrib.update({"ulx": "0", "uly": "0", "lrx": right, "lry": bottom})
        surface.attrib.update({"n": _legal(sheet.name)} if sheet.name else {})
        for reference, caption in sheet.images:
            part = sheet.details.get(reference)
            holder = add_zone(surface, LayoutItem(outline=part), "") if part else surface
            child(holder, "graphic", url=quote(reference, safe="/:%"), n=caption)
        surface.tail = "\n"
        return surface

    def _goes_on_in(self, line: LayoutItem) -> bool:
        """A word broken over a column or a page stays in one block, so that it is read whole."""
        is_broken = self._last.runs_on or _BROKEN_WORD.search(self._last.text) is not None
        return is_broken and line.text[:1].islower()

    def _write_block(self, block: LayoutItem, surface: etree._Element, name: str) -> None:
        zone = add_zone(surface, block, name) if block.outline else surface
        link = f"#{name}" if block.outline else ""
        if block.is_aside:
            holder = child(self._block, "note", facs=link)
            last = self._last
            self._write_lines(block, holder, zone, name)
            self._last = last
            return
        if self._goes_on_in(block.parts[0]) and block.parts[0].outline:
            child(self._block, "cb", facs=link)
        else:
            self._block = child(self._body, "ab", type="-".join(block.kind.split()), facs=link)
            self._block.tail = "\n"
            self._last = LayoutItem()
        self._write_lines(block, self._block, zone, name)

    def _write_lines(
        self, block: LayoutItem, holder: etree._Element, zone: etree._Element, name: str
    ) -> None:
        for number, line in enumerate(block.parts, 1):
            own = f"{name}.{number}"
            is_drawn = bool(line.outline or line.baseline)
            is_joined = self._last.runs_on and self._last.text[-1:].isalpha()
            attributes = {"n": line.label, "facs": f"#{own}" * is_drawn, "break": "no" * is_joined}
            child(holder, "lb", **attributes)
            _write_parts(line, holder, add_zone(zone, line, own) if is_drawn else zone, own, "wc")
            _append(holder, "\n")
            self._last = line


def _write_parts(
    piece: LayoutItem, holder: etree._Element, zone: etree._Element, name: str, tags: str
) -> None:
    """A piece's text, with a `w` or a `c` around each part that has an outline."""
    text = " ".join(piece.text.split())
    done = 0
    for number, (start, end, part) in enumerate(_aligned(text, piece.parts), 1):
        own = f"{name}.{number}"
        _append(holder, text[done:start])
        element = child(holder, tags[0], facs=f"#{own}")
        _write_parts(part, element, add_zone(zone, part, own), own, tags[1:])
        done = end
    _append(holder, text[done:])


def _aligned(text: str, parts: list[LayoutItem]) -> Iterator[tuple[int, int, LayoutItem]]:
    """Where each part stands in its parent's text, which may have been corrected since."""
    texts = [" ".join(part.text.split()) for part in parts]
    theirs = "".join(texts).replace(" ", "")
    places = [at for at, c in enumerate(text) if c != " "]
    ours = text.replace(" ", "")
    matches = [(0, 0, len(ours))]
    if parts and theirs != ours:
        matches = list(SequenceMatcher(None, theirs, ours, autojunk=False).get_matching_blocks())
    found = {a + step: places[b + step] for a, b, size in matches for step in range(size)}
    done = 0
    for part, own in zip(parts, texts, strict=True):
        length = len(own.replace(" ", ""))
        kept = [found[at] for at in range(done, done + length) if at in found]
        done += length
        if kept and part.outline:
            start, end = kept[0], kept[-1] + 1
            yield start, end, LayoutItem(text[start:end], part.outline, part.parts)
