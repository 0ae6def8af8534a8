"""The mapping file of Lecolinet and Robert: `xptr` for a place on an image, `corresp` for a link.

`space (3d) (0 x1 x2) (0 y1 y2)` is a rectangle. A line has its ends in the same places, and its
stroke's width in place of the second 0. Longer lists are read as a lasso or a freehand line.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import count

from lxml import etree

from dl.facsimile import geometry
from dl.facsimile.formats.sheets import Faults, LayoutItem, Sheet
from dl.facsimile.formats.tei import XML_ID, add_zone, child, new_body, new_document
from dl.facsimile.geometry import box_of, parse_numbers, parse_points, spell_points, stroked

_POINTER = re.compile(rb"""<(?:\w+:)?xptr\b[^<>]*\bfrom\s*=\s*["']\s*space\b""", re.IGNORECASE)
_SPACE = re.compile(r"(?i)\s*space\s*\(\s*3d\s*\)\s*\(([^()]*)\)\s*\(([^()]*)\)\s*")
_TRANSCRIPTION = re.compile(rb"<(?:\w+:)?(?:l|lb|p|ab)\b[^<>]*\b(?:id|corresp)\s*=")
_LINK = re.compile(rb"""\b(?:targets?|source)\s*=\s*["']([^"']*)""")
_ID = re.compile(rb"""\bid\s*=\s*["']([^"']*)""")
_LASSO = "lasso "
_DEFAULT_STROKE_WIDTH = 15.0  # the paper's own marker, for a line that states no width


def has_pointers(data: bytes) -> bool:
    """Whether a file has `xptr` elements that point at places on images."""
    return b"xptr" in data and _POINTER.search(data) is not None


def has_transcription(data: bytes) -> bool:
    """Whether a file has lines or paragraphs that a mapping file could link to."""
    return _TRANSCRIPTION.search(data) is not None


def links_into(mapping: bytes, transcription: bytes) -> int:
    """How many of a transcription's ids a mapping file names."""
    named = {name.lstrip(b"#") for names in _LINK.findall(mapping) for name in names.split()}
    return len(named.intersection(_ID.findall(transcription)))


def couple(
    root: etree._Element, mappings: Sequence[etree._Element], title: str, warnings: list[str]
) -> etree._Element:
    """The transcription as TEI, with the mapping files' zones as `facsimile` and `facs`."""
    root = _as_tei_document(root, title)
    texts = {_id(element): element for element in root.iter(etree.Element)}
    zones = _add_facsimile(root, mappings, warnings)
    unknown_ids = []
    for names in (
        _linked_ids(link) for mapping in mappings for link in mapping.iter("{*}corresp", "{*}link")
    ):
        targets = [f"#{zones[name]}" for name in names if name in zones]
        unknown_ids += [name for name in names if name not in zones and name not in texts]
        for element in (texts[name] for name in names if name in texts and name not in zones):
            element.set("facs", " ".join([*element.get("facs", "").split(), *targets]))
    for element in root.iterfind(".//*[@corresp]"):
        if name := zones.get(element.get("corresp", "").lstrip("#")):
            element.set("facs", f"#{name}")
    if unknown_ids:
        warnings.append(
            f"the mapping file names ids that nothing has: {', '.join(unknown_ids[:10])}"
        )
    return root


def _id(element: etree._Element) -> str:
    return element.get(XML_ID) or element.get("id", "")


def _linked_ids(link: etree._Element) -> list[str]:
    names = " ".join(link.get(name, "") for name in ("targets", "source", "target"))
    return [name.lstrip("#") for name in names.split()]


def _as_tei_document(root: etree._Element, title: str) -> etree._Element:
    """A complete TEI document. The paper's transcription is a bare `text`, with no header."""
    name = etree.QName(root)
    if name.localname not in ("text", "body"):
        return root
    document = etree.Element(etree.QName(name.namespace, "TEI").text, nsmap=root.nsmap)
    child(child(child(child(document, "teiHeader"), "fileDesc"), "titleStmt"), "title").text = title
    (document if name.localname == "text" else child(document, "text")).append(root)
    return document


