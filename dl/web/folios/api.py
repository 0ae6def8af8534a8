"""The API of folios: the two range queries, pictures of passages, and the coupling itself."""

from itertools import islice
from urllib.parse import quote

from flask import Blueprint, Response, jsonify

from dl.facsimile.geometry import Box
from dl.facsimile.images import iiif
from dl.facsimile.rtree.folio import Folio
from dl.library.folios import queries
from dl.library.folios.browse import lines_on
from dl.library.folios.export import coupling, file_stem
from dl.library.folios.manuscript import Manuscript, cited_in
from dl.library.lookup.selection import Selection
from dl.model.errors import RequestError
from dl.render import folios as render
from dl.web.current import argument, current_library, lookup_options, number, query, reading
from dl.web.folios.iiif import PICTURE, address
from dl.web.openapi import common, schemas
from dl.web.openapi.common import (
    FOLIOS,
    LOOKUP_OPTIONS,
)
from dl.web.openapi.operations import Parameter, file_answer, json_answer
from dl.web.openapi.shapes import enum, integer
from dl.web.urls import passage_url

routes = Blueprint("api", __name__, url_prefix="/api")
_MAX_OFFSET = 10**9 - 1
_VERSION = Parameter(
    "version",
    "The id of a version that has folios.",
    required=True,
    example="beatitudes",
    component="folios.version",
)
_FOLIO = Parameter(
    "folio",
    "A folio's label, or the stem of its image or its page file.",
    required=True,
    example="1r",
    component="folios.folio",
)


def _required(name: str) -> str:
    if not argument(name):
        raise RequestError(f"the parameter {name} is missing")
    return argument(name)


def _manuscript() -> Manuscript:
    return Manuscript(current_library(), _required("version"))


def _url(selection: Selection | None) -> str | None:
    return passage_url(selection) if selection else None


def _picture_url(manuscript: Manuscript, folio: Folio, box: Box) -> str | None:
    """Return the IIIF URL of a box on the folio's first image, if that shows it."""
    scans = manuscript.scans(folio)
    if not scans or not (pixels := scans[0].own(box)):
        return None
    return address(scans[0].id, ",".join(map(str, pixels.xywh)), "max", "0", "default.jpg")


@routes.get("/region")
@FOLIOS.operation(
    "getRegion",
    _VERSION,
    _FOLIO,
    Parameter(
        "xywh",
        "The box, in the pixels of the folio's first image.",
        required=True,
        example="120,700,320,100",
    ),
    answer=json_answer("What the box holds.", schemas.BOX_CONTENTS),
)
@reading
def region() -> Response:
    """The text and the markup in a box."""
    box = queries.parse_box(_required("xywh"))
    name = _required("folio")
    manuscript = _manuscript()
    contents = queries.text_in(manuscript, manuscript.folio(name), box)
    return jsonify(
        version=manuscript.version.id,
        **render.contents_json(contents),
        url=_url(contents.selection),
        image=_picture_url(manuscript, contents.folio, box),
    )


@routes.get("/zones")
@FOLIOS.operation(
    "getZones",
    Parameter(
        "q", "A citation. Give this, or `version`, `start` and `end`.", example="Beatitudes 1r.4"
    ),
    *LOOKUP_OPTIONS,
    Parameter("element", "Each element of the passage with this name, or after `#`, this id."),
    common.offset(10**6),
    common.limit(100, 1000),
    Parameter("start", "The offset of a span's first character.", integer()),
    Parameter("end", "The offset after its last.", integer(1)),
    Parameter(
        "folio", "Any folio of the file that the offsets count in, where a version has several."
    ),
    answer=json_answer("`regions`, or with `element`, `elements`.", schemas.ZONES),
)
@reading
def zones() -> Response:
    """Where a passage, a span or an element stands."""
    if argument("start") or argument("end"):
        manuscript = _manuscript()
        start = number("start", 0, _MAX_OFFSET)
        end = number("end", 0, _MAX_OFFSET)
        regions = queries.regions_between(manuscript, argument("folio"), start, end)
        return jsonify(version=manuscript.version.id, **render.regions_json(regions))
    manuscript, selection = cited_in(current_library(), query(), lookup_options())
    source = {"version": manuscript.version.id, "citation": selection.citation}
    if not argument("element"):
        return jsonify(
            **source, **render.regions_json(queries.regions_cited(manuscript, selection))
        )
    elements = queries.regions_of_elements(manuscript, selection, argument("element"))
    offset = number("offset", 0, 10**6)
    limit = number("limit", 100, 1000)
    shown = [
        render.placed_element_json(*placed)
        for placed in islice(elements, offset, offset + limit + 1)
    ]
    return jsonify(**source, elements=shown[:limit], more=len(shown) > limit)


