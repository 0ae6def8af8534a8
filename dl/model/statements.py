"""The catalogue's statements and vocabulary, as plain values that need no RDF library."""

from typing import NamedTuple
from urllib.parse import quote, unquote

DC = "http://purl.org/dc/terms/"
DL = "urn:dl:terms#"
RELATORS = "http://id.loc.gov/vocabulary/relators/"
TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
LABEL = "http://www.w3.org/2000/01/rdf-schema#label"
WORK, VERSION, AUTHOR, PART = (DL + name for name in ("Work", "Version", "Author", "Part"))

PROPERTIES = {
    "title": DC + "title",
    "author": DC + "creator",
    "editor": RELATORS + "edt",
    "translator": RELATORS + "trl",
    "language": DC + "language",
    "date": DC + "date",
    "origin-date": DC + "created",
    "origin-place": DL + "originPlace",
    "material": DC + "medium",
    "publisher": DC + "publisher",
    "source": DC + "source",
    "licence": DC + "license",
    "description": DC + "description",
    "identifier": DC + "identifier",
    "work": DC + "isVersionOf",
    "part-of": DC + "isPartOf",
    "name": LABEL,
    "collection": DL + "collection",
    "abbreviation": DL + "abbreviation",
    "comments-on": DL + "commentsOn",
    "scheme": DL + "scheme",
    "layout": DL + "layout",
    "chunking": DL + "chunking",
    "numbering": DL + "numbering",
    "priority": DL + "priority",
    "status": DL + "status",
    "mapping": DL + "mapping",
}

# Where statements about one property disagree, those of the lowest rank hold.
LIBRARIAN, NAMES, INVENTORY, HEADER = range(4)
FROM_VERSION = -1
"""What a work takes from its version, which is only what the librarian has not said of it."""


class Statement(NamedTuple):
    """A triple. A blank node is written `_:name`."""

    subject: str
    predicate: str
    object: str
    is_resource: bool = False
    language: str = ""
    datatype: str = ""
    rank: int = LIBRARIAN


def iri_of(kind: str, name: str) -> str:
    """The resource for the id of a "work", "version" or "author". A CTS URN stands for itself."""
    return name if name.startswith("urn:cts:") else f"urn:dl:{kind}:{quote(name, safe='')}"


def id_of(iri: str) -> str:
    return unquote(iri.split(":", 3)[-1]) if iri.startswith("urn:dl:") else iri


def iri_within(iri: str, name: str) -> str:
    return f"{iri}/{quote(name, safe='~')}"
