"""Deriving the records of works and versions, which lookups read, from the statements."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial

from dl.citation.names import Names, author_keys, name_key, title_keys
from dl.citation.names.normalise import short_title
from dl.citation.parser import split_mentions
from dl.language.codes import language_code
from dl.language.slugs import slug
from dl.library.catalogue.listing_keys import listing_words, sort_key, year_in
from dl.library.catalogue.only_version import follow_only_version
from dl.library.catalogue.status import refresh_status, without_drafts
from dl.library.context import LibraryContext
from dl.model.errors import DlError
from dl.model.identity import FormerId
from dl.model.parts import Version, Work
from dl.model.statements import LIBRARIAN, PROPERTIES, TYPE, WORK, Statement, id_of, iri_of
from dl.store.statements import Statements

_LAST_POSITION = 1 << 30
_SEARCHED = ("title", "identifier", "author", "editor", "translator")
"""The properties of a version by which the catalogue can be searched."""


class CatalogueRecord:
    """The statements in force about one resource, read by the properties' short names."""

    def __init__(self, library: LibraryContext, iri: str, source: Statements | None = None) -> None:
        self.statements = (source or library.statements).about(iri)

    def all(self, name: str) -> list[Statement]:
        predicate = PROPERTIES.get(name, name)
        return [statement for statement in self.statements if statement.predicate == predicate]

    def values(self, name: str) -> list[str]:
        return [statement.object for statement in self.all(name)]

    def first(self, name: str, default: str = "") -> str:
        return next(iter(self.values(name)), default)

    def librarians(self, name: str) -> str:
        """The value that the librarian has set; empty if there is none."""
        return next((s.object for s in self.all(name) if s.rank == LIBRARIAN), "")


def refresh_version(library: LibraryContext, version: str) -> None:
    """Update a version's record, or delete it if the version has no document."""
    refresh_status(library, version)
    if not library.documents.has_version(version):
        library.records.delete_version(version)
        return
    record = CatalogueRecord(library, iri_of("version", version))
    priority = record.first("priority")
    library.records.put_version(
        Version(
            id=version,
            title=record.first("title", version),
            language=language_code(record.first("language")),
            layout=record.first("layout"),
            chunking=record.librarians("chunking"),
            priority=int(priority) if re.fullmatch(r"-?[0-9]{1,9}", priority) else 0,
        ),
        record.values("identifier"),
    )
    year = year_in(record.values("date"))
    names = [value for name in _SEARCHED for value in record.values(name)]
    library.listings.put_version(
        version, int(year) if year else None, listing_words(version, *names)
    )


def stated_work(library: LibraryContext, subject: str) -> str:
    """The work that the librarian has tied a version or a part to; empty if there is none."""
    statements = library.statements.librarians_about(subject)
    return next((id_of(s.object) for s in statements if s.predicate == PROPERTIES["work"]), "")


def reassign_parts(library: LibraryContext, version: str) -> set[str]:
    """Give a version's parts to the works that the catalogue names; return all works concerned."""
    works = set()
    for subject, work in dict.fromkeys(library.parts.subjects(version)):
        stated = id_of(library.statements.values(subject, PROPERTIES["work"])[0])
        if stated != work:
            library.parts.set_work(subject, stated)
            library.former_ids.insert(FormerId(version, work, version, stated))
        works |= {work, stated}
    return works


def refresh_works(library: LibraryContext, works: Iterable[str]) -> None:
    """Update the works' records. One with no text is deleted, unless the librarian made it."""
    names_of_author = cache(_names_of_author)
    of_published = Statements(library.database, from_drafts=False)
    for work in sorted(works):
        follow_only_version(library, work)
        library.drafts.refresh_work(work)
        # The record of a work that the public sees must take nothing from a draft of it.
        source = library.statements if library.drafts.has_work(work) else of_published
        record = CatalogueRecord(library, iri_of("work", work), source)
        is_stated = any(s.object == WORK and s.rank == LIBRARIAN for s in record.all(TYPE))
        if is_stated or library.records.is_held(work):
            _put_work(library, work, record, source, partial(names_of_author, source))
        else:
            library.records.delete_work(work)


