"""Importing a file of RDF as the librarian's statements."""

import json
import re
from pathlib import Path

from rdflib import RDF, BNode, Graph, Literal
from rdflib.term import Node

from dl.library.admin.edit_catalogue import record
from dl.library.context import LibraryContext
from dl.model.errors import DocumentError, RequestError
from dl.model.statements import Statement
from dl.structure.source.read import read_source
from dl.support.decoding import decode_text

_SUFFIXES = {".ttl": "turtle", ".nt": "turtle", ".rdf": "xml", ".xml": "xml"}
_SUFFIXES |= {".jsonld": "json-ld", ".json": "json-ld"}
_WHITE_SPACE = re.compile(r"[ \t\r\n]+")


def syntax_of(path: Path) -> str:
    """rdflib's name for a file's syntax, from its suffix."""
    if path.suffix.lower() not in _SUFFIXES:
        raise RequestError(f"{path.name}: the format is not clear from the name; give --format")
    return _SUFFIXES[path.suffix.lower()]


def import_file(library: LibraryContext, path: Path, syntax: str) -> int:
    """Store a file's statements as the librarian's, and return how many there were."""
    graph = _parse(path, syntax)
    # Blank nodes get new names, so that those of two files are never confused.
    renamed = {node: BNode() for node in graph.all_nodes() if isinstance(node, BNode)}
    statements = [_statement(renamed.get(s, s), p, renamed.get(o, o)) for s, p, o in graph]  # type: ignore[call-overload]
    with library.writing():
        record(library, sorted(statements))
    return len(statements)


def _parse(path: Path, syntax: str) -> Graph:
    # Our own XML reader resolves entities without leaving the file's folder.
    xml = read_source(path).delivery if syntax == "xml" else None
    try:
        data = xml or decode_text(path.read_bytes())
        if syntax == "json-ld" and _has_remote_context(json.loads(data)):
            raise ValueError("its @context is a URL, and the network is never asked; inline it")
        return Graph().parse(data=data, format=syntax, publicID="urn:dl:import/")
    except Exception as error:  # each of rdflib's parsers has errors of its own
        cause = " ".join(str(error).split())[:300]
        raise DocumentError(f"{path.name} cannot be read as {syntax}: {cause}") from None


def _has_remote_context(value: object, is_context: bool = False) -> bool:
    if isinstance(value, dict):
        return any(_has_remote_context(v, k in ("@context", "@import")) for k, v in value.items())
    if isinstance(value, list):
        return any(_has_remote_context(item, is_context) for item in value)
    return is_context and isinstance(value, str)


def _node_name(node: Node) -> str:
    return f"_:{node}" if isinstance(node, BNode) else str(node)


def _text_of(literal: Literal) -> str:
    """A literal's text on one line. Files wrap and indent long values, which means nothing."""
    if literal.datatype in (RDF.XMLLiteral, RDF.HTML):
        return str(literal)
    return _WHITE_SPACE.sub(" ", str(literal)).strip(" ")


def _statement(subject: Node, predicate: Node, value: Node) -> Statement:
    if isinstance(value, Literal):
        return Statement(
            _node_name(subject),
            str(predicate),
            _text_of(value),
            language=value.language or "",
            datatype=str(value.datatype or ""),
        )
    return Statement(_node_name(subject), str(predicate), _node_name(value), is_resource=True)
