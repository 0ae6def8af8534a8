"""Finds the comments of a commentary that is divided by headings such as "V. 3."

Such a heading names no book. It is stored as the bare place "1:3", and is linked to whichever
work the catalogue says that the version comments on.
"""

import re
from collections.abc import Iterator
from functools import cache

from dl.citation.names import Names
from dl.citation.place_words import place_words
from dl.language.numerals import from_roman
from dl.library.ingest.reading_texts import ReadingTexts
from dl.model.citations import Citation
from dl.model.labels import leading_number
from dl.structure.text.reading_text import ReadingText

_MIN_HEADINGS = 3
"""Fewer than this are taken for chance."""
_FIRST_VERSES = 3
_VERSES = r"(?P<verses>[1-9]\d{0,2}(?:(?: ?[-–—,] ?| (?:and|und|u\.|et|&) )[1-9]\d{0,2})*)"
_CHAPTER_HEADING = re.compile(
    r"\n(?P<name>[^\W\d]{1,20})\.? (?P<number>[1-9]\d{0,2}|[IVXLC]{1,8})"
    r"(?:[.:](?!\d) ?[^\n]{0,80})?(?=\n)"
)
_TITLE_BREAK = re.compile(r" [-–—] |[:;,.] |\b(?:on|upon|in|zu[mr]?|über|sur) ", re.IGNORECASE)


def find_verse_headings(texts: ReadingTexts, names: Names) -> list[Citation]:
    """Return a citation for each verse heading, with the opening of the comment under it."""
    found = [citation for reading in texts.main for citation in _headings(reading, texts, names)]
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


def _headings(reading: ReadingText, texts: ReadingTexts, names: Names) -> Iterator[Citation]:
    text = f"\n{reading.text}\n"  # so that every line has a line feed before it and after it
    verses = list(_verse_heading().finditer(text))
    if not verses:
        return
    chapters = [
        each for each in _CHAPTER_HEADING.finditer(text) if _is_chapter(each["name"], names)
    ]
    headings = sorted([*chapters, *verses], key=lambda heading: heading.start())
    chapter = 0
    previous = 0
    for heading, following in zip(headings, [*headings[1:], None], strict=True):
        if heading.re is _CHAPTER_HEADING:
            number = heading["number"]
            chapter = int(number) if number.isdecimal() else from_roman(number) or 0
            previous = 0
            continue
        verse = leading_number(heading["verses"]) or 0
        if verse <= _FIRST_VERSES and verse < previous:
            chapter = 0  # another has begun, under a heading that was not understood
        previous = verse
        if chapter:
            span = reading.source_span(heading.start(), heading.end() - 1)
            end = reading.source_span(0, following.start() - 1 if following else len(reading.text))
            numbers = re.sub(" ?[-–—] ?", "-", heading["verses"])
            place = f"{chapter}:{re.sub('[^0-9-]+', ', ', numbers)}"
            comment = texts.between(span.end, end.end).lstrip(".:) ")
            yield Citation(*span, place, detected=True, comments=True, snippet=comment)


def _is_chapter(name: str, names: Names) -> bool:
    """Whether a word heads a chapter, as "Kapitel" does, or "Psalm"."""
    if unit := place_words().unit(name):
        return unit.name == "chapter"
    book = names.by_label(name)
    return book is not None and book.id == "ps"
