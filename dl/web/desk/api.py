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
from dl.web.access import require_librarian
from dl.web.current import current_library, number, reading
from dl.web.desk import actions
from dl.web.urls import site_url

routes = Blueprint("desk_api", __name__, url_prefix="/api/desk")
_LONGEST_WAIT = 25
_LONGEST_BODY = 1 << 20


@routes.before_request
def _guard_reading() -> None:
    if request.method in ("GET", "HEAD"):
        require_librarian()
    number("wait", 0, _LONGEST_WAIT)  # refused before anything is started


def _job_json(status: Status) -> dict[str, Any]:
    listed = {name: value for name, value in asdict(status).items() if name != "process"}
    return listed | {"url": site_url("api", "desk", "jobs", status.id)}


def started(status: Status) -> Response:
    status = actions.jobs().awaited(status.id, number("wait", 0, _LONGEST_WAIT))
    response = jsonify(job := _job_json(status))
    response.status_code = 200 if status.state == "done" else 400 if status.is_over else 202
    response.headers["Location"] = job["url"]
    return response


def _body(file: str) -> str:
    request.max_content_length = _LONGEST_BODY
    return text_of(request.get_data(), file)


def _sample() -> tuple[Sample, dict[str, str]]:
    if version := actions.field("version"):
        return version, {}
    batch = actions.received()
    return batch.sample, {"sample": batch.name}


@routes.post("/draft")
def draft() -> Response:
    sample, kept = _sample()
    name, text, rival = actions.drafted(sample)
    return jsonify(name=name, mapping=text, read_by=rival or None, **kept)


@routes.post("/preview")
def preview() -> Response:
    sample, kept = _sample()
    name = actions.field("name") or "draft"
    file = request.files.get("mapping")
    text = (
        text_of(file.read(_LONGEST_BODY), f"{name}.toml") if file else request.form.get("mapping")
    )
    if not text:
        raise RequestError("give the mapping's text as the field `mapping`")
    return jsonify(actions.previewed(name, text, sample) | kept)


@routes.get("/mappings")
@reading
def mappings() -> Response:
    return jsonify(results=[summary._asdict() for summary in mapping_summaries(current_library())])


@routes.get("/mappings/<name>")
def mapping(name: str) -> Response:
    file = MappingFile(current_library().folder, name)
    text = file.text(number("revision", 0, 10**6))
    revisions = file.revisions()
    return jsonify(name=name, mapping=text, revisions=[each._asdict() for each in revisions])


@routes.put("/mappings/<name>")
def register(name: str) -> Response:
    return started(actions.register(name, _body(f"{name}.toml")))


@routes.post("/mappings/<name>/restore")
def restore(name: str) -> Response:
    return started(actions.restore(name))


@routes.delete("/mappings/<name>")
def withdraw(name: str) -> Response:
    return started(actions.withdraw(name))


@routes.get("/documents")
@reading
def documents() -> Response:
    return jsonify(results=desk.holdings(current_library()))


@routes.post("/documents")
def upload() -> Response:
    return started(actions.upload())


@routes.get("/documents/<version>")
@reading
def audit(version: str) -> Response:
    return jsonify(desk.audit_of(current_library(), version))


@routes.delete("/documents/<version>")
def remove(version: str) -> Response:
    return started(actions.remove(version))


@routes.post("/reindex")
def reindex() -> Response:
    return started(actions.reindex())


@routes.get("/records/<subject>")
@reading
def record(subject: str) -> Response:
    return jsonify(desk.record_of(current_library(), subject))


@routes.patch("/records/<subject>")
def edit_record(subject: str) -> Response:
    request.max_content_length = _LONGEST_BODY
    given = request.get_json(force=True, silent=True)
    lists = given.values() if isinstance(given, dict) else [None]
    if not all(isinstance(each, list) and all(isinstance(v, str) for v in each) for each in lists):
        raise RequestError('send properties with lists of texts, as {"abbreviation": ["Aen."]}')
    return started(actions.edit_record(subject, given or {}))


@routes.get("/layouts")
def layouts() -> Response:
    return jsonify(results=layout_names(current_library()))


@routes.get("/layouts/<name>")
def layout(name: str) -> Response:
    return jsonify(name=name, layout=desk.layout_text(current_library(), name))


@routes.put("/layouts/<name>")
def save_layout(name: str) -> Response:
    actions.save_layout(name, _body(f"{name}.html"))
    return layout(name)


@routes.get("/jobs")
def jobs() -> Response:
    return jsonify(results=list(map(_job_json, actions.jobs().latest(100))))


@routes.get("/jobs/<name>")
def job(name: str) -> Response:
    return jsonify(_job_json(actions.jobs().awaited(name, number("wait", 0, _LONGEST_WAIT))))


@routes.delete("/jobs/<name>")
def stop(name: str) -> Response:
    return jsonify(_job_json(actions.jobs().stop(name)))
