"""The search page: works that the words name, passages that have them, and help."""

from typing import Any

from flask import Blueprint, Response, make_response, redirect, render_template
from flask.typing import ResponseReturnValue

from dl.library.catalogue.browse import all_versions, find_version, find_work, works_by_author
from dl.library.catalogue.listing import Page, page_of_works
from dl.library.catalogue.listing_keys import listing_words
from dl.library.catalogue.version_names import display_names
from dl.library.reader.examples import beta_code_example, sample_of
from dl.library.search.quotations import find_sources, sources_instead
from dl.library.search.results import Search, citation_error, passages_cited, search
from dl.model.errors import AmbiguousError, NotFoundError, RequestError
from dl.model.listings import WorkFilter
from dl.model.parts import Work
from dl.model.words import LIMITS
from dl.web.current import argument, current_library, lookup_options, reading
from dl.web.preferences import mark_as_personal, preferred
from dl.web.urls import site_url
from dl.web.words.options import flag, given, limits, options
from dl.web.words.results_view import offset, results_view, sources_view

routes = Blueprint("search_page", __name__)
_CARRIED_PARAMETERS = ("q", "exact", "notes", "beta", "romanised", "like", "order", "view", *LIMITS)
_MAX_VERSIONS_OFFERED = 40
_MAX_TITLE_WORDS = 12
_WORKS_SHOWN = 6


@routes.get("/search")
@reading
def page() -> ResponseReturnValue:
    text = argument("q")
    if not flag("like") and _is_a_citation(text):
        return redirect(site_url("read", **given("q", "lang", "version")))
    library = current_library()
    view: dict[str, Any] = {"asked": given(*_CARRIED_PARAMETERS)}
    if not text:
        return _render(view)
    view["works"] = _works_named(text)
    try:
        if flag("like"):
            sources = find_sources(library, text, options(), limits())
            return _render(view | {"sources": sources_view(sources)})
        matches = search(library, text, options(), limits())
        view |= results_view(matches, "search", view["asked"], preferred())
    except (RequestError, NotFoundError) as error:
        status = 404 if isinstance(error, NotFoundError) else 400
        return _render(view | {"message": str(error)}, status=status)
    view["miss"] = "" if matches.total else citation_error(library, text, lookup_options())
    view["sources"] = sources_view(sources_instead(library, matches))
    return _render(view, matches)


def _render(view: dict[str, Any], matches: Search | None = None, status: int = 200) -> Response:
    html = render_template(
        "words/search.html",
        **view,
        names=_filter_names(),
        versions=_offered_versions(matches),
        help=None if view.get("sources") or (matches and matches.total) else _help(),
    )
    return mark_as_personal(make_response(html, status))


def _is_a_citation(text: str) -> bool:
    try:
        return bool(passages_cited(current_library(), text, lookup_options()))
    except AmbiguousError:
        return True


def _works_named(text: str) -> Page[Work] | None:
    """Return the first works whose title or author has all the words, above a first page."""
    words = listing_words(text)
    if offset() or limits() or not 0 < len(words) <= _MAX_TITLE_WORDS:
        return None
    return page_of_works(current_library(), WorkFilter(words), 1, _WORKS_SHOWN)


def _filter_names() -> dict[str, str]:
    """Return the title and the name of the work and the author that the request filters by."""
    library = current_library()
    names = {}
    if work := find_work(library, argument("work")):
        names[work.id] = work.title
    if argument("author") and (works := works_by_author(library, argument("author"))):
        names[works[0].author] = works[0].author_name
    return names


def _offered_versions(matches: Search | None) -> list[tuple[str, str, bool]]:
    """Return the id and name of each version to filter by, and whether the request chose it.

    A large library offers only the versions that have matches, or none if those are many too.
    """
    library = current_library()
    versions = all_versions(library)
    if len(versions) > _MAX_VERSIONS_OFFERED:
        matching = {part.version for part in matches.matching_parts} if matches else set()
        are_few = len(matching) <= _MAX_VERSIONS_OFFERED
        versions = [version for version in versions if are_few and version.id in matching]
    chosen = find_version(library, argument("version"))
    names = display_names(library, dict.fromkeys([*versions, *filter(None, [chosen])]))
    offered = [(id, name, bool(chosen and id == chosen.id)) for id, name in names.items()]
    if argument("version") and not chosen:  # some words of a title, which a filter may be
        offered.append((argument("version"), argument("version"), True))
    return sorted(offered, key=lambda each: each[1].casefold())


def _help() -> dict[str, Any]:
    """Return what the examples are made of: words of a version that the reader prefers."""
    library = current_library()
    wishes = [argument("version"), *preferred()]
    versions = all_versions(library)
    wished = [each for wish in wishes for each in versions if wish in (each.id, each.language)]
    return {
        "sample": sample_of(library, [*wished, *versions]),
        "beta_code": beta_code_example(library),
    }
