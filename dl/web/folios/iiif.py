"""IIIF: the Image API 3 at level 2, and the Presentation API 3."""

from collections.abc import Callable
from typing import Any

from flask import Blueprint, Response, current_app, jsonify, request

from dl.facsimile.folio import Folio, Scan
from dl.facsimile.images.iiif import UpscalingError, parse_request
from dl.language.codes import direction
from dl.library.folios.manuscript import Manuscript
from dl.model.errors import DlError, NotFoundError, RequestError
from dl.render import folios_iiif as documents
from dl.render.folios_iiif import PRESENTATION_CONTEXT, Presentation
from dl.store.folios import Folios
from dl.web.current import current_library, reading
from dl.web.urls import site_url

routes = Blueprint("iiif", __name__, url_prefix="/iiif/3")
_FOREVER = "public, max-age=31536000, immutable"  # an identifier changes with its pixels
_PROFILE = '<http://iiif.io/api/image/3/level2.json>;rel="profile"'
_STATUS = ((UpscalingError, 501), (NotFoundError, 404), (RequestError, 400))


def _absolute(*segments: str) -> str:
    return request.host_url.rstrip("/") + site_url(*segments)


def address(*segments: str) -> str:
    return _absolute("iiif", "3", *segments)


@routes.after_request
def _open_to_viewers(response: Response) -> Response:
    response.headers["Access-Control-Allow-Origin"] = "*"
    return response


@routes.errorhandler(DlError)
def _error(error: DlError) -> Response:
    status = next((code for kind, code in _STATUS if isinstance(error, kind)), 503)
    if status == 503:
        current_app.logger.error("%s", error)  # it may name the server's files
    message = "The image cannot be read just now" if status == 503 else str(error)
    return Response(message + "\n", status, mimetype="text/plain")


def _linked_data(document: dict[str, Any]) -> Response:
    response = jsonify(document)
    offers = ("application/ld+json", "application/json")
    if request.accept_mimetypes.best_match(offers) != "application/json":
        response.content_type = f'application/ld+json;profile="{document["@context"]}"'
    response.vary.add("Accept")
    return response


def _scan(identifier: str) -> Scan:
    if scan := Folios(current_library().database).scan(identifier):
        return scan
    raise NotFoundError(f"the library has no image {identifier!r}")


@routes.get("/<identifier>")
@reading
def base(identifier: str) -> Response:
    return Response(status=303, headers={"Location": address(_scan(identifier).id, "info.json")})


@routes.get("/<identifier>/info.json")
@reading
def information(identifier: str) -> Response:
    return _linked_data(documents.image_information(_scan(identifier), address))


@routes.get("/<identifier>/<region>/<size>/<rotation>/<name>")
@reading
def image(identifier: str, region: str, size: str, rotation: str, name: str) -> Response:
    from dl.library.folios.images import picture

    scan = _scan(identifier)
    wanted = parse_request(scan.size, region, size, rotation, name)
    canonical = f"{scan.id}/{wanted.canonical(scan.size)}"
    links = f'<{address("")}{canonical}>;rel="canonical", {_PROFILE}'
    response = Response(mimetype=wanted.media_type, headers={"Link": links})
    response.headers["Cache-Control"] = _FOREVER
    response.set_etag(canonical.replace(",", "_"))
    if request.if_none_match.contains_weak(response.get_etag()[0] or ""):
        response.status_code = 304
    else:
        response.set_data(picture(current_library(), scan, wanted))
    return response


@routes.get("/")
@reading
def collection() -> Response:
    versions = map(current_library().records.version, Folios(current_library().database).versions())
    return _linked_data(documents.collection(list(filter(None, versions)), address))


@routes.get("/<version>/manifest")
@reading
def manifest(version: str) -> Response:
    manuscript = Manuscript(current_library(), version)
    is_reversed = direction(manuscript.version.language) == "rtl"
    presentation = Presentation(manuscript, address)
    return _linked_data(presentation.manifest(_absolute("versions", version), is_reversed))


def _of_folio(
    write: Callable[[Presentation, Folio], dict[str, Any]], version: str, folio: str
) -> Response:
    manuscript = Manuscript(current_library(), version)
    found = write(Presentation(manuscript, address), manuscript.folio(folio))
    return _linked_data({"@context": PRESENTATION_CONTEXT, **found})


@routes.get("/<version>/canvas/<path:folio>")
@reading
def canvas(version: str, folio: str) -> Response:
    return _of_folio(Presentation.canvas, version, folio)


@routes.get("/<version>/text/<path:folio>")
@reading
def transcription(version: str, folio: str) -> Response:
    return _of_folio(Presentation.transcription, version, folio)
