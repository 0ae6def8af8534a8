"""The lists of the catalogue: the home page, collections, authors, and the search of titles."""

from itertools import groupby
from typing import Any

from flask import Blueprint, render_template

from dl.library.catalogue.browse import find_work
from dl.library.catalogue.listing import (
    ORDERS,
    Collection,
    collections_of,
    first_authors,
    page_of_authors,
    page_of_works,
    require_collection,
    versions_of,
    works_by_century,
    works_by_language,
    works_of_author,
)
from dl.library.catalogue.listing_keys import listing_words, sort_key
from dl.library.catalogue.version_names import display_names
from dl.model.errors import RequestError
from dl.model.listings import WorkFilter
from dl.model.parts import Work
from dl.web.current import argument, current_library, number, page_number, reading
from dl.web.folios.wall import manuscripts

routes = Blueprint("catalogue", __name__)
_ENTRIES_PER_PAGE = 60
"""For lists that show each work's versions."""
_NAMES_PER_PAGE = 300
_COLLECTIONS_ON_HOME = 20
_WORKS_ON_HOME = 70
"""A larger collection is shown by its authors."""
_AUTHORS_ON_HOME = 100
_MANUSCRIPTS_ON_HOME = 12
_MAX_WORDS = 12
_EXAMPLES = {
    "matt": "Matt 5:7",
    "ps": "Psalm 23",
    "1cor": "1 Cor 13:4-7",
    "urn:cts:latinLit:phi0690.phi003": "Verg. Aen. 6.851-3",
    "shakespeare.ham": "Hamlet 3.1.56",
}


@routes.get("/")
@reading
def home() -> str:
    collections = collections_of(current_library())
    return render_template(
        "home.html",
        collections=list(map(_overview, collections[:_COLLECTIONS_ON_HOME])),
        further_collections=collections[_COLLECTIONS_ON_HOME:],
        manuscripts=manuscripts(_MANUSCRIPTS_ON_HOME + 1),
        examples=example_citations(),
        most=_MANUSCRIPTS_ON_HOME,
    )


def _overview(collection: Collection) -> dict[str, Any]:
    """What the home page shows of a collection: its first works, or else its first authors."""
    library = current_library()
    authors = first_authors(library, collection.works, _AUTHORS_ON_HOME)
    is_by_authors = collection.size > _WORKS_ON_HOME and len(authors) > 1
    if is_by_authors:
        is_complete = sum(author.works for author in authors) == collection.size
        return {"collection": collection, "authors": authors, "is_complete": is_complete}
    page = page_of_works(library, collection.works, 1, _WORKS_ON_HOME)
    return {"collection": collection, "works": page.items, "is_complete": page.last == 1}


def example_citations() -> list[str]:
    """Return some citations that this library can answer."""
    library = current_library()
    famous = [citation for work, citation in _EXAMPLES.items() if find_work(library, work)]
    return famous or [work.cited_as for work in page_of_works(library, WorkFilter(), 1, 2).items]


@routes.get("/collections/<path:name>")
@reading
def collection(name: str) -> str:
    library = current_library()
    found = require_collection(library, name)
    page = page_of_works(library, found.works, page_number(), _NAMES_PER_PAGE)
    runs = groupby(page.items, key=lambda work: sort_key(work.author_name))
    by_author = [list(works) for _, works in runs]
    return render_template("collection.html", collection=found, page=page, by_author=by_author)


@routes.get("/authors")
@reading
def authors() -> str:
    page = page_of_authors(current_library(), page_number(), _NAMES_PER_PAGE)
    return render_template("authors.html", page=page)


@routes.get("/authors/<path:name>")
@reading
def author(name: str) -> str:
    library = current_library()
    page = page_of_works(library, works_of_author(library, name), page_number(), _ENTRIES_PER_PAGE)
    return render_template("author.html", id=name, page=page, entries=list(map(_entry, page.items)))


def _entry(work: Work) -> dict[str, Any]:
    versions = versions_of(current_library(), work)
    return {"work": work, "versions": versions, "names": display_names(current_library(), versions)}


@routes.get("/catalogue")
@reading
def catalogue() -> str:
    """All works, or those that match `q`, `language`, `century` and `collection`."""
    library = current_library()
    chosen = {name: argument(name) for name in ("q", "language", "century", "collection", "order")}
    if (order := chosen["order"] or ORDERS[0]) not in ORDERS:
        raise RequestError(f"unknown order {order!r}; use one of {', '.join(ORDERS)}")
    page = page_of_works(library, _requested_works(), page_number(), _ENTRIES_PER_PAGE, order)
    return render_template(
        "catalogue.html",
        page=page,
        entries=list(map(_entry, page.items)),
        chosen=chosen,
        orders=ORDERS,
        languages=works_by_language(library),
        centuries=works_by_century(library),
        collections=collections_of(library),
    )


def _requested_works() -> WorkFilter:
    words = listing_words(argument("q"))
    if len(words) > _MAX_WORDS:
        raise RequestError(f"the catalogue is searched for up to {_MAX_WORDS} words at a time")
    wanted = WorkFilter(words, language=argument("language"))
    if name := argument("collection"):
        wanted = wanted._replace(collection=require_collection(current_library(), name).stored_name)
    if first_year := number("century", 0, 9900):
        wanted = wanted._replace(years=(first_year, first_year + 99))
    return wanted
