"""Where, within a card or a poem that was given for some lines, those lines probably are."""

import re

from dl.library.context import LibraryContext
from dl.library.lookup.fragments import tokens_of
from dl.library.lookup.places.find_unit import UnitMatch
from dl.library.lookup.selection import Selection, Stretch
from dl.library.lookup.word_extent import word_extent
from dl.model.spans import Span
from dl.structure.text.reading_text import ReadingText

_MARGIN_CHARACTERS = 45
"""About a line on either side, since no translator keeps an even pace."""
_LONGEST_WIDENING = 120
_BREAK = re.compile(r"\n|(?<=[.!?;:])\s")


def spans_to_mark(library: LibraryContext, selection: Selection) -> list[tuple[Stretch, Span]]:
    """Each stretch of a selection with its words; or with the likeliest, where it was widened."""
    marked = []
    for piece in selection.pieces:
        stretches = selection.stretches_of(piece)
        for stretch in stretches:
            start, end = word_extent(library, stretch)
            if stretch is stretches[0] and not piece.first.exact:
                start = _estimate(library, piece.first, is_end=False) or start
            if stretch is stretches[-1] and not piece.last.exact:
                end = _estimate(library, piece.last, is_end=True) or end
            marked.append((stretch, Span(start, end)))
    return marked


def _estimate(library: LibraryContext, match: UnitMatch, is_end: bool) -> int | None:
    """The offset of the line or sentence break that lies just outside a place's likely position."""
    if match.likely_share is None:
        return None
    reading = ReadingText(tokens_of(library, Stretch(match.table.part, match.start, match.end)))
    text = reading.text
    if not text:
        return None
    likely = round(match.likely_share * len(text))
    if is_end:
        position = min(likely + _MARGIN_CHARACTERS, len(text))
        stop = _BREAK.search(text, position, position + _LONGEST_WIDENING)
        end = stop.start() if stop else text.find(" ", position)
        return reading.source_span(0, end if end > 0 else len(text))[1]
    position = max(likely - _MARGIN_CHARACTERS, 0)
    stops = list(_BREAK.finditer(text, max(position - _LONGEST_WIDENING, 0), position))
    start = stops[-1].end() if stops else text.rfind(" ", 0, position) + 1
    return reading.source_span(start if position > _MARGIN_CHARACTERS else 0, len(text))[0]
