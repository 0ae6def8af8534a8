"""The pages of works and versions, and of what cites them."""

from collections import Counter

from flask import Blueprint, Response, make_response, render_template, request

from dl.library.catalogue.browse import (
    count_citations_of,
    credits_of,
    require_version,
    require_work,
    works_of_version,
)
from dl.library.catalogue.references import reference_to_version, reference_to_work
from dl.library.catalogue.version_names import display_names
from dl.library.cited_by.incoming import cited_by, cross_citations
from dl.library.lookup.find_version import WorkVersions
from dl.model.parts import Work
from dl.web.catalogue import example_citations
from dl.web.current import argument, current_library, lookup_options, number, query, reading
from dl.web.folios.wall import manuscripts
from dl.web.references_view import citer_view
from dl.web.site.cite import page_metadata
from dl.web.urls import site_url, work_url

routes = Blueprint("browse", __name__)
_CITERS_PER_PAGE = 50
_MAX_ROWS_WITH_UNCITED = 200
_RDF_SYNTAXES = {
    "text/turtle": "turtle",
    "application/rdf+xml": "xml",
    "application/ld+json": "json-ld",
}


@routes.get("/bookmarks")
@reading
def bookmarks() -> str:
    """An empty page, which a script fills: bookmarks never leave the reader's browser."""
    examples = example_citations()
    return render_template("bookmarks.html", examples=examples, manuscripts=manuscripts(2))


@routes.get("/works/<name>")
@reading
def work(name: str) -> Response:
    """A work's page, or its record in RDF if `format` or the Accept header asks for that."""
    library = current_library()
    work_versions = WorkVersions(library, require_work(library, name))
    requested = next(
        (
            media_type
            for media_type, syntax in _RDF_SYNTAXES.items()
            if syntax == argument("format")
        ),
        None,
    )
    media_type = (
        requested
        or request.accept_mimetypes.best_match(["text/html", *_RDF_SYNTAXES])
        or "text/html"
    )
    if media_type == "text/html":
        response = make_response(_work_page(work_versions))
    else:
        from dl.library.catalogue.rdf import serialise, work_graph

        response = Response(
            serialise(work_graph(library, name), _RDF_SYNTAXES[media_type]), mimetype=media_type
        )
    response.vary.add("Accept")
    return response


def _work_page(work_versions: WorkVersions) -> str:
    library = current_library()
    record = work_versions.work
    first_parts = [parts[0] for parts in work_versions.versions.values()]
    return render_template(
        "work.html",
        work=record,
        versions=[(part, credits_of(library, part.version)) for part in first_parts],
        names=display_names(library, (part.version for part in first_parts)),
        cited=count_citations_of(library, record.id),
        metadata=page_metadata(reference_to_work(record), work_url(record)),
    )


@routes.get("/works/<name>/citations")
@reading
def citations(name: str) -> str:
    """A table of how often each part of a work is cited, and by what."""
    library = current_library()
    work_versions = WorkVersions(library, require_work(library, name))
    version = argument("version") or next(iter(work_versions.versions), "")
    tallies = cross_citations(library, work_versions, version) if version else []
    totals: Counter[Work] = sum((tally.by for tally in tallies), Counter())
    shown = [
        tally for tally in tallies if tally.by.total() or len(tallies) <= _MAX_ROWS_WITH_UNCITED
    ]
    return render_template(
        "cross_citations.html",
        work=work_versions.work,
        rows=[(tally.selection, tally.by.total(), tally.by.most_common(3)) for tally in shown],
        most=max((tally.by.total() for tally in tallies), default=0),
        citers=totals.most_common(),
    )


@routes.get("/cited-by")
@reading
def citers() -> str:
    offset = number("offset", 0, 10**8)
    total, citing = cited_by(current_library(), query(), lookup_options(), offset, _CITERS_PER_PAGE)
    return render_template(
        "cited_by.html",
        typed=query(),
        entries=list(map(citer_view, citing)),
        total=total,
        offset=offset,
        size=_CITERS_PER_PAGE,
        version=argument("version"),
    )


@routes.get("/versions/<name>")
@reading
def version(name: str) -> str:
    library = current_library()
    record = require_version(library, name)
    works = works_of_version(library, record.id)
    reference = reference_to_version(library, record, works)
    return render_template(
        "version.html",
        version=record,
        edition=reference.edition,
        credits=credits_of(library, record),
        works=works,
        metadata=page_metadata(reference, site_url("versions", record.id)),
    )
