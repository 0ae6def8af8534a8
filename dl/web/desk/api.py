"""The desk for programs. A change answers with its job, at once or after `wait` seconds."""

from dataclasses import asdict
from typing import Any

from flask import Blueprint, Response, jsonify, request

from dl.library.admin import desk
from dl.library.admin.jobs import Status
from dl.library.catalogue.layouts import layout_names
from dl.library.mappings.preview import Sample
from dl.library.mappings.registry import mapping_summaries
from dl.library.mappings.revisions import MappingFile, text_of
from dl.model.errors import RequestError
from dl.web.current import current_library, number, reading
from dl.web.desk import actions
from dl.web.openapi import desk_schemas
from dl.web.openapi.common import DESK, JOB_STARTED, JOB_STATUS
from dl.web.openapi.operations import Parameter, json_answer
from dl.web.openapi.shapes import integer, map_of
from dl.web.urls import site_url

routes = Blueprint("desk_api", __name__, url_prefix="/api/desk")
_MAX_WAIT_SECONDS = 25
_MAX_BODY_BYTES = 1 << 20
FORM = "multipart/form-data"
WAIT = Parameter(
    "wait",
    "How many seconds to wait for the job to end.",
    integer(maximum=_MAX_WAIT_SECONDS, default=0),
    component="desk.wait",
)
_MAPPING_NAME = Parameter("name", "The mapping's name.")
_LAYOUT_NAME = Parameter("name", "The layout's name.")
_JOB_ID = Parameter("name", "The job's id.")
VERSION_ID = Parameter("version", "The version's id.")
_SUBJECT = Parameter(
    "subject", "A version's id; or a work's, as `work:ID` where a version has the same."
)
_LAYOUT = json_answer("The layout.", {"name": str, "layout": str})


@routes.before_request
def _check_wait() -> None:
    number("wait", 0, _MAX_WAIT_SECONDS)  # refused before anything is started


def _job_json(status: Status) -> dict[str, Any]:
    fields = {name: value for name, value in asdict(status).items() if name != "process"}
    return fields | {"url": site_url("api", "desk", "jobs", status.id)}


def started(status: Status) -> Response:
    """Answer with a job that was just started, after waiting for it if `wait` asks for that."""
    status = actions.jobs().awaited(status.id, number("wait", 0, _MAX_WAIT_SECONDS))
    job = _job_json(status)
    response = jsonify(job)
    if status.state != "done":
        response.status_code = 400 if status.is_over else 202
    response.headers["Location"] = job["url"]
    return response


def _body(file: str) -> str:
    request.max_content_length = _MAX_BODY_BYTES
    return text_of(request.get_data(), file)


def _sample() -> tuple[Sample, dict[str, str]]:
    """Return the request's sample, and the field by which a later request can name it again."""
    if version := actions.field("version"):
        return version, {}
    batch = actions.received()
    return batch.sample, {"sample": batch.name}


@routes.post("/draft")
@DESK.operation(
    "draftMapping",
    body={FORM: desk_schemas.SAMPLE_FORM},
    answer=json_answer(
        "The draft. `read_by` is the mapping that reads the sample already.",
        {"name": str, "mapping": str, "read_by": str | None, "sample?": str},
    ),
)
def draft() -> Response:
    """Draft a mapping from a sample's shape."""
    sample, sample_field = _sample()
    name, text, read_by = actions.drafted(sample)
    return jsonify(name=name, mapping=text, read_by=read_by or None, **sample_field)


@routes.post("/preview")
@DESK.operation(
    "previewMapping",
    body={FORM: desk_schemas.PREVIEW_FORM},
    answer=json_answer("The contents and a passage.", desk_schemas.PREVIEW),
)
def preview() -> Response:
    """See a sample through a mapping, storing nothing."""
    sample, sample_field = _sample()
    name = actions.field("name") or "draft"
    file = request.files.get("mapping")
    text = (
        text_of(file.read(_MAX_BODY_BYTES), f"{name}.toml") if file else request.form.get("mapping")
    )
    if not text:
        raise RequestError("give the mapping's text as the field `mapping`")
    return jsonify(actions.previewed(name, text, sample) | sample_field)


@routes.get("/mappings")
@DESK.operation(
    "listMappings", answer=json_answer("Each mapping.", {"results": [desk_schemas.MAPPING_SUMMARY]})
)
@reading
def mappings() -> Response:
    """The mappings."""
    return jsonify(results=[summary._asdict() for summary in mapping_summaries(current_library())])


@routes.get("/mappings/<name>")
@DESK.operation(
    "getMapping",
    _MAPPING_NAME,
    Parameter("revision", "Give this revision's text.", int),
    answer=json_answer("The mapping.", desk_schemas.MAPPING),
)
def mapping(name: str) -> Response:
    """A mapping's text and revisions."""
    file = MappingFile(current_library().folder, name)
    text = file.text(number("revision", 0, 10**6))
    revisions = file.revisions()
    return jsonify(
        name=name, mapping=text, revisions=[revision._asdict() for revision in revisions]
    )


