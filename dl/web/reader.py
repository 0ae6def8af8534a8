"""The citation box's target, and the permanent page of a passage."""

import logging
from typing import Any

from flask import Blueprint, Response, make_response, render_template
from jinja2 import TemplateSyntaxError

from dl.library.catalogue.browse import require_version
from dl.library.catalogue.layouts import DEFAULT_LAYOUT
from dl.library.lookup.resolve import resolve
from dl.library.lookup.selection import Selection
from dl.library.reader.addresses import passage_at_address, work_and_reference
from dl.library.reader.first_words import opening_of
from dl.library.reader.page import ReaderPage
from dl.library.words import lewis_short
from dl.web.current import argument, current_library, lookup_options, reading
from dl.web.passage_view import ViewOptions, passage_view
from dl.web.preferences import preferred, remember
from dl.web.urls import passage_url, site_url

_log = logging.getLogger(__name__)
routes = Blueprint("reader", __name__)


@routes.get("/read")
@reading
def look_up() -> Response:
    """Redirect to the page of a typed citation, or list its passages if it names several works."""
    if not argument("q"):
        return _redirect(site_url())
    options = lookup_options()
    library = current_library()
    if articles := lewis_short.cited_articles(library, argument("q")):
        return _redirect(site_url("dictionaries", lewis_short.ID, articles[0].name))
    selections = resolve(
        library, argument("q"), options._replace(preferred=options.preferred + preferred())
    )
    if len(selections) > 1:
        passages = [(selection, opening_of(library, selection)) for selection in selections]
        page = render_template("several.html", passages=passages, typed=argument("q"))
        response = make_response(page)
    else:
        parameters = ViewOptions.of_request().parameters
        # The page always says what the default numbering calls it, and must be told of another.
        cited_in = selections[0].cited_numbering
        if cited_in and cited_in != library.concordances.numberings(selections[0].work.id)[0]:
            parameters["cited_in"] = cited_in
        response = _redirect(passage_url(selections[0], **parameters) + "#cited")
    if options.preferred:
        remember(response, *options.preferred)
    response.vary.add("Cookie")
    return response


@routes.get("/read/<version>")
@routes.get("/read/<version>/<path:rest>")
@reading
def passage(version: str, rest: str = "") -> Response:
    library = current_library()
    version = require_version(library, version).id
    work_versions, reference = work_and_reference(library, version, rest)
    if work_versions is None:
        return _redirect(site_url("versions", version))
    selection = passage_at_address(
        library, work_versions, version, reference, argument("scheme"), argument("numbering")
    )
    options = ViewOptions.of_request()
    if argument("remember"):
        response = _redirect(passage_url(selection, **options.parameters) + "#cited")
        remember(response, version, selection.version.language)
        return response
    if selection.work != work_versions.work:  # the numbering has led to another book
        return _redirect(passage_url(selection, **options.parameters) + "#cited")
    page = ReaderPage(library, work_versions, selection, options.chunk, argument("by"))
    return make_response(_render_in_layout(selection, passage_view(page, options)))


def _redirect(location: str) -> Response:
    return Response(status=302, headers={"Location": location})


def _render_in_layout(selection: Selection, view: dict[str, Any]) -> str:
    """Render the version's own layout, or the default one if it has none or that fails."""
    if layout := selection.version.layout:
        try:
            return render_template(f"layouts/{layout}.html", **view)
        except Exception as error:  # a librarian's template can fail in any way
            line = f", line {error.lineno}" if isinstance(error, TemplateSyntaxError) else ""
            _log.error("layout %s%s: %s: %s", layout, line, type(error).__name__, error)
            view = view | {
                "notices": [f"The layout “{layout}” is faulty; the server’s log says why."]
            }
    return render_template(f"layouts/{DEFAULT_LAYOUT}.html", **view)
