"""The editor's workbench: its page, and the routes that the page and programs use."""

from collections.abc import Callable
from functools import partial
from typing import Any

from flask import Blueprint, Response, jsonify, make_response, request, send_file

from dl.library.admin.jobs import Status
from dl.library.context import LibraryContext
from dl.library.folios.export import FORMS, archive, file_stem
from dl.library.folios.manuscript import Manuscript
from dl.library.workbench import edits, scan_uploads
from dl.library.workbench.proposals import propose_lines
from dl.library.workbench.session import EditSession, StaleError
from dl.model.errors import RequestError
from dl.render.workbench import proposal_json, session_json
from dl.web.current import argument, current_library, reading
from dl.web.desk import actions
from dl.web.desk.api import FORM, VERSION_ID, WAIT, started
from dl.web.desk.pages import follow, page, see
from dl.web.openapi import desk_schemas
from dl.web.openapi.common import (
    JOB_STARTED,
    WORKBENCH,
)
from dl.web.openapi.operations import Answers, Parameter, file_answer, json_answer
from dl.web.openapi.shapes import enum
from dl.web.urls import passage_url

routes = Blueprint("workbench", __name__)
api = Blueprint("workbench", __name__, url_prefix="/editions")
_MAX_EDIT_BYTES = 8 << 20
_JOB_WAIT_SECONDS = 15
_FOLIO = Parameter("folio", "By default the first.")
_EDITED: Answers = {
    200: json_answer("The folio as it now stands, with what was done.", desk_schemas.EDITED_FOLIO),
    409: json_answer(
        "The edition has changed since that revision. Nothing was done.", {"message": str}
    ),
}


@routes.get("/workbench/<version>")
@reading
def workbench(version: str) -> Response:
    session = EditSession(current_library(), version, argument("folio"))
    return page("workbench", version=session.manuscript.version, folio=session.folio.label)


@routes.post("/editions")
def start_in_form() -> Response:
    return _to_workbench(_start(), at_new_folio=False)


@routes.post("/editions/<version>/folios")
def append_in_form(version: str) -> Response:
    return _to_workbench(_append(version), at_new_folio=True)


def _to_workbench(job: Status, at_new_folio: bool) -> Response:
    """Redirect to the workbench if the job ends soon, or else to the job's page."""
    if (job := actions.jobs().awaited(job.id, _JOB_WAIT_SECONDS)).state != "done":
        return follow(job)
    added = job.report["added"][0]
    return see("desk", "workbench", added["version"], folio=added["path"] if at_new_folio else "")


def _start() -> Status:
    if not (title := actions.field("title")):
        raise RequestError("an edition needs a title")
    batch = actions.received()
    return actions.jobs().start(
        f"Start the edition {title[:80]}",
        scan_uploads.start,
        batch.name,
        title,
        actions.field("lang"),
        actions.is_draft_wanted(),
    )


def _append(version: str) -> Status:
    Manuscript(current_library(), version)  # raises unless the version has folios
    batch = actions.received()
    return actions.jobs().start(
        f"Add folios to {version}", scan_uploads.append, batch.name, version, actions.person_name()
    )


@api.errorhandler(StaleError)
def _stale(error: StaleError) -> Response:
    return make_response(jsonify(message=str(error)), 409)


@api.post("")
@WORKBENCH.operation(
    "startEdition",
    WAIT,
    body={FORM: {**desk_schemas.SCANS_FORM, "title": str, "lang?": str, "draft?": bool}},
    answer=JOB_STARTED,
)
def start() -> Response:
    """Start an edition from scans."""
    return started(_start())


@api.post("/<version>/folios")
@WORKBENCH.operation(
    "appendFolios", VERSION_ID, WAIT, body={FORM: desk_schemas.SCANS_FORM}, answer=JOB_STARTED
)
def append(version: str) -> Response:
    """Add scans as further folios."""
    return started(_append(version))


@api.get("/<version>")
@WORKBENCH.operation(
    "getWorkbenchFolio",
    VERSION_ID,
    _FOLIO,
    answer=json_answer("The folio.", desk_schemas.WORKBENCH_FOLIO),
)
@reading
def folio(version: str) -> Response:
    """A folio's lines, tags and XML, and the history."""
    return jsonify(_folio_json(version, argument("folio")))


def _folio_json(version: str, label: str) -> dict[str, Any]:
    session = EditSession(current_library(), version, label)
    cited = session.manuscript.cite_folio(session.folio)
    return session_json(session) | {"url": passage_url(cited) if cited else None}


@api.get("/<version>/proposals")
@WORKBENCH.operation(
    "proposeLines",
    VERSION_ID,
    _FOLIO,
    answer=json_answer(
        "In reading order. Nothing is stored.", {"revision": str, "lines": [desk_schemas.PROPOSAL]}
    ),
)
@reading
def proposals(version: str) -> Response:
    """Find the lines that are not yet outlined."""
    session = EditSession(current_library(), version, argument("folio"))
    return jsonify(
        revision=session.revision, lines=list(map(proposal_json, propose_lines(session)))
    )


@api.get("/<version>/archive")
@WORKBENCH.operation(
    "exportEdition",
    VERSION_ID,
    Parameter("format", "The form of the transcription.", enum(*FORMS, default="tei")),
    answer=file_answer("A ZIP archive.", "application/zip"),
)
@reading
def export(version: str) -> Response:
    """The transcription with its images."""
    manuscript = Manuscript(current_library(), version)
    form = argument("format") or "tei"
    name = f"{file_stem(manuscript, form)}.zip"
    packed = archive(manuscript, form)
    return send_file(packed, "application/zip", as_attachment=True, download_name=name)


@api.post("/<version>/edits")
@WORKBENCH.operation(
    "edit", VERSION_ID, body={"application/json": desk_schemas.EDIT}, answer=_EDITED
)
def edit(version: str) -> Response:
    """Make one edit."""
    return _apply(partial(edits.edit, editor=actions.person_name()), version)


@api.post("/<version>/undo")
@WORKBENCH.operation(
    "undo", VERSION_ID, body={"application/json": desk_schemas.UNDO}, answer=_EDITED
)
def undo(version: str) -> Response:
    """Undo the latest edit."""
    return _apply(edits.undo, version)


@api.post("/<version>/redo")
@WORKBENCH.operation(
    "redo", VERSION_ID, body={"application/json": desk_schemas.UNDO}, answer=_EDITED
)
def redo(version: str) -> Response:
    """Redo the edit that was last undone."""
    return _apply(edits.redo, version)


def _apply(
    change: Callable[[LibraryContext, str, object], edits.EditOutcome], version: str
) -> Response:
    """Make the change in the request's body, and answer with the folio as it then stands."""
    request.max_content_length = _MAX_EDIT_BYTES
    library = current_library()
    outcome = change(library, version, request.get_json(force=True, silent=True))
    view = library.read(lambda: _folio_json(version, outcome.folio))
    # If another editor has come between, an edit that was waiting on this one must be refused.
    this_edit = {"revision": outcome.revision, "title": outcome.title, "line": outcome.line}
    return jsonify(view | this_edit)
