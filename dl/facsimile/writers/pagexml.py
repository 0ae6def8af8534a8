"""Writes a sheet as PAGE XML, in the schema of 2019."""

import re
from datetime import UTC, datetime

from lxml import etree

from dl.facsimile.formats.annotations import LABEL, LANGUAGE, Annotations, annotations_of_lines
from dl.facsimile.formats.sheets import LayoutItem, Sheet
from dl.facsimile.formats.tei import child
from dl.facsimile.geometry import Outline
from dl.facsimile.writers.record import Record

_NAMESPACE = "http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15"
_XSI = "http://www.w3.org/2001/XMLSchema-instance"
_REGION_TYPES = frozenset(
    """paragraph heading caption header footer page-number drop-capital credit floating
    signature-mark catch-word marginalia footnote footnote-continued endnote TOC-entry list-label
    other""".split()  # noqa: SIM905
)
_NOWHERE = ((0, 0), (0, 0))  # the schema requires coordinates even of a line that has none


def write_page(sheet: Sheet, number: int, record: Record) -> etree._Element:
    """The PAGE document of a sheet, which is page `number` of its book."""
    root = etree.Element(f"{{{_NAMESPACE}}}PcGts", nsmap={None: _NAMESPACE, "xsi": _XSI})
    root.set(f"{{{_XSI}}}schemaLocation", f"{_NAMESPACE} {_NAMESPACE}/pagecontent.xsd")
    _write_metadata(root, record)
    width, height = (str(round(side)) for side in sheet.size or (0, 0))
    image = sheet.images[0][0] if sheet.images else sheet.name
    page = child(root, "Page", imageFilename=image, imageWidth=width, imageHeight=height)
    for name, caption in sheet.images[1:]:
        if name not in sheet.details:
            child(page, "AlternativeImage", filename=name, comments=caption)
    region_ids = [f"p{number}_r{index + 1}" for index in range(len(sheet.blocks))]
    _write_reading_order(page, f"p{number}_order", region_ids)
    _write_annotations(page, {LABEL: sheet.label, LANGUAGE: sheet.language})
    annotations = annotations_of_lines(sheet)
    for index, block in enumerate(sheet.blocks):
        region = _write_item(page, "TextRegion", region_ids[index], block.extent)
        region.set("custom", _custom(index, block.kind))
        if block.kind in _REGION_TYPES:
            region.set("type", block.kind)
        for line_index, line in enumerate(block.parts):
            _write_line(region, line, line_index, next(annotations))
        _write_text(region, "\n".join(line.text for line in block.parts))
    return root


def _write_metadata(root: etree._Element, record: Record) -> None:
    metadata = child(root, "Metadata")
    now = datetime.now(UTC).isoformat(timespec="seconds")
    child(metadata, "Creator").text = "dl"
    child(metadata, "Created").text = now
    child(metadata, "LastChange").text = now
    child(metadata, "Comments").text = record.as_text()


def _write_reading_order(page: etree._Element, group_id: str, region_ids: list[str]) -> None:
    if not region_ids:
        return
    group = child(child(page, "ReadingOrder"), "OrderedGroup")
    group.set("id", group_id)
    for index, region_id in enumerate(region_ids):
        child(group, "RegionRefIndexed", index=str(index), regionRef=region_id)


def _write_line(
    region: etree._Element, line: LayoutItem, index: int, annotations: Annotations
) -> None:
    element = _write_item(region, "TextLine", f"{region.get('id')}_l{index + 1}", line.outline)
    element.set("custom", _custom(index, line.kind))
    if line.baseline:
        child(element, "Baseline", points=_spelled(line.baseline))
    _write_parts(element, line, ("Word", "Glyph"))
    _write_annotations(element, annotations)


def _write_parts(element: etree._Element, item: LayoutItem, levels: tuple[str, ...]) -> None:
    """Write an item's outlined parts and then its text. `levels` names the elements below it."""
    for number, part in enumerate(item.parts, 1):
        if part.outline:
            part_id = f"{element.get('id')}_{levels[0][0].lower()}{number}"
            _write_parts(_write_item(element, levels[0], part_id, part.outline), part, levels[1:])
    _write_text(element, item.text)


def _write_item(
    parent: etree._Element, name: str, item_id: str, outline: Outline
) -> etree._Element:
    element = child(parent, name)
    element.set("id", item_id)
    child(element, "Coords", points=_spelled(outline or _NOWHERE))
    return element


def _write_text(element: etree._Element, text: str) -> None:
    child(child(element, "TextEquiv"), "Unicode").text = text


def _write_annotations(element: etree._Element, annotations: Annotations) -> None:
    if stated := {name: value for name, value in annotations.items() if value}:
        holder = child(element, "UserDefined")
        for name, value in stated.items():
            child(holder, "UserAttribute", name=name, value=value)


def _custom(index: int, kind: str) -> str:
    """An element's place and kind, as Transkribus and eScriptorium read them."""
    structure = f" structure {{type:{re.sub('[;{}]', '_', kind)};}}" if kind else ""
    return f"readingOrder {{index:{index};}}{structure}"


def _spelled(points: Outline) -> str:
    """Points as "x,y x,y". The schema allows only whole numbers, and none below 0."""
    return " ".join(f"{max(round(x), 0)},{max(round(y), 0)}" for x, y in points)
