"""Converting a verse, a chapter or a range from one numbering into another."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from dl.citation.numbering import EVERY_VERSE, Numbering, Verse
from dl.citation.places import Locator
from dl.citation.verse_ranges import VerseRange
from dl.model.labels import LabelPath


class Conversion(NamedTuple):
    """What another numbering calls a place."""

    work: str
    """The work that the verses are in there: Daniel 13 of the Vulgate is Susanna."""
    locators: list[Locator]
    """Empty if it has no counterpart."""
    is_wider: bool = False
    """Whether these verses also hold words from outside the place."""
    is_partial: bool = False
    """Whether some of the place is in yet another work, and has been left out."""
    is_estimate: bool = False
    is_absent: bool = False
    """Whether the numbering that it was cited in has no such place."""

    @property
    def is_exact(self) -> bool:
        return not (self.is_wider or self.is_partial or self.is_estimate)


def has_place(numbering: Numbering, locator: Locator) -> bool:
    """Whether a numbering is known to have both ends of a place."""
    place = VerseRange.of(Locator(locator.start, locator.end), numbering)
    if place is None:
        return False
    return all(numbering.has(end.chapter, end.number) for end in (place.first, place.last))


def is_same_chapter(one: Numbering, other: Numbering, locator: Locator) -> bool:
    """Whether two numberings mean much the same by a place's chapter, or one has no such chapter.

    Malachi 3 is longer in Hebrew than in English, but Psalm 23 is another psalm in the Vulgate.
    """
    place = VerseRange.of(Locator(locator.start), one)
    chapter = Verse(one.work, place.first.chapter if place else 0, EVERY_VERSE)
    if not (one.has(chapter.chapter) and other.has(chapter.chapter)):
        return True
    chapters = ({base[:2] for base in each.to_base(chapter)} for each in (one, other))
    return bool(set.intersection(*chapters))


def is_only_in(one: Numbering, other: Numbering, locator: Locator) -> bool:
    """Whether one numbering has a place that the other lacks, in what both mean by its chapter."""
    is_lacking = has_place(one, locator) and not has_place(other, locator)
    return is_lacking and is_same_chapter(one, other, locator)


def convert(locator: Locator, source: Numbering, targets: Sequence[Numbering]) -> Conversion:
    """A place of `source` in another numbering.

    `targets` is that numbering in the same work, and then in those that share verses with it.
    """
    place = VerseRange.of(locator, source)
    if place is None:
        return Conversion(source.work, [locator])  # the lookup will say what is wrong with it
    if needs_no_converting(source, targets[0], place.chapters):
        return Conversion(source.work, [locator])
    if not place.is_possible:
        return Conversion(source.work, [], is_absent=True)
    cited = place.verses
    found = {each for verse in cited for each in _counterparts(verse, source, targets)}
    is_estimate = any(map(source.is_unsure, cited))
    if not found:
        return Conversion(source.work, [], is_estimate=is_estimate)
    target = next(each for each in targets if any(verse.work == each.work for verse in found))
    verses = sorted(verse for verse in found if verse.work == target.work)
    origins = {verse: _counterparts(verse, target, [source]) for verse in verses}
    # A chapter of unknown length is followed whole, though only its end may have been cited.
    kept = [verse for verse in verses if any(map(place.holds, origins[verse]))] or verses
    locators = [_locator(run, target, place) for run in _runs(kept, target, place)]
    return Conversion(
        target.work,
        _with_letters(locators, place),
        is_wider=not all(place.holds(origin) for verse in kept for origin in origins[verse]),
        is_partial=len(verses) < len(found),
        is_estimate=is_estimate or any(map(target.is_unsure, kept)),
    )


def needs_no_converting(source: Numbering, target: Numbering, chapters: list[int]) -> bool:
    """Whether every verse of these chapters has the same number in both numberings."""
    is_alike = all(_are_alike(source, target, chapter) for chapter in chapters)
    return is_alike or _follows_by_name(source, target, chapters)


def _are_alike(source: Numbering, target: Numbering, chapter: int) -> bool:
    """Whether a chapter needs no converting. Equal estimates of equal chapters need none."""
    if source.work != target.work or not (source.is_known and target.is_known):
        return False
    whole = Verse(source.work, chapter, EVERY_VERSE)
    return (
        source.chapters.get(chapter) == target.chapters.get(chapter)
        and source.unsure.get(chapter) == target.unsure.get(chapter)
        and (chapter in source.chapters or source.to_base(whole) == target.to_base(whole))
    )


def _follows_by_name(source: Numbering, target: Numbering, chapters: list[int]) -> bool:
    """Whether one is a version in the other's numbering, in chapters that have no sure table."""
    is_same_name = (source.work, source.name) == (target.work, target.name)
    for named in (source, target):
        if is_same_name and not named.is_of_version and set(chapters) <= named.unsure.keys():
            return True
    return False


