"""Where the words of a stretch begin and end."""

from dl.library.context import LibraryContext
from dl.library.lookup.fragments import tokens_of
from dl.library.lookup.selection import Stretch
from dl.structure.text.reading_text import ReadingText


def word_extent(library: LibraryContext, stretch: Stretch) -> tuple[int, int]:
    """A stretch from its first word to its last, as white space may lie beyond any border."""
    reading = ReadingText(tokens_of(library, stretch))
    if not reading.text:
        return stretch.start.char, stretch.end.char
    return reading.extent
