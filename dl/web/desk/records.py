"""The desk's form for editing several records at once."""

from typing import Any

from flask import Blueprint, Response, request

from dl.library.admin.edit_records import OF_VERSIONS, OF_WORKS, choices_for, edit_records
from dl.library.catalogue.browse import require_version
from dl.library.catalogue.listing import collections_of
from dl.model.errors import RequestError
from dl.model.parts import Version
from dl.model.statements import iri_of
from dl.support.messages import count_of
from dl.web.current import current_library, reading
from dl.web.desk import actions
from dl.web.desk.pages import JOB_WAIT_SECONDS, follow, page, posted_lines, see

routes = Blueprint("records", __name__)


@routes.post("/records")
def edit_several() -> Response:
    """Show the form for the ticked versions, or store it. An empty field changes nothing."""
    versions = _ticked_versions()
    values = {name: lines for name in (*OF_VERSIONS, *OF_WORKS) if (lines := posted_lines(name))}
    if not values:
        return _form(versions, 200)
    title = f"Edit the {', '.join(values)} of {count_of(len(versions), 'version')}"
    job = actions.jobs().start(title, edit_records, [version.id for version in versions], values)
    job = actions.jobs().awaited(job.id, JOB_WAIT_SECONDS)
    if job.state == "failed":
        return _form(versions, 400, error=job.message)
    return see("desk", saved="1") if job.state == "done" else follow(job)


@reading
def _ticked_versions() -> list[Version]:
    if not (ids := dict.fromkeys(request.form.getlist("version"))):
        raise RequestError("tick the versions whose records you want to edit")
    return [require_version(current_library(), version) for version in ids]


@reading
def _form(versions: list[Version], status: int, **values: Any) -> Response:
    library = current_library()
    return page(
        "records",
        status,
        versions=versions,
        of_versions=OF_VERSIONS,
        of_works=OF_WORKS,
        choices=choices_for(library, iri_of("version", versions[0].id), OF_VERSIONS),
        collections=[each.name for each in collections_of(library) if each.stored_name],
        posted=request.form.to_dict(),
        **values,
    )
