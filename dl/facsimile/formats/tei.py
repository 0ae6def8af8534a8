"""Writes sheets as one TEI document: a `facsimile`, and a text that points into it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from urllib.parse import quote

from lxml import etree

from dl.facsimile.formats.broken_words import ends_in_hyphen, is_drop_capital
from dl.facsimile.formats.sheets import LayoutItem, Sheet
from dl.facsimile.geometry import spell_number, spell_points

TEI = "http://www.tei-c.org/ns/1.0"
XML_ID = "{http://www.w3.org/XML/1998/namespace}id"
_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def child(parent: etree._Element, name: str, /, **attributes: str) -> etree._Element:
    """Append a child in its parent's namespace. Empty attributes are left out; `id` is `xml:id`."""
    given = {XML_ID if key == "id" else key: xml_safe(v) for key, v in attributes.items() if v}
    return etree.SubElement(parent, etree.QName(etree.QName(parent).namespace, name).text, given)


def new_document(title: str, source: str) -> etree._Element:
    """A `TEI` element with a minimal header."""
    root = etree.Element(f"{{{TEI}}}TEI", nsmap={None: TEI})
    description = child(child(root, "teiHeader"), "fileDesc")
    child(child(description, "titleStmt"), "title").text = xml_safe(title)
    child(child(description, "publicationStmt"), "p")
    child(child(description, "sourceDesc"), "p").text = xml_safe(source)
    return root


def new_body(root: etree._Element, language: str) -> etree._Element:
    """Append `text` and `body` to a document. Returns the body."""
    return child(child(root, "text", **{_XML_LANG: language}), "body")


def write_tei(sheets: Sequence[Sheet], title: str, source: str, language: str) -> etree._Element:
    """A TEI document with a surface and a page of text for each sheet."""
    root = new_document(title, source)
    writer = _TeiWriter(child(root, "facsimile"), new_body(root, language))
    for number, sheet in enumerate(sheets, 1):
        writer.sheet(sheet, f"s{number}")
    return root


def add_zone(parent: etree._Element, item: LayoutItem, name: str) -> etree._Element:
    """Append a `zone` with an item's outline and baseline, and with `name` as its id."""
    kind = "-".join(item.kind.split())
    zone = child(parent, "zone", id=name, type=kind, points=spell_points(item.outline))
    if item.baseline:
        child(zone, "path", type="baseline", points=spell_points(item.baseline))
    return zone


def xml_safe(text: str) -> str:
    """The text with U+FFFD in place of the characters that XML forbids."""
    return _FORBIDDEN.sub("\ufffd", text)


def _append_text(parent: etree._Element, text: str) -> None:
    if (last := next(parent.iterchildren(reversed=True), None)) is not None:
        last.tail = (last.tail or "") + xml_safe(text)
    else:
        parent.text = (parent.text or "") + xml_safe(text)


