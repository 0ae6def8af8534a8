"""What the catalogue states about one subject, and where each statement comes from."""

from typing import NamedTuple

from dl.library.admin.edit_catalogue import subject_of
from dl.library.context import LibraryContext
from dl.model.errors import NotFoundError
from dl.model.statements import FROM_VERSION, HEADER, INVENTORY, LIBRARIAN, NAMES, PROPERTIES

_ORIGINS = {
    LIBRARIAN: "librarian",
    NAMES: "names",
    INVENTORY: "inventory",
    HEADER: "document",
    FROM_VERSION: "its version",
}
_SHORT_NAMES = {predicate: name for name, predicate in PROPERTIES.items()}


class StatedValue(NamedTuple):
    property_name: str
    value: str
    origin: str


def stated_values(library: LibraryContext, subject: str) -> tuple[str, list[StatedValue]]:
    """The IRI of a version, a work or another resource, and the values that hold of it."""
    iri = subject_of(library, subject)
    statements = library.statements.about(iri)
    if not statements:
        raise NotFoundError(f"the catalogue says nothing about {iri}")
    return iri, [
        StatedValue(_short_name(statement.predicate), statement.object, _ORIGINS[statement.rank])
        for statement in statements
    ]


def _short_name(predicate: str) -> str:
    return _SHORT_NAMES.get(predicate, predicate.rpartition("#")[2])
