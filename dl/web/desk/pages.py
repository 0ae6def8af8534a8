"""The desk's pages: signing in, the holdings, records, layouts and jobs. None needs a script."""

from typing import Any

from flask import Blueprint, Response, make_response, render_template, request
from werkzeug.exceptions import HTTPException

from dl.library.admin import desk
from dl.library.admin.edit_records import choices_for
from dl.library.admin.jobs import Status
from dl.library.catalogue.browse import find_version
from dl.library.catalogue.layouts import layout_names
from dl.library.catalogue.listing import page_of_versions
from dl.library.catalogue.listing_keys import listing_words
from dl.library.catalogue.version_names import display_names
from dl.library.folios.browse import versions_with_folios
from dl.library.mappings.registry import mapping_summaries
from dl.model.errors import RequestError
from dl.model.listings import VersionFilter
from dl.web import access
from dl.web.current import argument, current_library, page_number, reading
from dl.web.desk import actions
from dl.web.urls import site_url

routes = Blueprint("desk", __name__, url_prefix="/desk")
JOB_WAIT_SECONDS = 3
_JOBS_SHOWN = 6
_VERSIONS_PER_PAGE = 200
_NEW_LAYOUT = '{% extends "layouts/book.html" %}\n{% block contents %}{% endblock %}\n'


@routes.before_request
def _guard_reading() -> Response | None:
    if request.method not in ("GET", "HEAD") or access.current_person():
        return None
    if request.endpoint == "desk.home":
        return _sign_in_page("")
    return see("desk", then=request.path.removeprefix("/desk/"), folio=argument("folio"))


def page(template: str, status: int = 200, **values: Any) -> Response:
    """Render one of the desk's templates, with the token that its forms need."""
    html = render_template(
        f"desk/{template}.html",
        form_token=access.form_token(),
        person=access.current_person(),
        **values,
    )
    return make_response(html, status)


def see(*segments: str, **parameters: str) -> Response:
    """Return a 303 redirect to a path on this site."""
    return Response(status=303, headers={"Location": site_url(*segments, **parameters)})


def follow(status: Status, **parameters: str) -> Response:
    """Redirect to a job's page, after a wait in which most jobs end."""
    actions.jobs().awaited(status.id, JOB_WAIT_SECONDS)
    return see("desk", "jobs", status.id, **parameters)


def posted_text(name: str) -> str:
    """Return a text area's content, with Unix line ends."""
    return request.form.get(name, "").replace("\r\n", "\n")


def posted_lines(name: str) -> list[str]:
    """Return the lines of a field that are not blank."""
    return _lines(posted_text(name))


def _sign_in_page(error: str, status: int = 200) -> Response:
    action = site_url("desk", "sign-in", then=argument("then"), folio=argument("folio"))
    return page("sign_in", status, error=error, action=action, is_on=access.credentials().is_set)


@routes.post("/sign-in")
def sign_in() -> Response:
    destination = [segment for segment in argument("then").split("/") if segment.strip(".")]
    response = see("desk", *destination, folio=argument("folio"))
    try:
        access.sign_in(response)
    except HTTPException as error:
        response = _sign_in_page(error.description or "", error.code or 400)
        response.headers.update(error.get_headers())
    return response


@routes.post("/sign-out")
def sign_out() -> Response:
    response = see("desk")
    access.sign_out(response)
    return response


@routes.get("/", strict_slashes=False)
@reading
def home() -> Response:
    library = current_library()
    wanted = VersionFilter(
        words=listing_words(argument("find")), drafts_only=bool(argument("drafts"))
    )
    listed = page_of_versions(library, wanted, page_number(), _VERSIONS_PER_PAGE)
    versions = [each.version for each in listed.items]
    return page(
        "home",
        page=listed,
        holdings=desk.holdings(library, versions),
        names=display_names(library, versions),
        editable={version.id for version in versions_with_folios(library)},
        chosen={"find": argument("find"), "drafts": argument("drafts")},
        is_saved=argument("saved"),
        mappings=sorted(mapping_summaries(library), key=lambda summary: summary.origin != "own"),
        layouts=layout_names(library),
        jobs=actions.jobs().latest(_JOBS_SHOWN),
    )


@routes.post("/documents")
def upload() -> Response:
    return follow(actions.upload())


@routes.post("/reindex")
def reindex() -> Response:
    return follow(actions.reindex())


@routes.get("/documents/<version>")
@reading
def document(version: str) -> Response:
    library = current_library()
    audit = desk.audit_of(library, version)
    return page("document", audit=audit, version=find_version(library, version))


@routes.post("/documents/<version>/remove")
def remove(version: str) -> Response:
    return follow(actions.remove(version))


@routes.post("/documents/<version>/replace-file")
def replace_file(version: str) -> Response:
    return follow(actions.replace_file(version))


@routes.post("/documents/<version>/remove-file")
def remove_file(version: str) -> Response:
    return follow(actions.remove_file(version))


@routes.get("/records/<subject>")
@reading
def record(subject: str) -> Response:
    stored = desk.record_of(current_library(), subject)
    return _record_page(subject, stored, 200, posted={}, is_saved=bool(argument("saved")))


def _record_page(subject: str, stored: dict[str, Any], status: int, **values: Any) -> Response:
    choices = choices_for(current_library(), subject, list(stored["properties"]))
    return page("record", status, subject=subject, record=stored, choices=choices, **values)


@routes.post("/records/<subject>")
def edit_record(subject: str) -> Response:
    """Store the properties that were changed. The others go on following the files."""
    stored = desk.record_of(current_library(), subject)
    typed = {name: posted_text(name) for name in stored["properties"] if name in request.form}
    changed = {
        name: lines
        for name, text in typed.items()
        if (lines := _lines(text)) != _lines("\n".join(stored["properties"][name]["values"]))
    }
    job = actions.jobs().awaited(actions.edit_record(subject, changed).id, JOB_WAIT_SECONDS)
    if job.state == "failed":
        return _record_page(subject, stored, 400, posted=typed, error=job.message)
    return see("desk", "records", subject, saved="1") if job.state == "done" else follow(job)


def _lines(text: str) -> list[str]:
    return [line.strip() for line in text.split("\n") if line.strip()]


@routes.get("/layouts")
def layout() -> Response:
    name = argument("name")
    text = desk.layout_text(current_library(), name) if name else _NEW_LAYOUT
    return page("layout", name=name, text=text, is_saved=bool(argument("saved")))


@routes.post("/layouts")
def save_layout() -> Response:
    name = actions.field("name")
    text = posted_text("layout")
    try:
        actions.save_layout(name, text)
    except RequestError as error:
        line = getattr(error, "line", None)
        return page("layout", 400, name=name, text=text, error=str(error), line=line)
    return see("desk", "layouts", name=name, saved="1")


@routes.get("/jobs/<name>")
def job(name: str) -> Response:
    return page("job", job=actions.jobs().get(name), sample=argument("sample"))


@routes.post("/jobs/<name>/stop")
def stop(name: str) -> Response:
    return see("desk", "jobs", actions.jobs().stop(name).id)
