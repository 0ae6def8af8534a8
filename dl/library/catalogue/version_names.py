"""What readers are told that a version is: its title, who made it, and when."""

from collections import Counter
from collections.abc import Iterable, Sequence

from dl.library.catalogue.browse import credits_of
from dl.library.catalogue.listing_keys import year_in
from dl.library.catalogue.status import draft_versions
from dl.library.context import LibraryContext
from dl.model.parts import Version


def display_names(library: LibraryContext, versions: Iterable[Version]) -> dict[str, str]:
    """Return a distinct name for each version, by id: "Aeneid (ed. J. B. Greenough, 1881)".

    The end of the id is added only to names that would otherwise be the same.
    """
    drafts = draft_versions(library)
    names = {}
    for version in versions:
        edition = edition_statement(credits_of(library, version))
        remarks = ", ".join(filter(None, [edition, "draft" if version.id in drafts else ""]))
        names[version.id] = f"{version.title} ({remarks})" if remarks else version.title
    uses = Counter(names.values())
    return {
        version_id: f"{name} [{version_id.rpartition('.')[2]}]" if uses[name] > 1 else name
        for version_id, name in names.items()
    }


def edition_statement(credits: dict[str, list[str]]) -> str:
    """Return who made a version and when, such as "tr. John Dryden, 1697"; empty if unknown."""
    if "translator" in credits:
        maker = f"tr. {_in_brief(credits['translator'])}"
    elif "editor" in credits:
        maker = f"ed. {_in_brief(credits['editor'])}"
    else:
        maker = ""
    return ", ".join(filter(None, [maker, year_in(credits.get("date", []))]))


def _in_brief(people: Sequence[str]) -> str:
    return " and ".join(people) if len(people) <= 2 else f"{people[0]} and others"
