"""Exports a version as page files, ALTO or PAGE, with its images and a METS file."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from lxml import etree

from dl.facsimile.formats.sheets import Sheet
from dl.facsimile.labels import natural_key, stem_of
from dl.facsimile.writers.alto import write_alto
from dl.facsimile.writers.mets import MetsFile, MetsPage, write_mets
from dl.facsimile.writers.pagexml import write_page
from dl.facsimile.writers.record import Record
from dl.language.slugs import slug
from dl.library.folios.export_images import ExportedImages
from dl.library.folios.export_sheets import sheets_of
from dl.library.folios.manuscript import Manuscript


class PageFormat(NamedTuple):
    """How a sheet is written in one format, and what METS calls the result."""

    write: Callable[[Sheet, int, Record], etree._Element]
    media_type: str


PAGE_FORMATS = {
    "alto": PageFormat(write_alto, "application/alto+xml"),
    "page": PageFormat(write_page, "application/vnd.prima.page+xml"),
}


def page_files(manuscript: Manuscript, form: str, record: Record) -> Iterator[tuple[str, bytes]]:
    """The path and content of each file: the images, a folder of page files, and `mets.xml`."""
    page_format = PAGE_FORMATS[form]
    images = ExportedImages(manuscript, splits_pages=True)
    present = set(images.names.values())
    sheets = sheets_of(manuscript, images.names)
    pages = []
    for number, (sheet, stem) in enumerate(zip(sheets, _stems(sheets, present), strict=True), 1):
        sheet.name = stem
        page_file = MetsFile(form, f"{form}/{stem}.xml", page_format.media_type)
        pages.append(MetsPage(sheet.label, [*_image_files(sheet, present), page_file]))
        yield page_file.path, _indented(page_format.write(sheet, number, record))
    yield "mets.xml", _indented(write_mets(pages, record, manuscript.version.language))
    yield from images.files()


def _stems(sheets: list[Sheet], present: set[str]) -> list[str]:
    """The page files' names, which must sort in the folios' order.

    They are the images' own if possible, since other programs pair the two by name.
    """
    images = [sheet.images[0][0] if sheet.images else "" for sheet in sheets]
    stems = [
        image.rpartition(".")[0] if image in present else slug(stem_of(image) or sheet.label)[:100]
        for image, sheet in zip(images, sheets, strict=True)
    ]
    keys = [natural_key(stem.casefold()) for stem in stems]
    is_in_order = all(key < following for key, following in pairwise(keys))
    if is_in_order and all(stem[:1].isalnum() for stem in stems):
        return stems
    return [f"{number:04}_{stem}" for number, stem in enumerate(stems, 1)]


def _image_files(sheet: Sheet, present: set[str]) -> Iterator[MetsFile]:
    for index, (name, _) in enumerate(sheet.images):
        if name in present:
            yield MetsFile("other-images" if index else "images", name)


def _indented(root: etree._Element) -> bytes:
    return etree.tostring(root, encoding="utf-8", xml_declaration=True, pretty_print=True)
