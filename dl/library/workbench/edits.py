"""Making an edit, and undoing and redoing it. The text, its history and its index commit as one."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from dl.facsimile.editing.actions import Fields, carry_out
from dl.facsimile.editing.change import Change
from dl.facsimile.editing.edition import Edition
from dl.library.cited_by.linking import update_links
from dl.library.context import LibraryContext
from dl.library.ingest.add import AddReport, commit, stored_job
from dl.library.ingest.analyse import AnalysedDocument, DocumentAnalyser
from dl.library.ingest.indexers import Indexes
from dl.library.ingest.input_document import EditedCopy
from dl.library.ingest.preserve_edits import lasting_warnings
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.resolve import resolve
from dl.library.workbench.session import EditSession, edition_of, remember
from dl.model.errors import MarkupError, RequestError
from dl.store.deltas import applied, delta
from dl.store.folios import Folios
from dl.structure.units.document import Document
from dl.support.garbage_collection import collector_paused


class Outcome(NamedTuple):
    title: str
    folio: str
    """Where it happened."""
    revision: str
    line: int | None = None


class IndexedEdit(NamedTuple):
    xml: bytes
    analysis: AnalysedDocument
    edition: Edition


@collector_paused()
def edit(library: LibraryContext, version: str, request: object) -> Outcome:
    """`request` is an action as JSON, with its `folio` and the `revision` that it was made on."""
    given = Fields(request)
    with library.writing():
        session = EditSession(library, version, given.get("folio", str))
        session.require(given.get("revision", str))
        change = Change(session.page)
        title = carry_out(change, given)
        if given.get("action", str) == "link" and given.get("kind", str) == "passage":
            resolve(library, given.get("value", str), LookupOptions())
        xml = change.written().encode()
        if xml != session.xml:
            indexed = index(session, xml)
            change.check(session.page_of(indexed.edition))
            record(session, indexed, title, session.folio.position)
        return outcome(session, title, session.folio.position, change.focus)


def outcome(before: EditSession, title: str, position: int, line: int | None = None) -> Outcome:
    """Undoing may have taken the folio away, and then the last one stands in."""
    library = before.library
    version = before.held.version
    held = library.documents.at(before.held.path)
    folios = Folios(library.database).of_document(held.id if held else 0)
    label = folios[min(position, len(folios) - 1)].label
    return Outcome(title, label, EditSession(library, version, label).revision, line)


def undo(library: LibraryContext, version: str, request: object) -> Outcome:
    return _travel(library, version, Fields(request), False)


def redo(library: LibraryContext, version: str, request: object) -> Outcome:
    return _travel(library, version, Fields(request), True)


@collector_paused()
def _travel(library: LibraryContext, version: str, given: Fields, is_forward: bool) -> Outcome:
    with library.writing():
        session = EditSession(library, version, given.get("folio", str, ""))
        session.require(given.get("revision", str))
        step = session.state.step + is_forward
        if not (entries := session.edits.entries(step, step)):
            raise RequestError(f"there is nothing to {'redo' if is_forward else 'undo'}")
        xml = applied(session.xml, session.edits.delta(step, is_forward))
        _store(session, index(session, xml), step - (not is_forward))
        title = f"{'Redone' if is_forward else 'Undone'}: {entries[0].title}"
        return outcome(session, title, entries[0].position)


def index(
    session: EditSession, xml: bytes, images: Mapping[Path, str] | None = None
) -> IndexedEdit:
    """Read a new state as any document is read. The caller holds the write lock."""
    library = session.library
    job = stored_job(session.library, session.held)
    read = list[Document]()
    files = {**(job.stored or {}), **(images or {})}
    warnings = lasting_warnings(session.held)
    laid_out = Folios(library.database).laid_out(session.held.id)
    edited = EditedCopy(library.blobs.put(xml), files, warnings, laid_out, read.append)
    analysis = DocumentAnalyser(library.folder)(replace(job, stored=files, edited=edited))
    if isinstance(analysis, str):
        raise MarkupError(f"the edited text could not be indexed: {analysis}")
    if not read:
        raise MarkupError("the version would be left with no folios")
    return IndexedEdit(xml, analysis, edition_of(read[0]))


def record(session: EditSession, new: IndexedEdit, title: str, position: int) -> None:
    step = session.state.step + 1
    deltas = (delta(session.xml, new.xml), delta(new.xml, session.xml))
    _store(session, new, step, (title, position, deltas))


def _store(
    session: EditSession,
    new: IndexedEdit,
    step: int,
    entry: tuple[str, int, tuple[bytes, bytes]] | None = None,
) -> None:
    library = session.library
    report = AddReport()
    with library.database.transaction(write=True):
        session.edits.go_to(new.analysis.delivery, step)
        if entry:
            session.edits.record(step, *entry)
        commit(library, new.analysis, Indexes(library), report)
        if not report.added:
            raise MarkupError("; ".join(reason for _, reason in report.refused))
    library.database.sync()  # an editor is told that it is saved
    remember(new.analysis.delivery, library.recipe(new.analysis.mapping), new.edition)
    update_links(library)
