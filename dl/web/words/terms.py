"""The pages that gather what the library has on a term."""

from typing import Any

from flask import Blueprint, render_template

from dl.language.query import SearchOptions
from dl.library.search.results import Search
from dl.library.words.available import reference_works, term_titles
from dl.library.words.terms import find_topic, query_for_names
from dl.model.words import LIMITS
from dl.web.current import argument, current_library, reading
from dl.web.words.options import given, limits
from dl.web.words.results_view import results_view
from dl.web.words.study import entry_html

routes = Blueprint("terms", __name__)


@routes.get("/terms")
@reading
def index() -> str:
    library = current_library()
    return render_template(
        "words/terms.html", titles=term_titles(library), works=reference_works(library)
    )


@routes.get("/term")
@reading
def term() -> str:
    subject = find_topic(current_library(), argument("q"))
    view = gathered(subject.names, "term", "q")
    return render_template("words/term.html", topic=subject, entry_html=entry_html, **view)


def gathered(names: list[str], route: str, *parameters: str) -> dict[str, Any]:
    """Return the template's values for the passages that have any of a subject's names.

    `route` is the page that shows them, and `parameters` those that its links must keep.
    """
    matches = Search(current_library(), query_for_names(names), SearchOptions(), limits())
    return results_view(matches, route, given(*parameters, *LIMITS))
