"""A work that was made from one version takes its title and author from that version's record."""

from dl.library.context import LibraryContext
from dl.model.statements import FROM_VERSION, HEADER, PROPERTIES, Statement, iri_of

_FOLLOWED = (PROPERTIES["title"], PROPERTIES["author"])


def follow_only_version(library: LibraryContext, work: str) -> None:
    """Give a work what the librarian has corrected in its version, and what it lacks.

    A work that the names or an inventory describe has a title of its own, and is left alone.
    """
    if library.names.work(work):
        return
    iri = iri_of("work", work)
    library.statements.delete_borrowed(iri)
    version = library.claims.founding_version(work)
    borrowed = _borrowed(library, iri, iri_of("version", version)) if version else []
    if borrowed and all(held == work for _, held in library.parts.subjects(version)):
        # They belong to a document, so that they are not taken for the librarian's.
        library.statements.insert(borrowed, library.documents.of_version(version)[0].id)


def _borrowed(library: LibraryContext, work: str, version: str) -> list[Statement]:
    ranks = {statement.predicate: statement.rank for statement in library.statements.about(work)}
    if PROPERTIES["title"] in ranks:
        offered = library.statements.librarians_about(version)
    else:
        offered = library.statements.about(version)
    return [
        statement._replace(subject=work, rank=FROM_VERSION)
        for statement in offered
        if statement.predicate in _FOLLOWED and ranks.get(statement.predicate, HEADER) == HEADER
    ]
