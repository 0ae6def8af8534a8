"""Beginning an edition from bare scans, and giving any edition further folios."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from urllib.parse import quote

from lxml import etree

from dl.facsimile.editing.change import EditionDraft
from dl.facsimile.editing.folios import append_folios
from dl.facsimile.editing.text import clean_text
from dl.facsimile.formats.sheets import Sheet
from dl.facsimile.formats.tei import write_tei
from dl.facsimile.images.scans import measure
from dl.facsimile.labels import folio_labels
from dl.language.codes import language_code
from dl.language.slugs import slug
from dl.library.cited_by.linking import update_links
from dl.library.context import LibraryContext
from dl.library.ingest.analyse import DocumentAnalyser
from dl.library.ingest.identity.known_files import OWN_EDITIONS
from dl.library.ingest.image_paths import light_of
from dl.library.ingest.input_document import InputDocument
from dl.library.ingest.preserve_edits import APPENDED
from dl.library.ingest.report import AddReport
from dl.library.ingest.store_document import commit
from dl.library.workbench.edits import EditOutcome, edit_outcome, index_edit, record_edit
from dl.library.workbench.scan_files import scans_in
from dl.library.workbench.session import EditSession
from dl.model.errors import DocumentError, RequestError
from dl.support.files import hash_of

_LONGEST_TITLE = 200


def start_edition(
    library: LibraryContext,
    title: str,
    language: str,
    paths: Iterable[Path],
    as_draft: bool = False,
) -> str:
    """Make an edition from scans, and return its version's id. The library holds its TEI file."""
    title = clean_text(title)
    name = slug(title)
    if not name or len(title) > _LONGEST_TITLE:
        raise RequestError(f"an edition needs a title, of up to {_LONGEST_TITLE} characters")
    if language and not language_code(language):
        raise RequestError(f"{language!r} is not a language; give a code such as la or grc")
    with scans_in(paths) as scans, library.writing():
        path = library.folder / OWN_EDITIONS / name[:100] / f"{name[:100]}.xml"
        if library.documents.at(path) or library.records.version(name):
            raise RequestError(f"the library already has {name}; choose another title")
        sheets, images = _sheets(library, scans, [])
        root = write_tei(sheets, title, "Transcribed from the scans.", language_code(language))
        stored = {path.parent / image: file for image, file in images.items()}
        stored[path] = library.blobs.put(etree.tostring(root, encoding="utf-8"))
        analysis = DocumentAnalyser(library.folder)(
            InputDocument(path, path.parent, stored=dict(stored), as_draft=as_draft)
        )
        if isinstance(analysis, str):
            raise DocumentError(analysis)
        report = AddReport()
        with library.database.transaction(write=True):
            commit(library, analysis, report)
            if not report.added:
                raise RequestError("; ".join(reason for _, reason in report.refused))
        update_links(library)
    return report.added[0].version


def append_scans(
    library: LibraryContext, version: str, paths: Iterable[Path], editor: str = ""
) -> EditOutcome:
    """Add folios at the end of an edition. This needs no revision, as it cannot conflict."""
    with scans_in(paths) as scans, library.writing():
        first = EditSession(library, version)
        session = EditSession(library, version, first.folios[-1].label)
        sheets, images = _sheets(library, scans, [each.label for each in session.folios])
        folder = f"{APPENDED}/{hash_of(' '.join(images.values()).encode())[:8]}"
        for sheet in sheets:
            sheet.images = [(f"{folder}/{name}", caption) for name, caption in sheet.images]
        draft = EditionDraft(session.page.edition)
        title = append_folios(draft, sheets)
        position = session.folio.position + 1
        files = {
            session.document.path.parent / folder / name: file for name, file in images.items()
        }
        indexed = index_edit(session, draft.to_xml().encode(), files)
        record_edit(session, indexed, title, position, editor)
        return edit_outcome(session, title, position)


def _sheets(
    library: LibraryContext, paths: Sequence[Path], taken: list[str]
) -> tuple[list[Sheet], dict[str, str]]:
    """A sheet for each image or page of a TIFF, and under each image's name its stored file."""
    sheets = list[Sheet]()
    files = dict[str, str]()
    for path in paths:
        data = _read(path)
        files[path.name] = library.blobs.put(data)
        frames = measure(data, path.name).frames
        stem, light = light_of(path.stem)
        if light and (same := next((sheet for sheet in sheets if sheet.name == stem), None)):
            same.images.append((quote(path.name), light))
            continue
        for frame in range(frames):
            size = measure(data, path.name, frame).upright_size
            name = path.stem if frames == 1 else f"{path.stem}-{frame + 1}"
            sheets.append(Sheet([], size, [(quote(path.name), "")], name=name))
    names = [*taken, *(sheet.name for sheet in sheets)]
    labels = folio_labels([*taken, *[""] * len(sheets)], names)
    for sheet, label in zip(sheets, labels[len(taken) :], strict=True):
        sheet.label = label
    return sheets, files


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise DocumentError(f"the image {path} cannot be read: {error.strerror}") from None
