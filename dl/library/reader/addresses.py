"""Reads the permanent address of a passage, such as /read/kjv/matt/5.7."""

from dl.library.catalogue.browse import require_version
from dl.library.context import LibraryContext
from dl.library.lookup.find_version import WorkVersions, versions_of
from dl.library.lookup.former_ids import Destination, follow
from dl.library.lookup.numbering.named_numberings import check_numbering, named_numbering
from dl.library.lookup.selection import Selection
from dl.model.errors import NotFoundError


def passage_at_address(
    library: LibraryContext,
    work_versions: WorkVersions,
    version: str,
    reference: str,
    scheme: str,
    numbering: str,
) -> Selection:
    """The passage at an address. Its reference is in the version's labels unless it says not."""
    if numbering:
        check_numbering(library, numbering, [work_versions.work])
        named = named_numbering(library, work_versions.work.id, numbering)
        return work_versions.cited(version, reference, scheme, named)
    return work_versions.place_finder(version).addressed(reference, scheme)


def work_and_reference(
    library: LibraryContext, version: str, path: str
) -> tuple[WorkVersions | None, str]:
    """Return the work and the reference in `path`, the part of an address after the version.

    A version of one work may leave the work out. The work is None where the address names none.
    """
    require_version(library, version)
    work_id, _, reference = path.partition("/")
    if not library.parts.of_version_and_work(version, work_id):
        work_ids = {work for _, work in library.parts.subjects(version)}
        if len(work_ids) != 1 and path:
            raise NotFoundError(f"the version {version} does not hold the work {work_id!r}")
        if work_id and library.former_ids.of_version(version, work_id):
            raise NotFoundError(f"the version {version} no longer holds the work {work_id!r}")
        reference = path
        work_id = work_ids.pop() if len(work_ids) == 1 else ""
    work = library.records.work(work_id)
    return (versions_of(library, work) if work else None), reference


def present_address(
    library: LibraryContext, version: str, path: str
) -> tuple[Destination, str] | None:
    """Where an address with a former id leads, and its reference as it was given; else None."""
    work, _, reference = path.partition("/")
    if not (work and library.former_ids.of_version(version, work)):
        works = {row.work for row in library.former_ids.of_version(version)}
        # An address leaves the work out where the version's id implies it.
        implied = (each for each in works if version == each or version.startswith(f"{each}."))
        only = min(works) if len(works) == 1 else ""
        work = next(implied, only) if path else ""
        reference = path
    destination = follow(library, version, work, reference)
    return (destination, reference) if destination else None
