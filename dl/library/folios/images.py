"""Pictures from the stored scans: any region of one, and a passage cut out of several."""

import os

from PIL import Image, ImageDraw

from dl.facsimile.folio import Folio, Scan
from dl.facsimile.geometry import Box, moved, union
from dl.facsimile.images import iiif
from dl.facsimile.images.pyramids import Pyramids
from dl.facsimile.images.scans import decode
from dl.facsimile.lines import surrounds_of
from dl.library.context import LibraryContext
from dl.library.folios.manuscript import Manuscript
from dl.library.folios.queries import Region, regions_cited
from dl.library.lookup.selection import Selection
from dl.model.errors import DocumentError, LibraryError, NotFoundError, RequestError

CACHE_SETTING = "DL_IMAGE_CACHE_MB"
_USUAL_CACHE = "1024"
MAX_CUTTINGS = 24
USUAL_WIDTH = 1600
_MARGIN = 12
_GAP = 16
_VEIL = 150

Cutting = tuple[Folio, Box, list[Region]]


def pixels(library: LibraryContext, scan: Scan, region: Box, size: tuple[int, int]) -> Image.Image:
    def whole() -> Image.Image:
        return decode(library.blobs.get(scan.file), scan.name, scan.frame, scan.is_turned)

    try:
        return _pyramids(library).read(scan.id, scan.size, whole, region, size)
    except DocumentError as error:
        raise LibraryError(str(error)) from None
    except OSError as error:
        raise LibraryError(f"the cache of images cannot be written: {error}") from None


def picture(library: LibraryContext, scan: Scan, request: iiif.ImageRequest) -> bytes:
    return iiif.finish(pixels(library, scan, request.region, request.size), request)


def _pyramids(library: LibraryContext) -> Pyramids:
    limit = os.environ.get(CACHE_SETTING) or _USUAL_CACHE
    if not (limit.isascii() and limit.isdigit()):
        raise LibraryError(f"{CACHE_SETTING} must be a whole number, and {limit!r} is not")
    return Pyramids(library.cache, int(limit) << 20)


def crop(manuscript: Manuscript, selection: Selection, width: int, image: int) -> Image.Image:
    """A passage's columns and folios one under another, with what is not cited veiled."""
    if not (width and image):
        raise RequestError("the width and the number of the image count from 1")
    cuttings = _cuttings(regions_cited(manuscript, selection)) or _whole(manuscript, selection)
    if len(cuttings) > MAX_CUTTINGS:
        pieces = f"{len(cuttings)} pieces, and a picture holds {MAX_CUTTINGS}"
        raise RequestError(f"{selection.citation} stands in {pieces}")
    shown = [
        (cutting, *found) for cutting in cuttings if (found := _on(manuscript, cutting, image))
    ]
    if not shown:
        which = f"image {image}" if image > 1 else "image"
        raise NotFoundError(f"{manuscript.version.id} has no {which} of {selection.citation}")
    widest = max(box.width for *_, box in shown)
    height = sum(box.height for *_, box in shown)
    fitting = (iiif.MAX_AREA / (widest * height)) ** 0.5, iiif.MAX_SIDE / height
    scale = min(1, width / widest, *fitting)
    return _stacked([_cut(manuscript.library, c[2], scan, box, scale) for c, scan, box in shown])


def _cuttings(regions: list[Region]) -> list[Cutting]:
    """A new one begins on a new folio, and where the text leaps up to the next column."""
    cuttings: list[Cutting] = []
    for region in regions:
        folio, box, own = cuttings[-1] if cuttings else (None, region.box, [])
        if folio == region.folio and region.box.bottom > box.bottom - 4 * region.box.height:
            cuttings[-1] = region.folio, union([box, region.box]), [*own, region]
        else:
            cuttings.append((region.folio, region.box, [region]))
    return cuttings


def _whole(manuscript: Manuscript, selection: Selection) -> list[Cutting]:
    """A text without zones is shown by its folios."""
    spans = ((part.document, start.char, end.char) for part, start, end in selection.stretches)
    return [(folio, folio.box, []) for span in spans for folio in manuscript.records.under(*span)]


def _on(manuscript: Manuscript, cutting: Cutting, image: int) -> tuple[Scan, Box] | None:
    for scan in manuscript.scans(cutting[0])[image - 1 : image]:
        if box := scan.own(cutting[1].grown(_MARGIN)):
            return scan, box
    return None


def _cut(
    library: LibraryContext, regions: list[Region], scan: Scan, box: Box, scale: float
) -> Image.Image:
    size = max(round(box.width * scale), 1), max(round(box.height * scale), 1)
    piece = pixels(library, scan, box, size).convert("RGB")
    veil = Image.new("L", size, _VEIL if regions else 0)
    draw = ImageDraw.Draw(veil)
    rim = max(round(_MARGIN * scale), 1)
    for outline in (each for region in regions for each in surrounds_of(region.run.characters)):
        points = moved(moved(outline, scan.covers, Box(0, 0, *scan.size)), box, Box(0, 0, *size))
        draw.polygon(points, 0)
        draw.line([*points, *points[:2]], 0, rim, "curve")
    piece.paste("white", mask=veil)
    return piece


def _stacked(pieces: list[Image.Image]) -> Image.Image:
    height = sum(piece.height + _GAP for piece in pieces) - _GAP
    sheet = Image.new("RGB", (max(piece.width for piece in pieces), height), "white")
    top = 0
    for piece in pieces:
        sheet.paste(piece, (0, top))
        top += piece.height + _GAP
    return sheet