def _counterparts(verse: Verse, source: Numbering, targets: Sequence[Numbering]) -> list[Verse]:
    bases = source.to_base(verse)
    if _is_shared(verse, source, targets[0]):
        return [verse]
    # A version that has Susanna as a book need not be searched for it in Daniel.
    for target in sorted(targets, key=lambda each: all(each.work != base.work for base in bases)):
        found = sorted({each for base in bases for each in target.from_base(base)})
        if found:
            return _narrowed(verse, found, source, target)
    return []


def _is_shared(verse: Verse, one: Numbering, other: Numbering) -> bool:
    """Whether both add a verse to the base, or both depart from every table in a like chapter."""
    if other.work != verse.work or not other.has(verse.chapter, verse.number):
        return False
    if not (one.to_base(verse) or other.to_base(verse)):
        return True
    numbers = one.unsure.get(verse.chapter, frozenset())
    is_whole_chapter = numbers == set(one.chapters.get(verse.chapter, ()))
    if not (numbers and is_whole_chapter and numbers == other.unsure.get(verse.chapter)):
        return False
    return is_same_chapter(one, other, Locator((str(verse.chapter),)))


def _narrowed(
    verse: Verse, found: list[Verse], source: Numbering, target: Numbering
) -> list[Verse]:
    """Where both numberings cut a base verse in two, each half answers to its like."""
    if len(found) == 1:
        return found
    bases = {base for each in found for base in target.to_base(each)}
    siblings = sorted({each for base in bases for each in source.from_base(base)})
    is_cut_alike = len(siblings) == len(found) and verse in siblings
    if is_cut_alike and [*map(source.to_base, siblings)] == [*map(target.to_base, found)]:
        return [found[siblings.index(verse)]]
    return found


def _runs(verses: list[Verse], target: Numbering, place: VerseRange) -> list[list[Verse]]:
    """Verses in order, cut wherever one that was not cited stands between two."""
    runs = [[verses[0]]]
    for previous, verse in pairwise(verses):
        is_next = verse == previous._replace(number=previous.number + 1)
        between = [] if is_next else VerseRange(target, previous, verse).verses
        if any(_is_outside(each, target, place) for each in between if previous < each < verse):
            runs.append([])
        runs[-1].append(verse)
    return runs


def _is_outside(verse: Verse, target: Numbering, place: VerseRange) -> bool:
    """Whether a verse belongs to another place. A psalm's title may belong to none."""
    if origins := _counterparts(verse, target, [place.numbering]):
        return not any(map(place.holds, origins))
    return any(base.work != verse.work for base in target.to_base(verse))


def _locator(run: list[Verse], target: Numbering, place: VerseRange) -> Locator:
    """A run as a range. If chapters were cited, it is given in chapters where it fills them."""
    first = run[0]
    last = run[-1]
    around = [
        *(verse for verse in target.verses(first.chapter) if verse < first),
        *(verse for verse in target.verses(last.chapter) if verse > last),
    ]
    if place.is_of_chapters and not any(_is_outside(verse, target, place) for verse in around):
        first = first._replace(number=EVERY_VERSE)
        last = last._replace(number=EVERY_VERSE)
    if first.number == EVERY_VERSE != last.number and first.chapter == last.chapter:
        return Locator(_path(last), _path(first))  # from a verse to the end of its chapter
    return Locator(_path(first), _path(last) if last != first else ())


def _path(verse: Verse) -> LabelPath:
    if verse.number == EVERY_VERSE:
        return (str(verse.chapter),)
    return str(verse.chapter), str(verse.number)


def _with_letters(locators: list[Locator], place: VerseRange) -> list[Locator]:
    """A half verse stays one, so that it is not taken for the whole verse."""
    first, *others = locators
    locators = [Locator(_lettered(first.start, place.first_letter), first.end), *others]
    if place.first != place.last:
        last = locators[-1]
        locators[-1] = Locator(last.start, _lettered(last.end, place.last_letter))
    return locators


def _lettered(path: LabelPath, letter: str) -> LabelPath:
    return (path[0], path[1] + letter) if len(path) == 2 else path
