"""Exports a version's text, zones and images as files that `dl add` and others can read."""

import os
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from lxml import etree

from dl.facsimile.formats import xptr
from dl.facsimile.formats.sheets import Sheet
from dl.facsimile.formats.tei import write_tei
from dl.facsimile.writers.record import Record, add_to_header
from dl.language.slugs import slug
from dl.library.catalogue.browse import credits_of
from dl.library.catalogue.records import CatalogueRecord
from dl.library.folios.export_images import ExportedImages
from dl.library.folios.export_pages import PAGE_FORMATS, page_files
from dl.library.folios.export_sheets import sheets_of
from dl.library.folios.manuscript import Manuscript
from dl.model.errors import RequestError
from dl.model.statements import iri_of
from dl.store.documents import DocumentRecord
from dl.store.edits import Edits
from dl.structure.text.fragment import parse_fragment

_DOCUMENTS_BY_FORM = {"tei": ("tei",), "xptr": ("transcription", "mapping")}
DOCUMENTS = ("tei", "transcription", "mapping")
FORMS = (*_DOCUMENTS_BY_FORM, *PAGE_FORMATS)


def coupling(manuscript: Manuscript, document: str) -> bytes:
    """One of the XML files in DOCUMENTS. An edited version's TEI is its stored text, whole."""
    _check_format(document, DOCUMENTS)
    if document == "tei" and len(records := _edited_documents(manuscript)) == 1:
        return _edited_text(manuscript, records[0])
    sheets = sheets_of(manuscript, ExportedImages(manuscript).names)
    return _written(manuscript, document, sheets)


def file_stem(manuscript: Manuscript, form: str) -> str:
    """What a download is called: "my-codex" for the TEI, and otherwise such as "my-codex-alto"."""
    stem = slug(manuscript.version.id.rpartition(":")[2])
    return stem if form == "tei" else f"{stem}-{form}"


def _check_format(name: str, known: tuple[str, ...]) -> None:
    if name not in known:
        raise RequestError(f"the format {name!r} is not one of {', '.join(known)}")


def _record(manuscript: Manuscript) -> Record:
    version = manuscript.version
    fields = {"title": [version.title], **credits_of(manuscript.library, version)}
    stated = CatalogueRecord(manuscript.library, iri_of("version", version.id))
    return Record(fields, frozenset(filter(stated.librarians, fields)))


def _written(manuscript: Manuscript, document: str, sheets: list[Sheet]) -> bytes:
    version = manuscript.version
    if document == "mapping":
        root = xptr.write_mapping(sheets)
    elif document == "transcription":
        root = xptr.write_transcription(sheets, version.title, version.language)
    else:
        root = write_tei(sheets, version.title, f"The folios of {version.id}.", version.language)
    return _with_record(manuscript, root)


def _edited_text(manuscript: Manuscript, document: DocumentRecord) -> bytes:
    root = parse_fragment(manuscript.library.blobs.get(document.delivery))
    return _with_record(manuscript, root)


def _with_record(manuscript: Manuscript, root: etree._Element) -> bytes:
    add_to_header(root, _record(manuscript))
    return etree.tostring(root.getroottree(), encoding="utf-8", xml_declaration=True) + b"\n"


def _edited_documents(manuscript: Manuscript) -> list[DocumentRecord]:
    """The version's documents if any has been edited, or else []. These are exported whole."""
    library = manuscript.library
    records = library.documents.of_version(manuscript.version.id)
    return (
        records if any(Edits(library.database, record.path).state() for record in records) else []
    )


def _files(manuscript: Manuscript, form: str) -> Iterator[tuple[str, bytes]]:
    """The name and the content of each file in an export."""
    _check_format(form, FORMS)
    if form in PAGE_FORMATS:
        yield from page_files(manuscript, form, _record(manuscript))
    elif form == "tei" and (records := _edited_documents(manuscript)):
        yield from _edited_files(manuscript, records)
    else:
        images = ExportedImages(manuscript)
        sheets = sheets_of(manuscript, images.names)
        for document in _DOCUMENTS_BY_FORM[form]:
            yield f"{document}.xml", _written(manuscript, document, sheets)
        yield from images.files()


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
    texts = {document.path.with_suffix(".xml"): document for document in records}
    top = os.path.commonpath([path.parent for path in (*files, *texts)])
    for path, file in files.items():
        yield str(path.relative_to(top)), library.blobs.get(file)
    for path, document in texts.items():
        yield str(path.relative_to(top)), _edited_text(manuscript, document)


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


def archive(manuscript: Manuscript, form: str) -> IO[bytes]:
    """The documents of one form and their images as a ZIP file, which is gone once it is closed."""
    file = tempfile.TemporaryFile()  # noqa: SIM115
    with zipfile.ZipFile(file, "w") as packed:
        for name, content in _files(manuscript, form):
            method = zipfile.ZIP_DEFLATED if name.endswith(".xml") else zipfile.ZIP_STORED
            packed.writestr(name, content, method)
    file.seek(0)
    return file
