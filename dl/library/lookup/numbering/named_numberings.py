"""The numbering of a version, the numbering that a citation is in, and the check of its name."""

from collections.abc import Sequence
from dataclasses import replace

from dl.citation.concordance import Concordance
from dl.citation.concordance_rows import read_rows
from dl.citation.conversion import convert, has_place, is_same_chapter
from dl.citation.numbering import Numbering
from dl.citation.places import Locator, parse_place
from dl.library.context import LibraryContext
from dl.model.errors import RequestError
from dl.model.parts import Part, Work
from dl.model.relations import WORK_NUMBERING


def check_numbering(library: LibraryContext, name: str, works: Sequence[Work]) -> None:
    """Raise RequestError for a name that is not a numbering of the works that have several."""
    if name in ("", WORK_NUMBERING):
        return
    tabled = [work for work in works if library.concordances.numberings(work.id)]
    for work in tabled:
        if name not in (known := library.concordances.numberings(work.id)):
            raise RequestError(f"the numbering {name!r} is not one of {', '.join(known)}")
    if works and not tabled:
        raise RequestError(
            f"the numbering {name!r} does not apply to {works[0].title}, which has only one"
        )


def named_numbering(library: LibraryContext, work: str, name: str) -> Numbering | None:
    """A work's numbering of that name; None if it has none such."""
    if not name:
        return None
    concordance = library.concordances.of(work)
    return concordance.numbering(name) if name in concordance.definitions else None


def version_numbering(library: LibraryContext, part: Part) -> Numbering | None:
    """The numbering that a part's labels are in; None if its work has only one."""
    concordance = library.concordances.of(part.work)
    if not concordance.definitions or (part.schemes and part.schemes[0].is_of_folios):
        return None
    return library.database.state_cache.one(
        "numberings", part.id, lambda: _of_part(concordance, part)
    )


def _of_part(concordance: Concordance, part: Part) -> Numbering:
    relation = part.relation
    work = next(iter(concordance.definitions.values())).work
    if not {part.numbering, *relation.chapter_numberings.values()} <= set(concordance.definitions):
        return Numbering(work, "", part.version.title, {}, is_of_version=True, is_known=False)
    named = concordance.numbering(part.numbering)
    chapters = dict(named.chapters)
    unsure = dict(named.unsure)
    for label, name in relation.chapter_numberings.items():
        other = concordance.numbering(name)
        chapters[int(label)] = other.chapters.get(int(label), {})
        unsure[int(label)] = other.unsure.get(int(label), frozenset())
    for rows in relation.estimated_rows.values():
        chapters |= read_rows(work, rows)
    for label, verses in relation.unsure_verses.items():
        unsure[int(label)] = frozenset(verses)
    unsure = {chapter: verses for chapter, verses in unsure.items() if verses}
    return replace(
        named, title=part.version.title, chapters=chapters, unsure=unsure, is_of_version=True
    )


def locators_of(work: Work, place: str) -> list[Locator]:
    """A place by chapter and verse, as tables have it; nothing if it cannot be read so."""
    try:
        locators = parse_place(place, work.style)
    except RequestError:
        return []
    return list(map(_in_chapter_one, locators)) if work.single_chapter else locators


def _in_chapter_one(locator: Locator) -> Locator:
    if len(locator.start) > 1:
        return locator
    end = ("1", *locator.end) if len(locator.end) == 1 else locator.end
    return replace(locator, start=("1", *locator.start), end=end)


def likeliest_numbering(
    concordance: Concordance, locators: Sequence[Locator], expected: Numbering
) -> Numbering:
    """The numbering that a place is in: the expected one, unless only others have such a place.

    Then the default numbering is taken, as for Psalm 119:105 in the Vulgate. Failing that, another
    is taken if it means the same chapter, as for Malachi 3:19 in English, and no third one
    disagrees. So Psalm 23:7 does not turn into another psalm because the English lacks that verse.
    """

    def fits(numbering: Numbering) -> bool:
        return all(has_place(numbering, locator) for locator in locators)

    if fits(expected) or not (concordance.has_shipped_base and expected.is_known):
        return expected
    default, *others = map(concordance.numbering, concordance.definitions)
    if fits(default):
        return default
    fitting = [
        each
        for each in others
        if fits(each) and all(is_same_chapter(expected, each, locator) for locator in locators)
    ]
    meanings = [[convert(at, each, [expected]).locators for at in locators] for each in fitting]
    return fitting[0] if fitting and all(each == meanings[0] for each in meanings) else expected


def assumed_numbering(
    library: LibraryContext, work: Work, place: str, stated: str
) -> Numbering | None:
    """The numbering of a citation in a document, which the librarian may have `stated`."""
    concordance = library.concordances.of(work.id)
    if not concordance.definitions:
        return None
    name = stated if stated in concordance.definitions else next(iter(concordance.definitions))
    return likeliest_numbering(concordance, locators_of(work, place), concordance.numbering(name))


def numberings_differ(concordance: Concordance, locators: Sequence[Locator]) -> bool:
    """Whether a place means different verses in some of a work's numberings."""
    numberings = list(map(concordance.numbering, concordance.definitions))
    return any(
        convert(locator, numberings[0], [other]).locators != [locator]
        for locator in locators
        for other in numberings[1:]
    )
