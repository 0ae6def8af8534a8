"""Finds the comments of a commentary that is divided by headings such as "V. 3."

Such a heading names no book. It is stored as the bare place "1:3", and is linked to whichever
work the catalogue says that the version comments on.
"""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from dl.citation.names import Names
from dl.citation.place_words import place_words
from dl.language.numerals import from_roman
from dl.library.ingest.reading_texts import ReadingTexts
from dl.model.citations import Citation
from dl.model.labels import leading_number
from dl.structure.text.reading_text import ReadingText
from dl.structure.units.parts import IndexedPart

_MIN_HEADINGS = 3
"""Fewer than this are taken for chance."""
_FIRST_VERSES = 3
_VERSES = r"(?P<verses>[1-9]\d{0,2}(?:(?: ?[-–—,] ?| (?:and|und|u\.|et|&) )[1-9]\d{0,2})*)"
_CHAPTER_HEADING = re.compile(
    r"\n(?P<name>[^\W\d]{1,20})\.? (?P<number>[1-9]\d{0,2}|[IVXLC]{1,8})"
    r"(?:[.:](?!\d) ?[^\n]{0,80})?(?=\n)"
)
_TITLE_BREAK = re.compile(r" [-–—] |[:;,.] |\b(?:on|upon|in|zu[mr]?|über|sur) ", re.IGNORECASE)


class _Chapter(NamedTuple):
    start: int
    number: int


def find_verse_headings(
    texts: ReadingTexts, parts: Sequence[IndexedPart], names: Names
) -> list[Citation]:
    """Return a citation for each verse heading, with the opening of the comment under it."""
    chapters = list(_chapter_units(parts))
    found = [each for reading in texts.main for each in _headings(reading, texts, chapters, names)]
    return found if len(found) >= _MIN_HEADINGS else []


def book_in_title(title: str, names: Names) -> str:
    """Return the id of the one book of the Bible that a clause of a title names, or else "".

    It is Philippians for "Calvin, Jean - Der Brief an die Philipper".
    """
    starts = [0, *(found.end() for found in _TITLE_BREAK.finditer(title))]
    for start in starts:
        book = names.by_label(title[start:])
        if book and book.style == "bible":
            return book.id
    return ""


@cache
def _verse_heading() -> re.Pattern[str]:
    words = "|".join(place_words().any_unit("verse").words)
    return re.compile(rf"\n(?i:{words})\.? ?{_VERSES}(?=[.:)]?\s|\.[^\d\s])")


def _headings(
    reading: ReadingText, texts: ReadingTexts, chapter_units: list[_Chapter], names: Names
) -> Iterator[Citation]:
    text = f"\n{reading.text}\n"  # so that every line has a line feed before it and after it
    verses = list(_verse_heading().finditer(text))
    if not verses:
        return
    chapters = list(_headed_chapters(text, reading, names)) or chapter_units
    spans = [reading.source_span(heading.start(), heading.end() - 1) for heading in verses]
    next_starts = [*(span.start for span in spans[1:]), reading.extent.end]
    for chapter, following in zip(chapters, [*chapters[1:], None], strict=False):
        end = following.start if following else reading.extent.end
        previous = 0
        for at in range(bisect_left(spans, (chapter.start,)), bisect_left(spans, (end,))):
            first = leading_number(verses[at]["verses"]) or 0
            if first <= _FIRST_VERSES and first < previous:
                break  # another chapter has begun, under a heading that was not understood
            previous = first
            place = f"{chapter.number}:{_spelled(verses[at]['verses'])}"
            comment = texts.between(spans[at].end, min(next_starts[at], end)).lstrip(".:) ")
            yield Citation(*spans[at], place, detected=True, comments=True, snippet=comment)


def _spelled(verses: str) -> str:
    """Turn "3 – 5 und 7" into "3-5, 7"."""
    return re.sub("[^0-9-]+", ", ", re.sub(" ?[-–—] ?", "-", verses))


def _headed_chapters(text: str, reading: ReadingText, names: Names) -> Iterator[_Chapter]:
    for heading in _CHAPTER_HEADING.finditer(text):
        if _is_chapter(heading["name"], names) and (number := _number(heading["number"])):
            yield _Chapter(reading.source_span(heading.start(), heading.end() - 1).start, number)


def _chapter_units(parts: Sequence[IndexedPart]) -> Iterator[_Chapter]:
    """The chapters that a file of one work numbers in its markup."""
    if len(parts) != 1 or not parts[0].tables:
        return
    scheme, units = parts[0].tables[0]
    if scheme.levels[0].unit == "chapter" and scheme.levels[0].numbered:
        for unit in units:
            if unit.parent < 0 and (number := _number(unit.label)):
                yield _Chapter(unit.start.char, number)


def _number(label: str) -> int | None:
    return int(label) if label.isdecimal() else from_roman(label)


def _is_chapter(name: str, names: Names) -> bool:
    """Whether a word heads a chapter, as "Kapitel" does, or "Psalm"."""
    if unit := place_words().unit(name):
        return unit.name == "chapter"
    book = names.by_label(name)
    return book is not None and book.id == "ps"
