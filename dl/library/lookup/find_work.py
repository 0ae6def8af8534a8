"""Chooses the one work of the library that the name in a citation means."""

import re
from collections.abc import Iterator
from itertools import islice

from dl.citation.parser import Mention
from dl.library.context import LibraryContext
from dl.library.lookup.selection import cite
from dl.model.errors import AmbiguousError, NotFoundError
from dl.model.parts import Work

_LISTED = 12


def with_pieces(library: LibraryContext, work: Work) -> Iterator[Work]:
    """A work, then the works that are pieces of it, as each book of Livy is in Perseus."""
    yield work
    known = library.names.work(work.id)
    if known and known.parts:
        for other in library.records.work_ids_from(work.id):
            piece = library.records.work(other) if re.fullmatch(known.parts, other) else None
            if piece and other != work.id:
                yield piece


def work_of(library: LibraryContext, mention: Mention, version: str = "") -> Work:
    """The one work in the library that a name means."""
    works = [work for name in mention.works if (work := library.records.work(name))]
    if version and len(works) != 1:
        works = _in_version(library, mention, works, version) or works
    if len(works) > 1:
        works = [work for work in works if library.records.is_held(work.id)] or works
    if len(works) == 1:
        return works[0]
    if works:
        candidates = [cite(work, mention.place) for work in works]
        titles = ", ".join(map(_told_apart, works[:_LISTED]))
        more = f" and {len(works) - _LISTED} more" if len(works) > _LISTED else ""
        raise AmbiguousError(f"{mention.name!r} fits several works: {titles}{more}", candidates)
    return _absent(library, mention)


def _told_apart(work: Work) -> str:
    known_by = work.author_name or work.collection or work.id
    return f"{work.title} ({known_by})"


def _in_version(
    library: LibraryContext, mention: Mention, works: list[Work], version: str
) -> list[Work]:
    held = {work for _, work in library.parts.subjects(version)}
    if mention.version and len(held) == 1:  # the librarian may have said that it is another work
        return [work for name in held if (work := library.records.work(name))]
    return [work for work in works if work.id in held]


def _absent(library: LibraryContext, mention: Mention) -> Work:
    known = list(filter(None, map(library.names.work, mention.works)))
    if len(known) == 1 and (whole := known[0]).parts:
        names = (whole.id, whole.title, whole.author or "", whole.author_name or "")
        place = (whole.collection, whole.order, whole.language, whole.style)
        work = Work(*names, *place, whole.abbreviation, False)
        if len(list(islice(with_pieces(library, work), 2))) > 1:
            return work
    titles = " or ".join(work.title for work in known[:3]) or mention.works[0]
    raise NotFoundError(f"the library has no text of {titles}")
