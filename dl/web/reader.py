"""The citation box's target, and the permanent page of a passage."""

from typing import Any

from flask import Blueprint, Response, current_app, make_response, render_template
from jinja2 import TemplateSyntaxError

from dl.library.catalogue.layouts import DEFAULT_LAYOUT
from dl.library.lookup.find_version import WorkVersions, versions_of
from dl.library.lookup.resolve import resolve
from dl.library.lookup.selection import Selection
from dl.library.reader.first_words import opening_of
from dl.library.reader.page import ReaderPage
from dl.model.errors import NotFoundError
from dl.model.statements import PROPERTIES, iri_of
from dl.web.current import argument, current_library, lookup_options, reading
from dl.web.passage_view import ViewOptions, passage_view
from dl.web.preferences import preferred, remember
from dl.web.urls import passage_url, site_url

routes = Blueprint("reader", __name__)


@routes.get("/read")
@reading
def look_up() -> Response:
    if not argument("q"):
        return _redirect(site_url())
    asked = lookup_options()
    selections = resolve(
        current_library(), argument("q"), asked._replace(preferred=asked.preferred + preferred())
    )
    if len(selections) > 1:
        passages = [(each, opening_of(current_library(), each)) for each in selections]
        page = render_template("several.html", passages=passages, typed=argument("q"))
        response = make_response(page)
    else:
        response = _redirect(
            passage_url(selections[0], **ViewOptions.of_request().parameters) + "#cited"
        )
    if asked.preferred:
        remember(response, *asked.preferred)
    response.vary.add("Cookie")
    return response


@routes.get("/read/<version>")
@routes.get("/read/<version>/<path:rest>")
@reading
def passage(version: str, rest: str = "") -> Response:
    work_versions, reference = _work_and_reference(version, rest)
    if work_versions is None:
        return _redirect(site_url("versions", version))
    selection = work_versions.place_finder(version).addressed(reference, argument("scheme"))
    options = ViewOptions.of_request()
    if argument("remember"):
        response = _redirect(passage_url(selection, **options.parameters) + "#cited")
        remember(response, version, selection.version.language)
        return response
    page = ReaderPage(current_library(), work_versions, selection, options.chunk, argument("by"))
    return make_response(_in_layout(selection, passage_view(page, options)))


def _redirect(location: str) -> Response:
    return Response(status=302, headers={"Location": location})


def _work_and_reference(version: str, rest: str) -> tuple[WorkVersions | None, str]:
    if current_library().records.version(version) is None:
        raise NotFoundError(f"the library has no version {version!r}")
    first, _, reference = rest.partition("/")
    if not current_library().parts.of_version_and_work(version, first):
        works = {work for _, work in current_library().parts.subjects(version)}
        if len(works) != 1 and rest:
            raise NotFoundError(f"the version {version} does not hold the work {first!r}")
        # The librarian may since have tied the version to another work than the address names.
        names_work = iri_of("work", first) in current_library().statements.ever_said(
            iri_of("version", version), PROPERTIES["work"]
        )
        first = works.pop() if len(works) == 1 else ""
        reference = reference if names_work else rest
    work = current_library().records.work(first)
    return (versions_of(current_library(), work) if work else None), reference


def _in_layout(selection: Selection, view: dict[str, Any]) -> str:
    if layout := selection.version.layout:
        try:
            return render_template(f"layouts/{layout}.html", **view)
        except Exception as error:  # a librarian's template can fail in any way
            line = f", line {error.lineno}" if isinstance(error, TemplateSyntaxError) else ""
            current_app.logger.error(
                "layout %s%s: %s: %s", layout, line, type(error).__name__, error
            )
            view = view | {
                "notices": [f"The layout “{layout}” is faulty; the server’s log says why."]
            }
    return render_template(f"layouts/{DEFAULT_LAYOUT}.html", **view)
