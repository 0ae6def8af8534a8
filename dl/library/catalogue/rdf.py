"""The catalogue as an rdflib graph, for export and SPARQL queries."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from rdflib import RDF, BNode, Graph, Literal, URIRef
from rdflib.plugins.sparql import prepareQuery
from rdflib.plugins.sparql.parserutils import CompValue
from rdflib.plugins.sparql.sparql import Query
from rdflib.query import Result
from rdflib.term import Node

from dl.library.context import LibraryContext
from dl.model.errors import RequestError
from dl.model.statements import DC, DL, LABEL, PROPERTIES, RELATORS, Statement, iri_of
from dl.support.subprocesses import LimitExceededError, Limits, run_with_limits

MAX_QUERY = 20_000
_BYTES_PER_STATEMENT = 100
FORMATS = {"turtle": "text/turtle", "xml": "application/rdf+xml", "json-ld": "application/ld+json"}
_PREFIXES = {"dcterms": DC, "dl": DL, "rel": RELATORS, "rdf": str(RDF)}
_PREFIXES |= {"rdfs": LABEL.removesuffix("label")}


class _Answer(NamedTuple):
    """The contents of an rdflib Result, which cannot itself be pickled."""

    type: str
    variables: Any
    bindings: list[Any]
    ask_answer: bool | None
    graph: Graph | None


def whole_graph(library: LibraryContext) -> Graph:
    return graph_of(library.statements.all())


def work_graph(library: LibraryContext, work: str) -> Graph:
    """The statements about a work, its author and its versions."""
    iri = iri_of("work", work)
    subjects = [iri, *library.statements.values(iri, PROPERTIES["author"])]
    for version in dict.fromkeys(part.version.id for part in library.parts.of_work(work)):
        parts = (
            subject for subject, part_work in library.parts.subjects(version) if part_work == work
        )
        subjects += [iri_of("version", version), *parts]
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
    """Answer a SPARQL query, in a process whose time and memory are limited."""
    if len(sparql) > MAX_QUERY:
        raise RequestError(f"a query has at most {MAX_QUERY} characters")
    graph = whole_graph(library)
    try:
        limits = Limits.for_input(_BYTES_PER_STATEMENT * len(graph))
        answer = run_with_limits(lambda: _evaluate(graph, _parse_query(sparql)), limits)
    except LimitExceededError as error:
        raise RequestError(f"the query does too much, and {error}") from None
    result = Result(answer.type)
    result.vars = answer.variables
    result.bindings = answer.bindings
    result.askAnswer = answer.ask_answer
    result.graph = answer.graph
    return result


def _parse_query(sparql: str) -> Query:
    try:
        prepared = prepareQuery(sparql, initNs=_PREFIXES)
    except Exception as error:  # rdflib raises bare Exceptions for unknown prefixes
        raise RequestError(f"not a SPARQL query: {error}") from None
    if prepared.algebra.get("datasetClause") or "ServiceGraphPattern" in _operator_names(
        prepared.algebra
    ):
        raise RequestError("FROM and SERVICE are refused: a query reads only the catalogue")
    return prepared


def _evaluate(graph: Graph, prepared: Query) -> _Answer:
    """Evaluate a query in full, since rdflib would otherwise do so lazily."""
    try:
        lazy = graph.query(prepared)
        rows = [dict(row) for row in lazy.bindings or ()]
    except MemoryError:
        raise
    except Exception as error:
        raise RequestError(f"the query cannot be evaluated: {error}") from None
    return _Answer(lazy.type, lazy.vars, rows, lazy.askAnswer, lazy.graph)


def _operator_names(algebra: object) -> Iterator[str]:
    if isinstance(algebra, CompValue):
        yield algebra.name
        # Translation keeps the pattern of an EXISTS in an attribute.
        for child in (*algebra.values(), vars(algebra).get("graph")):
            yield from _operator_names(child)
    elif isinstance(algebra, list | tuple):
        for child in algebra:
            yield from _operator_names(child)


def _resource(name: str) -> URIRef | BNode:
    return BNode(name[2:]) if name.startswith("_:") else URIRef(name)


def _object(statement: Statement) -> Node:
    if statement.is_resource:
        return _resource(statement.object)
    return Literal(statement.object, statement.language or None, statement.datatype or None)
