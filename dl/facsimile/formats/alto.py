"""Reads ALTO, versions 1 to 4."""

from itertools import pairwise

from lxml import etree

from dl.facsimile.formats.annotations import PREFIX, annotate
from dl.facsimile.formats.broken_words import HYPHENS
from dl.facsimile.formats.direction import in_reading_order
from dl.facsimile.formats.sheets import Faults, LayoutItem, Sheet, in_order
from dl.facsimile.geometry import Box, Outline, box_of, parse_numbers, parse_points
from dl.model.errors import DocumentError

_UNITS_PER_INCH = {"pixel": 0, "mm10": 254, "inch1200": 1200}


def read_alto(root: etree._Element, faults: Faults) -> list[Sheet]:
    """A sheet for each page. Raises DocumentError for an unknown unit of measurement."""
    unit = (root.findtext("{*}Description/{*}MeasurementUnit") or "").strip().lower() or "pixel"
    if unit not in _UNITS_PER_INCH:
        raise DocumentError(
            f"the MeasurementUnit {unit!r} is not one of {', '.join(_UNITS_PER_INCH)}"
        )
    image = (root.findtext("{*}Description/*/{*}fileName") or "").strip()
    reader = _AltoReader(root, faults)
    return [
        Sheet(
            blocks=reader.blocks(page),
            size=faults.guard(page, _size),
            images=[(image, "")] if image else [],
            label=page.get("PRINTED_IMG_NR", "").strip(),
            language=next((e.get("LANG", "") for e in page.iter("{*}*") if e.get("LANG")), ""),
            per_inch=_UNITS_PER_INCH[unit],
        )
        for page in root.iterfind("{*}Layout/{*}Page")
    ]


def _numbers(element: etree._Element, *names: str) -> list[float]:
    """The values of some attributes, or [] if one is missing. A decimal comma is accepted."""
    numbers = parse_numbers(" ".join(element.get(name, "").replace(",", ".") for name in names))
    return numbers if len(numbers) == len(names) else []


def _size(page: etree._Element) -> tuple[float, float] | None:
    size = _numbers(page, "WIDTH", "HEIGHT")
    return (size[0], size[1]) if size and min(size) > 0 else None


def _outline(element: etree._Element) -> Outline:
    polygon = element.find("{*}Shape/{*}Polygon")
    if polygon is not None and len(points := parse_points(polygon.get("POINTS", ""))) > 2:
        return points
    x, y, width, height = _numbers(element, "HPOS", "VPOS", "WIDTH", "HEIGHT") or (0, 0, 0, 0)
    return Box(x, y, x + width, y + height).outline if width or height else ()


def _baseline(line: etree._Element, outline: Outline) -> Outline:
    """A line's baseline: a list of points, or before ALTO 4.2 a single height."""
    stated = line.get("BASELINE", "")
    if len(heights := parse_numbers(stated)) != 1:
        return points if len(points := parse_points(stated)) > 1 else ()
    box = box_of(outline) if outline else None
    return ((box.left, heights[0]), (box.right, heights[0])) if box else ()


