"""The places that a text names, whether or not its markup says so."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from dl.language import folding
from dl.language.homonyms import DOUBTFUL, LISTED, PARALLEL, PlaceChoice, disambiguate
from dl.language.words import first_key
from dl.library.context import LibraryContext
from dl.library.search.tokenized_text import TokenizedText
from dl.library.words.lists import tag_key
from dl.library.words.name_spotting import NameOccurrence, NameSpotter
from dl.library.words.places.evidence import Evidence, word_like
from dl.library.words.places.untagged import Name, likely_places
from dl.model.words import Subject
from dl.store.lists import Lists
from dl.structure.text.tokens import Close, Open, Token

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


class _Candidate(NamedTuple):
    """A name that is taken for a place's, before one of its namesakes is chosen."""

    name: Name
    tagged_as: Subject | None = None
    basis: str = ""
    """LISTED or DOUBTFUL, if that is known already."""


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


def named_places(library: LibraryContext, spotter: NameSpotter) -> list[Name]:
    """The words of a text that are spelt like a gazetteer's names, whatever they mean."""
    named = Lists(library.database).named("places", spotter.keys)
    return list(spotter.find((name, place) for _, name, place in named))


def mentions_in(
    library: LibraryContext,
    spotter: NameSpotter,
    tags: Sequence[NameTag],
    evidence: Evidence | None = None,
) -> list[PlaceMention]:
    """The places that a text names, in order, whether or not they are tagged."""
    evidence = evidence or Evidence()
    names = named_places(library, spotter)
    candidates, spoken_for = _tagged(Lists(library.database), spotter, tags, names)
    untagged = [name for name in names if spoken_for.isdisjoint(range(name.first, name.last + 1))]
    candidates += _untagged(library, spotter, untagged, evidence)
    candidates.sort(key=lambda each: each.name.first)
    choices = disambiguate(
        [each.name.meanings for each in candidates], [each.tagged_as for each in candidates]
    )
    mentions = {
        name.first: PlaceMention(name.first, name.last, _with_basis(choice, basis))
        for (name, _, basis), choice in zip(candidates, choices, strict=True)
    }
    _add_expected(mentions, spotter.tokenized, evidence, spoken_for)
    return sorted(mentions.values(), key=lambda mention: mention.first)


def _tagged(
    lists: Lists, spotter: NameSpotter, tags: Sequence[NameTag], names: list[Name]
) -> tuple[list[_Candidate], set[int]]:
    """The places that the markup shows, and the positions of all words in a tag."""
    by_first = {name.first: name for name in names}
    candidates = []
    spoken_for = set[int]()
    for tag, words in tags_with_words(spotter, tags):
        if tag.role == "place" and spoken_for.isdisjoint(words):
            inside = next((by_first[at] for at in words if at in by_first), None)
            meant = _places_with_id(lists, tag.key)
            places = meant or (inside.meanings if inside else _places_named_in_key(lists, tag.key))
            if places:
                name = NameOccurrence(words[0], words[-1], places)
                candidates.append(_Candidate(name, next(iter(meant), None)))
        spoken_for.update(words)
    return candidates, spoken_for


def _untagged(
    library: LibraryContext, spotter: NameSpotter, names: list[Name], evidence: Evidence
) -> Iterator[_Candidate]:
    """A gazetteer's list decides where there is one, and otherwise the words around a name."""
    undecided = []
    for name in names:
        offset = int(spotter.tokenized.offsets[name.first])
        if confirmed := evidence.confirmed(name.meanings, offset):
            yield _Candidate(name._replace(meanings=confirmed), basis=LISTED)
        elif possible := evidence.possible(name.meanings, offset):
            undecided.append(name._replace(meanings=possible))
    for name, is_doubtful in likely_places(library, spotter, undecided):
        yield _Candidate(name, basis=DOUBTFUL if is_doubtful else "")


def _with_basis(choice: PlaceChoice, basis: str) -> PlaceChoice:
    """A list settles a name only if it leaves one place."""
    if not basis or (basis == LISTED and choice.rivals):
        return choice
    return choice._replace(basis=basis)


def _add_expected(
    mentions: dict[int, PlaceMention],
    tokenized: TokenizedText,
    evidence: Evidence,
    spoken_for: set[int],
) -> None:
    """Let each expected place settle a mention in its passage, or else find the word for it."""
    taken = spoken_for.union(*(range(each.first, each.last + 1) for each in mentions.values()))
    for expected in evidence.expected:
        place = expected.choice.place
        inside = (mentions[at] for at in expected.words_in(tokenized) if at in mentions)
        own = [each for each in inside if place in (each.choice.place, *each.choice.rivals)]
        for mention in own:
            if mention.choice.basis == DOUBTFUL and expected.choice.basis == PARALLEL:
                mentions[mention.first] = mention._replace(choice=expected.choice)
        if not own and (at := word_like(expected, tokenized, taken)) is not None:
            mentions[at] = PlaceMention(at, at, expected.choice)
            taken.add(at)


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
