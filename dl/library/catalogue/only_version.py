"""A work that was made from one version takes its title and author from that version's record."""

from dl.library.context import LibraryContext
from dl.model.statements import FROM_VERSION, INVENTORY, LIBRARIAN, PROPERTIES, iri_of

_FOLLOWED = (PROPERTIES["title"], PROPERTIES["author"])


def follow_only_version(library: LibraryContext, work: str) -> None:
    """Give a work what the librarian has corrected in its only version, and what it lacks.

    A work that the names or an inventory describe has a title of its own, and is left alone. When
    a second version comes, the work keeps what it has taken.
    """
    versions = library.parts.versions_of_work(work, limit=2)
    if len(versions) != 1 or library.names.work(work):
        return
    iri = iri_of("work", work)
    library.statements.replace_borrowed(iri, versions[0], [])
    own = library.statements.about(iri)
    if any(statement.rank == INVENTORY for statement in own):
        return
    version_iri = iri_of("version", versions[0])
    stated = {statement.predicate for statement in own}
    if PROPERTIES["title"] in stated:
        offered = library.statements.librarians_about(version_iri)
    else:
        offered = library.statements.about(version_iri)
    if not offered or not _holds_only(library, versions[0], work):
        return
    borrowed = [
        statement._replace(subject=iri, rank=FROM_VERSION)
        for statement in offered
        if statement.predicate in _FOLLOWED
        and (statement.rank == LIBRARIAN or statement.predicate not in stated)
    ]
    library.statements.replace_borrowed(iri, versions[0], borrowed)


def _holds_only(library: LibraryContext, version: str, work: str) -> bool:
    return all(held == work for _, held in library.parts.subjects(version))
