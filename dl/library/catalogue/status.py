"""Whether a version is published or a draft. `dl.store.public_views` hides the drafts."""

from collections.abc import Iterable

from dl.library.context import LibraryContext
from dl.model.statements import PROPERTIES, Statement, iri_of

PUBLISHED = "published"
DRAFT = "draft"


def make_draft(library: LibraryContext, version: str) -> None:
    """State that a version is a draft. The caller refreshes its record in the same transaction."""
    statement = Statement(iri_of("version", version), PROPERTIES["status"], DRAFT)
    library.statements.withdraw([(statement.subject, statement.predicate)])
    library.statements.insert([statement])


def refresh_status(library: LibraryContext, version: str) -> None:
    """Hide or show a version, as the librarian has said. An unknown status hides it."""
    statements = library.statements.librarians_about(iri_of("version", version))
    statuses = {each.object for each in statements if each.predicate == PROPERTIES["status"]}
    library.drafts.set_version(version, is_draft=bool(statuses - {PUBLISHED}))


def without_drafts(library: LibraryContext, works: Iterable[str]) -> list[str]:
    """Return those of some works' ids that are not hidden."""
    return [work for work in works if not library.drafts.has_work(work)]


def draft_versions(library: LibraryContext) -> frozenset[str]:
    """Return the ids of the drafts, of which the public's library has none."""
    return frozenset() if library.is_public else library.drafts.versions()
