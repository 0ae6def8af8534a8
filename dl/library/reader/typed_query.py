"""Tells what a reader has typed into the site's one box: a citation, an author, or words."""

import re
from contextlib import suppress
from typing import NamedTuple

from dl.citation.parser import split_mentions
from dl.language.query import SearchOptions
from dl.library.context import LibraryContext
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.resolve import resolve
from dl.library.lookup.selection import Selection
from dl.library.search.results import has_a_place, search
from dl.model.errors import AmbiguousError, NotFoundError, RemovedError, RequestError

_NAME_AND_NUMBERS = re.compile(r"urn:.*|.*[^\W\d][\s.,]*\d[\d\W]*")


class TypedQuery(NamedTuple):
    """What was typed: passages, or an author. With neither, it is words to search for."""

    passages: list[Selection]
    author: str = ""
    """The author's id."""


def interpret(library: LibraryContext, text: str, options: LookupOptions) -> TypedQuery:
    """Return what a text means. A citation that fails raises its error, and is not searched for."""
    try:
        return TypedQuery(resolve(library, text, options))
    except RemovedError:
        raise
    except AmbiguousError:
        if author := _author_named(library, text):
            return TypedQuery([], author)
        raise
    except (NotFoundError, RequestError) as error:
        suggestions = _held(library, error.suggestions) if isinstance(error, NotFoundError) else []
        is_for_a_version = bool(options.version or options.scheme or options.numbering)
        if not is_for_a_version and _is_words(library, text, suggestions):
            return TypedQuery([])
        if isinstance(error, NotFoundError):
            error.suggestions = tuple(suggestions)
        raise


def _author_named(library: LibraryContext, text: str) -> str:
    """The id of the author of all the works that a bare name fits; empty if they have several."""
    mention, *others = split_mentions(text, library.names)
    works = filter(None, map(library.records.work, mention.works))
    authors = {(work.author_name, work.author) for work in works}
    if mention.place or others or len({name for name, _ in authors}) != 1:
        return ""
    return min(authors)[1]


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
