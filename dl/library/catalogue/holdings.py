"""Which versions the library has of each work, and what it knows of one version."""

from typing import NamedTuple

from dl.library.catalogue.browse import credits_of, works_of_version
from dl.library.context import LibraryContext
from dl.library.lookup.former_ids import present_version
from dl.model.errors import NotFoundError
from dl.model.parts import Version, Work


class VersionDetails(NamedTuple):
    version: Version
    works: list[Work]
    schemes: list[str]
    credits: dict[str, list[str]]


def works_with_versions(library: LibraryContext) -> list[tuple[Work, list[str]]]:
    """Every work in the catalogue's order, with the ids of its versions."""
    versions: dict[str, list[str]] = {}
    for work, version in sorted(library.parts.holdings()):
        versions.setdefault(work, []).append(version)
    return [(work, versions.get(work.id, [])) for work in library.records.works()]


def version_details(library: LibraryContext, version_id: str) -> VersionDetails:
    version_id = present_version(library, version_id)
    version = library.records.version(version_id)
    if version is None:
        raise NotFoundError(f"the library has no version {version_id!r}")
    parts = library.parts.of_version(version_id)
    return VersionDetails(
        version=version,
        works=works_of_version(library, version_id),
        schemes=list(dict.fromkeys(scheme.name for part in parts for scheme in part.schemes)),
        credits=credits_of(library, version),
    )
