"""Tells what a reader has typed into the site's one box: a citation, an author, or words."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from dl.citation.names import name_key
from dl.citation.parser import split_mentions
from dl.language.query import SearchOptions
from dl.library.catalogue.listing_keys import listing_words
from dl.library.context import LibraryContext
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.resolve import resolve
from dl.library.lookup.selection import Selection
from dl.library.search.results import has_a_place, search
from dl.model.errors import AmbiguousError, NotFoundError, RemovedError, RequestError
from dl.model.listings import WorkFilter

_NAME_AND_NUMBERS = re.compile(r"urn:.*|.*[^\W\d][\s.,]*\d[\d\W]*")


class TypedQuery(NamedTuple):
    """What was typed: passages, an author, or works. With none of them, it is words."""

    passages: list[Selection]
    author: str = ""
    """The author's id."""
    is_of_works: bool = False
    """Whether it is a name of several works, which a search of the catalogue finds."""


def interpret(library: LibraryContext, text: str, options: LookupOptions) -> TypedQuery:
    """Return what a text means. A citation that fails raises its error, and is not searched for."""
    is_for_a_version = bool(options.version or options.scheme or options.numbering)
    try:
        passages = resolve(library, text, options)
    except RemovedError:
        raise
    except AmbiguousError:
        mention, *others = split_mentions(text, library.names)
        is_bare_name = not (mention.place or others)
        if is_bare_name and (listed := _as_list(library, text, mention.works)):
            return listed
        raise
    except (NotFoundError, RequestError) as error:
        suggestions = _held(library, error.suggestions) if isinstance(error, NotFoundError) else []
        if not is_for_a_version and _is_words(library, text, suggestions):
            return TypedQuery([])
        if isinstance(error, NotFoundError):
            error.suggestions = tuple(suggestions)
        raise
    # In a citation "Pliny" means his best-known work, but alone it is the author.
    is_whole_work = len(passages) == 1 and not passages[0].pieces and not is_for_a_version
    if is_whole_work and len(works := _works_of_authors_named(library, text)) > 1:
        return _as_list(library, text, [passages[0].work.id, *works]) or TypedQuery(passages)
    return TypedQuery(passages)


def _works_of_authors_named(library: LibraryContext, text: str) -> list[str]:
    """The works of whoever has a name. An abbreviation such as "Liv." is a citation instead."""
    authors = [] if text.endswith(".") else library.records.authors_named(name_key(text))
    return [work for author in authors for work in library.records.works_by(author)]


def _as_list(library: LibraryContext, text: str, work_ids: Iterable[str]) -> TypedQuery | None:
    """The list that has the works which a name fits; None if the catalogue would not find them."""
    works = filter(None, map(library.records.work, work_ids))
    authors = {(work.author_name, work.author) for work in works}
    if len({name for name, _ in authors}) == 1 and (author := min(authors)[1]):
        return TypedQuery([], author=author)
    if library.listings.count_works(WorkFilter(listing_words(text))) > 1:
        return TypedQuery([], is_of_works=True)
    return None


def _held(library: LibraryContext, citations: tuple[str, ...]) -> list[str]:
    """Those of some citations that the library can answer, each passage once."""
    held: dict[str, str] = {}
    for citation in citations:
        with suppress(NotFoundError, RequestError):
            held.setdefault(resolve(library, citation, LookupOptions())[0].citation, citation)
    return list(held.values())


def _is_words(library: LibraryContext, text: str, suggestions: list[str]) -> bool:
    """Whether a text that leads to no passage is words, as "Mark of the beast" and "666" are."""
    if not has_a_place(text) or '"' in text:
        return True
    if suggestions or _begins_with_a_name(library, text):
        return False
    if not _NAME_AND_NUMBERS.fullmatch(text):
        return True
    try:
        return search(library, text, SearchOptions()).total > 0
    except (NotFoundError, RequestError):
        return False


def _begins_with_a_name(library: LibraryContext, text: str) -> bool:
    try:
        return bool(split_mentions(text, library.names))
    except (NotFoundError, RequestError):
        return False
