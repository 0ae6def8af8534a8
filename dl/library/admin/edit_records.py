"""Editing the records of several versions at once, and the choices that a record's form offers."""

from collections.abc import Mapping, Sequence

from dl.library.admin.edit_catalogue import allowed_values, set_properties_of, subject_of
from dl.library.context import LibraryContext
from dl.library.ingest.report import Progress
from dl.model.statements import PROPERTIES, iri_of

OF_VERSIONS = (
    "status",
    "licence",
    "language",
    "editor",
    "translator",
    "date",
    "publisher",
    "layout",
)
OF_WORKS = ("collection", "author")
"""These are set on the works that the versions hold."""


def choices_for(
    library: LibraryContext, subject: str, names: Sequence[str]
) -> dict[str, list[str]]:
    """Return the allowed values of those of a record's properties that have a fixed set."""
    iri = subject_of(library, subject)
    choices = {name: allowed_values(library, iri, PROPERTIES[name]) for name in names}
    return {name: values for name, values in choices.items() if values}


def edit_records(
    library: LibraryContext,
    versions: Sequence[str],
    values: Mapping[str, Sequence[str]],
    progress: Progress | None,
) -> None:
    """Give versions and their works the same values: all of them, or none if one is faulty."""
    of_works = {name: values[name] for name in values if name in OF_WORKS}
    of_versions = {name: values[name] for name in values if name not in OF_WORKS}
    changes: dict[str, Mapping[str, Sequence[str]]] = {}
    with library.writing():
        for version in versions:
            changes[iri_of("version", version)] = of_versions
            for _, work in library.parts.subjects(version):
                changes[iri_of("work", work)] = of_works
        set_properties_of(library, changes)
