"""A cited place as a range of verses in one numbering."""

import re
from typing import NamedTuple

from dl.citation.numbering import EVERY_VERSE, Numbering, Verse
from dl.citation.places import Locator
from dl.language.numerals import from_roman
from dl.model.labels import LabelPath

_NUMBER = re.compile(r"([0-9]{1,6})([a-z]{0,2})")


class VerseRange(NamedTuple):
    """The verses from one to another. An end whose number is EVERY_VERSE is a whole chapter."""

    numbering: Numbering
    first: Verse
    last: Verse
    first_letter: str = ""
    last_letter: str = ""
    """The letters of half verses, as in 3b-5a."""

    @classmethod
    def of(cls, locator: Locator, numbering: Numbering) -> "VerseRange | None":
        """A place as a range; None if it runs backwards or is not made of chapters and verses."""
        first = _read_end(numbering.work, locator.start)
        last = _read_end(numbering.work, locator.end or locator.start)
        if first is None or last is None:
            return None
        if locator.following:
            last = (_following(numbering, first[0], locator.following), "")
        found = cls(numbering, first[0], last[0], first[1], last[1])
        return found if found._is_before_end(found.first) else None

    @property
    def is_of_chapters(self) -> bool:
        return self.first.number == self.last.number == EVERY_VERSE

    @property
    def is_possible(self) -> bool:
        """Whether the numbering has both ends, as far as it is known."""
        return _may_have(self.numbering, self.first) and _may_have(self.numbering, self.last)

    @property
    def chapters(self) -> list[int]:
        """The chapters of its ends, and the known ones between them."""
        first = self.first.chapter
        last = self.last.chapter
        between = (chapter for chapter in self.numbering.chapters if first < chapter < last)
        return sorted({first, last, *between})

    @property
    def verses(self) -> list[Verse]:
        """Its verses in order. Of a chapter of unknown length, only the range's own ends."""
        known = (verse for chapter in self.chapters for verse in self.numbering.verses(chapter))
        ends = (end for end in (self.first, self.last) if not self.numbering.verses(end.chapter))
        return sorted({*filter(self.holds, known), *ends})

    def holds(self, verse: Verse) -> bool:
        """Whether a verse lies in the range, or a whole chapter reaches into it."""
        if verse.number == EVERY_VERSE:
            return self.first.chapter <= verse.chapter <= self.last.chapter
        return self.first <= verse and self._is_before_end(verse)

    def _is_before_end(self, verse: Verse) -> bool:
        if self.last.number == EVERY_VERSE:
            return verse.work == self.last.work and verse.chapter <= self.last.chapter
        return verse <= self.last


def _read_end(work: str, path: LabelPath) -> tuple[Verse, str] | None:
    """A verse or a chapter, and the letter of a half verse."""
    labels = [_NUMBER.fullmatch(str(from_roman(label) or label)) for label in path]
    found = [label for label in labels if label]
    if len(found) != len(path) or len(path) not in (1, 2) or found[0][2]:
        return None
    number = int(found[1][1]) if len(found) == 2 else EVERY_VERSE
    return Verse(work, int(found[0][1]), number), found[-1][2]


def _following(numbering: Numbering, start: Verse, mark: str) -> Verse:
    """Where "f" and "ff" end in the citation's own numbering, which another may not share."""
    work, chapter, number = start
    if number == EVERY_VERSE:
        last = max(numbering.chapters, default=chapter) if mark == "ff" else chapter + 1
        return Verse(work, last, EVERY_VERSE)
    if mark == "ff":
        return Verse(work, chapter, EVERY_VERSE)
    next_verse = Verse(work, chapter, number + 1)
    if _may_have(numbering, next_verse):
        return next_verse
    return Verse(work, chapter + 1, 1) if numbering.has(chapter + 1, 1) else start


def _may_have(numbering: Numbering, verse: Verse) -> bool:
    return verse.chapter not in numbering.chapters or numbering.has(verse.chapter, verse.number)
