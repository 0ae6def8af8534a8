"""Distributed Text Services 1.0: https://dtsapi.org/versions/v1.0"""

from flask import Blueprint, Response

from dl.web.current import reading
from dl.web.dts import collection, document, navigation
from dl.web.dts.protocol import answer, endpoint

routes = Blueprint("dts", __name__, url_prefix="/api/dts")


def entry() -> Response:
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
