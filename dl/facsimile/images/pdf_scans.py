"""Takes the scans out of a PDF: an image file for each page, at the scan's own resolution."""

import math
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path

import pypdfium2 as pdfium
from PIL import Image, ImageChops, ImageStat
from pypdfium2 import raw

from dl.facsimile.images.scans import MAX_PIXELS, decode
from dl.model.errors import DocumentError
from dl.support.subprocesses import LimitExceededError, Limits, run_with_limits

_POINTS_PER_INCH = 72
_DEFAULT_DPI = 300  # for a page that holds no scan
_MIN_SCAN_SHARE = 0.1  # of the page; a smaller image is a stamp or a logo
_SECONDS_PER_PAGE = 20
_JPEG_QUALITY = 95
_THUMBNAIL_PIXELS = 128
_MAX_MEAN_DIFFERENCE = 12  # of 255, between thumbnails of the same picture


def extract_scans(pdf: Path, folder: Path, max_pages: int, max_bytes: int) -> list[Path]:
    """Write a PDF's pages into `folder` as images, and return them: `ms.pdf` gives `ms-1.jpg`.

    A small PDF can take any time and memory to draw, so it is read in a process of its own.
    """
    try:
        pages = run_with_limits(lambda: len(_open(pdf)), Limits(_SECONDS_PER_PAGE))
        if pages > max_pages:
            raise DocumentError(f"{pdf.name} has {pages} pages, and {max_pages} can be taken")
        limits = Limits(_SECONDS_PER_PAGE * (pages + 1))
        return run_with_limits(lambda: list(_write_pages(pdf, folder, max_bytes)), limits)
    except (LimitExceededError, pdfium.PdfiumError, OSError) as error:
        raise DocumentError(f"the PDF {pdf.name} cannot be read: {error}") from None


def _open(pdf: Path) -> pdfium.PdfDocument:
    try:
        return pdfium.PdfDocument(pdf)
    except pdfium.PdfiumError as error:
        is_locked = error.err_code == raw.FPDF_ERR_PASSWORD
        cause = "it needs a password" if is_locked else "it is damaged, or is not a PDF"
        raise DocumentError(f"the PDF {pdf.name} cannot be read: {cause}") from None


def _write_pages(pdf: Path, folder: Path, max_bytes: int) -> Iterator[Path]:
    written = 0
    for number, page in enumerate(_open(pdf), 1):
        jpeg = _embedded_jpeg(page)
        data, suffix = (jpeg, "jpg") if jpeg else _drawn(page, f"page {number} of {pdf.name}")
        page.close()
        written += len(data)
        if written > max_bytes:
            raise DocumentError(
                f"the first {number} pages of {pdf.name} take over {max_bytes >> 20} MB as images;"
                " divide it, and add the parts one by one"
            )
        path = folder / f"{pdf.stem}-{number}.{suffix}"
        path.write_bytes(data)
        yield path


def _embedded_jpeg(page: pdfium.PdfPage) -> bytes | None:
    """The JPEG file within a page, if that alone looks just as the page does."""
    shown = [each for each in page.get_objects() if _is_shown(each)]
    if len(shown) != 1 or not isinstance(image := shown[0], pdfium.PdfImage):
        return None
    if image.get_filters() != ["DCTDecode"] or not _fills_upright(image, page):
        return None
    data = bytes(image.get_data())
    try:
        picture = decode(data, "", 0, is_turned=True)
    except DocumentError:
        return None
    # A PDF can also invert or mask an image, and it ignores the EXIF orientation.
    drawn = page.render(scale=_THUMBNAIL_PIXELS / max(page.get_size())).to_pil().convert("RGB")
    thumbnail = picture.resize(drawn.size, Image.Resampling.BOX).convert("RGB")
    difference = max(ImageStat.Stat(ImageChops.difference(drawn, thumbnail)).mean)
    is_upright = picture.size == image.get_px_size()
    return data if is_upright and difference <= _MAX_MEAN_DIFFERENCE else None


def _is_shown(item: pdfium.PdfObject) -> bool:
    """False for a group of other objects, and for the invisible text that OCR leaves."""
    if item.type == raw.FPDF_PAGEOBJ_TEXT:
        return bool(raw.FPDFTextObj_GetTextRenderMode(item) != raw.FPDF_TEXTRENDERMODE_INVISIBLE)
    return bool(item.type != raw.FPDF_PAGEOBJ_FORM)


def _placement(image: pdfium.PdfImage) -> pdfium.PdfMatrix:
    """The matrix that puts an image, taken as a unit square, on its page."""
    matrix = image.get_matrix()
    group = image.container
    while group is not None:
        matrix = matrix.multiply(group.get_matrix())
        group = group.container
    return matrix


def _fills_upright(image: pdfium.PdfImage, page: pdfium.PdfPage) -> bool:
    """Whether an image covers its page to within a point, and is not turned or stretched."""
    left, bottom, right, top = page.get_bbox()
    whole_page = (right - left, 0, 0, top - bottom, left, bottom)
    width, height = image.get_px_size()
    return (
        not page.get_rotation()
        and math.dist(_placement(image).get(), whole_page) <= 1
        and math.isclose(width * (top - bottom), height * (right - left), rel_tol=0.01)
    )


def _pixels_per_point(page: pdfium.PdfPage) -> float:
    """The resolution of a page's finest scan. Compressed scans often have several layers."""
    resolutions = []
    for image in page.get_objects(filter=[raw.FPDF_PAGEOBJ_IMAGE]):
        matrix = _placement(image)
        across = math.hypot(matrix.a, matrix.b)
        down = math.hypot(matrix.c, matrix.d)
        if across * down > _MIN_SCAN_SHARE * math.prod(page.get_size()):
            width, height = image.get_px_size()
            resolutions += [width / across, height / down]
    return float(max(resolutions, default=_DEFAULT_DPI / _POINTS_PER_INCH))


def _drawn(page: pdfium.PdfPage, name: str) -> tuple[bytes, str]:
    """A picture of a page, and its file's suffix. Only colour is compressed with loss."""
    scale = _pixels_per_point(page) * (1 - 1e-6)  # the size is rounded up
    if math.prod(page.get_size()) * scale**2 > MAX_PIXELS:
        raise DocumentError(f"{name} has over {MAX_PIXELS // 10**6} megapixels")
    picture = page.render(scale=scale).to_pil().convert("RGB")
    red, green, blue = picture.split()
    file = BytesIO()
    if red == green == blue:
        red.save(file, "PNG")
        return file.getvalue(), "png"
    picture.save(file, "JPEG", quality=_JPEG_QUALITY, subsampling=0)
    return file.getvalue(), "jpg"
