"""Suggests what a reader may have meant by an unknown name."""

import re
from collections.abc import Iterator

from dl.citation.names.normalise import name_key
from dl.citation.names.registry import Names
from dl.model.errors import NotFoundError

_MAX_SUGGESTIONS = 5
_MIN_SIMILARITY = 0.7
_PLACE = re.compile(r"(?<=[^\W\d])[\s.,]*(?=\d)|[\s.,]+(?=[ivxlc]+\b[\s.,:]*(?:\d|$))", re.I)


def unknown_name_error(citation: str, names: Names) -> NotFoundError:
    """The error for a citation that begins with no name, with the nearest citations."""
    name, *rest = _PLACE.split(citation, maxsplit=1)
    near = list(dict.fromkeys(_near_names(name, names)))[:_MAX_SUGGESTIONS]
    suggestions = [" ".join([each, *rest]).strip() for each in near]
    return NotFoundError(f"No work or author is called {name!r}", suggestions)


def _near_names(name: str, names: Names) -> Iterator[str]:
    key = name_key(name)
    if not key:
        return
    works = names.data.works
    if names.catalogued:
        yield from names.catalogued.names_starting(key, _MAX_SUGGESTIONS)
    yield from (works[id].abbreviation for id in names.complete(name)[:_MAX_SUGGESTIONS])
    # A slip of the finger keeps the length and most of the beginning.
    candidates = {
        (other, id)
        for other, _, id in names.index.all_spellings
        if abs(len(other) - len(key)) <= 2 and (other[0] == key[0] or other[1:3] == key[1:3])
    }
    scored = [(_similarity(key, other), works[id], other) for other, id in candidates]
    titles = names.catalogued.names_starting(key[:2], 200) if names.catalogued else ()
    ranked = [(-_similarity(key, name_key(title)), False, -1, title) for title in titles]
    ranked += [
        (-score, other not in names.index.canonical, work.order, work.abbreviation)
        for score, work, other in scored
    ]
    yield from (entry[-1] for entry in sorted(ranked) if -entry[0] >= _MIN_SIMILARITY)


def _similarity(key: str, other: str) -> float:
    from difflib import SequenceMatcher

    matcher = SequenceMatcher(None, key, other)
    return matcher.ratio() if matcher.quick_ratio() >= _MIN_SIMILARITY else 0.0