class _AltoReader:
    def __init__(self, root: etree._Element, faults: Faults) -> None:
        self._faults = faults
        self._tags = {tag.get("ID"): tag for tag in root.iterfind("{*}Tags/*")}
        groups = root.iterfind("{*}ReadingOrder//*[@REF]")
        self._order = [name for group in groups for name in group.get("REF", "").split()]

    def blocks(self, page: etree._Element) -> list[LayoutItem]:
        blocks = list(page.iter("{*}TextBlock"))
        ordered = in_order(blocks, self._order or _order_by_idnext(blocks), "ID")
        return list(map(self._block, ordered))

    def _block(self, element: etree._Element) -> LayoutItem:
        block = self._item(element, "", [])
        lines = element.findall("{*}TextLine")
        for line in in_order(lines, self._order, "ID") if self._order else lines:
            block.parts.append(self._line(line))
            annotate(block, block.parts[-1], self._annotations(line))
        return block

    def _annotations(self, line: etree._Element) -> dict[str, str]:
        string = line.find("{*}String")
        tags = [] if string is None else self._tags_of(string)
        return {tag.get("TYPE", ""): tag.get("LABEL", "") for tag in tags}

    def _tags_of(self, element: etree._Element) -> list[etree._Element]:
        names = element.get("TAGREFS", "").split()
        return [self._tags[name] for name in names if name in self._tags]

    def _line(self, element: etree._Element) -> LayoutItem:
        strings = element.findall("{*}String")
        words = list(map(self._word, strings))
        ordered = in_reading_order(words)
        text = _spaced(strings) if ordered is words else " ".join(word.text for word in ordered)
        hyphen = element.find("{*}HYP")
        line = self._item(element, _with_hyphen(text.strip(), hyphen), ordered)
        if len(words) == 1 and line.outline and not words[0].parts:
            words[0].outline = ()  # the one String is the whole line, whose own outline is finer
        line.baseline = self._faults.guard(element, lambda e: _baseline(e, line.outline)) or ()
        substitutions = {string.get("SUBS_TYPE") for string in strings}
        line.runs_on = "HypPart1" in substitutions or hyphen is not None
        line.is_second_half = "HypPart2" in substitutions
        return line

    def _word(self, string: etree._Element) -> LayoutItem:
        glyphs = [self._item(g, g.get("CONTENT", ""), []) for g in string.iterfind("{*}Glyph")]
        word = self._item(string, string.get("CONTENT", ""), in_reading_order(glyphs))
        substitute = string.get("SUBS_CONTENT", "").strip()
        if string.get("SUBS_TYPE") == "HypPart1":
            word.whole_word = substitute
        elif string.get("SUBS_TYPE") == "Abbreviation" and substitute != word.text:
            word.reading = substitute
            word.is_abbreviation = True
        return word

    def _item(self, element: etree._Element, text: str, parts: list[LayoutItem]) -> LayoutItem:
        tags = (tag for tag in self._tags_of(element) if not tag.get("TYPE", "").startswith(PREFIX))
        labels = (tag.get("LABEL", "") for tag in tags)
        outline = self._faults.guard(element, _outline)
        return LayoutItem(text, outline or (), parts, next(filter(None, labels), ""))


def _spaced(strings: list[etree._Element]) -> str:
    """The text of a line's strings. Punctuation joins its word where no SP stands between them.

    Many files have no SP at all, and there every string is a word.
    """
    has_spaces = any(map(_is_before_space, strings))
    text = strings[0].get("CONTENT", "") if strings else ""
    for before, string in pairwise(strings):
        content = string.get("CONTENT", "")
        is_punctuation = not is_between_letters(text, content)
        is_hyphen = before.get("SUBS_TYPE") == "HypPart1" and content in HYPHENS
        is_joined = is_hyphen or (has_spaces and is_punctuation and not _is_before_space(before))
        text += content if is_joined else f" {content}"
    return text


def is_between_letters(before: str, after: str) -> bool:
    """Whether two strings meet in letters or figures. If so they are two words, SP or no SP."""
    return before[-1:].isalnum() and after[:1].isalnum()


def _is_before_space(string: etree._Element) -> bool:
    following = next(string.itersiblings(etree.Element), None)
    return following is not None and etree.QName(following).localname == "SP"


def _with_hyphen(text: str, hyphen: etree._Element | None) -> str:
    """A line's text with its HYP. Some engines repeat that in the word, or write its code."""
    sign = "" if hyphen is None else hyphen.get("CONTENT", "").strip()
    if not sign or text.endswith(tuple(HYPHENS)):
        return text
    if sign in tuple(HYPHENS):
        return text + sign
    return (text if sign.isdecimal() else text.removesuffix(sign)) + "-"


def _order_by_idnext(blocks: list[etree._Element]) -> list[str]:
    """The reading order that IDNEXT gives."""
    following = {block.get("ID", ""): block.get("IDNEXT", "") for block in blocks}
    followers = set(following.values())
    order = []
    for name in [name for name in following if name not in followers]:
        while name in following:
            order.append(name)
            name = following.pop(name)
    return order
