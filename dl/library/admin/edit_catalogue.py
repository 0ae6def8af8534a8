"""Editing the catalogue: checking, storing and withdrawing the librarian's statements."""

import re
from collections.abc import Iterable, Mapping, Sequence

from dl.citation.parser import split_mentions
from dl.language.codes import language_code
from dl.library.catalogue.layouts import layout_names
from dl.library.catalogue.records import reassign_parts, refresh_version, refresh_works
from dl.library.catalogue.status import DRAFT, PUBLISHED
from dl.library.cited_by.linking import update_links
from dl.library.context import LibraryContext
from dl.library.lookup.find_work import version_meant_by, work_of
from dl.library.lookup.former_ids import follow
from dl.model.errors import AmbiguousError, NotFoundError, RemovedError, RequestError
from dl.model.parts import WHOLE, chunkings
from dl.model.relations import WORK_NUMBERING
from dl.model.statements import PROPERTIES, TYPE, WORK, Statement, id_of, iri_of

_IRI = re.compile(r"(https?|urn):[^\s<>\"{}|\\^`]+")
_NEW_ID = re.compile(r"[^\W_][\w.-]{0,99}|urn:cts:[\w-]+:[\w-]+\.[\w-]+")


def subject_of(library: LibraryContext, name: str) -> str:
    """The IRI for a version's id, a work's id or name, or an IRI.

    `work:ID` and `version:ID` choose between a version and a work that have the same id.
    """
    kind, _, rest = name.partition(":")
    if kind in ("work", "version", "author") and _NEW_ID.fullmatch(rest):
        return _present_iri(library, kind, rest) or iri_of(kind, rest)
    if version := version_meant_by(library, name):
        return iri_of("version", version)
    if iri := _present_iri(library, "version", name) or _present_iri(library, "work", name):
        return iri
    return name if _IRI.fullmatch(name) else iri_of("work", _work_id(library, name))


def _present_iri(library: LibraryContext, kind: str, name: str) -> str:
    """The IRI of what a former id leads to; empty for any other name."""
    if kind == "author" or library.records.work(name):
        return ""
    try:
        found = follow(library, **{kind: name})
    except RemovedError:
        return ""  # what is said of a removed text holds again if it comes back
    if found is None:
        return ""
    present = found.version if kind == "version" else found.work
    if found.top_level and library.statements.librarians_about(iri_of(kind, name)):
        return iri_of(kind, name)  # what was said of one book is not true of the whole work
    if found.top_level:
        raise RequestError(
            f"{name} is now {found.top_level.unit} {found.top_level.label} of {present}"
        )
    return iri_of(kind, present)


def _work_id(library: LibraryContext, name: str) -> str:
    if library.records.work(name) or library.names.work(name):
        return name
    try:
        mention = split_mentions(name, library.names)[0]
    except NotFoundError:
        raise NotFoundError(
            f"{name!r} is no version or work of the library; a new work is written work:ID"
        ) from None
    if mention.place:
        raise RequestError(f"{name!r} is a passage; name a work or a version")
    return mention.works[0] if len(mention.works) == 1 else work_of(library, mention).id


def predicate_of(name: str) -> str:
    """The IRI for a property's short name, such as `title`, or for an IRI."""
    if name in PROPERTIES or _IRI.fullmatch(name):
        return PROPERTIES.get(name, name)
    raise RequestError(f"unknown property {name!r}; use an IRI or one of {', '.join(PROPERTIES)}")


def set_property(library: LibraryContext, subject: str, name: str, values: Sequence[str]) -> None:
    """Set a property's values. With no values, those from the documents apply again."""
    set_properties(library, subject, {name: values})


def set_properties(
    library: LibraryContext, subject: str, values: Mapping[str, Sequence[str]]
) -> None:
    """Set several properties: all of them, or none if one is faulty."""
    with library.writing():
        set_properties_of(library, {subject_of(library, subject): values})


def set_properties_of(
    library: LibraryContext, changes: Mapping[str, Mapping[str, Sequence[str]]]
) -> None:
    """Set the properties of several subjects, by IRI. The caller holds the write lock."""
    statements: list[Statement] = []
    withdrawn: list[tuple[str, str]] = []
    for iri, values in changes.items():
        by_predicate = {predicate_of(name): values[name] for name in values}
        stated = [
            _checked_statement(library, iri, predicate, value.strip())
            for predicate in by_predicate
            for value in by_predicate[predicate]
        ]
        if stated:
            statements += stated + _declare_new_works(library, iri, stated)
        withdrawn += ((iri, predicate) for predicate in by_predicate)
    record(library, statements, withdrawn)


