"""OAI-PMH 2.0 at /oai, for harvesters. Each version is a record, and each collection a set.

`arguments` checks a request, and `verbs` answers it.
"""

from datetime import UTC, datetime

from flask import Blueprint, Response, request
from lxml import etree

from dl.web.current import reading
from dl.web.oai.arguments import ProtocolError, checked_arguments, xml_text
from dl.web.oai.verbs import NAMESPACE, SCHEMA_LOCATION, VERBS, E, base_url

routes = Blueprint("oai", __name__)
_MAX_BODY_BYTES = 8192


@routes.route("/oai", methods=["GET", "POST"])
@reading
def answer() -> Response:
    """The protocol allows a POST, which changes nothing. Its errors have the status 200."""
    request.max_content_length = _MAX_BODY_BYTES
    arguments: dict[str, str] = {}
    try:
        arguments = checked_arguments(request.form if request.method == "POST" else request.args)
        content = E(arguments["verb"], *VERBS[arguments["verb"]](arguments))
    except ProtocolError as error:
        content = E.error(xml_text(str(error)), code=error.code)
    root = E(
        "OAI-PMH",
        {SCHEMA_LOCATION: f"{NAMESPACE} {NAMESPACE}OAI-PMH.xsd"},
        E.responseDate(datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")),
        E.request(base_url(), arguments),
        content,
    )
    xml = etree.tostring(root, encoding="UTF-8", xml_declaration=True)
    return Response(xml, mimetype="text/xml")
