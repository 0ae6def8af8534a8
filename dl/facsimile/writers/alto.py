"""Writes a sheet as ALTO 4, valid against the schemas from 4.2 on."""

import re
from collections.abc import Iterator
from dataclasses import replace

from lxml import etree

from dl.facsimile.formats.alto import is_between_letters
from dl.facsimile.formats.annotations import Annotations, annotations_of_lines
from dl.facsimile.formats.sheets import LayoutItem, Sheet
from dl.facsimile.formats.tei import aligned, child, xml_safe
from dl.facsimile.geometry import Outline, box_of, spell_number
from dl.facsimile.writers.record import Record, add_comment

_NAMESPACE = "http://www.loc.gov/standards/alto/ns-v4#"
_SCHEMA = "http://www.loc.gov/standards/alto/v4/alto-4-2.xsd"
_XSI = "http://www.w3.org/2001/XMLSchema-instance"
_WORD_OR_SPACE = re.compile(r"\S+| ")


def write_alto(sheet: Sheet, number: int, record: Record) -> etree._Element:
    """The ALTO document of a sheet, which is page `number` of its book."""
    root = etree.Element(f"{{{_NAMESPACE}}}alto", nsmap={None: _NAMESPACE, "xsi": _XSI})
    root.set(f"{{{_XSI}}}schemaLocation", f"{_NAMESPACE} {_SCHEMA}")
    add_comment(root, record)
    description = child(root, "Description")
    child(description, "MeasurementUnit").text = "pixel"
    if sheet.images:
        image = child(description, "sourceImageInformation")
        child(image, "fileName").text = xml_safe(sheet.images[0][0])
    tags = _Tags(child(root, "Tags"))
    width, height = map(spell_number, sheet.size or (0, 0))
    page = child(child(root, "Layout"), "Page", ID=f"p{number}", WIDTH=width, HEIGHT=height)
    page.set("PHYSICAL_IMG_NR", str(number))
    page.set("PRINTED_IMG_NR", xml_safe(sheet.label))
    space = child(page, "PrintSpace", HPOS="0", VPOS="0", WIDTH=width, HEIGHT=height)
    _write_blocks(space, sheet, f"p{number}", tags)
    return root


class _Tags:
    """A document's `Tags` element, in which each tag is declared once."""

    def __init__(self, element: etree._Element) -> None:
        self._element = element
        self._ids: dict[tuple[str, str], str] = {}

    def of_kind(self, kind: str) -> str:
        """The TAGREFS of a block or a line of some kind."""
        return self._id("", kind) if kind else ""

    def of_annotations(self, annotations: Annotations) -> str:
        return " ".join(self._id(name, value) for name, value in annotations.items())

    def _id(self, name: str, value: str) -> str:
        if (name, value) not in self._ids:
            self._ids[name, value] = f"t{len(self._ids) + 1}"
            child(self._element, "OtherTag", ID=self._ids[name, value], TYPE=name, LABEL=value)
        return self._ids[name, value]


def _write_blocks(space: etree._Element, sheet: Sheet, page_id: str, tags: _Tags) -> None:
    annotations = annotations_of_lines(sheet)
    for number, block in enumerate(sheet.blocks, 1):
        block_id = f"{page_id}_r{number}"
        element = child(
            space,
            "TextBlock",
            ID=block_id,
            IDNEXT=f"{page_id}_r{number + 1}" if number < len(sheet.blocks) else "",
            TAGREFS=tags.of_kind(block.kind),
            LANG=sheet.language,
        )
        _set_outline(element, block.extent)
        for line_number, line in enumerate(block.parts, 1):
            _write_line(element, line, f"{block_id}_l{line_number}", next(annotations), tags)


def _write_line(
    block: etree._Element, line: LayoutItem, line_id: str, annotations: Annotations, tags: _Tags
) -> None:
    baseline = _spelled(line.baseline)
    element = child(
        block, "TextLine", ID=line_id, TAGREFS=tags.of_kind(line.kind), BASELINE=baseline
    )
    _set_outline(element, line.outline)
    # The annotations go on a string, since other programs take a line's tag for its kind.
    references = tags.of_annotations(annotations)
    strings = _strings_and_spaces(line)
    for string in strings:
        if string.text == " ":
            child(element, "SP")
        else:
            _write_string(element, string, references)
            references = ""
    if len(strings) > 1 and " " not in line.text:
        child(element, "SP")  # in a line without any SP, every string would be read as a word


def _write_string(line: etree._Element, word: LayoutItem, references: str) -> None:
    string = child(line, "String", TAGREFS=references)
    string.set("CONTENT", word.text)
    _set_outline(string, word.outline, polygon_for_box=False)
    for glyph in word.parts:
        for character in glyph.text:  # the schema allows a glyph only one code point
            element = child(string, "Glyph", CONTENT=character)
            _set_outline(element, glyph.outline, polygon_for_box=False)


def _strings_and_spaces(line: LayoutItem) -> list[LayoutItem]:
    """A line's text in pieces. If none of its words has an outline, it is all one string."""
    if not any(word.outline for word in line.parts):
        return [LayoutItem(line.text, box_of(line.outline).outline if line.outline else ())]
    pieces: list[LayoutItem] = []
    for piece in _pieces(line):
        if pieces and is_between_letters(pieces[-1].text, piece.text):
            points = pieces[-1].outline + piece.outline
            outline = box_of(points).outline if points else ()
            pieces[-1] = replace(
                piece, text=pieces[-1].text + piece.text, outline=outline, parts=[]
            )
        else:
            pieces.append(piece)
    return pieces


def _pieces(line: LayoutItem) -> Iterator[LayoutItem]:
    done = 0
    for start, end, word in aligned(line.text, line.parts):
        yield from map(LayoutItem, _WORD_OR_SPACE.findall(line.text, done, start))
        yield word
        done = end
    yield from map(LayoutItem, _WORD_OR_SPACE.findall(line.text, done))


def _set_outline(element: etree._Element, outline: Outline, polygon_for_box: bool = True) -> None:
    if not outline:
        return
    box = box_of(outline)
    measures = {"HPOS": box.left, "VPOS": box.top, "WIDTH": box.width, "HEIGHT": box.height}
    for name, measure in measures.items():
        element.set(name, spell_number(measure))
    if polygon_for_box or outline != box.outline:
        child(child(element, "Shape"), "Polygon", POINTS=_spelled(outline))


def _spelled(points: Outline) -> str:
    """Points as "x y x y", the form that eScriptorium writes."""
    return " ".join(spell_number(number) for point in points for number in point)
