"""The places of a passage or a work, each with the passages that name it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from dl.language import folding
from dl.language.homonyms import DOUBTFUL
from dl.language.words import first_key
from dl.library.context import LibraryContext
from dl.library.lookup.chunks import Chunker
from dl.library.lookup.fragments import tokens_of
from dl.library.lookup.selection import Selection, Stretch
from dl.library.search.excerpts import Excerpts
from dl.library.search.hits import unit_at
from dl.library.search.index import passage_number
from dl.library.search.tokenized_text import TokenizedText
from dl.library.words.lists import tag_key
from dl.library.words.name_spotting import NameSpotter
from dl.library.words.places.mentions import PlaceMention, mentions_in, tags_in
from dl.library.words.places.parallel import evidence_for
from dl.library.words.vocabulary_list import stretches_to_read
from dl.model.errors import NotFoundError
from dl.model.words import Subject
from dl.store.blocks import Blocks
from dl.store.gazetteers import Gazetteers
from dl.store.lists import Lists


class PlaceReference(NamedTuple):
    """A passage that names a place."""

    selection: Selection
    words: str
    """The name as the passage has it."""
    basis: str


@dataclass
class Marker:
    """A place on a map, with the passages that name it and the namesakes that they may mean."""

    place: Subject
    credit: str
    references: list[PlaceReference] = field(default_factory=list)
    rivals: dict[Subject, None] = field(default_factory=dict)

    @property
    def passages(self) -> list[PlaceReference]:
        """One reference for each passage."""
        return list(
            {reference.selection.citation: reference for reference in self.references}.values()
        )

    @property
    def bases(self) -> Counter[str]:
        """How many of its mentions rest on each kind of evidence."""
        return Counter(reference.basis for reference in self.references)

    @property
    def is_doubtful(self) -> bool:
        """Whether no mention of it is settled."""
        return set(self.bases) == {DOUBTFUL}


def markers(library: LibraryContext, selections: list[Selection]) -> list[Marker]:
    """A marker for each place that the passages name, the most often named first."""
    found: dict[Subject, Marker] = {}
    if "places" not in Lists(library.database).kinds():
        return []
    for stretch in stretches_to_read(selections):
        for mention, reference in _references_in(library, stretch):
            place = mention.choice.place
            if place not in found:
                found[place] = Marker(place, credit_for(library, place))
            marker = found[place]
            marker.references.append(reference)
            marker.rivals |= dict.fromkeys(mention.choice.rivals)
    return sorted(found.values(), key=lambda marker: -len(marker.references))


def _references_in(
    library: LibraryContext, stretch: Stretch
) -> Iterator[tuple[PlaceMention, PlaceReference]]:
    part = stretch.part
    excerpts = Excerpts(library)
    for stream in Blocks(library.database).streams([part.id])[:1]:
        widened = _with_context(library, stretch)
        tokens = tokens_of(library, widened)
        tokenized = TokenizedText.of(tokens, stream.language)
        table = library.lookup.table(part, stream.scheme) if part.schemes else None
        spotter = NameSpotter(library, tokenized)
        evidence = evidence_for(library, widened)
        for mention in mentions_in(library, spotter, tags_in(tokens), evidence):
            offset = int(tokenized.offsets[mention.first])
            if stretch.start.char <= offset < stretch.end.char:
                selection = excerpts.selection(passage_number(part.id, unit_at(table, offset)))
                words = tokenized.between(mention.first, mention.last)
                yield mention, PlaceReference(selection, words, mention.choice.basis)


def _with_context(library: LibraryContext, stretch: Stretch) -> Stretch:
    """A stretch widened to whole pages, since nearby places help to choose among namesakes."""
    chunker = Chunker(library, stretch.part)
    first, last = (chunker.holding(at).stretch for at in (stretch.start.char, stretch.end.char - 1))
    return Stretch(stretch.part, min(first.start, stretch.start), max(last.end, stretch.end))


def credit_for(library: LibraryContext, place: Subject) -> str:
    """The credit of a place's gazetteer; its name, if it has no credit."""
    load = Gazetteers(library.database).credits
    return library.database.state_cache.one("credits", "", load).get(place.source, place.source)


def place_with_namesakes(
    library: LibraryContext, source: str, identifier: str
) -> tuple[Subject, list[str], list[Subject]]:
    """A gazetteer's place, its names, and the other places that share one."""
    lists = Lists(library.database)
    tagged = (place for _, _, place in lists.named("places", [tag_key(identifier)]))
    place = next((p for p in tagged if (p.source, p.identifier) == (source, identifier)), None)
    if place is None:
        raise NotFoundError(f"no gazetteer {source!r} of the library has a place {identifier!r}")
    names = lists.names_of("places", place)
    keys = set(map(folding.index_key, names))
    firsts = (k for n in names for k in first_key(n))
    others = (
        other for _, name, other in lists.named("places", firsts) if folding.index_key(name) in keys
    )
    return place, names, [other for other in dict.fromkeys(others) if other != place]
