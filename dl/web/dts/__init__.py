"""Distributed Text Services 1.0: https://dtsapi.org/versions/v1.0

Each endpoint has a module: `collection`, `navigation` and `document`. They share `protocol` and
`resources`.
"""

from flask import Blueprint, Response

from dl.web.current import reading
from dl.web.dts import collection, document, navigation
from dl.web.dts.protocol import PAGE as PAGE
from dl.web.dts.protocol import UNIT_PARAMETERS as UNIT_PARAMETERS
from dl.web.dts.protocol import answer, declared_answer, endpoint
from dl.web.openapi import common as common
from dl.web.openapi import schemas as schemas
from dl.web.openapi.common import CITATION as CITATION
from dl.web.openapi.common import CTS as CTS
from dl.web.openapi.common import DESK as DESK
from dl.web.openapi.common import DTS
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
from dl.web.openapi.operations import Parameter as Parameter
from dl.web.openapi.operations import file_answer as file_answer
from dl.web.openapi.operations import json_answer as json_answer
from dl.web.openapi.shapes import enum as enum
from dl.web.openapi.shapes import integer as integer
from dl.web.openapi.shapes import map_of as map_of

routes = Blueprint("dts", __name__, url_prefix="/api/dts")


@DTS.operation(
    "dtsEntry", answer=declared_answer("The templates of the three endpoints.", "EntryPoint")
)
def entry() -> Response:
    """The entry point of Distributed Text Services 1.0."""
    return answer(
        {
            "@id": endpoint(""),
            "@type": "EntryPoint",
            "collection": endpoint("collection/") + "{?id,page,nav}",
            "navigation": endpoint("navigation/") + "{?resource,ref,start,end,down,tree,page}",
            "document": endpoint("document/") + "{?resource,ref,start,end,tree,mediaType}",
        }
    )


_VIEWS = {
    "/": entry,
    "/collection/": collection.collection,
    "/navigation/": navigation.navigation,
    "/document/": document.document,
}
for _rule, _view in _VIEWS.items():
    routes.add_url_rule(_rule, view_func=reading(_view), strict_slashes=False)
