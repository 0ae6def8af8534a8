"""The pages that gather what the library has on a term."""

from typing import Any

from flask import Blueprint, render_template

from dl.language.query import SearchOptions
from dl.library.search.results import Search
from dl.library.words.terms import query_for, topic
from dl.model.words import LIMITS
from dl.store.lists import Lists
from dl.web.current import argument, current_library, reading
from dl.web.words.options import given, limits
from dl.web.words.search import results_view
from dl.web.words.study import entry_html

routes = Blueprint("terms", __name__)


@routes.get("/terms")
@reading
def index() -> str:
    lists = Lists(current_library().database)
    works = (
        current_library().records.version(each.name)
        for each in lists.all()
        if each.kind == "headwords"
    )
    return render_template(
        "words/terms.html", titles=lists.titles("terms"), works=[*filter(None, works)]
    )


@routes.get("/term")
@reading
def term() -> str:
    found = topic(current_library(), argument("q"))
    view = gathered(found.names, "term", "q")
    return render_template("words/term.html", topic=found, entry_html=entry_html, **view)


def gathered(names: list[str], route: str, *parameters: str) -> dict[str, Any]:
    """The passages that have a subject's names, for the page at `route`."""
    found = Search(current_library(), query_for(names), SearchOptions(), limits())
    return results_view(found, route, given(*parameters, *LIMITS))
