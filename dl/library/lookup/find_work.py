"""Chooses the one work of the library that the name in a citation means."""

from collections.abc import Sequence

from dl.citation.names import KnownWork, name_key
from dl.citation.parser import Mention
from dl.citation.versions import read_prefix
from dl.library.context import LibraryContext
from dl.library.lookup.selection import cite
from dl.model.errors import AmbiguousError, NotFoundError
from dl.model.parts import Work

_LISTED = 12


def work_of(library: LibraryContext, mention: Mention, version: str = "") -> Work:
    """The one work in the library that a name means, whatever the place."""
    works = works_named(library, mention, version)
    if len(works) > 1:
        raise ambiguous_name_error(mention, works)
    return works[0]


def works_named(library: LibraryContext, mention: Mention, version: str = "") -> list[Work]:
    """The works in the library that a name may mean. Raises NotFoundError if there is none."""
    works = [work for name in mention.works if (work := library.records.work(name))]
    if version and len(works) != 1:
        works = _in_version(library, mention, works, version) or works
    if len(works) > 1:
        works = [work for work in works if library.records.is_held(work.id)] or works
    if not works:
        raise _absent_error(library, mention)
    return works


def version_meant_by(library: LibraryContext, name: str) -> str | None:
    """The version that a name alone means, where it might also be a work's.

    "KJV" is the version `kjv`, but "Hamlet" is the work even if a version's id is `hamlet`.
    """
    if library.records.version(name):
        return name
    prefix = read_prefix(name, library.names)
    return None if prefix.rest else prefix.version


def ambiguous_name_error(mention: Mention, works: Sequence[Work]) -> AmbiguousError:
    """The error that offers a citation of the mention's place in each of the works."""
    candidates = [cite(work, mention.place) for work in works]
    titles = ", ".join(map(_title_and_author, works[:_LISTED]))
    more = f" and {len(works) - _LISTED} more" if len(works) > _LISTED else ""
    return AmbiguousError(f"{mention.name!r} fits several works: {titles}{more}", candidates)


def _title_and_author(work: Work) -> str:
    known_by = work.author_name or work.collection or work.id
    return f"{work.title} ({known_by})"


def _in_version(
    library: LibraryContext, mention: Mention, works: list[Work], version: str
) -> list[Work]:
    held = {work for _, work in library.parts.subjects(version)}
    if mention.is_address and len(held) == 1:  # the librarian may have said that it is another work
        return [work for name in held if (work := library.records.work(name))]
    return [work for work in works if work.id in held]


def _absent_error(library: LibraryContext, mention: Mention) -> NotFoundError:
    known = list(filter(None, map(library.names.work, mention.works)))
    return NotFoundError(
        f"the library has no text of {_describe(known) or mention.works[0]}",
        _held_namesakes(library, mention),
    )


def _describe(works: Sequence[KnownWork]) -> str:
    """Name absent works: by their author if they are many, else by title and author."""
    authors = {work.author_name for work in works}
    if len(works) > 2 and len(authors) == 1 and works[0].author_name:
        return works[0].author_name
    return " or ".join(
        f"{work.title} ({work.author_name})" if work.author_name else work.title
        for work in works[:3]
    )


def _held_namesakes(library: LibraryContext, mention: Mention) -> list[str]:
    """Citations of held works that have the name only after their author: "Cic. Phil. 2.3"."""
    namesakes = library.names.index.short_titles.get(name_key(mention.name), ())
    return [
        cite(work, mention.place) for work in filter(None, map(library.records.work, namesakes))
    ]
