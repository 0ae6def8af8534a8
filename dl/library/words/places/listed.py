"""What gazetteers' lists of passages say about the places of one text."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import cache

from dl.library.context import LibraryContext
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.resolve import resolve
from dl.model.errors import DlError
from dl.model.parts import Part
from dl.model.spans import Span
from dl.model.words import Subject
from dl.store.gazetteers import Gazetteers

_LEEWAY = 200
"""Characters. Versions do not all end a verse at the same word."""


class ListedPlaces:
    """The places that are listed for passages of a part, with those passages' spans."""

    def __init__(self, library: LibraryContext, part: Part) -> None:
        self._gazetteers = Gazetteers(library.database)
        self._spans = library.database.state_cache.one(
            "listed places", part.id, lambda: _spans_by_place(library, part)
        )

    def confirms(self, place: Subject, offset: int) -> bool:
        """Whether a place is listed for the passage at an offset, or for one next to it."""
        spans = self._spans.get(place, ())
        return any(start - _LEEWAY <= offset < end + _LEEWAY for start, end in spans)

    def rules_out(self, place: Subject, offset: int) -> bool:
        """Whether a place's list lacks this passage, though its gazetteer covers this text."""
        if self.confirms(place, offset):
            return False
        is_covered = any(other.source == place.source for other in self._spans)
        return is_covered and self._gazetteers.has_passages(place)

    def within(self, stretch: Span) -> Iterator[tuple[Span, Subject]]:
        """The listed passages that overlap a stretch, each with its place."""
        for place, spans in self._spans.items():
            for span in spans:
                if span.start < stretch.end and stretch.start < span.end:
                    yield span, place


def _spans_by_place(library: LibraryContext, part: Part) -> dict[Subject, list[Span]]:
    @cache
    def spans_of(citation: str) -> list[Span]:
        with suppress(DlError):  # the version may lack the passage
            selections = resolve(library, citation, LookupOptions(version=part.version.id))
            stretches = (stretch for each in selections for stretch in each.stretches)
            return [Span(s.start.char, s.end.char) for s in stretches if s.part.id == part.id]
        return []

    found = defaultdict[Subject, list[Span]](list)
    for citation, place in Gazetteers(library.database).passages_in(part.work):
        found[place] += spans_of(citation)
    return dict(found)
