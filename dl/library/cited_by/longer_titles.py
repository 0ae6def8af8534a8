"""Titles that end in the name of another work, such as "Miller on Genesis".

Detection knows only the names files, and finds "Genesis 1:1" in "Miller on Genesis 1:1". It keeps
the words before the name, and linking asks the catalogue whether they are a title.
"""

from collections.abc import Iterator

from dl.citation.names import name_key
from dl.citation.names.normalise import WORD, short_title
from dl.library.context import LibraryContext


def works_with_longer_title(library: LibraryContext, longer_name: str) -> list[str]:
    """The ids of the works that have the longest title with which the words end."""
    for ending in _endings(longer_name):
        named = library.records.works_named(name_key(ending)) if ending[0].isupper() else []
        if works := [work for work, _ in named if not library.names.work(work)]:
            return works
    return []


def works_named_in_title(library: LibraryContext, work_id: str) -> Iterator[str]:
    """The ids of the known works in whose name the title of this work ends."""
    work = None if library.names.work(work_id) else library.records.work(work_id)
    for ending in _endings(short_title(work.title) if work else ""):
        yield from library.names.index.titles.get(name_key(ending), ())


def _endings(text: str) -> list[str]:
    """The text from each of its words on, longest first."""
    return [text[word.start() :] for word in WORD.finditer(text)]
