"""Resources: each is what one version has of one work."""

from urllib.parse import unquote

from flask import request

from dl.library.catalogue.browse import credits_of
from dl.library.lookup.citation_trees import (
    CitationTree,
    WorkInVersion,
    editions_of_version,
    trees_of,
)
from dl.model.errors import NotFoundError
from dl.model.statements import id_of, iri_of, iri_within
from dl.web.current import current_library
from dl.web.dts.protocol import Json, endpoint
from dl.web.urls import site_url

MEDIA_TYPES = ("application/tei+xml", "application/xml", "text/plain", "text/html")
_DUBLIN_CORE = {
    "author": "creator",
    "editor": "contributor",
    "translator": "contributor",
    "date": "date",
    "publisher": "publisher",
    "source": "source",
    "licence": "license",
}


def is_book_of_version(edition: WorkInVersion) -> bool:
    """Whether its version holds, or may come to hold, other works too."""
    first = edition.parts[0]
    return bool(first.label) and not first.version.id.startswith("urn:cts:")


def resource_id(edition: WorkInVersion) -> str:
    """Return a resource's `@id`, such as urn:dl:version:kjv/matt."""
    version = iri_of("version", edition.version.id)
    return iri_within(version, edition.work.id) if is_book_of_version(edition) else version


def editions_named(name: str) -> list[WorkInVersion]:
    """Return all the works of a version, given its id or IRI, or one, given a resource's id."""
    library = current_library()
    if name.startswith("urn:dl:version:"):
        version, _, work = name.partition("/")
        if work:
            return editions_of_version(library, id_of(version), unquote(work))
        name = id_of(version)
    return editions_of_version(library, name)


def edition_named(name: str) -> WorkInVersion:
    """Return the one resource with this id, or raise NotFoundError."""
    editions = editions_named(name)
    if len(editions) == 1:
        return editions[0]
    if editions:
        example = resource_id(editions[0])
        raise NotFoundError(f"{name} is a collection; its resources are such as {example}")
    raise NotFoundError(f"the library has no resource {name!r}")


def resource_json(edition: WorkInVersion) -> Json:
    name = resource_id(edition)
    work = edition.work
    version = edition.version
    is_book = is_book_of_version(edition)
    library = current_library()
    credits = credits_of(library, version)
    exports = {"version": version.id, "work": work.id}
    return {
        "@id": name,
        "@type": "Resource",
        "dtsVersion": "1.0",
        "title": f"{work.title} ({version.title})" if is_book else version.title,
        **({"description": " ".join(credits["description"])} if "description" in credits else {}),
        "totalParents": 2 if is_book else 1,
        "totalChildren": 0,
        "dublinCore": dublin_core(credits, version.language),
        "collection": endpoint("collection/", "id", name) + "{&page,nav}",
        "navigation": endpoint("navigation/", "resource", name) + "{&ref,start,end,down,tree,page}",
        "document": endpoint("document/", "resource", name) + "{&ref,start,end,tree,mediaType}",
        "download": [
            request.host_url[:-1] + site_url("api", "export", **exports, format=form)
            for form in ("xml", "epub", "pdf")
        ],
        "citationTrees": [
            _tree_json(tree, is_default=position == 0)
            for position, tree in enumerate(trees_of(library, edition))
        ],
        "mediaTypes": MEDIA_TYPES,
    }


def dublin_core(credits: dict[str, list[str]], language: str) -> Json:
    """Return credits and a language under the names of Dublin Core's terms."""
    terms: dict[str, list[str]] = {"language": [language]} if language else {}
    for name, term in _DUBLIN_CORE.items():
        if name in credits:
            terms.setdefault(term, []).extend(credits[name])
    return terms


def _tree_json(tree: CitationTree, is_default: bool) -> Json:
    return {
        **({} if is_default else {"identifier": tree.scheme.name}),
        "@type": "CitationTree",
        "description": "By " + ", ".join(level.unit for level in tree.scheme.levels),
        "citeStructure": _structures(tree.nestings(), 1, ""),
    }


def _structures(nestings: list[tuple[int, str, str]], depth: int, parent: str) -> list[Json]:
    """Return the `citeStructure` of the units at a depth whose parents are of one kind."""
    structures = []
    for kind_depth, kind_parent, kind in nestings:
        if (kind_depth, kind_parent) != (depth, parent):
            continue
        below = _structures(nestings, depth + 1, kind)
        structure = {"@type": "CiteStructure", "citeType": kind}
        structures.append(structure | ({"citeStructure": below} if below else {}))
    return structures