def _add_facsimile(
    root: etree._Element, mappings: Sequence[etree._Element], warnings: list[str]
) -> dict[str, str]:
    """Add a `facsimile` with a zone for each pointer. Returns the zones' ids by the pointers'."""
    faults = Faults()
    facsimile = child(root, "facsimile")
    root.insert(0 if root.find("{*}teiHeader") is None else 1, facsimile)
    surfaces: dict[str, etree._Element] = {}
    zones: dict[str, str] = {}
    for pointer in [xptr for mapping in mappings for xptr in mapping.iter("{*}xptr")]:
        image = _image(pointer)
        if image not in surfaces:
            surfaces[image] = child(facsimile, "surface")
            child(surfaces[image], "graphic", url=image)
        if shape := faults.guard(pointer, _shape_of):
            name = f"xptr.{len(surfaces)}.{len(surfaces[image])}"
            zones[_id(pointer)] = name
            add_zone(surfaces[image], shape, name)
    warnings += faults.warnings("the mapping file, ")
    return zones


def _image(pointer: etree._Element) -> str:
    """A pointer's image file. In TEI P4, `doc` names an entity that stands for the file."""
    name = pointer.get("doc", "")
    subset = pointer.getroottree().docinfo.internalDTD
    entities = subset.iterentities() if subset else ()
    return next((e.system_url for e in entities if e.name == name and e.system_url), name)


def _shape_of(pointer: etree._Element) -> LayoutItem:
    """The outline that a pointer describes. Raises ValueError if it cannot be read."""
    if (rend := pointer.get("rend", "")).startswith(_LASSO):
        return LayoutItem(outline=parse_points(rend.removeprefix(_LASSO)))
    place = pointer.get("from", "")
    match = _SPACE.fullmatch(place)
    xs, ys = map(parse_numbers, match.groups()) if match else ([], [])
    if len(xs) < 3 or len(xs) != len(ys):
        raise ValueError(f"{place[:50]!r} is not like 'space (3d) (0 250 650) (0 1385 1405)'")
    points = tuple(zip(xs[1:], ys[1:], strict=True))
    kind = pointer.get("type", "").lower()
    if "line" not in kind and "free" not in kind:
        return LayoutItem(outline=points if len(points) > 2 else box_of(points).outline)
    # A marker may be drawn from either end.
    trace = points if points[0][0] <= points[-1][0] else points[::-1]
    return LayoutItem(outline=stroked(trace, ys[0] or _DEFAULT_STROKE_WIDTH), baseline=trace)


def write_transcription(sheets: Sequence[Sheet], title: str, language: str) -> etree._Element:
    """The sheets' text as TEI, with the line ids that `write_mapping` links to."""
    root = new_document(title, "The lines that its mapping file ties to the images.")
    body = new_body(root, language)
    numbers = count(1)
    for sheet in sheets:
        child(body, "pb", n=sheet.label).tail = "\n"
        for block in sheet.blocks:
            holder = child(body, "note" if block.is_aside else "lg")
            for line in block.parts:
                element = child(holder, "l", id=f"l{next(numbers)}", n=line.label)
                element.text = line.text
                element.tail = "\n"
    return root


def write_mapping(sheets: Sequence[Sheet]) -> etree._Element:
    """The sheets' mapping file.

    The paper has no polygons, so one is written as its box, with its points in `rend`.
    """
    root = etree.Element("mapping")
    pointers = child(root, "ptrGrp")
    links = child(root, "correspGrp")
    for number, sheet, line in _numbered(sheets):
        if line.outline:
            image = sheet.images[0][0] if sheet.images else sheet.label
            place = {"id": f"xp{number}", "doc": image, **_pointer_attributes(line)}
            etree.SubElement(pointers, "xptr", place)
            child(links, "corresp", targets=f"l{number} xp{number}")
    etree.indent(root)
    return root


def _numbered(sheets: Sequence[Sheet]) -> Iterator[tuple[int, Sheet, LayoutItem]]:
    lines = ((sheet, line) for sheet in sheets for line in sheet.lines())
    return ((number, sheet, line) for number, (sheet, line) in enumerate(lines, 1))


def _pointer_attributes(line: LayoutItem) -> dict[str, str]:
    """The attributes of the `xptr` for a line."""
    box = box_of(line.outline)
    width = geometry.stroke_width(line.outline, line.baseline)
    points = line.baseline if width else box.outline[::2]
    xs, ys = (" ".join(str(round(n)) for n in axis) for axis in zip(*points, strict=True))
    place = f"space (3d) (0 {xs}) ({round(width)} {ys})"
    is_plain = width or set(line.outline) == set(box.outline)
    lasso = {} if is_plain else {"rend": _LASSO + spell_points(line.outline)}
    return {"type": "line" if width else "rect", "from": place, **lasso}
