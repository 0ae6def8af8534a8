"""The pages of the catalogue: collections, authors, works and versions."""

from collections import Counter

from flask import Blueprint, Response, make_response, render_template, request

from dl.library.catalogue.browse import by_collection, credits_of, works_of_version
from dl.library.cited_by.citers import cited_by, cross_citations
from dl.library.lookup.find_version import WorkVersions
from dl.model.errors import NotFoundError
from dl.model.parts import Work
from dl.web.current import argument, current_library, lookup_options, number, query, reading
from dl.web.folios.wall import manuscripts
from dl.web.text_view import citer_view

routes = Blueprint("browse", __name__)
_PAGE = 50
_ON_HOME = 12
_SYNTAXES = {
    "text/turtle": "turtle",
    "application/rdf+xml": "xml",
    "application/ld+json": "json-ld",
}


@routes.get("/")
@reading
def home() -> str:
    works = current_library().records.works()
    listed = {"collections": by_collection(works), "manuscripts": manuscripts(_ON_HOME + 1)}
    return render_template("home.html", **listed, examples=_examples(works), most=_ON_HOME)


@routes.get("/bookmarks")
@reading
def bookmarks() -> str:
    """The bookmarks themselves never leave the reader's browser."""
    examples = _examples(current_library().records.works())
    return render_template("bookmarks.html", examples=examples, manuscripts=manuscripts(2))


def _examples(works: list[Work]) -> list[str]:
    """Citations that this library can answer."""
    held = {work.id for work in works}
    usual = {"matt": "Matt 5:7", "ps": "Psalm 23", "1cor": "1 Cor 13:4-7"}
    usual |= {
        "urn:cts:latinLit:phi0690.phi003": "Verg. Aen. 6.851-3",
        "shakespeare.ham": "Hamlet 3.1.56",
    }
    return [text for work, text in usual.items() if work in held] or [w.cited_as for w in works[:2]]


@routes.get("/collections/<path:name>")
@reading
def collection(name: str) -> str:
    if not (authors := by_collection(current_library().records.works()).get(name)):
        raise NotFoundError(f"the library has no collection {name!r}")
    return render_template("collection.html", name=name, authors=authors)


@routes.get("/authors/<path:name>")
@reading
def author(name: str) -> str:
    works = list(
        filter(None, map(current_library().records.work, current_library().records.works_by(name)))
    )
    if not works:
        raise NotFoundError(f"the library has no author {name!r}")
    versions = {
        w.id: [parts[0].version for parts in WorkVersions(current_library(), w).versions.values()]
        for w in works
    }
    return render_template("author.html", works=works, versions=versions)


@routes.get("/works/<name>")
@reading
def work(name: str) -> Response:
    holdings = _holdings(name)
    asked = next((kind for kind, syntax in _SYNTAXES.items() if syntax == argument("format")), None)
    kind = asked or request.accept_mimetypes.best_match(["text/html", *_SYNTAXES]) or "text/html"
    if kind == "text/html":
        versions = [
            (parts[0], credits_of(current_library(), parts[0].version))
            for parts in holdings.versions.values()
        ]
        cited = current_library().citations.count_of(name)
        page = render_template("work.html", work=holdings.work, versions=versions, cited=cited)
        response = make_response(page)
    else:
        from dl.library.catalogue.rdf import serialise, work_graph

        response = Response(
            serialise(work_graph(current_library(), name), _SYNTAXES[kind]), mimetype=kind
        )
    response.vary.add("Accept")
    return response


@routes.get("/works/<name>/citations")
@reading
def citations(name: str) -> str:
    holdings = _holdings(name)
    version = argument("version") or next(iter(holdings.versions), "")
    tallies = cross_citations(current_library(), holdings, version) if version else []
    totals: Counter[Work] = sum((tally.by for tally in tallies), Counter())
    rows = [(tally.selection, tally.by.total(), tally.by.most_common(3)) for tally in tallies]
    return render_template(
        "cross_citations.html",
        work=holdings.work,
        rows=[row for row in rows if row[1] or len(rows) <= 200],
        most=max((row[1] for row in rows), default=0),
        citers=totals.most_common(),
    )


@routes.get("/cited-by")
@reading
def citers() -> str:
    offset = number("offset", 0, 10**8)
    total, found = cited_by(current_library(), query(), lookup_options(), offset, _PAGE)
    window = {"total": total, "offset": offset, "size": _PAGE, "version": argument("version")}
    return render_template(
        "cited_by.html", typed=query(), entries=list(map(citer_view, found)), **window
    )


@routes.get("/versions/<name>")
@reading
def version(name: str) -> str:
    if (found := current_library().records.version(name)) is None:
        raise NotFoundError(f"the library has no version {name!r}")
    works = works_of_version(current_library(), name)
    return render_template(
        "version.html", version=found, credits=credits_of(current_library(), found), works=works
    )


def _holdings(name: str) -> WorkVersions:
    if (found := current_library().records.work(name)) is None:
        raise NotFoundError(f"the library has no work {name!r}")
    return WorkVersions(current_library(), found)
