"""The editor of mappings, with its preview."""

from typing import Any, NamedTuple, Self

from flask import Blueprint, Response, request
from markupsafe import Markup

from dl.library.admin.uploads import UploadBatch
from dl.library.catalogue.browse import version_read_by
from dl.library.mappings.preview import Sample
from dl.library.mappings.revisions import MappingFile
from dl.model.errors import DlError, LibraryError
from dl.web.current import current_library, number
from dl.web.desk import actions
from dl.web.desk.pages import follow, page, posted_text

routes = Blueprint("editor", __name__)


class _EditorForm(NamedTuple):
    """What the editor's form holds. Nothing is stored until the mapping is registered."""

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
    return _editor_with_preview(_EditorForm(name, text, batch), rival=rival)


@routes.get("/mappings/<name>")
def mapping(name: str) -> Response:
    library = current_library()
    file = MappingFile(library.folder, name)
    revision = number("revision", 0, 10**6)
    is_withdrawn = not (file.path.is_file() or file.shipped.is_file())
    if is_withdrawn and not revision:
        revision = next((earlier.number for earlier in file.revisions()), 0)
    form = _EditorForm(name, file.text(revision), version=version_read_by(library, name))
    return _editor_with_preview(form, revision=revision)


@routes.post("/mappings")
def edit() -> Response:
    """Preview the form's mapping, or register it. Whatever goes wrong, the text comes back."""
    form = _EditorForm(
        actions.field("name"), posted_text("mapping"), version=actions.field("version")
    )
    try:
        form = form.with_posted_sample()
        if "register" not in request.form:
            return _editor_with_preview(form)
        job = actions.jobs().awaited(actions.register(form.name, form.text).id, 5)
    except LibraryError:
        raise
    except DlError as error:
        return _editor(form, 400, **_error_values(error))
    if job.state == "failed":
        return _editor(form, 400, error=job.message, line=job.line)
    return follow(job, sample=form.batch.name if form.batch else "")


@routes.post("/mappings/<name>/restore")
def restore(name: str) -> Response:
    return follow(actions.restore(name))


@routes.post("/mappings/<name>/withdraw")
def withdraw(name: str) -> Response:
    return follow(actions.withdraw(name))


def _editor_with_preview(form: _EditorForm, **values: Any) -> Response:
    try:
        if not form.sample:
            actions.check(form.name, form.text)
            return _editor(form, 200, **values)
        preview = actions.previewed(form.name, form.text, form.sample)
    except LibraryError:
        raise
    except DlError as error:
        return _editor(
            form, 200 if request.method == "GET" else 400, **values, **_error_values(error)
        )
    passage = preview["passage"]
    passage |= {"html": Markup(passage["html"]), "notes": list(map(Markup, passage["notes"]))}
    return _editor(form, 200, preview=preview, **values)


def _error_values(error: DlError) -> dict[str, Any]:
    return {"error": str(error), "line": getattr(error, "line", None)}


def _editor(form: _EditorForm, status: int, **values: Any) -> Response:
    batch = form.batch
    stored = _mapping_file(form.name)
    return page(
        "editor",
        status,
        name=form.name,
        text=form.text,
        sample=batch.name if batch else "",
        sample_name=batch.sample.name if batch else form.version,
        version=form.version,
        revisions=stored.revisions() if stored else [],
        is_own=bool(stored and stored.path.is_file()),
        **values,
    )


def _mapping_file(name: str) -> MappingFile | None:
    try:
        return MappingFile(current_library().folder, name)
    except DlError:
        return None
