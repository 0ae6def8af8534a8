"""Maps, and the pages of places."""

import math
import os
import re

from flask import Blueprint, Response, jsonify, render_template, request

from dl.library.words.available import list_kinds
from dl.library.words.places.atlas import credit_for, markers, place_with_namesakes
from dl.library.words.places.coasts import Box, coasts
from dl.model.errors import LibraryError, RequestError
from dl.render.words import coasts_geojson, markers_geojson
from dl.web.current import argument, current_library, reading
from dl.web.openapi import schemas
from dl.web.openapi.common import CITATION, WORDS
from dl.web.openapi.operations import Answer, Parameter
from dl.web.urls import passage_url
from dl.web.words.options import given, selections
from dl.web.words.terms import gathered

routes = Blueprint("places", __name__)
_GEOJSON = "application/geo+json"
_TILE_URL = re.compile(r"(https?://)(\{s\}\.)?([\w.-]+(?::[0-9]+)?)/\S*\{z\}\S*", re.ASCII)


@routes.get("/api/places")
@WORDS.operation("getPlaces", *CITATION, answer=Answer("The places.", {_GEOJSON: schemas.PLACES}))
@reading
def api() -> Response:
    """The places that a passage or a work names."""
    places = markers(current_library(), selections())
    return _geojson(markers_geojson(places, lambda selection: passage_url(selection) + "#cited"))


@routes.get("/api/coastlines")
@WORDS.operation(
    "getCoastlines",
    Parameter(
        "bbox",
        "West, south, east and north, in degrees. Default: the world.",
        example="34,31,36,33",
    ),
    answer=Answer("The outlines.", {_GEOJSON: schemas.COASTLINES}),
)
def coastlines() -> Response:
    """Land and lakes, cut to a view."""
    return _geojson(coasts_geojson(coasts(_parse_bbox(argument("bbox")))))


@routes.get("/map")
@reading
def map_page() -> str:
    cited = selections()
    library = current_library()
    return render_template(
        "words/map.html",
        selections=cited,
        markers=markers(library, cited),
        asked=given("q", "lang", "version", "scheme"),
        has_gazetteer="places" in list_kinds(library),
        tiles=_tiles(),
    )


@routes.get("/place")
@reading
def place_page() -> str:
    place, names, namesakes = place_with_namesakes(
        current_library(), argument("gazetteer"), argument("id")
    )
    return render_template(
        "words/place.html",
        place=place,
        credit=credit_for(current_library(), place),
        names=names,
        namesakes=namesakes,
        tiles=_tiles(),
        **gathered(names, "place", "gazetteer", "id"),
    )


@routes.after_app_request
def allow_tiles(response: Response) -> Response:
    """Let a page with a map, and no other, load images from the tile server."""
    has_map = (request.endpoint or "").endswith((".map_page", ".place_page"))
    if has_map and (server := _TILE_URL.fullmatch(os.environ.get("DL_TILES", ""))):
        scheme, subdomain, host = server.groups()
        origin = f"{scheme}*.{host}" if subdomain else scheme + host
        policy = response.headers.get("Content-Security-Policy", "")
        response.headers["Content-Security-Policy"] = policy.replace("img-src", f"img-src {origin}")
    return response


def _tiles() -> dict[str, str]:
    if (address := os.environ.get("DL_TILES", "")) and not _TILE_URL.fullmatch(address):
        raise LibraryError(
            f"DL_TILES is {address!r}; write it as https://tiles.example.org/{{z}}/{{x}}/{{y}}.png"
        )
    return {"url": address, "credit": os.environ.get("DL_TILES_CREDIT", "")}


def _parse_bbox(text: str) -> Box:
    try:
        west, south, east, north = map(float, (text or "-180,-90,180,90").split(","))
    except ValueError:
        west = south = east = north = math.nan
    if not (-180 <= west < east <= 180 and -90 <= south < north <= 90):
        raise RequestError(f"bbox is west,south,east,north in degrees, and {text!r} is not")
    return west, south, east, north


def _geojson(value: object) -> Response:
    response = jsonify(value)
    response.mimetype = _GEOJSON
    return response
