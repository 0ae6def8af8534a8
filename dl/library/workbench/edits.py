"""Making an edit, and undoing and redoing it. The text, its history and its index commit as one."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from dl.facsimile.editing.actions import JsonFields, apply_action
from dl.facsimile.editing.change import Change
from dl.facsimile.editing.edition import Edition
from dl.library.cited_by.linking import update_links
from dl.library.context import LibraryContext
from dl.library.ingest.analyse import AnalysedDocument, DocumentAnalyser
from dl.library.ingest.input_document import EditedCopy
from dl.library.ingest.preserve_edits import lasting_warnings
from dl.library.ingest.reindex import stored_job
from dl.library.ingest.report import AddReport
from dl.library.ingest.store_document import commit
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.resolve import resolve
from dl.library.workbench.session import EditSession, cache_edition, edition_of
from dl.model.errors import MarkupError, RequestError
from dl.store.deltas import applied, delta
from dl.store.folios import Folios
from dl.structure.units.document import Document
from dl.support.garbage_collection import collector_paused


class EditOutcome(NamedTuple):
    """What an edit was called, and the folio, revision and line to show after it."""

    title: str
    folio: str
    """Where it happened."""
    revision: str
    line: int | None = None


class IndexedEdit(NamedTuple):
    """An edited document that has been analysed, and is ready to be stored."""

    xml: bytes
    analysis: AnalysedDocument
    edition: Edition


@collector_paused()
def edit(library: LibraryContext, version: str, request: object, editor: str = "") -> EditOutcome:
    """Apply an edit: an action in JSON, with its `folio` and the `revision` that it was made on."""
    given = JsonFields(request)
    with library.writing():
        session = EditSession(library, version, given.get("folio", str))
        session.require(given.get("revision", str))
        change = Change(session.page)
        title = apply_action(change, given)
        if given.get("action", str) == "link" and given.get("kind", str) == "passage":
            resolve(library, given.get("value", str), LookupOptions())
        xml = change.to_xml().encode()
        if xml != session.xml:
            indexed = index_edit(session, xml)
            if change.surfaces is None:
                change.check(session.page_of(indexed.edition))
            else:
                change.check_folios(indexed.edition)
            record_edit(session, indexed, title, session.folio.position, editor)
        return edit_outcome(session, title, change.position, change.focus)


def edit_outcome(
    before: EditSession, title: str, position: int, line: int | None = None
) -> EditOutcome:
    """The outcome for the folio at `position`, or for the last if an undo has removed that one."""
    library = before.library
    version = before.document.version
    document = library.documents.at(before.document.path)
    folios = Folios(library.database).of_document(document.id if document else 0)
    label = folios[min(position, len(folios) - 1)].label
    return EditOutcome(title, label, EditSession(library, version, label).revision, line)


def undo(library: LibraryContext, version: str, request: object) -> EditOutcome:
    return _step_through_history(library, version, JsonFields(request), is_forward=False)


def redo(library: LibraryContext, version: str, request: object) -> EditOutcome:
    return _step_through_history(library, version, JsonFields(request), is_forward=True)


@collector_paused()
def _step_through_history(
    library: LibraryContext, version: str, given: JsonFields, is_forward: bool
) -> EditOutcome:
    with library.writing():
        session = EditSession(library, version, given.get("folio", str, ""))
        session.require(given.get("revision", str))
        current = session.state.step
        step = current + 1 if is_forward else current
        if not (entries := session.edits.entries(step, step)):
            raise RequestError(f"there is nothing to {'redo' if is_forward else 'undo'}")
        xml = applied(session.xml, session.edits.delta(step, is_forward))
        _store(session, index_edit(session, xml), step if is_forward else step - 1)
        title = f"{'Redone' if is_forward else 'Undone'}: {entries[0].title}"
        return edit_outcome(session, title, entries[0].position)


def index_edit(
    session: EditSession, xml: bytes, images: Mapping[Path, str] | None = None
) -> IndexedEdit:
    """Analyse edited XML as any added document is. The caller holds the write lock."""
    library = session.library
    job = stored_job(session.library, session.document)
    read = list[Document]()
    files = {**(job.stored or {}), **(images or {})}
    warnings = lasting_warnings(session.document)
    laid_out = Folios(library.database).laid_out(session.document.id)
    edited = EditedCopy(library.blobs.put(xml), files, warnings, laid_out, read.append)
    analysis = DocumentAnalyser(library.folder)(replace(job, stored=files, edited=edited))
    if isinstance(analysis, str):
        raise MarkupError(f"the edited text could not be indexed: {analysis}")
    if not read:
        raise MarkupError("the version would be left with no folios")
    return IndexedEdit(xml, analysis, edition_of(read[0]))


def record_edit(
    session: EditSession, new: IndexedEdit, title: str, position: int, editor: str
) -> None:
    """Store an edited document, and add the edit to its history."""
    step = session.state.step + 1
    deltas = (delta(session.xml, new.xml), delta(new.xml, session.xml))
    _store(session, new, step, (title, position, editor, deltas))


def _store(
    session: EditSession,
    new: IndexedEdit,
    step: int,
    entry: tuple[str, int, str, tuple[bytes, bytes]] | None = None,
) -> None:
    library = session.library
    report = AddReport()
    with library.database.transaction(write=True):
        session.edits.go_to(new.analysis.delivery, step)
        if entry:
            session.edits.record(step, *entry)
        commit(library, new.analysis, report)
        if not report.added:
            raise MarkupError("; ".join(reason for _, reason in report.refused))
    library.database.sync()  # an editor is told that it is saved
    cache_edition(new.analysis.delivery, library.recipe(new.analysis.mapping), new.edition)
    update_links(library)
