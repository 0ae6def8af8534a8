"""Canonical Text Services 5.0."""

from flask import Blueprint, Response, request
from lxml import etree

from dl.model.errors import NotFoundError, RequestError
from dl.web.cts.errors import Code, CtsError
from dl.web.cts.inventory import E
from dl.web.cts.replies import REPLIES
from dl.web.current import argument, reading

routes = Blueprint("cts", __name__)
_ECHOED = {"request": "Name", "urn": "Urn", "level": "Level", "context": "Context"}


@routes.get("/api/cts", strict_slashes=False)
@reading
def cts() -> Response:
    name = argument("request")
    try:
        if name not in REPLIES:
            raise CtsError(Code.MISSING, f"give a request, one of {', '.join(REPLIES)}")
        reply = E.reply(*REPLIES[name]())
    except (RequestError, NotFoundError) as error:
        code = error.code if isinstance(error, CtsError) else Code.UNKNOWN
        status = 404 if code == Code.UNKNOWN else 400
        return _xml(E.CTSError(E.message(str(error)), E.code(str(code.value))), status)
    echoed = (
        E(f"request{title}", value)
        for parameter, title in _ECHOED.items()
        if (value := request.args.get(parameter, "")) and value.isprintable()
    )
    return _xml(E(name, E.request(*echoed), reply), 200)


def _xml(root: etree._Element, status: int) -> Response:
    # With no XML declaration, which a client that has decoded the text already would trip over.
    return Response(etree.tostring(root, encoding="utf-8"), status, mimetype="application/xml")
