"""Passages that begin or end inside a unit, at a word."""

import re
import unicodedata

from lxml import etree

from dl.library.context import LibraryContext
from dl.library.lookup.fragments import fragment_of, tokens_of
from dl.library.lookup.selection import Stretch
from dl.model.spans import Span
from dl.structure.text.fragment import parse_fragment
from dl.structure.text.reading_text import ReadingText

_LETTER = r"[\w\u0300-\u036f]"
_CHARACTER = re.compile(r".[\u0300-\u036f]*", re.DOTALL)


def occurrences(library: LibraryContext, stretch: Stretch, word: str) -> list[Span]:
    """Where the reading text has a word; if nowhere, where it has these letters within words."""
    reading = ReadingText(tokens_of(library, stretch))
    # Accents may be composed or not, and tonos or oxia, on either side.
    text = ""
    places = []
    for character in _CHARACTER.finditer(reading.text):
        composed = unicodedata.normalize("NFC", character.group())
        text += composed
        places += [character.span()] * len(composed)
    letters = re.escape(unicodedata.normalize("NFC", word))
    found = list(re.finditer(f"(?<!{_LETTER}){letters}(?!{_LETTER})", text))
    return [
        Span(*reading.source_span(places[each.start()][0], places[each.end() - 1][1]))
        for each in found or re.finditer(letters, text)
    ]


def trimmed_fragment(library: LibraryContext, stretch: Stretch, span: Span) -> bytes:
    """A stretch's fragment with only the characters in `span`, and the elements that hold them."""
    root = parse_fragment(fragment_of(library, stretch))
    _trim(root, stretch.start.char, span)
    return etree.tostring(root, encoding="utf-8")


def _trim(element: etree._Element, offset: int, span: Span) -> int:
    """Returns the offset at which the element ended before it was trimmed."""
    element.text, offset = _kept(element.text, offset, span)
    for child in list(element):
        start = offset
        offset = _trim(child, offset, span) if isinstance(child.tag, str) else offset
        is_outside = offset <= span[0] or start >= span[1]
        child.tail, offset = _kept(child.tail, offset, span)
        if is_outside:
            # Only an element before the span has a tail left, and then nothing precedes it.
            element.text = (element.text or "") + (child.tail or "")
            element.remove(child)
    return offset


def _kept(text: str | None, offset: int, span: Span) -> tuple[str, int]:
    text = text or ""
    return text[max(span[0] - offset, 0) : max(span[1] - offset, 0)], offset + len(text)
