"""Reads PAGE XML, from the schema of 2009 on, with what Transkribus adds to it."""

import re
from collections.abc import Iterable, Iterator

from lxml import etree

from dl.facsimile.formats.annotations import LABEL, LANGUAGE, annotate
from dl.facsimile.formats.direction import in_reading_order
from dl.facsimile.formats.sheets import Faults, LayoutItem, Sheet, in_order
from dl.facsimile.geometry import Outline, parse_numbers, parse_points

_CUSTOM_ORDER = re.compile(r"readingOrder\s*\{\s*index:\s*([0-9]{1,9})")
_CUSTOM_KIND = re.compile(r"structure\s*\{[^}]*?type:\s*([^;}]+)")
_TRANSFORMED = re.compile(r"cropped|deskewed|dewarped|rotated")


def read_page(root: etree._Element, faults: Faults) -> list[Sheet]:
    """A sheet for each `Page` element."""
    return [_sheet(page, faults) for page in root.iterfind("{*}Page")]


def _sheet(page: etree._Element, faults: Faults) -> Sheet:
    regions = _by_index(filter(_has_text, page.iter("{*}TextRegion", "{*}TableCell")), page)
    order = [name for top in page.iterfind("{*}ReadingOrder") for name in _reading_order(top)]
    stated = f"{page.get('imageWidth', '')} {page.get('imageHeight', '')}"
    size = faults.guard(page, lambda _: parse_numbers(stated)) or []
    return Sheet(
        [_block(region, faults) for region in in_order(regions, order, "id")],
        (size[0], size[1]) if len(size) == 2 and min(size) > 0 else None,
        [(page.get("imageFilename", "").strip(), ""), *_alternatives(page)],
        label=_annotations(page).get(LABEL, ""),
        language=page.get("primaryLanguage") or _annotations(page).get(LANGUAGE, ""),
    )


def _annotations(element: etree._Element) -> dict[str, str]:
    attributes = element.iterfind("{*}UserDefined/{*}UserAttribute")
    return {each.get("name", ""): each.get("value", "") for each in attributes}


def _alternatives(page: etree._Element) -> Iterator[tuple[str, str]]:
    """The name and caption of each alternative image on which the coordinates still hold."""
    for image in page.iterfind("{*}AlternativeImage"):
        if not _TRANSFORMED.search(comments := image.get("comments", "")):
            yield image.get("filename", "").strip(), comments or "alternative"


def _has_text(region: etree._Element) -> bool:
    """Whether a region has text of its own. One that holds other regions only repeats theirs."""
    if region.find("{*}TextLine") is not None:
        return True
    return bool(_text(region)) and region.find("{*}TextRegion") is None


def _reading_order(group: etree._Element) -> Iterator[str]:
    for member in _by_index(group.iterchildren("{*}*"), group):
        if name := member.get("regionRef"):
            yield name
        yield from _reading_order(member)


def _by_index(elements: Iterable[etree._Element], parent: etree._Element) -> list[etree._Element]:
    """Siblings in the order of their indexes if all have one, and otherwise as they stand."""
    siblings = list(elements)
    members = [e for e in siblings if etree.QName(e).localname not in ("UserDefined", "Labels")]
    indexes = {element: _index(element) for element in members}
    if any(index < 0 or e.getparent() is not parent for e, index in indexes.items()):
        return siblings
    return sorted(members, key=indexes.__getitem__)


def _index(element: etree._Element) -> int:
    """An element's stated place in the reading order, or -1."""
    custom = _CUSTOM_ORDER.search(element.get("custom", ""))
    index = element.get("index", custom[1] if custom else "").strip()
    return int(index) if index.isdecimal() and len(index) < 10 else -1


def _text(element: etree._Element) -> str:
    """An element's main reading, which is the one with the lowest index."""
    readings = _by_index(element.iterfind("{*}TextEquiv"), element)
    texts = (r.findtext("{*}Unicode") or r.findtext("{*}PlainText") or "" for r in readings)
    return next(texts, "").strip()


def _points(element: etree._Element, name: str, faults: Faults) -> Outline:
    if (holder := element.find(f"{{*}}{name}")) is None:
        return ()
    singles = (f"{point.get('x')},{point.get('y')}" for point in holder.iterfind("{*}Point"))
    text = holder.get("points") or " ".join(singles)
    points = faults.guard(holder, lambda _: parse_points(text)) or ()
    return () if set(points) == {(0, 0)} else points  # the usual way to say "nowhere"


def _block(region: etree._Element, faults: Faults) -> LayoutItem:
    block = _item(region, ("TextLine", "Word", "Glyph"), faults)
    elements = _by_index(region.iterfind("{*}TextLine"), region)
    for line, element in zip(block.parts, elements, strict=True):
        annotate(block, line, _annotations(element))
    rows = block.text.splitlines()
    if not block.parts:
        block.parts = [LayoutItem(row) for row in rows if row.strip()]
    elif len(rows) == len(block.parts) and not any(line.text for line in block.parts):
        for line, row in zip(block.parts, rows, strict=True):
            line.text = row
    return block


def _item(element: etree._Element, levels: tuple[str, ...], faults: Faults) -> LayoutItem:
    """An element with its parts. `levels` names the elements below it, from the top down."""
    children = _by_index(element.iterfind(f"{{*}}{levels[0]}"), element) if levels else []
    parts = [_item(child, levels[1:], faults) for child in children]
    text = _text(element)
    if levels[:1] != ("TextLine",):
        joint = " " if "Word" in levels else ""
        # An element's own text is in reading order, so parts that spell it stay as they are.
        if "".join(text.split()) != "".join(part.text for part in parts):
            parts = in_reading_order(parts)
        text = text or joint.join(part.text for part in parts).strip()
    custom = _CUSTOM_KIND.search(element.get("custom", ""))
    kind = custom[1].strip() if custom else element.get("type", "")
    outline = _points(element, "Coords", faults)
    baseline = _points(element, "Baseline", faults)
    return LayoutItem(text, outline, parts, kind, baseline if len(baseline) > 1 else ())
