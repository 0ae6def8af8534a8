"""Prose that is divided twice: into chapters, and into sections that run on through a book.

"Cic. Off. 1, 10, 31" gives chapter 10 and section 31. Most editions are cited by section alone, and
mark the chapters beside them or not at all; older books often give the chapter alone.
"""

from dl.citation.place_words import place_words
from dl.citation.places import Wording
from dl.language.numerals import from_roman
from dl.library.lookup.places.find_unit import UnitMatch, match_of
from dl.library.lookup.places.ranges import each_alone
from dl.library.lookup.places.unit_search import UnitSearch
from dl.library.lookup.selection import Reading, Stretch, UnitRange, with_note
from dl.library.lookup.word_extent import word_extent
from dl.model.labels import LabelPath
from dl.model.units import Unit

_FEWEST_RUNNING_SECTIONS = 20
"""A parent with fewer sections is itself the size of a chapter."""


def section_or_chapter(search: UnitSearch, section: UnitMatch, wording: Wording) -> list[Reading]:
    """What an older book may mean by a path that leads to a section; nothing if just that."""
    if not _is_section(section):
        return []
    if whole := _without_chapter(search, section):
        return [each_alone(whole)]
    label = section.path[-1]
    chapters = _chapters_around(search, section)
    if not chapters:
        if not place_words().is_numbered_twice(search.work.id):
            return []
        note = (
            f"This is section {label}; older books may mean chapter {label},"
            " which this version does not mark."
        )
        return [with_note(each_alone([section]), note)]
    chapter = _sections_of(search, section, chapters.get(label))
    if not chapter:
        return []
    if wording.within:  # A section is too short for anyone to cite its end.
        return [with_note(chapter, f"These sections hold chapter {label}.")]
    note = (
        "Older books count chapters where newer ones count sections,"
        f" so both section {label} and chapter {label} are given."
    )
    return [with_note(each_alone([section]), note), chapter]


def chapter_as_sections(search: UnitSearch, path: LabelPath) -> Reading:
    """The sections that hold a chapter, which is the last label; empty if there is none."""
    section = next(iter(search.exact(path)), None)
    if section is None or not _is_section(section):
        return []
    label = section.path[-1]
    chapter = _sections_of(search, section, _chapters_around(search, section).get(label))
    return with_note(chapter, f"These sections hold chapter {label}.") if chapter else []


def chapter_and_section(search: UnitSearch, path: LabelPath, wording: Wording) -> list[Reading]:
    """The readings of a path that ends in a chapter and a running section; none if it does not."""
    chapter_number = _number(path[-2]) if len(path) > 1 else None
    section_number = _number(path[-1])
    if chapter_number is None or section_number is None:
        return []
    is_known = place_words().is_numbered_twice(search.work.id)
    section_path = (*path[:-2], path[-1])
    section = next(iter(search.exact(section_path)), None)
    if section is None:
        holder = next(iter(search.exact(path[:-1])), None)
        if is_known and holder and _is_section(holder) and chapter_number <= section_number:
            return [each_alone([search.nearest(section_path)])]
        return []
    if not _is_section(section):
        return []
    if chapters := _chapters_around(search, section):
        return _checked(search, section, chapters, str(chapter_number))
    if chapter_number > section_number:
        return []
    note = f"This version does not mark chapters; this is section {section_number}."
    if is_known:
        return [with_note(each_alone([section]), note, exact=True)]
    return _unless_subdivided(search, section, path, wording, note)


def _checked(
    search: UnitSearch, section: UnitMatch, chapters: dict[str, UnitMatch], label: str
) -> list[Reading]:
    """The section if it lies in the chapter; else both, as one of the numbers is a slip."""
    chapter = _sections_of(search, section, chapters.get(label))
    if not chapter:
        return []
    if chapter[0].first.first.seq <= section.first.seq <= chapter[0].last.last.seq:
        return [each_alone([section])]
    note = f"Section {section.path[-1]} does not lie in chapter {label} here, so both are given."
    return [with_note(each_alone([section]), note), chapter]


def _unless_subdivided(
    search: UnitSearch, section: UnitMatch, path: LabelPath, wording: Wording, note: str
) -> list[Reading]:
    """In a work of which nothing is known, "10, 23" may also be a part of section 10."""
    if any(level.unit == "chapter" for level in section.table.scheme.levels):
        return []
    if wording.units and wording.units[-2] and "chapter" in wording.units[-2].kinds:
        return [with_note(each_alone([section]), note, exact=True)]
    parent = section.table.get(section.first.parent)
    if len(section.table.children(parent, _FEWEST_RUNNING_SECTIONS)) < _FEWEST_RUNNING_SECTIONS:
        return []
    holder = search.exact(path[:-1])
    note = (
        f"This may mean a part of section {path[-2]}, or section {path[-1]} in a chapter that"
        " this version does not mark, so both are given."
    )
    return [with_note(each_alone([section]), note), each_alone(holder)] if holder else []


def _is_section(match: UnitMatch) -> bool:
    return match.first.kind == "section" and match.first.child_level < 0


def _without_chapter(search: UnitSearch, section: UnitMatch) -> list[UnitMatch]:
    """The whole of a section that was found within a chapter, whose border may cut it."""
    parent = section.table.get(section.first.parent)
    if parent is None or parent.kind != "chapter":
        return []
    return [
        each
        for each in search.exact((*section.path[:-2], section.path[-1]))
        if _is_section(each) and each.start < section.end and section.start < each.end
    ]


def _number(label: str) -> int | None:
    return int(label) if label.isdecimal() and len(label) < 9 else from_roman(label)


def _chapters_around(search: UnitSearch, section: UnitMatch) -> dict[str, UnitMatch]:
    """By label, the chapters that another scheme marks in the book that holds a section."""
    part = section.table.part
    book = section.table.get(section.first.parent) or part
    for tables in search.schemes.values():
        for table in tables:
            units = [level.unit for level in table.scheme.levels]
            if table is section.table or table.part.id != part.id:
                continue
            if units[-2:] != ["chapter", "section"]:
                continue
            chapters: dict[str, UnitMatch] = {}
            for unit in table.starting_between(book.start.char, book.end.char):
                if unit.level == len(units) - 2:
                    label = str(_number(unit.label) or unit.label)
                    chapters.setdefault(label, UnitMatch(table, unit, unit, unit.path))
            if len(chapters) > 1:
                return chapters
    return {}


def _sections_of(search: UnitSearch, section: UnitMatch, chapter: UnitMatch | None) -> Reading:
    """The sections, in the scheme of the one given, that hold some of a chapter's words."""
    if chapter is None:
        return []
    table = section.table
    start, end = word_extent(search.library, Stretch(table.part, chapter.start, chapter.end))
    near = [table.last_starting_by(start), *table.starting_between(start, end)]
    holders: list[Unit] = [
        unit
        for unit in near
        if unit and unit.parent == section.first.parent and unit.end.char > start
    ]
    if not holders:
        return []
    return [UnitRange(match_of(table, holders[0]), match_of(table, holders[-1]))]
