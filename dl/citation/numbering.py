"""One way of numbering a work's chapters and verses, linked to the work's base numbering."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

EVERY_VERSE = -1
"""Stands for the verse in a link between whole chapters whose lengths are not known."""


class Verse(NamedTuple):
    """A verse of a work, in some numbering."""

    work: str
    chapter: int
    number: int


ChapterLinks = Mapping[int, tuple[Verse, ...]]
"""For each verse of a chapter, the verses of the base numbering that have its words, if any."""


@dataclass(frozen=True, eq=False)
class Numbering:
    """A named numbering such as the Vulgate's, or that of one version, which may mix several.

    A chapter that is not in `chapters` keeps its numbers, unless another chapter is linked to it.
    """

    work: str
    name: str
    title: str
    """What a sentence calls it: "the Vulgate numbering", or the version's title."""
    chapters: Mapping[int, ChapterLinks]
    unsure: Mapping[int, frozenset[int]] = field(default_factory=dict)
    """For some chapters, the verses whose links are only estimates."""
    absent: frozenset[Verse] = frozenset()
    """The verses whose numbers it skips, as Greek editions do Matt 17:21."""
    is_of_version: bool = False
    is_known: bool = True
    """False for a version whose numbering was not recognised, so that every link is a guess."""

    def has(self, chapter: int, number: int = EVERY_VERSE) -> bool:
        """Whether it has a verse, or a chapter. Only a chapter that is in the table is known."""
        links = self.chapters.get(chapter, {})
        return bool(links) and (number == EVERY_VERSE or number in links or EVERY_VERSE in links)

    def verses(self, chapter: int) -> list[Verse]:
        """The verses that a chapter is known to have, in order."""
        numbers = sorted(self.chapters.get(chapter, ()))
        return [Verse(self.work, chapter, number) for number in numbers if number != EVERY_VERSE]

    def is_unsure(self, verse: Verse) -> bool:
        """Whether the links of one of its verses are only estimates."""
        return not self.is_known or verse.number in self.unsure.get(verse.chapter, ())

    def to_base(self, verse: Verse) -> list[Verse]:
        """The verses of the base numbering that have the words of one of its verses."""
        links = self.chapters.get(verse.chapter)
        if links is None:
            return [] if (self.work, verse.chapter) in self._from_base else [verse]
        return _follow(links, verse.number)

    def from_base(self, base: Verse) -> list[Verse]:
        """Its verses that have the words of a verse of the base numbering."""
        links = self._from_base.get((base.work, base.chapter))
        if links is None:
            return [base] if base.work == self.work and base.chapter not in self.chapters else []
        return _follow(links, base.number)

    @cached_property
    def _from_base(self) -> dict[tuple[str, int], dict[int, tuple[Verse, ...]]]:
        inverse: dict[tuple[str, int], dict[int, tuple[Verse, ...]]] = {}
        for chapter, links in self.chapters.items():
            for number, bases in links.items():
                own = Verse(self.work, chapter, number)
                for base in bases:
                    back = inverse.setdefault((base.work, base.chapter), {})
                    back[base.number] = (*back.get(base.number, ()), own)
        return inverse


def _follow(links: ChapterLinks, number: int) -> list[Verse]:
    if EVERY_VERSE in links:
        return [target._replace(number=number) for target in links[EVERY_VERSE]]
    if number == EVERY_VERSE:
        return [target for targets in links.values() for target in targets]
    return list(links.get(number, ()))