def _put_work(
    library: LibraryContext,
    name: str,
    record: CatalogueRecord,
    source: Statements,
    names_of_author: Callable[[str], list[str]],
) -> None:
    known = library.names.work(name)
    earlier = library.records.work(name)
    author, author_names = _author(library, record, names_of_author)
    title = record.first("title", known.title if known else name)
    default_citation = known.abbreviation if known else title
    work = Work(
        id=name,
        title=title,
        author=author,
        author_name=author_names[0] if author_names else "",
        collection=record.first("collection", known.collection if known else ""),
        position=known.order if known else _LAST_POSITION,
        language=language_code(record.first("language", known.language if known else "")),
        style=known.style if known else "classical",
        cited_as=earlier.cited_as if earlier else default_citation,
        single_chapter=bool(known and known.single_chapter),
    )
    titles = source.ever_said(iri_of("work", name), PROPERTIES["title"])
    keys = [key for title in titles for key in title_keys(title)]
    keys += map(name_key, [*record.values("abbreviation"), *record.values("identifier")])
    library.records.put_work(work, keys, (key for n in author_names for key in author_keys(n)))
    library.records.put_further_collections(name, record.values("collection")[1:])
    words = listing_words(name, title, *author_names, *titles, *record.values("abbreviation"))
    library.listings.put_work(name, sort_key(work.author_name), sort_key(title), words)
    if earlier and earlier != work:
        library.listings.mark_versions_changed(name)
    if earlier and (earlier.title, earlier.author) != (work.title, work.author):
        library.former_ids.insert(FormerId("", name, "", name, earlier.title, earlier.author))
    library.records.put_former_names(name, _former_keys(library, name))


def _former_keys(library: LibraryContext, work: str) -> Iterator[tuple[str, str]]:
    """The keys of a work's ids and earlier names, each with the id that it means."""
    for work_id, title, is_piece in library.former_ids.names_leading_to(work):
        if is_piece:
            stated = library.statements.librarians_about(iri_of("work", work_id))
            names = (s.object for s in stated if s.predicate == PROPERTIES["abbreviation"])
            yield from ((name_key(name), work_id) for name in (title, *names))
            continue
        yield from ((key, work) for key in title_keys(title))
        if not library.names.work(work_id):
            yield name_key(work_id), work


def _author(
    library: LibraryContext, record: CatalogueRecord, names_of_author: Callable[[str], list[str]]
) -> tuple[str, list[str]]:
    """The id of a work's author, and the author's names, the best first."""
    for statement in record.all("author"):
        if not statement.is_resource:
            return author_id(library.names, statement.object), [statement.object]
        return id_of(statement.object), names_of_author(statement.object)
    return "", []


def _names_of_author(source: Statements, iri: str) -> list[str]:
    in_force = source.values(iri, PROPERTIES["name"])
    return sorted(in_force)[:1] + source.ever_said(iri, PROPERTIES["name"])


def choose_canonical_names(library: LibraryContext) -> None:
    """Set the name that each work is cited by: the first candidate that is unambiguous."""
    for work in library.records.works():
        name = next(
            (
                n
                for n in _candidate_names(library, work)
                if _is_unambiguous_name(library, n, work.id)
            ),
            work.id,
        )
        if name != work.cited_as:
            library.records.set_cited_as(work.id, name)


def _candidate_names(library: LibraryContext, work: Work) -> Iterator[str]:
    source = Statements(library.database, from_drafts=library.drafts.has_work(work.id))
    yield from source.values(iri_of("work", work.id), PROPERTIES["abbreviation"])
    if known := library.names.work(work.id):
        yield known.abbreviation
    for identifier in source.values(iri_of("work", work.id), PROPERTIES["identifier"]):
        if re.search(r"\d{3}", identifier):  # an inscription's number, an article's DOI
            yield identifier
    for title in (short_title(work.title), work.title):
        if title == work.author_name != work.title:
            continue  # the title begins with its author: "Calvin, Jean - Der Brief ..."
        yield title
        if work.author_name:
            yield f"{work.author_name}, {title}"


def _is_unambiguous_name(library: LibraryContext, name: str, work: str) -> bool:
    """Whether the citation parser reads a name, with or without a place, as this work alone."""
    for place in ("", "1", "2.3"):
        try:
            mentions = split_mentions(f"{name} {place}", library.names)
        except DlError:
            return False
        in_library = [
            candidate for candidate in mentions[0].works if library.records.work(candidate)
        ]
        if len(in_library) > 1 and not library.drafts.has_work(work):
            in_library = without_drafts(library, in_library)
        if len(mentions) > 1 or in_library != [work] or mentions[0].place != place:
            return False
    return True


def author_id(names: Names, name: str) -> str:
    """The id of a known author, or else a slug of the name."""
    return (names.author_id(name) or slug(name)) if name else ""
