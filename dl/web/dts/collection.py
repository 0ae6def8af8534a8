"""The collection endpoint: the library by collection, author and work, and by version."""

from dataclasses import dataclass, field
from itertools import chain

from flask import Response

from dl.library.catalogue.browse import (
    all_works,
    by_collection,
    credits_of,
    find_version,
    works_in_versions,
)
from dl.library.catalogue.listing import FORMER_GENERAL_COLLECTION, GENERAL_COLLECTION
from dl.library.lookup.citation_trees import WorkInVersion, editions_of_work
from dl.model.errors import NotFoundError, RequestError
from dl.model.parts import Work
from dl.model.statements import id_of, iri_of
from dl.web.current import argument, current_library, current_site
from dl.web.dts.protocol import PAGE, Json, answer, declared_answer, endpoint, paged
from dl.web.dts.resources import (
    dublin_core,
    editions_named,
    is_book_of_version,
    resource_json,
)
from dl.web.openapi.common import (
    DTS,
)
from dl.web.openapi.operations import Parameter
from dl.web.openapi.shapes import enum

PAGE_SIZE = 100
_ROOT = "urn:dl:library"
_VERSIONS = "urn:dl:versions"


@dataclass
class _Collection:
    id: str
    title: str
    work: Work | None = None
    parents: list[str] = field(default_factory=list)
    children: list[str] = field(default_factory=list)
    resources: int = 0
    """How many a work or a version has. They are read only when they are listed."""


_Member = _Collection | WorkInVersion


class _Collections(dict[str, _Collection]):
    """All the library's collections, by `@id`."""

    def __init__(self) -> None:
        site = current_site()
        super().__init__({_ROOT: _Collection(_ROOT, site.name if site.is_named else "The library")})
        library = current_library()
        editions = works_in_versions(library)
        names = {edition.work for edition in editions}
        works = (work for work in all_works(library) if work.id in names)
        for title, authors in by_collection(library, works).items():
            iri = iri_of("collection", title or FORMER_GENERAL_COLLECTION)
            top = self._add(_ROOT, iri, title or GENERAL_COLLECTION)
            for work in chain.from_iterable(authors.values()):
                self._add_work(top.id, work)
        for edition in editions:
            self[_work_id(edition.work)].resources += 1
            if edition.is_labelled and not edition.version.startswith("urn:cts:"):
                self._add(_ROOT, _VERSIONS, "Versions of several works")
                name = iri_of("version", edition.version)
                self._add(_VERSIONS, name, edition.title).resources += 1

    def _add_work(self, parent: str, work: Work) -> None:
        if work.author:
            author = iri_of("author", work.author)
            parent = self._add(parent, author, work.author_name or work.author).id
        self._add(parent, _work_id(work.id), work.title).work = work

    def _add(self, parent: str, name: str, title: str) -> _Collection:
        collection = self.setdefault(name, _Collection(name, title))
        if parent not in collection.parents:
            collection.parents.append(parent)
            self[parent].children.append(name)
        return collection

    def named(self, name: str) -> _Member:
        if name in self:
            return self[name]
        editions = editions_named(name)
        if len(editions) == 1:
            return editions[0]
        known = current_library().names.by_urn(name)
        for alias in (iri_of("version", name), _work_id(known.id if known else name)):
            if alias in self:
                return self[alias]
        raise NotFoundError(f"the library has no collection or resource {name!r}")

    def parents(self, member: _Member) -> list[_Member]:
        if isinstance(member, _Collection):
            return [self[name] for name in member.parents]
        names = [_work_id(member.work.id)]
        if is_book_of_version(member):
            names.append(iri_of("version", member.version.id))
        return [self[name] for name in names]

    def children(self, member: _Member) -> list[_Member]:
        if isinstance(member, WorkInVersion):
            return []
        if work := member.work:
            return list(editions_of_work(current_library(), work))
        if member.resources:
            return [edition for edition in editions_named(member.id) if is_book_of_version(edition)]
        return [self[name] for name in member.children]


def _work_id(work: str) -> str:
    """Return a work's `@id`. A commentary's URN is its resource's, so its work gets another."""
    is_version = work.startswith("urn:cts:") and work.count(".") > 1
    return f"urn:dl:work:{work}" if is_version else iri_of("work", work)


@DTS.operation(
    "dtsCollection",
    Parameter("id", "Its `@id`. Default: the whole library."),
    Parameter("nav", "Which members to list.", enum("children", "parents", default="children")),
    PAGE,
    answer=declared_answer("The collection.", "Collection", "Resource"),
)
def collection() -> Response:
    """A collection or a resource, with its children or its parents."""
    direction = argument("nav") or "children"
    if direction not in ("children", "parents"):
        raise RequestError(f"nav is children or parents, and {direction!r} is neither")
    collections = _Collections()
    requested = collections.named(argument("id") or _ROOT)
    members = (
        collections.parents(requested)
        if direction == "parents"
        else collections.children(requested)
    )
    offset, view = paged(len(members), PAGE_SIZE)
    listed = {"member": [_json(member) for member in members[offset : offset + PAGE_SIZE]]}
    is_leaf = isinstance(requested, WorkInVersion) and not members
    return answer(_json(requested) | ({} if is_leaf else listed) | view)


def _json(member: _Member) -> Json:
    if isinstance(member, WorkInVersion):
        return resource_json(member)
    terms = _dublin_core_of(member)
    return {
        "@id": member.id,
        "@type": "Collection",
        "dtsVersion": "1.0",
        "title": member.title,
        "totalParents": len(member.parents),
        "totalChildren": len(member.children) + member.resources,
        "collection": endpoint("collection/", "id", member.id) + "{&page,nav}",
        **({"dublinCore": terms} if terms else {}),
    }


def _dublin_core_of(member: _Collection) -> Json:
    if work := member.work:
        return dublin_core({"author": [work.author_name]} if work.author else {}, work.language)
    library = current_library()
    version = find_version(library, id_of(member.id)) if member.resources else None
    return dublin_core(credits_of(library, version), version.language) if version else {}
