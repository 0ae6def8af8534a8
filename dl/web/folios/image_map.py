"""A folio as a picture whose lines are links, for a browser without JavaScript."""

from typing import Any

from dl.facsimile.images.iiif import fitted
from dl.facsimile.rtree.folio import Folio
from dl.facsimile.rtree.lines import Line
from dl.library.folios.browse import lines_on
from dl.library.folios.manuscript import Manuscript
from dl.web.urls import site_url, text_url

_SHOWN_WIDTH = 600  # a map's coordinates are those of the picture as it is shown


def image_map(manuscript: Manuscript, folio: Folio) -> dict[str, Any]:
    """Return the template's values for a folio's picture and its HTML image map."""
    scan = next(iter(manuscript.scans(folio)), None)
    if scan is None:
        return {"label": folio.label, "src": ""}
    scale = min(_SHOWN_WIDTH / folio.width, 1)
    size = ",".join(map(str, fitted(scan.size, 2 * _SHOWN_WIDTH, 8 * _SHOWN_WIDTH)))
    lines = (line for line in lines_on(manuscript, folio) if line.characters)
    return {
        "label": folio.label,
        "src": site_url("iiif", "3", scan.id, "full", size, "0", "default.jpg"),
        "size": (round(folio.width * scale), round(folio.height * scale)),
        "view_box": f"0 0 {folio.width} {folio.height}",
        "areas": [_area(manuscript, folio, line, scale) for line in lines],
    }


def _area(manuscript: Manuscript, folio: Folio, line: Line, scale: float) -> dict[str, str]:
    coordinates = (str(round(number * scale)) for point in line.outline for number in point)
    area = {"coords": ",".join(coordinates), "text": line.text, "href": "#main"}
    level = 1 if line.label else 0  # a line without a label is cited by its folio
    if located := manuscript.unit_at(folio.document, line.start, level):
        table, unit = located
        reference = ".".join(unit.unique_path)
        scheme = table.scheme.name if table.position else ""
        url = text_url(manuscript.version.id, table.part.work, reference, scheme=scheme)
        area["href"] = f"{url}#cited"
    return area
