"""The bibliographic facts of a version, a work or a passage, for references and metadata."""

from typing import NamedTuple

from dl.library.catalogue.browse import credits_of
from dl.library.catalogue.listing_keys import year_in
from dl.library.catalogue.version_names import edition_statement
from dl.library.context import LibraryContext
from dl.model.parts import Version, Work


class Reference(NamedTuple):
    """What a bibliography needs to know. Whatever the catalogue lacks is empty."""

    id: str
    title: str
    authors: tuple[str, ...]
    language: str
    editors: tuple[str, ...] = ()
    translators: tuple[str, ...] = ()
    edition: str = ""
    """Such as "ed. J. B. Greenough, 1881"."""
    year: str = ""
    publisher: str = ""
    description: str = ""
    source: str = ""
    licence: str = ""
    container: str = ""
    """The version's title, where the reference is to a work that has another."""
    place: str = ""
    """The passage within the work, such as 6.851."""


def reference_to_work(work: Work) -> Reference:
    """Return the facts of a work, apart from any version."""
    authors = (work.author_name,) if work.author_name else ()
    return Reference(work.id, work.title, authors, work.language)


def reference_to_version(library: LibraryContext, version: Version, works: list[Work]) -> Reference:
    """Return the facts of a whole version, which holds `works`."""
    return _reference(version, credits_of(library, version), works)


def reference_to_passage(
    version: Version, credits: dict[str, list[str]], work: Work, place: str
) -> Reference:
    """Return the facts of a passage, from the credits of its version."""
    container = version.title if version.title != work.title else ""
    reference = _reference(version, credits, [work])
    return reference._replace(title=work.title, container=container, place=place)


def _reference(version: Version, credits: dict[str, list[str]], works: list[Work]) -> Reference:
    authors = credits.get("author", [])
    # The catalogue's form of a name is the better, but it keeps only one author for a work.
    of_works = {work.author_name for work in works}
    if len(authors) < 2 and len(of_works) == 1 and all(of_works):
        authors = list(of_works)
    return Reference(
        id=version.id,
        title=version.title,
        authors=tuple(authors),
        language=version.language,
        editors=tuple(credits.get("editor", ())),
        translators=tuple(credits.get("translator", ())),
        edition=edition_statement(credits),
        year=year_in(credits.get("date", ())),
        publisher="; ".join(credits.get("publisher", ())),
        description=" ".join(credits.get("description", ())),
        source="; ".join(credits.get("source", ())),
        licence="; ".join(credits.get("licence", ())),
    )
