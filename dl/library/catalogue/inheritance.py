"""Carrying the librarian's statements over to the id that takes another's place."""

from dl.library.context import LibraryContext
from dl.model.identity import FormerId
from dl.model.statements import PROPERTIES, TYPE, iri_of
from dl.store.lists import Lists

_ADDITIVE = {PROPERTIES[name] for name in ("abbreviation", "collection", "identifier")}
"""The properties whose values add up when two works become one."""
_NAMING = {TYPE, *(PROPERTIES[name] for name in ("title", "author", "language"))}


def inherit_statements(
    library: LibraryContext, old: FormerId, new: FormerId, old_subject: str, new_subject: str
) -> set[str]:
    """Move what was said of a part, and of its version and work if those have come to an end.

    Returns the works whose records must be refreshed.
    """
    if old.version != new.version and not library.documents.has_version(old.version):
        _move(library, iri_of("version", old.version), iri_of("version", new.version), set())
        Lists(library.database).rename_reference_work(old.version, new.version)
    if old_subject != iri_of("version", old.version):
        _move(library, old_subject, new_subject, set())
    if old.work == new.work or library.records.is_held(old.work):
        return set()
    inherit_work(library, old.work, new.work)
    return {old.work, new.work}


def inherit_work(library: LibraryContext, old: str, new: str) -> None:
    """Move what was said of a work. One that is there already keeps its title and author."""
    old_iri = iri_of("work", old)
    new_iri = iri_of("work", new)
    is_there = bool(library.records.work(new) or library.names.work(new))
    _move(library, old_iri, new_iri, _NAMING if is_there else set())
    library.statements.withdraw([(old_iri, TYPE)])
    library.statements.point_to(new_iri, instead_of=old_iri)


def _move(library: LibraryContext, old: str, new: str, staying: set[str]) -> None:
    """Move the librarian's statements, except where the new subject has its own."""
    if old == new:
        return
    own = library.statements.librarians_about(new)
    taken = {statement.predicate for statement in own} - _ADDITIVE
    moving = [
        statement
        for statement in library.statements.librarians_about(old)
        if statement.predicate not in taken | staying
    ]
    library.statements.withdraw((old, statement.predicate) for statement in moving)
    moved = (statement._replace(subject=new) for statement in moving)
    library.statements.insert(statement for statement in moved if statement not in own)
