"""Joins page files (ALTO, PAGE, hOCR) into one TEI document, with a surface for each page."""

import os
import re
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

from lxml import etree

from dl.facsimile.formats.broken_words import mark_broken_words
from dl.facsimile.formats.detect import HEAD, PACKING_LIST, READERS, format_of, parse_html
from dl.facsimile.formats.sheets import Faults, Sheet
from dl.facsimile.formats.tei import write_tei
from dl.facsimile.labels import folio_labels, natural_key, stem_of
from dl.language.codes import language_code
from dl.library.ingest.image_paths import ImageFinder
from dl.library.ingest.input_document import InputDocument
from dl.library.ingest.omitted_pages import omission_warning
from dl.model.errors import DocumentError
from dl.structure.source.files import Files
from dl.structure.source.read import Source, read_source
from dl.support.decoding import decode_xml

NAME = "pages"
_SINGLE_PAGE = "page"
"""The assembler's name for one file added alone, whose title is its own name, not its folder's."""

_GENERIC_FOLDER = re.compile(
    r"(?i)(altos?|(gt-?)?pages?|page-?xml|hocr|ocr|htr|xml|data|gt|out(put)?|export|ocr-d-.*)\d*"
)
_DEFAULT_DPI = 300


@dataclass(frozen=True)
class PagesSource(Source):
    """The TEI made from page files, and why each page that is missing from it was refused."""

    refused: dict[Path, str]


def format_at(path: Path) -> str:
    """The name of a page file's format, such as "hOCR"; empty for any other file."""
    try:
        if not path.is_file():  # reading a pipe would wait for ever
            return ""
        with path.open("rb") as file:
            return format_of(file.read(HEAD))
    except OSError:
        return ""


def has_pages(assembler: str) -> bool:
    """Whether an assembler's name is that of a document made of page files."""
    return assembler in (NAME, _SINGLE_PAGE)


def gather(documents: list[InputDocument]) -> list[InputDocument]:
    """Join the page files of one format in one folder, and drop their packing lists."""
    formats = {
        document.path: "" if document.mapping else format_at(document.path)
        for document in documents
    }
    groups: dict[tuple[Path, str], list[InputDocument]] = {}
    for document in (document for document in documents if formats[document.path] in READERS):
        groups.setdefault((document.path.parent, formats[document.path]), []).append(document)
    page_folders = {above for folder, _ in groups for above in (folder, *folder.parents)}
    gathered = []
    for document in documents:
        group = groups.get((document.path.parent, formats[document.path]))
        if group and document is group[0]:
            gathered.append(_as_one_document(group))
        elif not group and not (
            formats[document.path] == PACKING_LIST and document.path.parent in page_folders
        ):
            gathered.append(document)
    return gathered


def _as_one_document(documents: list[InputDocument]) -> InputDocument:
    folder = Path(os.path.commonpath([document.folder for document in documents]))
    found_in_folder = any(document.found_in_folder for document in documents)
    name = NAME if found_in_folder or len(documents) > 1 else _SINGLE_PAGE
    first = replace(documents[0], folder=folder, assembler=name, found_in_folder=found_in_folder)
    return with_members(first, [document.path for document in documents])


def with_members(document: InputDocument, paths: list[Path]) -> InputDocument:
    """The document with these page files, in natural order."""
    members = sorted(set(paths), key=lambda path: (natural_key(path.stem.casefold()), path))
    return replace(document, path=members[0], members=tuple(members))


def assemble(document: InputDocument, files: Files) -> Source:
    """Convert the pages to TEI. An unreadable page is left out, unless all are unreadable."""
    sheets: list[Sheet] = []
    warnings: list[str] = []
    refused: dict[Path, str] = {}
    for path in document.members:
        try:
            sheets += _read(path, files, warnings)
        except DocumentError as error:
            refused[path] = str(error)
    if not sheets:
        raise DocumentError("; ".join(refused.values()))
    _fill_in_defaults(sheets, ImageFinder(files, document.path.parent), warnings)
    mark_broken_words(sheets)
    languages = Counter(code for sheet in sheets if (code := language_code(sheet.language)))
    language = languages.most_common(1)[0][0] if languages else ""
    formats = (format_of((files.read(path) or b"")[:HEAD]) for path in document.members)
    page_format = next(name for name in formats if name)
    root = write_tei(sheets, _title(document), f"Read from {page_format}.", language)
    warnings += (omission_warning(cause) for cause in refused.values())
    return PagesSource(root, etree.tostring(root, encoding="utf-8"), "", warnings, refused)


def _title(document: InputDocument) -> str:
    folders = (
        []
        if document.assembler == _SINGLE_PAGE
        else [folder.name for folder in document.path.parents][:2]
    )
    named = (name for name in folders if name and not _GENERIC_FOLDER.fullmatch(name))
    return next(named, document.path.stem)


def _read(path: Path, files: Files, warnings: list[str]) -> list[Sheet]:
    page_format = format_of((files.read(path) or b"")[:HEAD])
    faults = Faults()
    root = _parse(path, files, page_format, warnings)
    try:
        sheets = READERS[page_format](root, faults) if page_format in READERS else []
    except DocumentError as error:
        raise DocumentError(f"{path.name}: {error}") from None
    if not sheets:
        raise DocumentError(f"{path.name}: it describes no page")
    warnings += faults.warnings(f"{path.name}, ")
    for sheet in sheets:
        sheet.name = path.stem
        sheet.images = [image for index, image in enumerate(sheet.images) if image[0] or index == 0]
    return sheets


def _parse(path: Path, files: Files, page_format: str, warnings: list[str]) -> etree._Element:
    try:
        source = read_source(path, files)
    except DocumentError as error:
        if page_format != "hOCR":
            raise
        text = decode_xml(files.read(path) or b"", path.name, warnings)
        if "</html" not in text[-HEAD:].lower() and "<html" in text[:HEAD].lower():
            raise DocumentError(f"{error}; the file seems to be cut short") from None
        return parse_html(text)
    warnings += (f"{path.name}: {warning}" for warning in source.warnings)
    return source.root


def _fill_in_defaults(sheets: list[Sheet], images: ImageFinder, warnings: list[str]) -> None:
    """Give each sheet a label, the name of an image, and if it is not in pixels, a size."""
    stated = [sheet.label for sheet in sheets]
    stated = [label if stated.count(label) == 1 else "" for label in stated]
    names = [sheet.name for sheet in sheets]
    stems = [stem_of(sheet.images[0][0]) if sheet.images else "" for sheet in sheets]
    for sheet, label in zip(sheets, folio_labels(stated, names, stems), strict=True):
        sheet.label = label
        if not sheet.images or not sheet.images[0][0]:
            sheet.images[:1] = [(sheet.name, "")]
        if sheet.per_inch and not sheet.size:
            sheet.size = _physical_size(sheet, images, warnings)


def _physical_size(
    sheet: Sheet, images: ImageFinder, warnings: list[str]
) -> tuple[float, float] | None:
    from dl.facsimile.images.scans import measure

    path = images.find(sheet.images[0][0]) or images.find(sheet.name)
    try:
        scan = measure(images.read(path) or b"", path.name) if path else None
    except DocumentError:
        return None  # it is reported when the folio is indexed
    if scan is None:
        return None
    if not scan.dpi:
        cause = "neither the page states its size nor the image its resolution"
        warnings.append(f"{sheet.name}: {cause}, so {_DEFAULT_DPI} dpi is assumed")
    scale = sheet.per_inch / (scan.dpi or _DEFAULT_DPI)
    return scan.size[0] * scale, scan.size[1] * scale
