"""Folios, regions and the contents of a box, as JSON."""

from collections.abc import Iterable
from typing import Any

from dl.facsimile.geometry import XY
from dl.facsimile.placement.diplomatic_layout import SetWord, set_line
from dl.facsimile.rtree.folio import Folio, Scan
from dl.facsimile.rtree.lines import Line, text_of
from dl.library.folios.queries import Contents, Region
from dl.library.lookup.hierarchies import FoundElement
from dl.render.hierarchies import element_json

Json = dict[str, Any]


def points_json(points: Iterable[XY]) -> list[list[float]]:
    return [[_short(x), _short(y)] for x, y in points]


def _short(number: float) -> float:
    return int(near) if (near := round(float(number), 1)).is_integer() else near


def region_json(region: Region) -> Json:
    return {
        "folio": region.folio.label,
        "line": region.run.line.label or None,
        "start": region.run.span[0],
        "end": region.run.span[1],
        "text": region.text,
        "xywh": region.box.xywh,
        "outlines": list(map(points_json, region.outlines)),
        "estimated": region.run.is_estimate,
    }


def regions_json(regions: list[Region]) -> Json:
    is_estimated = any(region.run.is_estimate for region in regions)
    return {"estimated": is_estimated, "regions": list(map(region_json, regions))}


def placed_element_json(found: FoundElement, regions: list[Region]) -> Json:
    return element_json(found) | regions_json(regions)


def contents_json(contents: Contents) -> Json:
    return {
        "folio": contents.folio.label,
        "xywh": contents.box.xywh,
        "citation": contents.selection.citation if contents.selection else None,
        "text": contents.text,
        "markup": list(map(element_json, contents.markup)),
        **regions_json(contents.regions),
    }


def folio_json(folio: Folio, scans: list[Scan]) -> Json:
    images = [
        {
            "id": scan.id,
            "name": scan.name,
            "caption": scan.caption,
            "width": scan.width,
            "height": scan.height,
            "covers": list(map(_short, (*scan.covers[:2], scan.covers.width, scan.covers.height))),
        }
        for scan in scans
    ]
    return {"folio": folio.label, "width": folio.width, "height": folio.height, "images": images}


def line_json(line: Line) -> Json:
    return {
        "line": line.label or None,
        "start": line.start,
        "end": line.end,
        "text": line.text,
        "xywh": box.xywh if (box := line.box) else None,
        "outline": points_json(line.outline),
        "baseline": points_json(line.baseline),
        "estimated": any(character.is_estimate for character in line.characters),
        "words": list(map(_word_json, set_line(line))),
    }


def _word_json(word: SetWord) -> Json:
    setting = map(_short, (*word.middle, word.angle, word.length, word.size))
    return {
        "start": word.characters[0].offset,
        "end": word.characters[-1].offset + 1,
        "text": text_of(word.characters),
        "outlines": list(map(points_json, word.outlines)),
        "setting": dict(zip(("x", "y", "angle", "length", "size"), setting, strict=True)),
    }
