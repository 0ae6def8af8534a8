"""IIIF: the Image API 3 at level 2, and the Presentation API 3."""

from collections.abc import Callable
from typing import Any

from flask import Blueprint, Response, jsonify, request

from dl.facsimile.images.iiif import FORMATS, UpscalingError, parse_request
from dl.facsimile.rtree.folio import Folio
from dl.language.codes import direction
from dl.library.folios.browse import require_scan, versions_with_folios
from dl.library.folios.manuscript import Manuscript
from dl.model.errors import DlError, NotFoundError, RequestError
from dl.render import folios_iiif as documents
from dl.render.folios_iiif import PRESENTATION_CONTEXT, Presentation
from dl.web.current import current_library, current_site, reading
from dl.web.openapi.common import (
    IIIF,
)
from dl.web.openapi.operations import Answer, Parameter, file_answer
from dl.web.request_log import note_cause
from dl.web.urls import absolute, site_url

routes = Blueprint("iiif", __name__, url_prefix="/iiif/3")
_CACHE_FOREVER = "public, max-age=31536000, immutable"  # an identifier changes with its pixels
_PROFILE = '<http://iiif.io/api/image/3/level2.json>;rel="profile"'
_ERROR_STATUSES = ((UpscalingError, 501), (NotFoundError, 404), (RequestError, 400))
_JSON_TYPES = ("application/ld+json", "application/json")
_IMAGE_ID = Parameter("identifier", "An image's id, as /api/folios gives it.")
_VERSION = Parameter("version", "A version's id.", example="beatitudes")
_FOLIO = Parameter("folio", "A folio's label.", example="1r")
PICTURE = file_answer("The picture.", *(f"image/{subtype}" for subtype in FORMATS.values()))


def _absolute(*segments: str) -> str:
    return absolute(site_url(*segments))


def address(*segments: str) -> str:
    """Return the absolute URL of a path under /iiif/3."""
    return _absolute("iiif", "3", *segments)


@routes.after_request
def _allow_any_origin(response: Response) -> Response:
    response.headers["Access-Control-Allow-Origin"] = "*"
    return response


@routes.errorhandler(DlError)
def _error(error: DlError) -> Response:
    status = next((code for kind, code in _ERROR_STATUSES if isinstance(error, kind)), 503)
    note_cause(error)
    # The cause of a 503 may name the server's files, so it goes only to the log.
    message = "The image cannot be read just now" if status == 503 else str(error)
    return Response(message + "\n", status, mimetype="text/plain")


def _linked_data(document: dict[str, Any]) -> Response:
    """Answer in JSON-LD, or in plain JSON if the client prefers that."""
    response = jsonify(document)
    if request.accept_mimetypes.best_match(_JSON_TYPES) != "application/json":
        response.content_type = f'application/ld+json;profile="{document["@context"]}"'
    response.vary.add("Accept")
    return response


@routes.get("/<identifier>")
@IIIF.operation("getIiifBase", _IMAGE_ID, answer={303: Answer("To its info.json.")})
@reading
def base(identifier: str) -> Response:
    """An image's base address."""
    return Response(
        status=303,
        headers={"Location": address(require_scan(current_library(), identifier).id, "info.json")},
    )


@routes.get("/<identifier>/info.json")
@IIIF.operation(
    "getIiifInformation", _IMAGE_ID, answer=file_answer("As the Image API 3 has it.", *_JSON_TYPES)
)
@reading
def information(identifier: str) -> Response:
    """An image's information."""
    return _linked_data(
        documents.image_information(require_scan(current_library(), identifier), address)
    )


@routes.get("/<identifier>/<region>/<size>/<rotation>/<name>")
@IIIF.operation(
    "getIiifImage",
    _IMAGE_ID,
    Parameter("region", "`full`, `square`, `x,y,w,h` or `pct:x,y,w,h`.", example="full"),
    Parameter("size", "`max`, `w,`, `,h`, `pct:n`, `w,h` or `!w,h`.", example="200,"),
    Parameter("rotation", "Degrees clockwise, after `!` to mirror.", example="0"),
    Parameter("name", "The quality and the format.", example="default.jpg"),
    answer={200: PICTURE, 501: IIIF.refusal},
)
@reading
def image(identifier: str, region: str, size: str, rotation: str, name: str) -> Response:
    """A part of an image."""
    from dl.library.folios.images import picture

    library = current_library()
    scan = require_scan(library, identifier)
    image_request = parse_request(scan.size, region, size, rotation, name)
    canonical = f"{scan.id}/{image_request.canonical(scan.size)}"
    links = f'<{address("")}{canonical}>;rel="canonical", {_PROFILE}'
    response = Response(mimetype=image_request.media_type, headers={"Link": links})
    response.headers["Cache-Control"] = _CACHE_FOREVER
    response.set_etag(canonical.replace(",", "_"))
    if request.if_none_match.contains_weak(response.get_etag()[0] or ""):
        response.status_code = 304
    else:
        response.set_data(picture(library, scan, image_request))
    return response


@routes.get("/")
@IIIF.operation("getIiifCollection", answer=file_answer("A IIIF Collection.", *_JSON_TYPES))
@reading
def collection() -> Response:
    """A collection of all manifests."""
    versions = versions_with_folios(current_library())
    return _linked_data(documents.collection(versions, address, current_site()))


@routes.get("/<version>/manifest")
@IIIF.operation("getIiifManifest", _VERSION, answer=file_answer("A IIIF Manifest.", *_JSON_TYPES))
@reading
def manifest(version: str) -> Response:
    """A version's manifest."""
    manuscript = Manuscript(current_library(), version)
    is_right_to_left = direction(manuscript.version.language) == "rtl"
    presentation = Presentation(manuscript, address)
    return _linked_data(presentation.manifest(_absolute("versions", version), is_right_to_left))


def _folio_document(
    write: Callable[[Presentation, Folio], dict[str, Any]], version: str, folio: str
) -> Response:
    manuscript = Manuscript(current_library(), version)
    document = write(Presentation(manuscript, address), manuscript.folio(folio))
    return _linked_data({"@context": PRESENTATION_CONTEXT, **document})


@routes.get("/<version>/canvas/<path:folio>")
@IIIF.operation(
    "getIiifCanvas", _VERSION, _FOLIO, answer=file_answer("A IIIF Canvas.", *_JSON_TYPES)
)
@reading
def canvas(version: str, folio: str) -> Response:
    """A folio's canvas."""
    return _folio_document(Presentation.canvas, version, folio)


@routes.get("/<version>/text/<path:folio>")
@IIIF.operation(
    "getIiifText", _VERSION, _FOLIO, answer=file_answer("A IIIF AnnotationPage.", *_JSON_TYPES)
)
@reading
def transcription(version: str, folio: str) -> Response:
    """A folio's transcription."""
    return _folio_document(Presentation.transcription, version, folio)
