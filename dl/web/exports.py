"""A passage, a work or a version as a file to download."""

import io

from flask import Blueprint, Response, jsonify, make_response, render_template, request, send_file

from dl.library.reader.export_contents import ExportContents, ExportRequest, volume_of
from dl.render.exports import FORMATS, Format, format_named
from dl.render.exports.prepared import awaited, is_long, place_of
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
    Parameter("format", "The file's format.", enum(*FORMATS, default="text")),
    answer={
        200: file_answer(
            "The file.", *(form.media_type.partition(";")[0] for form in FORMATS.values())
        ),
        202: json_answer(
            "A long export is being made. Ask again after Retry-After.", schemas.REFUSAL
        ),
    },
)
def export() -> Response:
    """A passage, a work or a version as a file, with its credit and licence."""
    form = format_named(argument("format") or "text")
    order = ExportRequest(argument("q"), lookup_options(), argument("work"))
    volume, content = _at_once(order, form)
    name = volume.file_stem + form.suffix
    if content is not None:
        response = send_file(
            io.BytesIO(content), form.media_type, True, name, etag=hash_of(content)
        )
    elif awaited(
        current_library(), place := place_of(current_library(), volume, form), order, form
    ):
        response = send_file(place, form.media_type, True, name, etag=place.stem)
    else:
        return _not_yet(volume, form)
    del response.headers["Cache-Control"]  # it is as for any other answer
    return response


@reading
def _at_once(order: ExportRequest, form: Format) -> tuple[ExportContents, bytes | None]:
    volume = volume_of(current_library(), order)
    return volume, None if is_long(volume, form) else form.written(current_library(), volume)


def _not_yet(volume: ExportContents, form: Format) -> Response:
    if request.accept_mimetypes.best == "text/html":
        response = make_response(render_template("exports/waiting.html", volume=volume, form=form))
        response.headers["Refresh"] = _RETRY_SECONDS
    else:
        response = jsonify(message=f"the {form.caption} file is being made; ask again shortly")
    response.status_code = 202
    response.headers.update({"Retry-After": _RETRY_SECONDS, "Cache-Control": "no-store"})
    return response
