"""The coupling as files that other programs, and `dl add`, can read."""

import os
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path, PurePosixPath
from typing import IO

from lxml import etree

from dl.facsimile.folio import Folio, Scan
from dl.facsimile.formats import xptr
from dl.facsimile.formats.sheets import LayoutItem, Sheet
from dl.facsimile.formats.tei import write_tei
from dl.facsimile.geometry import box_of
from dl.facsimile.lines import Character, Line, text_of, words_of
from dl.library.folios.manuscript import Manuscript
from dl.model.errors import RequestError
from dl.store.documents import DocumentRecord
from dl.store.edits import Edits

DOCUMENTS = ("tei", "transcription", "mapping")
FORMS = {"tei": ("tei",), "xptr": ("transcription", "mapping")}


def coupling(manuscript: Manuscript, document: str) -> bytes:
    if document not in DOCUMENTS:
        raise RequestError(f"the format {document!r} is not one of {', '.join(DOCUMENTS)}")
    if document == "tei" and len(held := _edited(manuscript)) == 1:
        return manuscript.library.blobs.get(held[0].delivery)
    names = _file_names(manuscript)
    version = manuscript.version
    sheets = [_sheet(manuscript, folio, names) for folio in manuscript.folios()]
    if document == "tei":
        root = write_tei(sheets, version.title, f"The folios of {version.id}.", version.language)
    elif document == "transcription":
        root = xptr.write_transcription(sheets, version.title, version.language)
    else:
        root = xptr.write_mapping(sheets)
    return etree.tostring(root, encoding="utf-8", xml_declaration=True) + b"\n"


def _edited(manuscript: Manuscript) -> list[DocumentRecord]:
    """The version's documents, if an editor has worked on one: then nothing may be left out."""
    library = manuscript.library
    held = manuscript.library.documents.of_version(manuscript.version.id)
    return held if any(Edits(library.database, each.path).state() for each in held) else []


def _files(manuscript: Manuscript, form: str) -> Iterator[tuple[str, bytes]]:
    if form == "tei" and (held := _edited(manuscript)):
        yield from _whole(manuscript, held)
        return
    yield from ((f"{document}.xml", coupling(manuscript, document)) for document in FORMS[form])
    for file, name in _file_names(manuscript).items():
        yield name, manuscript.library.blobs.get(file)


def _whole(manuscript: Manuscript, held: list[DocumentRecord]) -> Iterator[tuple[str, bytes]]:
    """Images keep their places beside the text, as its references and their names rely on that."""
    library = manuscript.library
    shown = {scan.file for folio in manuscript.folios() for scan in manuscript.scans(folio)}
    sources = (each for document in held for each in library.documents.sources(document.id).items())
    files = {path: file for path, file in sources if file and file in shown}
    files |= {document.path.with_suffix(".xml"): document.delivery for document in held}
    top = os.path.commonpath([path.parent for path in files])
    yield from (
        (str(path.relative_to(top)), library.blobs.get(file)) for path, file in files.items()
    )


def export(manuscript: Manuscript, form: str, folder: Path) -> list[Path]:
    """Write the documents of one form and their images into a folder that is new or empty."""
    written = []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if any(folder.iterdir()):
            raise RequestError(f"{folder} is not empty")
        for name, content in _files(manuscript, form):
            written.append(folder / name)
            written[-1].parent.mkdir(parents=True, exist_ok=True)
            written[-1].write_bytes(content)
    except OSError as error:
        raise RequestError(f"{folder} cannot be written: {error.strerror}") from None
    return written


def archive(manuscript: Manuscript) -> IO[bytes]:
    """The TEI and its images as a ZIP file, which is gone once it is closed."""
    file = tempfile.TemporaryFile()  # noqa: SIM115
    with zipfile.ZipFile(file, "w") as packed:
        for name, content in _files(manuscript, "tei"):
            method = zipfile.ZIP_DEFLATED if name.endswith(".xml") else zipfile.ZIP_STORED
            packed.writestr(name, content, method)
    file.seek(0)
    return file


def _file_names(manuscript: Manuscript) -> dict[str, str]:
    """For each stored image, a name that no other has: uv/1r.jpg must not overwrite 1r.jpg."""
    names: dict[str, str] = {}
    taken: set[str] = set()
    for scan in (scan for folio in manuscript.folios() for scan in manuscript.scans(folio)):
        path = PurePosixPath(scan.name)
        name = (
            f"{path.stem}-{scan.id[:8]}{path.suffix}" if scan.name.lower() in taken else scan.name
        )
        taken.add(names.setdefault(scan.file, name).lower())
    return names


def _sheet(manuscript: Manuscript, folio: Folio, names: dict[str, str]) -> Sheet:
    lines = manuscript.tree.lines(folio).values()
    blocks = [
        LayoutItem(parts=list(map(_line, own)), is_aside=is_aside)
        for is_aside, own in groupby(lines, lambda line: not line.label)
    ]
    scans = [scan for scan in manuscript.records.scans(folio) if scan.name]
    sheet = Sheet(blocks, (folio.width, folio.height), label=folio.label.partition("~")[0])
    for scan in scans:
        sheet.images.append((names.get(scan.file, scan.name), scan.caption))
        if _is_detail(scan, folio):
            sheet.details[sheet.images[-1][0]] = scan.covers.outline
    return sheet


def _is_detail(scan: Scan, folio: Folio) -> bool:
    return any(abs(own - whole) > 1 for own, whole in zip(scan.covers, folio.box, strict=True))


def _line(line: Line) -> LayoutItem:
    """Only what the source has outlined; estimates are made again by whoever reads it."""
    words = [part for word in words_of(line.characters) for part in _words(word, line)]
    return LayoutItem(line.text, line.outline, words, baseline=line.baseline, label=line.label)


def _words(word: Sequence[Character], line: Line) -> Iterator[LayoutItem]:
    parts = [
        LayoutItem(text_of(own), () if zone.outline == line.outline else zone.outline)
        for zone, own in groupby(word, lambda character: character.zone)
    ]
    if len(parts) > 1 and all(part.outline for part in parts):
        yield LayoutItem(
            text_of(word), box_of(p for each in parts for p in each.outline).outline, parts
        )
    else:
        yield from parts
