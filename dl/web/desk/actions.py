"""What a librarian can ask for, in a form or through the API. Each change is a job."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, TypeVar

from flask import current_app, request
from jinja2 import TemplateSyntaxError

from dl.library.admin import desk, uploads
from dl.library.admin.jobs import Jobs, Status
from dl.library.catalogue.browse import require_version
from dl.library.ingest.reindex import reindex as reindex_all
from dl.library.mappings import preview, registry
from dl.library.mappings.dry_run import check_mapping
from dl.library.mappings.error_lines import LineError
from dl.library.mappings.revisions import MappingFile
from dl.model.errors import RequestError
from dl.render.preview import preview_json
from dl.support.subprocesses import (
    LimitExceededError,
    Limits,
    run_with_limits,
)
from dl.web.access import current_person
from dl.web.current import current_library, whole_number

T = TypeVar("T")
TIME_LIMIT = 25
"""For a draft or a preview. Plain gunicorn workers give a request 30 seconds."""


def jobs() -> Jobs:
    return Jobs(current_library().folder, person_name())


def person_name() -> str:
    """Return the name on the request's credential, if it has one."""
    person = current_person()
    return person.name if person else ""


def is_draft_wanted() -> bool:
    """Whether what is being added is to be a draft. Only a librarian may publish."""
    person = current_person()
    return _is_set("draft") or not (person and person.is_librarian)


def field(name: str) -> str:
    """Return a field of the form or the query, stripped, or "" if it is absent."""
    return request.values.get(name, "").strip()


def _is_set(name: str) -> bool:
    return field(name).lower() not in ("", "0", "false")


def received() -> uploads.UploadBatch:
    """Store and return the request's files, or return an earlier request's, named by `sample`."""
    files = [
        (file.filename, file.stream) for file in request.files.getlist("file") if file.filename
    ]
    library = current_library()
    if field("sample") and not files:
        return uploads.UploadBatch(library.folder, field("sample"))
    return uploads.UploadBatch.received(library.folder, files)


def drafted(sample: preview.Sample) -> preview.MappingDraft:
    """Draft a mapping for a sample."""
    return _with_limits(partial(preview.draft, current_library().folder, sample))


def previewed(name: str, text: str, sample: preview.Sample) -> dict[str, Any]:
    """Return, as JSON, a sample as a mapping's text would read it."""
    work = whole_number("work", field("work") or "0", 10**6)
    result = _with_limits(
        partial(preview.preview, current_library().folder, name, text, sample, work, field("ref"))
    )
    return preview_json(result)


def check(name: str, text: str) -> None:
    """Raise an error if a mapping's text is faulty."""
    _with_limits(partial(check_mapping, current_library().folder, name, text))


def _with_limits(action: Callable[[], T]) -> T:
    """Run an action in a limited process, since an untried mapping may never end."""
    try:
        return run_with_limits(action, Limits(TIME_LIMIT), fork=False)
    except LimitExceededError as error:
        raise RequestError(
            f"{error}; try a smaller sample, and look for a regular expression or an XPath"
            " that does too much"
        ) from None


def _require_mapping(name: str) -> None:
    """Raise at once if there is no such mapping, rather than in the job."""
    MappingFile(current_library().folder, name).text()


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
    _require_mapping(name)
    return jobs().start(f"Withdraw the mapping {name}", registry.withdraw, name)


def upload() -> Status:
    if mapping := field("mapping"):
        _require_mapping(mapping)
    batch = received()
    folder = field("folder")
    uploads.folder_for(batch, folder)  # a faulty name raises at once, and not in the job
    files = batch.files
    title = f"Add {files[0].name if len(files) == 1 else f'{len(files)} files'}"
    replace = _is_set("replace")
    discard_edits = _is_set("discard_edits")
    task = partial(uploads.upload, as_draft=is_draft_wanted())
    return jobs().start(title, task, batch.name, folder, mapping, replace, discard_edits)


def remove(version: str) -> Status:
    version = require_version(current_library(), version).id
    return jobs().start(f"Remove {version}", desk.remove_text, version, _is_set("discard_edits"))


def replace_file(version: str) -> Status:
    path = desk.file_of(current_library(), version, field("path"))
    batch = received()
    if len(batch.files) != 1:
        raise RequestError(f"send one file in place of {path.name}")
    arguments = (batch.name, str(path), _is_set("discard_edits"))
    return jobs().start(f"Replace {path.name}", desk.replace_file, *arguments)


def remove_file(version: str) -> Status:
    path = desk.file_of(current_library(), version, field("path"))
    return jobs().start(
        f"Remove {path.name}", desk.remove_text, str(path), _is_set("discard_edits")
    )


def edit_record(subject: str, values: Mapping[str, Sequence[str]]) -> Status:
    record = desk.record_of(current_library(), subject)
    return jobs().start(f"Edit the record of {record['id']}", desk.edit_record, subject, values)


def reindex() -> Status:
    return jobs().start("Reindex the library", reindex_all)


def save_layout(name: str, text: str) -> None:
    """Store a layout, unless its syntax is faulty."""
    try:
        current_app.jinja_env.parse(text)
    except TemplateSyntaxError as error:
        raise LineError(
            f"{name}.html, line {error.lineno}: {error.message}", error.lineno
        ) from None
    desk.store_layout(current_library(), name, text)
