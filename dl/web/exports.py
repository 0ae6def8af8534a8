"""A passage, a work or a version as a file to download."""

import io

from flask import Blueprint, Response, jsonify, make_response, render_template, request, send_file

from dl.library.reader.export_contents import ExportContents, ExportRequest, contents_for_request
from dl.render.exports import FORMATS, ExportFormat, format_named
from dl.render.exports.background import cache_path, is_long, prepare_export
from dl.support.files import hash_of
from dl.web.current import argument, current_library, lookup_options, reading
from dl.web.openapi import schemas
from dl.web.openapi.common import (
    LOOKUP_OPTIONS,
    READING,
)
from dl.web.openapi.operations import Parameter, file_answer, json_answer
from dl.web.openapi.shapes import enum

routes = Blueprint("exports", __name__)
_RETRY_SECONDS = "5"


@routes.get("/api/export")
@READING.operation(
    "export",
    Parameter(
        "q", "A citation. Without one, the whole of `version` is exported.", example="Matt 5:7"
    ),
    *LOOKUP_OPTIONS,
    Parameter("work", "Without `q`: only this work of the version, by its id."),
    Parameter("with", "With `q`: the id of a further version to include. It may be repeated."),
    Parameter("format", "The file's format.", enum(*FORMATS, default="text")),
    answer={
        200: file_answer(
            "The file.",
            *(file_format.media_type.partition(";")[0] for file_format in FORMATS.values()),
        ),
        202: json_answer(
            "A long export is being made. Ask again after Retry-After.", schemas.REFUSAL
        ),
    },
)
def export() -> Response:
    """A passage, a work or a version as a file, with its credit and licence."""
    file_format = format_named(argument("format") or "text")
    beside = tuple(filter(None, request.args.getlist("with")))
    export_request = ExportRequest(argument("q"), lookup_options(), argument("work"), beside)
    contents, data = _write_if_short(export_request, file_format)
    name = contents.file_stem + file_format.suffix
    library = current_library()
    if data is not None:
        response = send_file(
            io.BytesIO(data),
            file_format.media_type,
            as_attachment=True,
            download_name=name,
            etag=hash_of(data),
        )
    else:
        path = cache_path(library, contents, file_format)
        if not prepare_export(library, path, export_request, file_format):
            return _still_preparing(contents, file_format)
        response = send_file(
            path, file_format.media_type, as_attachment=True, download_name=name, etag=path.stem
        )
    del response.headers["Cache-Control"]  # so that the usual policy applies
    return response


@reading
def _write_if_short(
    export_request: ExportRequest, file_format: ExportFormat
) -> tuple[ExportContents, bytes | None]:
    """Return an export's contents and its bytes, or None for those if it needs the background."""
    library = current_library()
    contents = contents_for_request(library, export_request)
    if is_long(contents, file_format):
        return contents, None
    return contents, file_format.write(library, contents)


def _still_preparing(contents: ExportContents, file_format: ExportFormat) -> Response:
    if request.accept_mimetypes.best == "text/html":
        response = make_response(
            render_template("exports/waiting.html", export=contents, file_format=file_format)
        )
        response.headers["Refresh"] = _RETRY_SECONDS
    else:
        response = jsonify(
            message=f"the {file_format.caption} file is being made; ask again shortly"
        )
    response.status_code = 202
    response.headers.update({"Retry-After": _RETRY_SECONDS, "Cache-Control": "no-store"})
    return response
