"""Works and versions, with their metadata."""

from dataclasses import dataclass

from dl.library.catalogue.holdings import version_details, works_with_versions
from dl.library.context import LibraryContext


@dataclass(frozen=True, kw_only=True)
class WorkInfo:
    """A work, such as the Aeneid. `cited_as` is the name that its citations begin with."""

    id: str
    title: str
    author: str
    collection: str
    lang: str
    cited_as: str
    versions: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class VersionInfo:
    """An edition or a translation. What its source does not state is empty."""

    id: str
    title: str
    lang: str
    works: tuple[str, ...]
    schemes: tuple[str, ...]
    authors: tuple[str, ...]
    editors: tuple[str, ...]
    translators: tuple[str, ...]
    description: str
    date: str
    publisher: str
    source: str
    licence: str


def list_works(library: LibraryContext) -> list[WorkInfo]:
    return [
        WorkInfo(
            id=work.id,
            title=work.title,
            author=work.author_name,
            collection=work.collection,
            lang=work.language,
            cited_as=work.cited_as,
            versions=tuple(versions),
        )
        for work, versions in works_with_versions(library)
    ]


def describe_version(library: LibraryContext, version: str) -> VersionInfo:
    details = version_details(library, version)

    def stated(name: str) -> tuple[str, ...]:
        return tuple(details.credits.get(name, ()))

    return VersionInfo(
        id=details.version.id,
        title=details.version.title,
        lang=details.version.language,
        works=tuple(work.id for work in details.works),
        schemes=tuple(details.schemes),
        authors=stated("author"),
        editors=stated("editor"),
        translators=stated("translator"),
        description="; ".join(stated("description")),
        date="; ".join(stated("date")),
        publisher="; ".join(stated("publisher")),
        source="; ".join(stated("source")),
        licence="; ".join(stated("licence")),
    )
