"""What an English version says about the places of a passage in another language.

Gazetteers spell names in English or Latin, so far more of them are found in a translation.
"""

from collections.abc import Iterator

from dl.language.homonyms import DOUBTFUL, PARALLEL
from dl.library.alignment.counterparts import counterpart
from dl.library.context import LibraryContext
from dl.library.lookup.find_version import WorkVersions
from dl.library.lookup.fragments import tokens_of
from dl.library.lookup.selection import Selection, Stretch
from dl.library.search.excerpts import Excerpts
from dl.library.search.tokenized_text import TokenizedText
from dl.library.words.available import indexed_language
from dl.library.words.name_spotting import NameSpotter
from dl.library.words.places.evidence import Evidence, ExpectedPlace
from dl.library.words.places.listed import ListedPlaces
from dl.library.words.places.mentions import PlaceMention, mentions_in, named_places, tags_in
from dl.model.spans import Span

_LANGUAGE = "en"
_MAX_GROWTH = 4
"""A counterpart that is so many times longer than its passage is too rough to be worth reading."""


def evidence_for(library: LibraryContext, stretch: Stretch) -> Evidence:
    """What gazetteers' lists, and an English version if there is one, say about a stretch."""

    def gather() -> Evidence:
        evidence = _listed_evidence(library, stretch)
        if stretch.part.version.language != _LANGUAGE:
            _ParallelReader(library, stretch).add_to(evidence)
        return evidence

    key = (stretch.part.id, _span(stretch))
    return library.database.state_cache.one("evidence of places", key, gather)


def _listed_evidence(library: LibraryContext, stretch: Stretch) -> Evidence:
    return Evidence.of_lists(ListedPlaces(library, stretch.part), _span(stretch))


def _span(stretch: Stretch) -> Span:
    return Span(stretch.start.char, stretch.end.char)


class _ParallelReader:
    """Finds the places of a stretch's English counterpart, and carries them back unit by unit."""

    def __init__(self, library: LibraryContext, stretch: Stretch) -> None:
        self._library = library
        self._stretch = stretch
        self._excerpts = Excerpts(library)
        work = library.records.work(stretch.part.work)
        assert work is not None
        self._versions = WorkVersions(library, work)

    def add_to(self, evidence: Evidence) -> None:
        for stretch in self._english_stretches():
            tokens = tokens_of(self._library, stretch)
            tokenized = TokenizedText.of(tokens, indexed_language(self._library, stretch.part))
            spotter = NameSpotter(self._library, tokenized)
            listed = _listed_evidence(self._library, stretch)
            mentions = mentions_in(self._library, spotter, tags_in(tokens), listed)
            for mention in mentions:
                evidence.expected += self._carried_back(stretch, tokenized, mention)
            kept = {mention.choice.place for mention in mentions}
            for occurrence in named_places(self._library, spotter):
                if kept.isdisjoint(occurrence.meanings):
                    evidence.no_places.update(occurrence.meanings)
        evidence.no_places.difference_update(each.choice.place for each in evidence.expected)

    def _english_stretches(self) -> list[Stretch]:
        for version, parts in self._versions.versions.items():
            if parts[0].version.language != _LANGUAGE:
                continue
            own = self._excerpts.selection_of(self._stretch.part, _span(self._stretch))
            if stretches := self._counterpart(own, version):
                length = sum(each.end.char - each.start.char for each in stretches)
                own_length = self._stretch.end.char - self._stretch.start.char
                return stretches if length <= _MAX_GROWTH * own_length else []
        return []

    def _counterpart(self, selection: Selection, version: str) -> list[Stretch]:
        found = counterpart(self._library, self._versions, selection, version)
        return found.stretches if found else []

    def _carried_back(
        self, english: Stretch, tokenized: TokenizedText, mention: PlaceMention
    ) -> Iterator[ExpectedPlace]:
        offset = int(tokenized.offsets[mention.first])
        unit = self._excerpts.selection_of(english.part, Span(offset, offset + 1))
        choice = mention.choice
        if choice.basis != DOUBTFUL:
            choice = choice._replace(basis=PARALLEL)
        for stretch in self._counterpart(unit, self._stretch.part.version.id):
            if stretch.part.id == self._stretch.part.id:
                name = tokenized.between(mention.first, mention.last)
                yield ExpectedPlace(_span(stretch), name, choice)