@routes.get("/folios")
@FOLIOS.operation(
    "getFolios",
    _VERSION,
    answer=json_answer(
        "The folios, in order.", {"version": str, "manifest": str, "folios": [schemas.FOLIO]}
    ),
)
@reading
def folios() -> Response:
    """A version's folios and their images."""
    manuscript = _manuscript()
    return jsonify(
        version=manuscript.version.id,
        manifest=address(manuscript.version.id, "manifest"),
        folios=[render.folio_json(folio, manuscript.scans(folio)) for folio in manuscript.folios()],
    )


@routes.get("/folio")
@FOLIOS.operation(
    "getFolio", _VERSION, _FOLIO, answer=json_answer("The folio.", schemas.FOLIO_WITH_LINES)
)
@reading
def folio() -> Response:
    """One folio, with its lines and words."""
    manuscript = _manuscript()
    requested = manuscript.folio(_required("folio"))
    selection = manuscript.cite_folio(requested)
    return jsonify(
        version=manuscript.version.id,
        citation=selection.citation if selection else None,
        url=_url(selection),
        **render.folio_json(requested, manuscript.scans(requested)),
        lines=list(map(render.line_json, lines_on(manuscript, requested))),
    )


@routes.get("/crop")
@FOLIOS.operation(
    "getCrop",
    Parameter("q", "A citation.", required=True, example="Beatitudes 1r.4"),
    *LOOKUP_OPTIONS,
    Parameter("width", "The most pixels across.", integer(1, maximum=iiif.MAX_SIDE, default=1600)),
    Parameter("image", "Which of each folio's images.", integer(1, maximum=1000, default=1)),
    Parameter("format", "The picture's format.", enum(*iiif.FORMATS, default="jpg")),
    answer=PICTURE,
)
@reading
def crop() -> Response:
    """A passage as a picture."""
    from dl.library.folios import images

    if (suffix := argument("format") or "jpg") not in iiif.FORMATS:
        raise RequestError(f"the format {suffix!r} is not one of {', '.join(iiif.FORMATS)}")
    width = number("width", images.USUAL_WIDTH, iiif.MAX_SIDE)
    image = number("image", 1, 1000)
    manuscript, selection = cited_in(current_library(), query(), lookup_options())
    picture = images.crop(manuscript, selection, width, image)
    return Response(iiif.encode(picture, suffix), mimetype=f"image/{iiif.FORMATS[suffix]}")


@routes.get("/coupling")
@FOLIOS.operation(
    "getCoupling",
    _VERSION,
    Parameter(
        "format",
        "TEI with a facsimile, or one of the two files of the xptr form.",
        enum("tei", "transcription", "mapping", default="tei"),
    ),
    answer=file_answer("The document.", "application/xml"),
)
@reading
def coupling_document() -> Response:
    """The coupling of text and images, as a document."""
    document = argument("format") or "tei"
    manuscript = _manuscript()
    response = Response(coupling(manuscript, document), mimetype="application/xml")
    name = quote(f"{file_stem(manuscript, document)}.xml")
    disposition = f"filename*=UTF-8''{name}" if "%" in name else f'filename="{name}"'
    response.headers["Content-Disposition"] = f"attachment; {disposition}"
    return response
