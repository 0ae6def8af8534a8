"""The catalogue as an rdflib graph: export, import and SPARQL."""

from collections.abc import Iterable, Iterator
from typing import Any

from rdflib import RDF, BNode, Graph, Literal, URIRef
from rdflib.plugins.sparql import prepareQuery
from rdflib.plugins.sparql.parserutils import CompValue
from rdflib.plugins.sparql.sparql import Query
from rdflib.query import Result
from rdflib.term import Node

from dl.library.context import LibraryContext
from dl.model.errors import RequestError
from dl.model.statements import DC, DL, LABEL, PROPERTIES, RELATORS, Statement, iri_of
from dl.support.subprocesses import (
    LimitExceededError,
    Limits,
    run_with_limits,
)

MAX_QUERY = 20_000
_BYTES_A_STATEMENT = 100
FORMATS = {"turtle": "text/turtle", "xml": "application/rdf+xml", "json-ld": "application/ld+json"}
_PREFIXES = {"dcterms": DC, "dl": DL, "rel": RELATORS, "rdf": str(RDF)}
_PREFIXES |= {"rdfs": LABEL.removesuffix("label")}


def whole_graph(library: LibraryContext) -> Graph:
    return graph_of(library.statements.all())


def work_graph(library: LibraryContext, work: str) -> Graph:
    """A work, its author, and its versions."""
    iri = iri_of("work", work)
    subjects = [iri, *library.statements.values(iri, PROPERTIES["author"])]
    for version in dict.fromkeys(part.version.id for part in library.parts.of_work(work)):
        own = (subject for subject, held in library.parts.subjects(version) if held == work)
        subjects += iri_of("version", version), *own
    return graph_of(s for subject in subjects for s in library.statements.about(subject))


def graph_of(statements: Iterable[Statement]) -> Graph:
    graph = Graph(bind_namespaces="core")
    for prefix, namespace in _PREFIXES.items():
        graph.bind(prefix, namespace)
    for statement in statements:
        graph.add((_resource(statement.subject), URIRef(statement.predicate), _object(statement)))
    return graph


def serialise(graph: Graph, syntax: str) -> str:
    options: dict[str, Any] = {"context": _PREFIXES} if syntax == "json-ld" else {}
    try:
        return str(graph.serialize(format=syntax, **options))
    except ValueError as error:  # RDF/XML cannot write every predicate
        raise RequestError(f"the catalogue cannot be written as {syntax}: {error}") from None


def query(library: LibraryContext, sparql: str) -> Result:
    if len(sparql) > MAX_QUERY:
        raise RequestError(f"a query has at most {MAX_QUERY} characters")
    graph = whole_graph(library)
    try:
        limits = Limits.for_input(_BYTES_A_STATEMENT * len(graph))
        parts = run_with_limits(lambda: _answer(graph, _prepared(sparql)), limits)
    except LimitExceededError as error:
        raise RequestError(f"the query does too much, and {error}") from None
    result = Result(parts[0])
    result.vars, result.bindings, result.askAnswer, result.graph = parts[1:]
    return result


def _prepared(sparql: str) -> Query:
    try:
        prepared = prepareQuery(sparql, initNs=_PREFIXES)
    except Exception as error:  # rdflib raises bare Exceptions for unknown prefixes
        raise RequestError(f"not a SPARQL query: {error}") from None
    if prepared.algebra.get("datasetClause") or "ServiceGraphPattern" in _names(prepared.algebra):
        raise RequestError("FROM and SERVICE are refused: a query reads only the catalogue")
    return prepared


def _answer(graph: Graph, prepared: Query) -> tuple[Any, ...]:
    """A result's parts, worked out in full. A Result itself cannot be pickled."""
    try:
        lazy = graph.query(prepared)
        rows = [dict(row) for row in lazy.bindings or ()]
    except MemoryError:
        raise
    except Exception as error:
        raise RequestError(f"the query cannot be evaluated: {error}") from None
    return lazy.type, lazy.vars, rows, lazy.askAnswer, lazy.graph


def _names(algebra: object) -> Iterator[str]:
    if isinstance(algebra, CompValue):
        yield algebra.name
        # Translation keeps the pattern of an EXISTS in an attribute.
        for inner in (*algebra.values(), vars(algebra).get("graph")):
            yield from _names(inner)
    elif isinstance(algebra, list | tuple):
        for inner in algebra:
            yield from _names(inner)


def _resource(name: str) -> URIRef | BNode:
    return BNode(name[2:]) if name.startswith("_:") else URIRef(name)


def _object(statement: Statement) -> Node:
    if statement.is_resource:
        return _resource(statement.object)
    return Literal(statement.object, statement.language or None, statement.datatype or None)
