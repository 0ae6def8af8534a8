"""The pages of the catalogue: collections, authors, works and versions."""

from collections import Counter

from flask import Blueprint, Response, make_response, render_template, request

from dl.library.catalogue.browse import (
    all_works,
    by_collection,
    count_citations_of,
    credits_of,
    require_version,
    require_work,
    works_by_author,
    works_of_version,
)
from dl.library.cited_by.incoming import cited_by, cross_citations
from dl.library.lookup.citation_trees import editions_of_work
from dl.library.lookup.find_version import WorkVersions
from dl.model.errors import NotFoundError
from dl.model.parts import Work
from dl.web.current import argument, current_library, lookup_options, number, query, reading
from dl.web.folios.wall import manuscripts
from dl.web.text_view import citer_view

routes = Blueprint("browse", __name__)
_CITERS_PER_PAGE = 50
_MANUSCRIPTS_ON_HOME = 12
_MAX_ROWS_WITH_UNCITED = 200
_EXAMPLES = {
    "matt": "Matt 5:7",
    "ps": "Psalm 23",
    "1cor": "1 Cor 13:4-7",
    "urn:cts:latinLit:phi0690.phi003": "Verg. Aen. 6.851-3",
    "shakespeare.ham": "Hamlet 3.1.56",
}
_RDF_SYNTAXES = {
    "text/turtle": "turtle",
    "application/rdf+xml": "xml",
    "application/ld+json": "json-ld",
}


@routes.get("/")
@reading
def home() -> str:
    works = all_works(current_library())
    return render_template(
        "home.html",
        collections=by_collection(current_library(), works),
        manuscripts=manuscripts(_MANUSCRIPTS_ON_HOME + 1),
        examples=_examples(works),
        most=_MANUSCRIPTS_ON_HOME,
    )


@routes.get("/bookmarks")
@reading
def bookmarks() -> str:
    """An empty page, which a script fills: bookmarks never leave the reader's browser."""
    examples = _examples(all_works(current_library()))
    return render_template("bookmarks.html", examples=examples, manuscripts=manuscripts(2))


def _examples(works: list[Work]) -> list[str]:
    """Return some citations that this library can answer."""
    work_ids = {work.id for work in works}
    famous = [citation for work_id, citation in _EXAMPLES.items() if work_id in work_ids]
    return famous or [work.cited_as for work in works[:2]]


@routes.get("/collections/<path:name>")
@reading
def collection(name: str) -> str:
    library = current_library()
    if not (authors := by_collection(library, all_works(library)).get(name)):
        raise NotFoundError(f"the library has no collection {name!r}")
    return render_template("collection.html", name=name, authors=authors)


@routes.get("/authors/<path:name>")
@reading
def author(name: str) -> str:
    library = current_library()
    works = works_by_author(library, name)
    if not works:
        raise NotFoundError(f"the library has no author {name!r}")
    versions = {
        work.id: [edition.version for edition in editions_of_work(library, work)] for work in works
    }
    return render_template("author.html", works=works, versions=versions)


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
        versions = [
            (parts[0], credits_of(library, parts[0].version))
            for parts in work_versions.versions.values()
        ]
        cited = count_citations_of(library, name)
        page = render_template("work.html", work=work_versions.work, versions=versions, cited=cited)
        response = make_response(page)
    else:
        from dl.library.catalogue.rdf import serialise, work_graph

        response = Response(
            serialise(work_graph(library, name), _RDF_SYNTAXES[media_type]), mimetype=media_type
        )
    response.vary.add("Accept")
    return response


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
    return render_template(
        "version.html", version=record, credits=credits_of(library, record), works=works
    )
