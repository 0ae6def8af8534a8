"""Links stored citations to the text that they cite, in every version of the cited work."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial

from dl.citation.parser import Mention, split_mentions
from dl.citation.places import parse_place
from dl.library.alignment.recognise_numbering import recognise_numberings
from dl.library.alignment.relate import relate_versions
from dl.library.catalogue.records import CatalogueRecord, choose_canonical_names
from dl.library.catalogue.status import without_drafts
from dl.library.cited_by.longer_titles import works_named_in_title, works_with_longer_title
from dl.library.context import LibraryContext
from dl.library.lookup.find_version import WorkVersions
from dl.library.lookup.find_work import work_of
from dl.library.lookup.former_citations import with_present_ids
from dl.library.lookup.numbering.named_numberings import assumed_numbering
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.selection import Stretch
from dl.model.citations import CitationTarget
from dl.model.errors import AmbiguousError, NotFoundError, RequestError
from dl.model.parts import Work
from dl.model.statements import id_of, iri_of
from dl.store.citations import UnlinkedCitation

UNKNOWN_NAME = "the name is unknown"
AMBIGUOUS = "the name fits several works"
MALFORMED = "the place is malformed"
ABSENT_WORK = "the work is not in the library"
ABSENT_PLACE = "the work has no such place"
UNKNOWN_SUBJECT = "the record's comments-on does not say which one work it comments on"
_BATCH = 5000


def update_links(library: LibraryContext) -> None:
    """Bring canonical names, numberings and links up to date after a change.

    If this is interrupted, the next change finishes it.
    """
    with library.database.transaction(write=True):
        if works := library.records.unsettled():
            choose_canonical_names(library)
            for work in works:
                recognise_numberings(library, work)
                if record := library.records.work(work):
                    relate_versions(library, record)
            library.citations.unlink({*works, *_affected_works(library, works)})
            library.records.mark_settled()
    linker = _Linker(library)
    while batch := library.citations.unlinked(_BATCH):
        with library.database.transaction(write=True):
            library.citations.link([(each.id, linker.targets(each)) for each in batch])


def _affected_works(library: LibraryContext, works: list[str]) -> Iterator[str]:
    """Other works whose citations may now mean something else: namesakes, and former ids."""
    yield from library.records.namesakes(works)
    for work in works:
        yield from works_named_in_title(library, work)
        yield from library.former_ids.works_moved_to(work)


def _stands_in(citation: UnlinkedCitation, target: CitationTarget) -> bool:
    """Whether a citation is within the passage that it names, as a chapter's heading is."""
    return any(
        part == citation.part and start <= citation.start < end for part, start, end in target.spans
    )


class _Linker:
    """Looks citations up, and remembers the answers for one run."""

    def __init__(self, library: LibraryContext) -> None:
        self._library = library
        self._work_versions = cache(partial(WorkVersions, library))
        self._cached_targets = cache(self._find_targets)
        self._record = cache(lambda version: CatalogueRecord(library, iri_of("version", version)))
        self._numbering = cache(lambda version: self._record(version).first("numbering"))

    def targets(self, citation: UnlinkedCitation) -> list[CitationTarget]:
        """What a citation points at."""
        numbering = self._numbering(citation.version)
        if citation.detected and citation.comments:
            return [self._heading_target(citation, numbering)]
        targets = self._cached_targets(citation.target, numbering)
        if not citation.detected:
            return targets
        longer = works_with_longer_title(self._library, citation.longer_name)
        # In "Miller on Genesis" itself, those words head a comment on Genesis.
        if longer and citation.work not in longer:
            in_longer = self._target(Mention(tuple(longer), targets[0].place), numbering)
            targets = targets if in_longer.problem else [in_longer]
        return [target for target in targets if not _stands_in(citation, target)]

    def _heading_target(self, citation: UnlinkedCitation, numbering: str) -> CitationTarget:
        """What a verse heading points at, in the work that its version comments on."""
        works = self._record(citation.version).values("comments-on")
        if len(works) != 1:
            return CitationTarget("", citation.target, UNKNOWN_SUBJECT, [])
        return self._target(Mention((id_of(works[0]),), citation.target), numbering)

    def _find_targets(self, target: str, numbering: str) -> list[CitationTarget]:
        try:
            mentions = split_mentions(target, self._library.names)
        except (NotFoundError, RequestError):
            return [CitationTarget("", "", UNKNOWN_NAME, [])]
        return [self._target(mention, numbering) for mention in mentions]

    def _target(self, mention: Mention, numbering: str) -> CitationTarget:
        if len(mention.works) > 1:  # a draft must not make a published work's name ambiguous
            published = tuple(without_drafts(self._library, mention.works))
            mention = replace(mention, works=published or mention.works)
        if self._is_bible_or_classic(mention):
            return CitationTarget("", mention.place, AMBIGUOUS, [])
        try:
            work = work_of(self._library, mention)
        except AmbiguousError:
            return CitationTarget("", mention.place, AMBIGUOUS, [])
        except NotFoundError:
            with suppress(NotFoundError):
                if present := with_present_ids(self._library, mention, LookupOptions()):
                    return self._target(present[0], numbering)
            name = mention.works[0] if len(mention.works) == 1 else ""
            return CitationTarget(name, mention.place, ABSENT_WORK, [])
        numbering = mention.tradition.numbering if mention.tradition else numbering
        spans, problem = self._spans(work, mention.place, numbering)
        return CitationTarget(work.id, mention.place, problem, spans, len(mention.works) > 1)

    def _is_bible_or_classic(self, mention: Mention) -> bool:
        """Tertullian's "Luc." is not Lucan just because the library has Lucan and no Luke."""
        known = filter(None, map(self._library.names.work, mention.works))
        return len({work.style for work in known}) > 1

    def _spans(
        self, work: Work, place: str, numbering: str
    ) -> tuple[list[tuple[int, int, int]], str]:
        spans: list[tuple[int, int, int]] = []
        work_versions = self._work_versions(work)
        if not work_versions.versions:
            return spans, ABSENT_WORK
        if not place:
            return spans, ""
        problem = ABSENT_PLACE
        for version in work_versions.versions | work_versions.versions_elsewhere:
            try:
                stretches = self._stretches(work_versions, version, place, numbering)
            except RequestError:
                problem = MALFORMED
                continue
            spans += ((s.part.id, s.start.char, s.end.char) for s in stretches)
        return spans, "" if spans else problem

    def _stretches(
        self, work_versions: WorkVersions, version: str, place: str, numbering: str
    ) -> list[Stretch]:
        # "ff" leaves the end open. To the chapter's end would claim too much.
        place = place.replace("ff", "f") if place.rstrip(". ").endswith("ff") else place
        source = assumed_numbering(self._library, work_versions.work, place, numbering)
        found = []
        try:
            return work_versions.cited(version, place, numbering=source).stretches
        except NotFoundError:
            # A version that lacks one verse of a list still has the others.
            locators = parse_place(place, work_versions.work.style)
            for locator in locators if len(locators) > 1 else ():
                with suppress(NotFoundError):
                    found += work_versions.at(version, [locator], numbering=source).stretches
            return found
