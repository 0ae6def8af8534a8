"""The first words of a passage, for pages that list many."""

from dl.library.context import LibraryContext
from dl.library.lookup.fragments import tokens_of
from dl.library.lookup.selection import Selection, Stretch
from dl.structure.text.reading_text import reading_text

_SHOWN = 600
_READ = 5000  # in characters; markup and notes take up some of what is read


def opening_of(library: LibraryContext, selection: Selection, length: int = _SHOWN) -> str:
    """The first `length` characters of a passage, with an ellipsis if there is more."""
    first, *others = selection.stretches
    read = beginning_of(library, first, _READ)
    text = reading_text(tokens_of(library, read))
    if len(text) > length:
        return f"{text[:length].rsplit(None, 1)[0]} …"
    return f"{text} …" if others or read != first else text


def beginning_of(library: LibraryContext, stretch: Stretch, length: int) -> Stretch:
    """The whole units within the first `length` characters of a stretch, and at least one."""
    part, start, end = stretch
    if end.char - start.char <= length or not part.schemes:
        return stretch
    unit = library.lookup.table(part, 0).last_starting_by(start.char + length)
    return stretch._replace(end=unit.start) if unit and unit.start > start else stretch
