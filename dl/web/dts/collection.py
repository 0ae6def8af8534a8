"""The collection endpoint: the library by collection, author and work, and by version."""

from dataclasses import dataclass, field

from flask import Response

from dl.library.catalogue.browse import by_collection, credits_of
from dl.library.lookup.citation_trees import WorkInVersion
from dl.library.lookup.find_version import WorkVersions
from dl.model.errors import NotFoundError, RequestError
from dl.model.parts import Work
from dl.model.statements import id_of, iri_of
from dl.store.holdings import editions_held
from dl.web.current import argument, current_library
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
    def __init__(self) -> None:
        super().__init__({_ROOT: _Collection(_ROOT, "The library")})
        held = editions_held(current_library().database)
        names = {edition.work for edition in held}
        works = (work for work in current_library().records.works() if work.id in names)
        for title, authors in by_collection(works).items():
            top = self._add(_ROOT, iri_of("collection", title), title)
            for work in (work for own in authors.values() for work in own):
                self._add_work(top.id, work)
        for edition in held:
            self[_work_id(edition.work)].resources += 1
            if edition.is_labelled and not edition.version.startswith("urn:cts:"):
                self._add(_ROOT, _VERSIONS, "Versions of several works")
                name = iri_of("version", edition.version)
                self._add(_VERSIONS, name, edition.title).resources += 1

    def _add_work(self, above: str, work: Work) -> None:
        if work.author:
            author = iri_of("author", work.author)
            above = self._add(above, author, work.author_name or work.author).id
        self._add(above, _work_id(work.id), work.title).work = work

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
        version = iri_of("version", member.parts[0].version.id)
        names = [_work_id(member.work.id), *([version] if is_book_of_version(member) else [])]
        return [self[name] for name in names]

    def children(self, member: _Member) -> list[_Member]:
        if isinstance(member, WorkInVersion):
            return []
        if work := member.work:
            return [
                WorkInVersion(work, parts)
                for parts in WorkVersions(current_library(), work).versions.values()
            ]
        if member.resources:
            return [each for each in editions_named(member.id) if is_book_of_version(each)]
        return [self[name] for name in member.children]


def _work_id(work: str) -> str:
    """A commentary is a work under its version's URN, which its resource needs for itself."""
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
    asked = collections.named(argument("id") or _ROOT)
    members = (collections.parents if direction == "parents" else collections.children)(asked)
    offset, view = paged(len(members), PAGE_SIZE)
    listed = {"member": [_json(member) for member in members[offset : offset + PAGE_SIZE]]}
    is_leaf = isinstance(asked, WorkInVersion) and not members
    return answer(_json(asked) | ({} if is_leaf else listed) | view)


def _json(member: _Member) -> Json:
    if isinstance(member, WorkInVersion):
        return resource_json(member)
    terms = _terms(member)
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


def _terms(member: _Collection) -> Json:
    if work := member.work:
        return dublin_core({"author": [work.author_name]} if work.author else {}, work.language)
    version = current_library().records.version(id_of(member.id)) if member.resources else None
    return dublin_core(credits_of(current_library(), version), version.language) if version else {}
