"""Lists the citations of a passage, and counts those of each chunk of a work."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from dl.citation.parser import Mention, split_mentions
from dl.citation.places import Locator, parse_place
from dl.language.numerals import from_roman
from dl.library.catalogue.records import CatalogueRecord
from dl.library.context import LibraryContext
from dl.library.lookup.chunks import Chunker
from dl.library.lookup.find_version import WorkVersions
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.places.find_unit import match_of
from dl.library.lookup.resolve import select
from dl.library.lookup.selection import Selection, Stretch, UnitRange
from dl.model.errors import NotFoundError, RequestError
from dl.model.labels import leading_number
from dl.model.parts import Part, Work
from dl.model.statements import iri_of
from dl.store.citations import IncomingCitation


class Citer(NamedTuple):
    """One citation of a passage, with the passage that makes it."""

    source: Selection
    """The unit that makes it."""
    citing: IncomingCitation
    is_commentary: bool


class Citers:
    """The citations of one work. Commentaries come first, then those that cite least besides."""

    def __init__(self, library: LibraryContext, work: str) -> None:
        self._library = library
        self._work = work
        self._part = cache(library.parts.get)
        self._work_versions = cache(self._load_work_versions)
        self._is_commentary = cache(self._comments_on_work)

    def of(self, stretches: list[Stretch]) -> list[IncomingCitation]:
        """The citations that overlap any of these stretches, in order of rank."""
        found: dict[int, tuple[int, IncomingCitation]] = {}
        for part, start, end in stretches:
            for citing in self._library.citations.of_span(part.id, start.char, end.char):
                excess = max(start.char - citing.start, 0) + max(citing.end - end.char, 0)
                found.setdefault(citing.id, (excess, citing))
        return self.ranked(found.values())

    def ranked(self, found: Iterable[tuple[int, IncomingCitation]]) -> list[IncomingCitation]:
        """Sort citations, each given with the number of characters it cites beyond the passage."""

        def rank(entry: tuple[int, IncomingCitation]) -> tuple[object, ...]:
            excess, citing = entry
            origin = self._part(citing.part).version.id, citing.citation
            is_passing = not citing.citation.comments
            return not self.is_commentary(citing), is_passing, excess, citing.start, *origin

        return [citing for _, citing in sorted(found, key=rank)]

    def is_commentary(self, citing: IncomingCitation) -> bool:
        """Whether the citing element, or its whole document, comments on this work."""
        return citing.citation.comments or self._is_commentary(self._part(citing.part).version.id)

    def work_of(self, citing: IncomingCitation) -> Work:
        """The work in which the citation stands."""
        return self._work_versions(self._part(citing.part).work).work

    def described(self, citing: IncomingCitation) -> Citer:
        """The citation with the unit in which it stands."""
        part = self._part(citing.part)
        versions = self._work_versions(part.work)
        units = self._unit_at(part, citing.citation.start)
        source = versions.place_finder(part.version.id).selection(units)
        return Citer(versions.citable(source), citing, self.is_commentary(citing))

    def _unit_at(self, part: Part, position: int) -> list[UnitRange]:
        table = self._library.lookup.table(part, 0) if part.schemes else None
        unit = table.last_starting_by(position) if table else None
        if table is None or unit is None:
            return []
        around = [each for each in (*table.ancestors(unit), unit) if position < each.end.char]
        hit = match_of(table, around[-1] if around else unit)
        return [UnitRange(hit, hit)]

    def _load_work_versions(self, work: str) -> WorkVersions:
        record = self._library.records.work(work)
        assert record is not None
        return WorkVersions(self._library, record)

    def _comments_on_work(self, version: str) -> bool:
        own = CatalogueRecord(self._library, iri_of("version", version)).values("comments-on")
        return iri_of("work", self._work) in own


def cited_by(
    library: LibraryContext,
    citation: str,
    options: LookupOptions,
    offset: int = 0,
    limit: int | None = None,
) -> tuple[int, list[Citer]]:
    """Return the total number of a passage's citations, and one page of them."""
    found: list[tuple[Citers, IncomingCitation]] = []
    for mention in split_mentions(citation, library.names):
        citers, citings = _of_mention(library, mention, options)
        found += ((citers, citing) for citing in citings)
    return len(found), [citers.described(citing) for citers, citing in found[offset:][:limit]]


def _of_mention(
    library: LibraryContext, mention: Mention, options: LookupOptions
) -> tuple[Citers, list[IncomingCitation]]:
    try:
        selection = select(library, mention, options)
    except NotFoundError:
        is_open = len(mention.works) == 1 and not (options.version or mention.version)
        if not is_open or library.records.is_held(mention.works[0]):
            raise
        return _of_absent_work(library, mention)
    citers = Citers(library, selection.work.id)
    return citers, citers.of(selection.stretches)


def _of_absent_work(
    library: LibraryContext, mention: Mention
) -> tuple[Citers, list[IncomingCitation]]:
    """A work is cited even if the library lacks its text. Then only numbers can be compared."""
    known = library.names.work(mention.works[0])
    style, single = (known.style, known.single_chapter) if known else ("classical", False)
    wanted = [_bounds(each, single) for each in parse_place(mention.place, style)]
    found = []
    for place, citing in library.citations.of_work(mention.works[0]):
        try:
            cited = [_bounds(each, single) for each in parse_place(place, style)]
        except RequestError:
            continue
        if not wanted or any(a <= d and c <= b for a, b in wanted for c, d in cited):
            found.append((0, citing))
    citers = Citers(library, mention.works[0])
    return citers, citers.ranked(found)


Bound = tuple[tuple[float, str], ...]


def _bounds(locator: Locator, single_chapter: bool) -> tuple[Bound, Bound]:
    def numbers(path: tuple[str, ...]) -> Bound:
        path = ("1", *path) if single_chapter and len(path) == 1 else path
        values = ((leading_number(label) or from_roman(label), label) for label in path)
        return tuple((number, "") if number else (0, label) for number, label in values)

    return numbers(locator.start), (*numbers(locator.end or locator.start), (float("inf"), ""))


@dataclass
class ChunkCitations:
    """How often one chunk is cited, and by which works."""

    selection: Selection
    by: Counter[Work] = field(default_factory=Counter)


def cross_citations(
    library: LibraryContext, work_versions: WorkVersions, version: str
) -> list[ChunkCitations]:
    """Count the citations of each chunk of a version. A citation counts where it begins."""
    citers = Citers(library, work_versions.work.id)
    place_finder = work_versions.place_finder(version)
    counts = []
    for part in work_versions.versions[version]:
        chunker = Chunker(library, part)
        chunks = [chunker.first()]
        while following := chunker.after(chunks[-1]):
            chunks.append(following)
        own = [ChunkCitations(chunker.selection(place_finder, chunk)) for chunk in chunks]
        starts = [chunk.stretch.start.char for chunk in chunks]
        for citing in citers.of([Stretch(part, part.start, part.end)]):
            # Its first characters may be white space that the chunk before holds.
            inside = min(citing.start + 20, (citing.start + citing.end) // 2)
            own[max(bisect_right(starts, inside) - 1, 0)].by[citers.work_of(citing)] += 1
        counts += own
    return counts
