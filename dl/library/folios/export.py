"""Exports a version's text, zones and images as files that `dl add` and others can read."""

import os
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path, PurePosixPath
from typing import IO

from lxml import etree

from dl.facsimile.formats import xptr
from dl.facsimile.formats.sheets import LayoutItem, Sheet
from dl.facsimile.formats.tei import write_tei
from dl.facsimile.geometry import box_of
from dl.facsimile.rtree.folio import Folio, Scan
from dl.facsimile.rtree.lines import Character, Line, text_of, words_of
from dl.library.folios.manuscript import Manuscript
from dl.model.errors import RequestError
from dl.store.documents import DocumentRecord
from dl.store.edits import Edits

DOCUMENTS = ("tei", "transcription", "mapping")
FORMS = {"tei": ("tei",), "xptr": ("transcription", "mapping")}


def coupling(manuscript: Manuscript, document: str) -> bytes:
    """One of the XML files in DOCUMENTS. An edited version's TEI is its stored text, whole."""
    if document not in DOCUMENTS:
        raise RequestError(f"the format {document!r} is not one of {', '.join(DOCUMENTS)}")
    if document == "tei" and len(records := _edited_documents(manuscript)) == 1:
        return manuscript.library.blobs.get(records[0].delivery)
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


def _edited_documents(manuscript: Manuscript) -> list[DocumentRecord]:
    """The version's documents if any has been edited, or else []. These are exported whole."""
    library = manuscript.library
    records = library.documents.of_version(manuscript.version.id)
    return (
        records if any(Edits(library.database, record.path).state() for record in records) else []
    )


def _files(manuscript: Manuscript, form: str) -> Iterator[tuple[str, bytes]]:
    """The name and the content of each file in an export."""
    if form == "tei" and (records := _edited_documents(manuscript)):
        yield from _edited_files(manuscript, records)
        return
    yield from ((f"{document}.xml", coupling(manuscript, document)) for document in FORMS[form])
    for file, name in _file_names(manuscript).items():
        yield name, manuscript.library.blobs.get(file)


def _edited_files(
    manuscript: Manuscript, records: list[DocumentRecord]
) -> Iterator[tuple[str, bytes]]:
    """The edited documents and their images, in the relative places that their links rely on."""
    library = manuscript.library
    shown = {scan.file for folio in manuscript.folios() for scan in manuscript.scans(folio)}
    files = {
        path: file
        for document in records
        for path, file in library.documents.sources(document.id).items()
        if file and file in shown
    }
    files |= {document.path.with_suffix(".xml"): document.delivery for document in records}
    top = os.path.commonpath([path.parent for path in files])
    for path, file in files.items():
        yield str(path.relative_to(top)), library.blobs.get(file)


def export(manuscript: Manuscript, form: str, folder: Path) -> list[Path]:
    """Write the documents of one form and their images into a folder that is new or empty."""
    written = []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if any(folder.iterdir()):
            raise RequestError(f"{folder} is not empty")
        for name, content in _files(manuscript, form):
            path = folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
            written.append(path)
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
    """A unique file name for each image's hash: uv/1r.jpg must not overwrite 1r.jpg."""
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
        LayoutItem(parts=list(map(_line, group)), is_aside=is_aside)
        for is_aside, group in groupby(lines, lambda line: not line.label)
    ]
    scans = [scan for scan in manuscript.records.scans(folio) if scan.name]
    sheet = Sheet(blocks, (folio.width, folio.height), label=folio.label.partition("~")[0])
    for scan in scans:
        name = names.get(scan.file, scan.name)
        sheet.images.append((name, scan.caption))
        if _is_detail(scan, folio):
            sheet.details[name] = scan.covers.outline
    return sheet


def _is_detail(scan: Scan, folio: Folio) -> bool:
    return any(
        abs(edge - folio_edge) > 1 for edge, folio_edge in zip(scan.covers, folio.box, strict=True)
    )


def _line(line: Line) -> LayoutItem:
    """A line with only the outlines that its source gave. Estimates are made again on reading."""
    words = [part for word in words_of(line.characters) for part in _words(word, line)]
    return LayoutItem(line.text, line.outline, words, baseline=line.baseline, label=line.label)


def _words(word: Sequence[Character], line: Line) -> Iterator[LayoutItem]:
    parts = [
        LayoutItem(text_of(group), () if zone.outline == line.outline else zone.outline)
        for zone, group in groupby(word, lambda character: character.zone)
    ]
    if len(parts) > 1 and all(part.outline for part in parts):
        yield LayoutItem(
            text_of(word), box_of(p for part in parts for p in part.outline).outline, parts
        )
    else:
        yield from parts