@routes.put("/mappings/<name>")
@DESK.operation(
    "registerMapping", _MAPPING_NAME, WAIT, body={"application/toml": str}, answer=JOB_STARTED
)
def register(name: str) -> Response:
    """Register a mapping, and reindex the documents that it concerns."""
    return started(actions.register(name, _body(f"{name}.toml")))


@routes.post("/mappings/<name>/restore")
@DESK.operation(
    "restoreMapping",
    _MAPPING_NAME,
    Parameter("revision", "Its number.", int, required=True),
    WAIT,
    answer=JOB_STARTED,
)
def restore(name: str) -> Response:
    """Register an earlier revision again."""
    return started(actions.restore(name))


@routes.delete("/mappings/<name>")
@DESK.operation("withdrawMapping", _MAPPING_NAME, WAIT, answer=JOB_STARTED)
def withdraw(name: str) -> Response:
    """Withdraw one of the library's own mappings."""
    return started(actions.withdraw(name))


@routes.get("/documents")
@DESK.operation(
    "listDocuments",
    answer=json_answer("Each version.", {"results": [desk_schemas.VERSION_SUMMARY]}),
)
@reading
def documents() -> Response:
    """The versions."""
    return jsonify(results=desk.holdings(current_library()))


@routes.post("/documents")
@DESK.operation("uploadDocuments", WAIT, body={FORM: desk_schemas.UPLOAD_FORM}, answer=JOB_STARTED)
def upload() -> Response:
    """Upload documents."""
    return started(actions.upload())


@routes.get("/documents/<version>")
@DESK.operation("getAudit", VERSION_ID, answer=json_answer("The audit.", desk_schemas.AUDIT))
@reading
def audit(version: str) -> Response:
    """A version's audit."""
    return jsonify(desk.audit_of(current_library(), version))


@routes.delete("/documents/<version>")
@DESK.operation(
    "removeVersion",
    Parameter("discard_edits", "Even if it has edits from the workbench.", bool),
    VERSION_ID,
    WAIT,
    answer=JOB_STARTED,
)
def remove(version: str) -> Response:
    """Remove a version."""
    return started(actions.remove(version))


@routes.post("/reindex")
@DESK.operation("reindex", WAIT, answer=JOB_STARTED)
def reindex() -> Response:
    """Rebuild the index from the stored originals."""
    return started(actions.reindex())


@routes.get("/records/<subject>")
@DESK.operation("getRecord", _SUBJECT, answer=json_answer("The record.", desk_schemas.RECORD))
@reading
def record(subject: str) -> Response:
    """The record of a version or a work."""
    return jsonify(desk.record_of(current_library(), subject))


@routes.patch("/records/<subject>")
@DESK.operation(
    "editRecord", _SUBJECT, WAIT, body={"application/json": map_of([str])}, answer=JOB_STARTED
)
def edit_record(subject: str) -> Response:
    """Give properties their values; an empty list withdraws the librarian's."""
    request.max_content_length = _MAX_BODY_BYTES
    properties = request.get_json(force=True, silent=True)
    if not isinstance(properties, dict) or not all(map(_is_list_of_strings, properties.values())):
        raise RequestError('send properties with lists of texts, as {"abbreviation": ["Aen."]}')
    return started(actions.edit_record(subject, properties))


def _is_list_of_strings(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(item, str) for item in value)


@routes.get("/layouts")
@DESK.operation("listLayouts", answer=json_answer("Their names.", {"results": [str]}))
def layouts() -> Response:
    """The layouts."""
    return jsonify(results=layout_names(current_library()))


@routes.get("/layouts/<name>")
@DESK.operation("getLayout", _LAYOUT_NAME, answer=_LAYOUT)
def layout(name: str) -> Response:
    """A layout's text."""
    return jsonify(name=name, layout=desk.layout_text(current_library(), name))


@routes.put("/layouts/<name>")
@DESK.operation("saveLayout", _LAYOUT_NAME, body={"text/html": str}, answer=_LAYOUT)
def save_layout(name: str) -> Response:
    """Store a layout."""
    actions.save_layout(name, _body(f"{name}.html"))
    return layout(name)


@routes.get("/jobs")
@DESK.operation(
    "listJobs", answer=json_answer("The latest first.", {"results": [desk_schemas.JOB]})
)
def jobs() -> Response:
    """The latest jobs."""
    return jsonify(results=list(map(_job_json, actions.jobs().latest(100))))


@routes.get("/jobs/<name>")
@DESK.operation("getJob", _JOB_ID, WAIT, answer=JOB_STATUS)
def job(name: str) -> Response:
    """A job's progress or outcome."""
    return jsonify(_job_json(actions.jobs().awaited(name, number("wait", 0, _MAX_WAIT_SECONDS))))


@routes.delete("/jobs/<name>")
@DESK.operation("stopJob", _JOB_ID, answer=JOB_STATUS)
def stop(name: str) -> Response:
    """Stop a job."""
    return jsonify(_job_json(actions.jobs().stop(name)))
