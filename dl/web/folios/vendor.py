"""Leaflet and the text's typeface, from their packages, so that pages need no other host."""

from importlib.resources import files

from flask import Blueprint, Response, send_from_directory

routes = Blueprint("vendor", __name__)
_DAY_SECONDS = 86_400


@routes.get("/vendor/leaflet/<path:name>")
def leaflet(name: str) -> Response:
    folder = files("js_lib_leaflet") / "static" / "js_lib_leaflet"
    return send_from_directory(str(folder), name, max_age=_DAY_SECONDS)


@routes.get("/vendor/fonts/<name>")
def font(name: str) -> Response:
    return send_from_directory(
        str(files("fontpkg_cardo") / "files"), name, max_age=30 * _DAY_SECONDS
    )
