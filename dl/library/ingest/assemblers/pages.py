"""Page files (ALTO, PAGE, hOCR) become one TEI document, with a surface for each page."""

import os
import re
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

from lxml import etree

from dl.facsimile.formats.detect import HEAD, PACKING_LIST, READERS, format_of, parse_html
from dl.facsimile.formats.sheets import Faults, Sheet
from dl.facsimile.formats.tei import write_tei
from dl.facsimile.labels import folio_labels, natural_key, stem_of
from dl.language.codes import language_code
from dl.library.ingest.image_paths import ImageFinder
from dl.library.ingest.input_document import InputDocument
from dl.model.errors import DocumentError
from dl.structure.source.files import Files
from dl.structure.source.read import Source, read_source
from dl.support.decoding import decode_xml

NAME = "pages"
ALONE = "page"
"""One file that was named by itself, and so is called after itself and not its folder."""
LEFT_OUT = "a page was left out: "

_PLAIN_FOLDER = re.compile(
    r"(?i)(altos?|(gt-?)?pages?|page-?xml|hocr|ocr|htr|xml|data|gt|out(put)?|export|ocr-d-.*)\d*"
)
_USUAL_DPI = 300


@dataclass(frozen=True)
class Pages(Source):
    refused: dict[Path, str]


def format_at(path: Path) -> str:
    try:
        if not path.is_file():  # reading a pipe would wait for ever
            return ""
        with path.open("rb") as file:
            return format_of(file.read(HEAD))
    except OSError:
        return ""


def has_pages(assembler: str) -> bool:
    return assembler in (NAME, ALONE)


def gather(jobs: list[InputDocument]) -> list[InputDocument]:
    """The page files of one format in one folder are one document."""
    kinds = {job.path: "" if job.mapping else format_at(job.path) for job in jobs}
    groups: dict[tuple[Path, str], list[InputDocument]] = {}
    for job in (job for job in jobs if kinds[job.path] in READERS):
        groups.setdefault((job.path.parent, kinds[job.path]), []).append(job)
    packed = {above for folder, _ in groups for above in (folder, *folder.parents)}
    gathered = []
    for job in jobs:
        group = groups.get((job.path.parent, kinds[job.path]))
        if group and job is group[0]:
            gathered.append(_as_one(group))
        elif not group and not (kinds[job.path] == PACKING_LIST and job.path.parent in packed):
            gathered.append(job)
    return gathered


def _as_one(jobs: list[InputDocument]) -> InputDocument:
    folder = Path(os.path.commonpath([job.folder for job in jobs]))
    is_walked = any(job.is_walked for job in jobs)
    name = NAME if is_walked or jobs[1:] else ALONE
    first = replace(jobs[0], folder=folder, assembler=name, is_walked=is_walked)
    return with_members(first, [job.path for job in jobs])


def with_members(job: InputDocument, paths: list[Path]) -> InputDocument:
    members = sorted(set(paths), key=lambda path: (natural_key(path.stem.casefold()), path))
    return replace(job, path=members[0], members=tuple(members))


def assemble(job: InputDocument, files: Files) -> Source:
    sheets = list[Sheet]()
    warnings = list[str]()
    refused = dict[Path, str]()
    for path in job.members:
        try:
            sheets += _read(path, files, warnings)
        except DocumentError as error:
            refused[path] = str(error)
    if not sheets:
        raise DocumentError("; ".join(refused.values()))
    _complete(sheets, ImageFinder(files, job.path.parent), warnings)
    languages = Counter(filter(None, (language_code(sheet.language) for sheet in sheets)))
    language = languages.most_common(1)[0][0] if languages else ""
    kind = next(filter(None, (format_of((files.read(p) or b"")[:HEAD]) for p in job.members)))
    root = write_tei(sheets, _title(job), f"Read from {kind}.", language)
    warnings += (LEFT_OUT + cause for cause in refused.values())
    return Pages(root, etree.tostring(root, encoding="utf-8"), "", warnings, refused)


def _title(job: InputDocument) -> str:
    folders = [] if job.assembler == ALONE else [folder.name for folder in job.path.parents][:2]
    named = (name for name in folders if name and not _PLAIN_FOLDER.fullmatch(name))
    return next(named, job.path.stem)


def _read(path: Path, files: Files, warnings: list[str]) -> list[Sheet]:
    kind = format_of((files.read(path) or b"")[:HEAD])
    faults = Faults()
    root = _parse(path, files, kind, warnings)
    try:
        sheets = READERS[kind](root, faults) if kind in READERS else []
    except DocumentError as error:
        raise DocumentError(f"{path.name}: {error}") from None
    if not sheets:
        raise DocumentError(f"{path.name}: it describes no page")
    warnings += faults.warnings(f"{path.name}, ")
    for sheet in sheets:
        sheet.name = path.stem
        sheet.images = [image for at, image in enumerate(sheet.images) if image[0] or not at]
    return sheets


def _parse(path: Path, files: Files, kind: str, warnings: list[str]) -> etree._Element:
    try:
        source = read_source(path, files)
    except DocumentError as error:
        if kind != "hOCR":
            raise
        text = decode_xml(files.read(path) or b"", path.name, warnings)
        if "</html" not in text[-HEAD:].lower() and "<html" in text[:HEAD].lower():
            raise DocumentError(f"{error}; the file seems to be cut short") from None
        return parse_html(text)
    warnings += (f"{path.name}: {warning}" for warning in source.warnings)
    return source.root


def _complete(sheets: list[Sheet], reach: ImageFinder, warnings: list[str]) -> None:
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
            sheet.size = _physical_size(sheet, reach, warnings)


def _physical_size(
    sheet: Sheet, reach: ImageFinder, warnings: list[str]
) -> tuple[float, float] | None:
    from dl.facsimile.images.scans import measure

    path = reach.find(sheet.images[0][0]) or reach.find(sheet.name)
    try:
        found = measure(reach.read(path) or b"", path.name) if path else None
    except DocumentError:
        return None  # it is reported when the folio is indexed
    if found is None:
        return None
    if not found.dpi:
        cause = "neither the page states its size nor the image its resolution"
        warnings.append(f"{sheet.name}: {cause}, so {_USUAL_DPI} dpi is assumed")
    scale = sheet.per_inch / (found.dpi or _USUAL_DPI)
    return found.size[0] * scale, found.size[1] * scale
