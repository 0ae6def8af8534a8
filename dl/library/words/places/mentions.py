"""The places that a text names, whether or not its markup says so."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from dl.language import folding
from dl.language.homonyms import PlaceChoice, disambiguate
from dl.language.words import Form, first_key
from dl.library.context import LibraryContext
from dl.library.search.analyses import form_rows
from dl.library.words.lists import tag_key
from dl.library.words.name_spotting import NameOccurrence, NameSpotter
from dl.model.words import Subject
from dl.store.lists import Lists
from dl.structure.text.tokens import Close, Open, Token

_OPENS_A_SENTENCE = re.compile('[.!?:;\n“‘"(·\x01]')
_TAGS = (Open, Close)


class NameTag(NamedTuple):
    """An element that marks the name of a place or a person."""

    start: int
    end: int
    role: str
    key: str


class PlaceMention(NamedTuple):
    """The first and last word of a place's name, and the place that it means."""

    first: int
    last: int
    choice: PlaceChoice


def tags_in(tokens: Sequence[Token]) -> list[NameTag]:
    """The names of places and of persons that the markup shows, inner ones first."""
    tags = []
    opened = []
    for token in tokens:
        if isinstance(token, _TAGS) and token.role in ("place", "person"):
            if isinstance(token, Open):
                opened.append(token)
            else:
                start = opened.pop()
                tags.append(NameTag(start.offset, token.offset, token.role, start.href))
    return tags


def mentions_in(
    library: LibraryContext, spotter: NameSpotter, tags: Sequence[NameTag]
) -> list[PlaceMention]:
    """The places that a text names, in order, whether or not they are tagged."""
    lists = Lists(library.database)
    named = ((name, place) for _, name, place in lists.named("places", spotter.keys))
    occurrences = {occurrence.first: occurrence for occurrence in spotter.find(named)}
    found: dict[int, tuple[NameOccurrence[Subject], Subject | None]] = {}
    spoken_for = set[int]()
    for tag, words in tags_with_words(spotter, tags):
        if tag.role == "place" and spoken_for.isdisjoint(words):
            inside = next((occurrences[at] for at in words if at in occurrences), None)
            meant = _places_with_id(lists, tag.key)
            places = meant or (inside.meanings if inside else _places_named_in_key(lists, tag.key))
            if places:
                found[words[0]] = (
                    NameOccurrence(words[0], words[-1], places),
                    next(iter(meant), None),
                )
        spoken_for.update(words)
    for first, occurrence in occurrences.items():
        if spoken_for.isdisjoint(range(first, occurrence.last + 1)) and _is_a_name(
            library, spotter, occurrence
        ):
            found[first] = occurrence, None
    ordered = [found[first] for first in sorted(found)]
    choices = disambiguate(
        [occurrence.meanings for occurrence, _ in ordered], [tag for _, tag in ordered]
    )
    return [
        PlaceMention(*occurrence[:2], v)
        for (occurrence, _), v in zip(ordered, choices, strict=True)
    ]


def tags_with_words(
    spotter: NameSpotter, tags: Sequence[NameTag]
) -> Iterator[tuple[NameTag, range]]:
    """Yield each tag that has words with their positions, leaving out those of a note in it."""
    order = spotter.tokenized.offsets.argsort(kind="stable")  # notes come after the text
    spans = np.array([tag[:2] for tag in tags], np.int64).reshape(-1, 2)
    bounds = spotter.tokenized.offsets[order].searchsorted(spans).tolist()
    for tag, (start, end) in zip(tags, bounds, strict=True):
        if start < end:
            words = order[start:end]
            first = int(words[0])
            yield tag, range(first, first + int((words < first + len(words)).sum()))


def _places_with_id(lists: Lists, key: str) -> list[Subject]:
    keys = [tag_key(each) for each in (key, *key.split()) if each]
    return [place for _, _, place in lists.named("places", keys)] if keys else []


def _places_named_in_key(lists: Lists, key: str) -> list[Subject]:
    """A key may end in the place's usual name, as "perseus,Athens" does."""
    name = re.split("[,#:]", key)[-1]
    named = lists.named("places", first_key(name))
    return [place for _, own, place in named if folding.index_key(own) == folding.index_key(name)]


def _is_a_name(
    library: LibraryContext, spotter: NameSpotter, occurrence: NameOccurrence[Subject]
) -> bool:
    """Whether a match is a name, and not a common word that opens a sentence ("On", "Sin")."""
    number = int(spotter.tokenized.numbers[occurrence.first])
    language, text = spotter.tokenized.form(number)
    if occurrence.first < occurrence.last:
        return True
    if text[0].islower() or len(text) < 2:
        return False
    is_first = not occurrence.first or _OPENS_A_SENTENCE.search(
        spotter.tokenized.before(occurrence.first)
    )
    if (is_first or text.isupper()) and any(map(str.islower, spotter.lemmas[number][:1])):
        return not form_rows(library, [Form(language, text.lower())])[0].id
    return True
