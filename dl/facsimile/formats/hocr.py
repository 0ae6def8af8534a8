"""Reads hOCR 1.2, in HTML or XHTML."""

import re
from itertools import groupby

from lxml import etree

from dl.facsimile.formats.direction import in_reading_order
from dl.facsimile.formats.sheets import Faults, LayoutItem, Sheet
from dl.facsimile.geometry import Box, Outline, box_of, parse_numbers, parse_points

_PROPERTY = re.compile(r"""(\w+)\s+((?:"[^"]*"|[^;])*)""")
# Tesseract writes the last three in place of ocr_line.
_LINES = frozenset({"ocr_line", "ocrx_line", "ocr_header", "ocr_caption", "ocr_textfloat"})
_BLOCKS = frozenset({"ocr_par", "ocr_carea", "ocrx_block", "ocr_column", "ocr_page"})
_WORDS = frozenset({"ocrx_word", "ocr_word"})
_GLYPHS = frozenset({"ocrx_cinfo", "ocr_cinfo", "ocr_glyph"})
_DROP_CAPITALS = frozenset({"ocr_dropcap"})
_FLOATS = _DROP_CAPITALS | {"ocr_pageno", "ocr_footer"}
_ALTERNATIVES = frozenset({"alternatives"})
# The ids under which Tesseract lists the candidates for a character, after the word itself.
_CANDIDATES = ("lstm_choices_", "choice_", "symbol_", "timestep")


def read_hocr(root: etree._Element, faults: Faults) -> list[Sheet]:
    """A sheet for each page. Rejected readings are removed from `root`."""
    _keep_best_readings(root)
    return [_sheet(page, faults) for page in _innermost(root, frozenset({"ocr_page"}))]


def _keep_best_readings(root: etree._Element) -> None:
    """Empty every alternative but the likeliest, and put a drop capital's `alt` for its image."""
    for element in list(root.iter(etree.Element)):
        if _has_class(element, _ALTERNATIVES):
            _keep_best_alternative(element)
        elif element.get("id", "").startswith(_CANDIDATES) and _is_in(element, _WORDS):
            element.clear(keep_tail=True)
        elif _has_class(element, _DROP_CAPITALS) and not _text(element):
            element.text = "".join(image.get("alt", "") for image in element.iter("{*}img"))


def _keep_best_alternative(alternatives: etree._Element) -> None:
    options = list(alternatives.iterchildren("{*}ins", "{*}del"))
    if not options:
        return
    best = next(alternatives.iterchildren("{*}ins"), options[0])
    alternatives.text = None  # white space between the options is not text
    for option in options:
        option.tail = None
        if option is not best:
            option.clear()


def _is_in(element: etree._Element, classes: frozenset[str]) -> bool:
    return any(_has_class(ancestor, classes) for ancestor in element.iterancestors())


def _lines(page: etree._Element) -> list[etree._Element]:
    """A page's lines, and among them what floats outside any line, such as a drop capital."""
    lines = set(_innermost(page, _LINES))
    if not lines:
        return list(filter(_text, _innermost(page, _BLOCKS)))
    floats = [e for e in _innermost(page, _FLOATS) if _text(e)]
    lines.update([e for e in floats if lines.isdisjoint([*e.iterancestors(), *e.iter()])])
    return [element for element in page.iter(etree.Element) if element in lines]


def _has_class(element: etree._Element, classes: frozenset[str]) -> bool:
    return not classes.isdisjoint(element.get("class", "").split())


def _innermost(top: etree._Element, classes: frozenset[str]) -> list[etree._Element]:
    """The innermost elements of some classes."""
    matching = [e for e in top.iterdescendants(etree.Element) if _has_class(e, classes)]
    outer = {ancestor for element in matching for ancestor in element.iterancestors()}
    return [element for element in matching if element not in outer]


def _properties(element: etree._Element) -> dict[str, str]:
    """The properties in an element's `title`, such as {"bbox": "0 0 10 20"}."""
    pairs = _PROPERTY.findall(element.get("title", ""))
    return {name: value.strip().strip("\"'") for name, value in pairs}


def _sheet(page: etree._Element, faults: Faults) -> Sheet:
    def block_of(line: etree._Element) -> etree._Element:
        return next(ancestor for ancestor in line.iterancestors() if _has_class(ancestor, _BLOCKS))

    blocks = []
    for block, block_lines in groupby(_lines(page), block_of):
        outline = () if block is page else _outline(block, faults)
        blocks.append(LayoutItem(outline=outline, parts=[_line(e, faults) for e in block_lines]))
    properties = _properties(page)
    outline = _outline(page, faults)
    # A page's box that does not begin at the corner says nothing of the image's size.
    size = outline[2] if len(outline) == 4 and outline[0] == (0, 0) and min(outline[2]) else None
    images = [(properties.get("image") or properties.get("file", ""), "")]
    language = next((e.get("lang", "") for e in page.iter(etree.Element) if e.get("lang")), "")
    return Sheet(blocks, size, images, properties.get("lpageno", ""), language)


def _outline(element: etree._Element, faults: Faults) -> Outline:
    def read(element: etree._Element) -> Outline:
        properties = _properties(element)
        if len(points := parse_points(properties.get("poly", ""))) > 2:
            return points
        corners = parse_points(properties.get("bbox") or properties.get("x_bboxes", ""))
        return box_of(corners).outline if corners else ()

    return faults.guard(element, read) or ()


def _text(element: etree._Element) -> str:
    return " ".join("".join(element.itertext(etree.Element)).split())


def _line(element: etree._Element, faults: Faults) -> LayoutItem:
    words = [_word(word, faults) for word in _innermost(element, _WORDS)]
    text = _text(element)
    # Glyphs may stand one to a row, and words with nothing between them.
    if text.replace(" ", "") == "".join(word.text for word in words).replace(" ", ""):
        words = in_reading_order(words)
        text = " ".join(word.text for word in words)
    outline = _outline(element, faults)
    baseline = faults.guard(element, lambda e: _baseline(e, box_of(outline))) if outline else ()
    kind = "drop-capital" if _has_class(element, _DROP_CAPITALS) else ""
    return LayoutItem(text, outline, words, kind, baseline or ())


def _baseline(line: etree._Element, box: Box) -> Outline:
    """A line's baseline. hOCR gives a slope and a height from the box's lower left corner."""
    properties = _properties(line)
    if (angle := parse_numbers(properties.get("textangle", ""))) in ([90], [180], [270]):
        corners = box.outline[::-1] * 2  # turning left, from the lower left corner
        quarter_turns = int(angle[0]) // 90
        return corners[quarter_turns : quarter_turns + 2]
    if len(terms := parse_numbers(properties.get("baseline", ""))) != 2:
        return ()
    height = box.bottom + terms[1]
    return (box.left, height), (box.right, height + terms[0] * box.width)


def _word(element: etree._Element, faults: Faults) -> LayoutItem:
    outlined = ((glyph, _outline(glyph, faults)) for glyph in _innermost(element, _GLYPHS))
    glyphs = [LayoutItem(_text(glyph), outline) for glyph, outline in outlined if outline]
    return LayoutItem(
        "".join(g.text for g in glyphs) or _text(element), _outline(element, faults), glyphs
    )
