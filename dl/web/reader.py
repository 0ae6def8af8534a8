"""The target of the site's box, and the permanent page of a passage."""

import logging
from typing import Any

from flask import Blueprint, Response, make_response, render_template, request
from jinja2 import TemplateSyntaxError

from dl.library.catalogue.browse import require_version
from dl.library.catalogue.layouts import DEFAULT_LAYOUT
from dl.library.lookup.selection import Selection
from dl.library.reader.addresses import passage_at_address, work_and_reference
from dl.library.reader.page import ReaderPage
from dl.library.reader.parallel import versions_beside
from dl.library.reader.typed_query import interpret
from dl.library.words import lewis_short
from dl.web.current import argument, current_library, lookup_options, reading
from dl.web.passage_list_view import passage_list_view
from dl.web.passage_view import passage_view
from dl.web.preferences import (
    mark_as_personal,
    preferred,
    remember,
    remember_beside,
    remembered_beside,
)
from dl.web.urls import passage_url, site_url
from dl.web.view_options import ViewOptions
from dl.web.words.options import given

_log = logging.getLogger(__name__)
routes = Blueprint("reader", __name__)


@routes.get("/read")
@reading
def look_up() -> Response:
    """Answer the site's one box: open a citation, list an author's works, or search for words."""
    typed = argument("q")
    if not typed:
        return _redirect(site_url())
    library = current_library()
    if articles := lewis_short.cited_articles(library, typed):
        return _redirect(site_url("dictionaries", lewis_short.ID, articles[0].name))
    options = lookup_options()
    chosen = options.preferred
    if argument("prefer"):
        version = require_version(library, argument("prefer"))
        chosen = (version.id, version.language, *chosen)
    query = interpret(library, typed, options._replace(preferred=chosen + preferred()))
    if query.author:
        response = _redirect(site_url("authors", query.author))
    elif query.is_of_works:
        response = _redirect(site_url("catalogue", q=typed))
    elif not query.passages:
        response = _redirect(site_url("search", **given("q", "lang")))
    elif len(query.passages) == 1:
        response = _redirect(_url_as_remembered(query.passages[0]))
    else:
        view = passage_list_view(library, query.passages, given("q", "scheme", "numbering"))
        response = make_response(render_template("several.html", **view, typed=typed))
    if chosen:
        remember(response, *chosen)
    return mark_as_personal(response)


def _url_as_remembered(selection: Selection) -> str:
    """The address of a passage, with the versions that the reader keeps side by side."""
    parameters = ViewOptions.of_request().parameters
    if "with" not in request.args:
        parameters["with"] = remembered_beside(selection)
    # The page always says what the default numbering calls it, and must be told of another.
    cited_in = selection.cited_numbering
    if cited_in and cited_in != current_library().concordances.numberings(selection.work.id)[0]:
        parameters["cited_in"] = cited_in
    return passage_url(selection, **parameters) + "#cited"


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
        beside = versions_beside(work_versions, version, options.beside)
        remember(response, version, *beside, selection.version.language)
        remember_beside(response, beside, work_versions.versions)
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
