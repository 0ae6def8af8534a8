"""Pictures from the stored scans: any region of one, and a passage cut out of several."""

import os
from typing import NamedTuple

from PIL import Image, ImageDraw

from dl.facsimile.geometry import Box, moved, union
from dl.facsimile.images import iiif
from dl.facsimile.images.pyramids import Pyramids
from dl.facsimile.images.scans import decode
from dl.facsimile.rtree.folio import Folio, Scan
from dl.facsimile.rtree.lines import surrounds_of
from dl.library.context import LibraryContext
from dl.library.folios.manuscript import Manuscript
from dl.library.folios.queries import Region, regions_cited
from dl.library.lookup.selection import Selection
from dl.model.errors import DocumentError, LibraryError, NotFoundError, RequestError

CACHE_SETTING = "DL_IMAGE_CACHE_MB"
_DEFAULT_CACHE_MB = "1024"
MAX_CUTTINGS = 24
USUAL_WIDTH = 1600
_MARGIN_PIXELS = 12
_GAP_PIXELS = 16
_VEIL_OPACITY = 150  # of 255


class Cutting(NamedTuple):
    """A rectangle of one folio, and the cited regions in it."""

    folio: Folio
    box: Box
    regions: list[Region]


def pixels(library: LibraryContext, scan: Scan, region: Box, size: tuple[int, int]) -> Image.Image:
    """A region of a scan, scaled to `size`. The decoded scan is cached on disk."""

    def decode_scan() -> Image.Image:
        return decode(library.blobs.get(scan.file), scan.name, scan.frame, scan.is_turned)

    try:
        return _pyramids(library).read(scan.id, scan.size, decode_scan, region, size)
    except DocumentError as error:
        raise LibraryError(str(error)) from None
    except OSError as error:
        raise LibraryError(f"the cache of images cannot be written: {error}") from None


def picture(library: LibraryContext, scan: Scan, request: iiif.ImageRequest) -> bytes:
    """The encoded image that answers a IIIF request."""
    return iiif.finish(pixels(library, scan, request.region, request.size), request)


def _pyramids(library: LibraryContext) -> Pyramids:
    limit = os.environ.get(CACHE_SETTING) or _DEFAULT_CACHE_MB
    if not (limit.isascii() and limit.isdigit()):
        raise LibraryError(f"{CACHE_SETTING} must be a whole number, and {limit!r} is not")
    return Pyramids(library.cache, int(limit) * 2**20)


def crop(manuscript: Manuscript, selection: Selection, width: int, image: int) -> Image.Image:
    """A picture of a passage: its columns one under another, with what is not cited faded.

    It is at most `width` pixels wide. `image` says which of each folio's images to use, from 1.
    """
    if not (width and image):
        raise RequestError("the width and the number of the image count from 1")
    cuttings = _cuttings(regions_cited(manuscript, selection)) or _whole_folios(
        manuscript, selection
    )
    if len(cuttings) > MAX_CUTTINGS:
        pieces = f"{len(cuttings)} pieces, and a picture holds {MAX_CUTTINGS}"
        raise RequestError(f"{selection.citation} stands in {pieces}")
    shown = []
    for cutting in cuttings:
        scans = manuscript.scans(cutting.folio)
        if image <= len(scans):
            scan = scans[image - 1]
            if box := scan.own(cutting.box.grown(_MARGIN_PIXELS)):
                shown.append((cutting.regions, scan, box))
    if not shown:
        which = f"image {image}" if image > 1 else "image"
        raise NotFoundError(f"{manuscript.version.id} has no {which} of {selection.citation}")
    widest = max(box.width for *_, box in shown)
    height = sum(box.height for *_, box in shown)
    fitting = (iiif.MAX_AREA / (widest * height)) ** 0.5, iiif.MAX_SIDE / height
    scale = min(1, width / widest, *fitting)
    return _stacked(
        [_cut(manuscript.library, regions, scan, box, scale) for regions, scan, box in shown]
    )


def _cuttings(regions: list[Region]) -> list[Cutting]:
    """Regions grouped into cuttings. A new one begins with each folio and each column."""
    cuttings: list[Cutting] = []
    for region in regions:
        last = cuttings[-1] if cuttings else None
        if (
            last
            and last.folio == region.folio
            and region.box.bottom > last.box.bottom - 4 * region.box.height
        ):
            cuttings[-1] = Cutting(
                last.folio, union([last.box, region.box]), [*last.regions, region]
            )
        else:
            cuttings.append(Cutting(region.folio, region.box, [region]))
    return cuttings


def _whole_folios(manuscript: Manuscript, selection: Selection) -> list[Cutting]:
    """The whole folios of a passage, for a text without zones."""
    return [
        Cutting(folio, folio.box, [])
        for part, start, end in selection.stretches
        for folio in manuscript.records.under(part.document, start.char, end.char)
    ]


def _cut(
    library: LibraryContext, regions: list[Region], scan: Scan, box: Box, scale: float
) -> Image.Image:
    size = max(round(box.width * scale), 1), max(round(box.height * scale), 1)
    cropped = pixels(library, scan, box, size).convert("RGB")
    veil = Image.new("L", size, _VEIL_OPACITY if regions else 0)
    draw = ImageDraw.Draw(veil)
    rim = max(round(_MARGIN_PIXELS * scale), 1)
    for outline in (each for region in regions for each in surrounds_of(region.run.characters)):
        points = moved(moved(outline, scan.covers, Box(0, 0, *scan.size)), box, Box(0, 0, *size))
        draw.polygon(points, 0)
        draw.line([*points, *points[:2]], 0, rim, "curve")
    cropped.paste("white", mask=veil)
    return cropped


def _stacked(images: list[Image.Image]) -> Image.Image:
    height = sum(image.height + _GAP_PIXELS for image in images) - _GAP_PIXELS
    sheet = Image.new("RGB", (max(image.width for image in images), height), "white")
    top = 0
    for image in images:
        sheet.paste(image, (0, top))
        top += image.height + _GAP_PIXELS
    return sheet
