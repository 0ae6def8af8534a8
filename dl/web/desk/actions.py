"""What a librarian can ask for, in a form or through the API. Each change is a job."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, TypeVar

from flask import current_app, request
from jinja2 import TemplateSyntaxError

from dl.library.admin import desk, uploads
from dl.library.admin.jobs import Jobs, Status
from dl.library.ingest.add import reindex as reindex_all
from dl.library.mappings import preview, registry
from dl.library.mappings.dry_run import check_mapping
from dl.library.mappings.error_lines import LineError
from dl.library.mappings.revisions import MappingFile
from dl.model.errors import NotFoundError, RequestError
from dl.render.preview import preview_json
from dl.support.subprocesses import (
    LimitExceededError,
    Limits,
    run_with_limits,
)
from dl.web.current import current_library, whole_number

T = TypeVar("T")
TIME_LIMIT = 25
"""For a draft or a preview. Plain gunicorn workers give a request 30 seconds."""


def jobs() -> Jobs:
    return Jobs(current_library().folder)


def field(name: str) -> str:
    return request.values.get(name, "").strip()


def _is_set(name: str) -> bool:
    return field(name).lower() not in ("", "0", "false")


def received() -> uploads.UploadBatch:
    """The request's files; or with none, those that an earlier one left as `sample`."""
    files = [
        (each.filename, each.stream) for each in request.files.getlist("file") if each.filename
    ]
    if field("sample") and not files:
        return uploads.UploadBatch(current_library().folder, field("sample"))
    return uploads.UploadBatch.received(current_library().folder, files)


def drafted(sample: preview.Sample) -> preview.MappingDraft:
    return _with_limits(partial(preview.draft, current_library().folder, sample))


def previewed(name: str, text: str, sample: preview.Sample) -> dict[str, Any]:
    place = whole_number("work", field("work") or "0", 10**6), field("ref")
    found = _with_limits(
        partial(preview.preview, current_library().folder, name, text, sample, *place)
    )
    return preview_json(found)


def check(name: str, text: str) -> None:
    _with_limits(partial(check_mapping, current_library().folder, name, text))


def _with_limits(action: Callable[[], T]) -> T:
    """Run a mapping that has not been tried yet, and may never end."""
    try:
        return run_with_limits(action, Limits(TIME_LIMIT), fork=False)
    except LimitExceededError as error:
        raise RequestError(
            f"{error}; try a smaller sample, and look for a regular expression or an XPath"
            " that does too much"
        ) from None


def register(name: str, text: str) -> Status:
    check(name, text)
    return jobs().start(f"Register the mapping {name}", registry.register, name, text)


def restore(name: str) -> Status:
    if not (revision := whole_number("revision", field("revision"), 10**6)):
        raise RequestError("revisions are counted from 1")
    check(name, MappingFile(current_library().folder, name).text(revision))
    title = f"Restore revision {revision} of the mapping {name}"
    return jobs().start(title, registry.restore, name, revision)


def withdraw(name: str) -> Status:
    MappingFile(current_library().folder, name).text()
    return jobs().start(f"Withdraw the mapping {name}", registry.withdraw, name)


def upload() -> Status:
    if mapping := field("mapping"):
        MappingFile(current_library().folder, mapping).text()
    batch = received()
    folder = uploads.folder_for(batch, field("folder"))
    files = batch.files
    title = f"Add {files[0].name if len(files) == 1 else f'{len(files)} files'}"
    leave = _is_set("replace"), _is_set("discard_edits")
    return jobs().start(title, uploads.upload, batch.name, folder, mapping, *leave)


def remove(version: str) -> Status:
    if current_library().records.version(version) is None:
        raise NotFoundError(f"the library has no version {version!r}")
    return jobs().start(f"Remove {version}", desk.remove_version, version, _is_set("discard_edits"))


def edit_record(subject: str, values: Mapping[str, Sequence[str]]) -> Status:
    record = desk.record_of(current_library(), subject)
    return jobs().start(f"Edit the record of {record['id']}", desk.edit_record, subject, values)


def reindex() -> Status:
    return jobs().start("Reindex the library", reindex_all)


def save_layout(name: str, text: str) -> None:
    try:
        current_app.jinja_env.parse(text)
    except TemplateSyntaxError as error:
        raise LineError(
            f"{name}.html, line {error.lineno}: {error.message}", error.lineno
        ) from None
    desk.store_layout(current_library(), name, text)
