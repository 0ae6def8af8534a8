"""The editor of mappings, with its preview."""

from typing import Any, NamedTuple, Self

from flask import Blueprint, Response, request
from markupsafe import Markup

from dl.library.admin.uploads import UploadBatch
from dl.library.mappings.preview import Sample
from dl.library.mappings.revisions import MappingFile
from dl.model.errors import DlError, LibraryError
from dl.web.current import current_library, number
from dl.web.desk import actions
from dl.web.desk.pages import follow, page, posted_text

routes = Blueprint("editor", __name__)


class _Editing(NamedTuple):
    """All of it travels with the form, so nothing is stored before it is registered."""

    name: str
    text: str
    batch: UploadBatch | None = None
    version: str = ""
    """A version of the library that is the sample, where no file was sent."""

    @property
    def sample(self) -> Sample:
        return self.batch.sample if self.batch else self.version

    def with_posted_sample(self) -> Self:
        if any(request.files.getlist("file")) or actions.field("sample"):
            return self._replace(batch=actions.received())
        return self


@routes.post("/drafts")
def draft() -> Response:
    batch = actions.received()
    name, text, rival = actions.drafted(batch.sample)
    return _previewed(_Editing(name, text, batch), rival=rival)


@routes.get("/mappings/<name>")
def mapping(name: str) -> Response:
    file = MappingFile(current_library().folder, name)
    revision = number("revision", 0, 10**6)
    is_withdrawn = not (file.path.is_file() or file.shipped.is_file())
    revision = revision or next((each.number for each in file.revisions() if is_withdrawn), 0)
    used = (held.version for held in current_library().documents.all() if held.mapping == name)
    editing = _Editing(name, file.text(revision), version=next(used, ""))
    return _previewed(editing, revision=revision)


@routes.post("/mappings")
def edit() -> Response:
    """Preview the form's mapping, or register it. Whatever goes wrong, the text comes back."""
    editing = _Editing(
        actions.field("name"), posted_text("mapping"), None, actions.field("version")
    )
    try:
        editing = editing.with_posted_sample()
        if "register" not in request.form:
            return _previewed(editing)
        job = actions.jobs().awaited(actions.register(editing.name, editing.text).id, 5)
    except LibraryError:
        raise
    except DlError as error:
        return _editor(editing, 400, **_fault(error))
    if job.state == "failed":
        return _editor(editing, 400, error=job.message, line=job.line)
    return follow(job, sample=editing.batch.name if editing.batch else "")


@routes.post("/mappings/<name>/restore")
def restore(name: str) -> Response:
    return follow(actions.restore(name))


@routes.post("/mappings/<name>/withdraw")
def withdraw(name: str) -> Response:
    return follow(actions.withdraw(name))


def _previewed(editing: _Editing, **values: Any) -> Response:
    try:
        if not editing.sample:
            actions.check(editing.name, editing.text)
            return _editor(editing, 200, **values)
        preview = actions.previewed(editing.name, editing.text, editing.sample)
    except LibraryError:
        raise
    except DlError as error:
        return _editor(editing, 200 if request.method == "GET" else 400, **values, **_fault(error))
    passage = preview["passage"]
    passage |= {"html": Markup(passage["html"]), "notes": list(map(Markup, passage["notes"]))}
    return _editor(editing, 200, preview=preview, **values)


def _fault(error: DlError) -> dict[str, Any]:
    return {"error": str(error), "line": getattr(error, "line", None)}


def _editor(editing: _Editing, status: int, **values: Any) -> Response:
    batch = editing.batch
    stored = _stored(editing.name)
    return page(
        "editor",
        status,
        name=editing.name,
        text=editing.text,
        sample=batch.name if batch else "",
        sample_name=batch.sample.name if batch else editing.version,
        version=editing.version,
        revisions=stored.revisions() if stored else [],
        is_own=bool(stored and stored.path.is_file()),
        **values,
    )


def _stored(name: str) -> MappingFile | None:
    try:
        return MappingFile(current_library().folder, name)
    except DlError:
        return None