class _TeiWriter:
    def __init__(self, facsimile: etree._Element, body: etree._Element) -> None:
        self._facsimile = facsimile
        self._body = body
        self._block = body
        self._last_line = LayoutItem()

    def sheet(self, sheet: Sheet, name: str) -> None:
        surface = self._surface(sheet, name)
        lines = (line for block in sheet.blocks if not block.is_aside for line in block.parts)
        if not self._continues_word(next(lines, LayoutItem())):
            self._block = self._body
            self._last_line = LayoutItem()
        child(self._block, "pb", n=sheet.label, facs=f"#{name}").tail = "\n"
        for number, block in enumerate(sheet.blocks, 1):
            if block.parts:
                self._write_block(block, surface, f"{name}.{number}")

    def _surface(self, sheet: Sheet, name: str) -> etree._Element:
        surface = child(self._facsimile, "surface", id=name)
        if sheet.size:
            right, bottom = map(spell_number, sheet.size)
            surface.attrib.update({"ulx": "0", "uly": "0", "lrx": right, "lry": bottom})
        if sheet.name:
            surface.set("n", xml_safe(sheet.name))
        for reference, caption in sheet.images:
            part = sheet.details.get(reference)
            parent_element = add_zone(surface, LayoutItem(outline=part), "") if part else surface
            child(parent_element, "graphic", url=quote(reference, safe="/:%"), n=caption)
        surface.tail = "\n"
        return surface

    def _continues_word(self, line: LayoutItem) -> bool:
        """Whether a line ends a broken word. Both then stay in one block, to be read whole."""
        if self._block is self._body:
            return False
        initial = line.text[:1]
        may_continue = initial.isalpha() and not initial.isupper()
        return line.continues_word or (may_continue and ends_in_hyphen(self._last_line.text))

    def _write_block(self, block: LayoutItem, surface: etree._Element, name: str) -> None:
        zone = add_zone(surface, block, name) if block.outline else surface
        link = f"#{name}" if block.outline else ""
        if block.is_aside:
            parent_element = child(self._block, "note", facs=link)
            last = self._last_line
            self._write_lines(block, parent_element, zone, name)
            self._last_line = last
            return
        # A line without an outline would be given a band of the first block's zone.
        first = block.parts[0]
        if self._continues_word(first) and (first.outline or not self._block.get("facs")):
            child(self._block, "cb", facs=link)
        else:
            # The paragraph that a drop capital begins is not itself one.
            kind = "" if is_drop_capital(block) else "-".join(block.kind.split())
            self._block = child(self._body, "ab", type=kind, facs=link)
            self._block.tail = "\n"
            self._last_line = LayoutItem()
        self._write_lines(block, self._block, zone, name)

    def _write_lines(
        self, block: LayoutItem, parent_element: etree._Element, zone: etree._Element, name: str
    ) -> None:
        for number, line in enumerate(block.parts, 1):
            zone_id = f"{name}.{number}"
            is_drawn = bool(line.outline or line.baseline)
            attributes = {
                "n": line.label,
                "facs": f"#{zone_id}" if is_drawn else "",
                "break": "no" if line.continues_word else "",
            }
            child(parent_element, "lb", **attributes)
            _write_parts(
                line,
                parent_element,
                add_zone(zone, line, zone_id) if is_drawn else zone,
                zone_id,
                "wc",
            )
            _append_text(parent_element, "\n")
            self._last_line = line


def _write_parts(
    item: LayoutItem, parent_element: etree._Element, zone: etree._Element, name: str, tags: str
) -> None:
    """Write an item's text, with a `w` or a `c` around each part that has an outline."""
    text = " ".join(item.text.split())
    done = 0
    for number, (start, end, part) in enumerate(aligned(text, item.parts), 1):
        zone_id = f"{name}.{number}"
        _append_text(parent_element, text[done:start])
        element = parent_element
        part_zone = zone
        if part.outline:
            element = child(parent_element, tags[0], facs=f"#{zone_id}")
            part_zone = add_zone(zone, part, zone_id)
        if part.reading:
            _write_choice(part, element)
        else:
            _write_parts(part, element, part_zone, zone_id, tags[1:])
        done = end
    _append_text(parent_element, text[done:])


def _write_choice(word: LayoutItem, parent_element: etree._Element) -> None:
    """Write a word both as it is written and as it is read."""
    written, read = ("abbr", "expan") if word.is_abbreviation else ("orig", "reg")
    choice = child(parent_element, "choice")
    child(choice, written).text = xml_safe(word.text)
    child(choice, read).text = xml_safe(word.reading)


def aligned(text: str, parts: list[LayoutItem]) -> Iterator[tuple[int, int, LayoutItem]]:
    """Each part's start and end in its parent's text, which may have been corrected since."""
    texts = [" ".join(part.text.split()) for part in parts]
    parts_letters = "".join(texts).replace(" ", "")
    offsets = [index for index, c in enumerate(text) if c != " "]
    text_letters = text.replace(" ", "")
    matches = [(0, 0, len(text_letters))]
    if parts and parts_letters != text_letters:
        matches = list(
            SequenceMatcher(None, parts_letters, text_letters, autojunk=False).get_matching_blocks()
        )
    offset_of = {a + step: offsets[b + step] for a, b, size in matches for step in range(size)}
    done = 0
    for part, part_text in zip(parts, texts, strict=True):
        length = len(part_text.replace(" ", ""))
        kept = [offset_of[index] for index in range(done, done + length) if index in offset_of]
        done += length
        if kept and (part.outline or part.reading):
            start, end = kept[0], kept[-1] + 1
            yield start, end, replace(part, text=text[start:end])
