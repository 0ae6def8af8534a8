"""Canonical Text Services 5.0.

The one route is here. `replies` answers each request, `urns` parses URNs, `targets` finds their
passages, and `inventory` lists the texts.
"""

from flask import Blueprint, Response, request
from lxml import etree

from dl.model.errors import NotFoundError, RequestError
from dl.web.cts.errors import Code, CtsError
from dl.web.cts.inventory import E
from dl.web.cts.replies import REPLIES, around_passage_plus
from dl.web.current import argument, reading
from dl.web.openapi import common as common
from dl.web.openapi import schemas as schemas
from dl.web.openapi.common import CITATION as CITATION
from dl.web.openapi.common import CTS
from dl.web.openapi.common import DESK as DESK
from dl.web.openapi.common import DTS as DTS
from dl.web.openapi.common import FOLIOS as FOLIOS
from dl.web.openapi.common import HIERARCHIES as HIERARCHIES
from dl.web.openapi.common import IIIF as IIIF
from dl.web.openapi.common import JOB_STARTED as JOB_STARTED
from dl.web.openapi.common import JOB_STATUS as JOB_STATUS
from dl.web.openapi.common import JSON_OR_CSV as JSON_OR_CSV
from dl.web.openapi.common import LOOKUP_OPTIONS as LOOKUP_OPTIONS
from dl.web.openapi.common import READING as READING
from dl.web.openapi.common import SERVICE as SERVICE
from dl.web.openapi.common import TEXT_FILTERS as TEXT_FILTERS
from dl.web.openapi.common import WORDS as WORDS
from dl.web.openapi.common import WORKBENCH as WORKBENCH
from dl.web.openapi.common import json_or_csv as json_or_csv
from dl.web.openapi.operations import Answer as Answer
from dl.web.openapi.operations import Answers as Answers
from dl.web.openapi.operations import Parameter, file_answer
from dl.web.openapi.operations import json_answer as json_answer
from dl.web.openapi.shapes import enum, integer
from dl.web.openapi.shapes import map_of as map_of

routes = Blueprint("cts", __name__)
_ECHOED_PARAMETERS = {"request": "Name", "urn": "Urn", "level": "Level", "context": "Context"}


@routes.get("/api/cts", strict_slashes=False)
@CTS.operation(
    "cts",
    Parameter(
        "request", "What is asked.", enum(*REPLIES), required=True, example="GetCapabilities"
    ),
    Parameter("urn", "A CTS URN. Only GetCapabilities can do without."),
    Parameter("level", "For GetValidReff: the level to list, counted from the top.", integer(1)),
    Parameter(
        "context",
        "For GetPassage and GetPassagePlus: how many units to add on either side.",
        integer(1),
    ),
    answer=file_answer("The reply.", "application/xml"),
)
@reading
def cts() -> Response:
    """Canonical Text Services 5.0."""
    name = argument("request")
    try:
        if name not in REPLIES:
            raise CtsError(Code.MISSING, f"give a request, one of {', '.join(REPLIES)}")
        reply = E.reply(*REPLIES[name]())
        in_request, after_reply = around_passage_plus() if name == "GetPassagePlus" else ([], [])
    except (RequestError, NotFoundError) as error:
        code = error.code if isinstance(error, CtsError) else Code.UNKNOWN
        status = 404 if code == Code.UNKNOWN else 400
        return _xml(E.CTSError(E.message(str(error)), E.code(str(code.value))), status)
    echoed = (
        E(f"request{title}", value)
        for parameter, title in _ECHOED_PARAMETERS.items()
        if (value := request.args.get(parameter, "")) and value.isprintable()
    )
    return _xml(E(name, E.request(*echoed, *in_request), reply, *after_reply), 200)


def _xml(root: etree._Element, status: int) -> Response:
    # With no XML declaration, which a client that has decoded the text already would trip over.
    return Response(etree.tostring(root, encoding="utf-8"), status, mimetype="application/xml")
