"""Suggests what a reader may have meant by an unknown name."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from dl.citation.names.index import NameIndex
from dl.citation.names.normalise import name_key
from dl.citation.names.registry import Names
from dl.model.errors import NotFoundError

_MAX_SUGGESTIONS = 5
_MIN_SIMILARITY = 0.7
_PLACE = re.compile(r"(?<=[^\W\d])[\s.,]*(?=\d)|[\s.,]+(?=[ivxlc]+\b[\s.,:]*(?:\d|$))", re.I)


class _Similar(NamedTuple):
    """A similar name. These sort best first."""

    negated_score: float
    is_variant: bool
    order: int
    name: str


def unknown_name_error(citation: str, names: Names) -> NotFoundError:
    """The error for a citation that begins with no name, with the nearest citations."""
    name, *rest = _PLACE.split(citation, maxsplit=1)
    near = list(dict.fromkeys(_near_names(name, names)))[:_MAX_SUGGESTIONS]
    suggestions = [" ".join([each, *rest]).strip() for each in near]
    return NotFoundError(f"No work or author is called {name!r}", suggestions)


def _near_names(name: str, names: Names) -> Iterator[str]:
    """Names that begin with this one, and then names that are spelled much like it."""
    key = name_key(name)
    if not key:
        return
    completions, similar = _near_known_names(name, names.index)
    if names.catalogued:
        yield from names.catalogued.names_starting(key, _MAX_SUGGESTIONS)
    yield from completions
    titles = names.catalogued.names_starting(key[:2], 200) if names.catalogued else ()
    in_catalogue = (_Similar(-_similarity(key, name_key(each)), False, -1, each) for each in titles)
    ranked = sorted([*in_catalogue, *similar])
    yield from (each.name for each in ranked if -each.negated_score >= _MIN_SIMILARITY)


@lru_cache(maxsize=512)
def _near_known_names(name: str, index: NameIndex) -> tuple[list[str], list[_Similar]]:
    """The completions and similar names in an index. A document repeats its unknown names."""
    key = name_key(name)
    works = index.data.works
    completed = Names(index, None).complete(name)[:_MAX_SUGGESTIONS]
    # A slip of the finger keeps the length and most of the beginning.
    candidates = {
        (other, id)
        for other, _, id in index.all_spellings
        if abs(len(other) - len(key)) <= 2 and (other[0] == key[0] or other[1:3] == key[1:3])
    }
    similar = [
        _Similar(-score, other not in index.canonical, works[id].order, works[id].abbreviation)
        for other, id in candidates
        if (score := _similarity(key, other))
    ]
    return [works[id].abbreviation for id in completed], similar


def _similarity(key: str, other: str) -> float:
    from difflib import SequenceMatcher

    matcher = SequenceMatcher(None, key, other)
    return matcher.ratio() if matcher.quick_ratio() >= _MIN_SIMILARITY else 0.0
