"""Puts short chunks together on one page, as a book does its paragraphs.

A poem, a letter or a chapter of the Bible is a whole, and has a page of its own however short it
is. Only the divisions of continuous text are joined.
"""

from collections.abc import Sequence

from dl.library.lookup.chunks import Chunk, Chunker
from dl.model.parts import Work
from dl.model.units import Unit

_CONTINUOUS_KINDS = ("card", "section", "paragraph", "chapter")
_MIN_PAGE_CHARACTERS = 2400
MAX_SIBLINGS = 400
"""More chunks than this under one parent are too many to read for each page, and stay apart."""


def page_holding(work: Work, chunker: Chunker, chunk: Chunk) -> tuple[Chunk, Chunk]:
    """Return the first and the last chunk of the page on which a chunk stands."""
    unit = chunk.unit
    if chunker.table is None or unit is None or not _may_be_joined(work, chunker, unit):
        return chunk, chunk
    parent = chunker.table.get(unit.parent) if unit.parent >= 0 else None
    siblings = chunker.table.children(parent, MAX_SIBLINGS + 1)
    if len(siblings) > MAX_SIBLINGS:
        return chunk, chunk
    page = next(page for page in pages_of(work, chunker, siblings) if unit in page)
    return (chunk, chunk) if len(page) == 1 else (chunker.of(page[0]), chunker.of(page[-1]))


def pages_of(work: Work, chunker: Chunker, siblings: Sequence[Unit]) -> list[list[Unit]]:
    """Group all the children of one parent into pages."""

    def continues(page: list[Unit], unit: Unit) -> bool:
        last = page[-1]
        are_alike = all(_may_be_joined(work, chunker, each) for each in (last, unit))
        # The page is cited as a range, so its numbers must rise.
        return are_alike and not unit.heading and int(last.label) < int(unit.label)

    pages: list[list[Unit]] = []
    for unit in siblings:
        if pages and _length(pages[-1]) < _MIN_PAGE_CHARACTERS and continues(pages[-1], unit):
            pages[-1].append(unit)
        else:
            pages.append([unit])
    has_short_end = len(pages) > 1 and _length(pages[-1]) < _MIN_PAGE_CHARACTERS // 2
    if has_short_end and continues(pages[-2], pages[-1][0]):
        pages[-2:] = [pages[-2] + pages[-1]]
    return pages


def _may_be_joined(work: Work, chunker: Chunker, unit: Unit) -> bool:
    is_continuous = unit.kind in _CONTINUOUS_KINDS and work.style != "bible"
    is_numbered = unit.label.isdecimal() and unit.repeat == 1
    return is_continuous and is_numbered and unit.level == chunker.level and not chunker.is_chosen


def _length(page: list[Unit]) -> int:
    return page[-1].end.char - page[0].start.char