def _declare_new_works(
    library: LibraryContext, subject: str, statements: list[Statement]
) -> list[Statement]:
    """A type for each work, the subject or one that it is assigned to, that the catalogue lacks."""
    assigned = [s.object for s in statements if s.predicate == PROPERTIES["work"]]
    return [
        Statement(iri, TYPE, WORK, is_resource=True)
        for iri in (subject, *assigned)
        if _is_work(iri) and not library.statements.about(iri)
    ]


def record(
    library: LibraryContext,
    statements: Sequence[Statement],
    withdrawn: Iterable[tuple[str, str]] = (),
) -> None:
    """Store statements in place of the librarian's earlier ones about the same properties."""
    pairs = {*withdrawn, *((statement.subject, statement.predicate) for statement in statements)}
    with library.database.transaction(write=True):
        library.statements.withdraw(pairs)
        library.statements.insert(statements)
        _refresh_records(library, {subject for subject, _ in pairs})
    update_links(library)


def _refresh_records(library: LibraryContext, subjects: set[str]) -> None:
    resources = {subject.split("/")[0] for subject in subjects}
    works = {id_of(iri) for iri in resources if _is_work(iri)}
    works |= {w.id for w in library.records.works() if iri_of("author", w.author) in resources}
    for version in library.records.versions():
        if iri_of("version", version.id) in resources:
            refresh_version(library, version.id)
            works |= reassign_parts(library, version.id)
            library.citations.unlink_made_by(version.id)
    refresh_works(library, works)


def _is_work(iri: str) -> bool:
    return bool(re.fullmatch(r"urn:dl:work:.+|urn:cts:[\w-]+:[\w-]+\.[\w-]+", iri))


def _checked_statement(
    library: LibraryContext, subject: str, predicate: str, value: str
) -> Statement:
    if not value or re.search("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]", value):
        raise RequestError(f"{value!r} is empty or has control characters")
    if predicate in (PROPERTIES["work"], PROPERTIES["comments-on"]):
        return Statement(subject, predicate, _work_iri(library, value), is_resource=True)
    if predicate == PROPERTIES["status"] and not library.records.version(id_of(subject)):
        raise RequestError(f"only a version has a status, and {id_of(subject)!r} is none")
    if predicate == PROPERTIES["status"] and subject != iri_of("version", id_of(subject)):
        raise RequestError(f"only a version has a status; write version:{id_of(subject)}")
    if predicate == PROPERTIES["language"] and not language_code(value):
        raise RequestError(f"{value!r} is not a language; give a code such as grc, la or en")
    if predicate == PROPERTIES["priority"] and not re.fullmatch("-?[0-9]{1,9}", value):
        raise RequestError(f"a priority is a whole number, and {value!r} is not")
    if (choices := allowed_values(library, subject, predicate)) and value not in choices:
        raise RequestError(f"{value!r} is not one of {', '.join(choices)}")
    return Statement(subject, predicate, value, is_resource=bool(_IRI.fullmatch(value)))


def _work_iri(library: LibraryContext, name: str) -> str:
    if name.startswith("work:"):
        return subject_of(library, name)
    if _is_work(name):
        return name
    try:
        return iri_of("work", _work_id(library, name))
    except AmbiguousError as error:
        raise RequestError(str(error)) from None


def allowed_values(library: LibraryContext, subject: str, predicate: str) -> list[str]:
    """The values that a property is limited to; empty if it may have any."""
    if predicate == PROPERTIES["status"]:
        return [PUBLISHED, DRAFT]
    if predicate == PROPERTIES["layout"]:
        return layout_names(library)
    if predicate == PROPERTIES["numbering"]:
        return [*library.concordances.all_names(), WORK_NUMBERING]
    if predicate == PROPERTIES["chunking"]:
        parts = library.parts.of_version(id_of(subject))
        names = dict.fromkeys(name for part in parts for name in chunkings(part.schemes))
        return [*names, WHOLE] if parts else []
    return []
