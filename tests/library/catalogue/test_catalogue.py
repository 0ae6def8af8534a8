"""The RDF catalogue."""

import json

import pytest
from rdflib import DCTERMS, Graph, Literal, URIRef
from rdflib.compare import isomorphic

from tests.documents import lines, osis, tei

ODE = tei(f'<div n="1"><head>Dawn "&lt;1&gt;"</head>{lines(1, 2)}</div>', "Ode", author="Jane Roe")
CTS = 'xmlns="http://chs.harvard.edu/xmlns/cts"'


def test_the_librarians_word_wins_and_outlasts_the_document(run, write, library, client):
    path = write("ode.xml", ODE)
    library.add(path)
    run("catalog", "set", "ode", "title", "Better")
    run("catalog", "set", "Ode", "abbreviation", "Ro. O.")
    path.write_text(ODE.replace("L1", "new"))
    library.add(path)
    run("reindex")
    run("remove", "ode")
    library.add(path)
    answer = client.get("/api/passage?q=ro o 1.1").json
    assert (answer["title"], answer["citation"], answer["text"]) == ("Better", "Ro. O. 1.1", "new")
    assert "Better  [librarian]" in run("catalog", "show", "ode").output
    run("catalog", "unset", "ode", "title")
    assert client.get("/api/passage?q=Ode 1").json["title"] == "Ode"


def test_a_version_can_be_tied_to_another_work(add, run, library):
    add(tei(lines(1, 2), "Carmen", lang="la"), "a.xml")
    add(tei(lines(1, 2), "The Song"), "b.xml")
    run("catalog", "set", "the-song", "work", "Carmen")
    run("reindex")
    assert library.passage("Carmen 1", lang="en").version == "the-song"
    assert [work.title for work in library.works()] == ["Carmen"]
    assert library.passage("The Song 1").citation == "Carmen 1"


def test_a_work_may_have_no_version(run, client):
    run("catalog", "set", "work:margites", "title", "Margites")
    assert "no version of this work" in client.get("/works/margites").text
    assert "no text of Margites" in client.get("/api/passage?q=Margites 1").json["message"]


@pytest.mark.parametrize(
    "arguments",
    [
        ("nothing", "title", "x"),
        ("ode", "colour", "x"),
        ("ode", "layout", "absent"),
        ("ode", "chunking", "canto"),
        ("ode", "priority", "high"),
        ("ode", "language", "?"),
    ],
)
def test_a_faulty_statement_is_refused(add, run, arguments):
    add(ODE)
    result = run("catalog", "set", *arguments)
    assert result.exit_code == 1
    assert any(repr(argument) in result.stderr for argument in arguments)


def test_inventories_and_file_names_give_urns_titles_and_authors(write, library, run):
    write(
        "g/__cts__.xml",
        f'<textgroup {CTS} urn="urn:cts:x:g"><groupname>Anon of Tyre</groupname></textgroup>',
    )
    versions = (
        '<translation urn="urn:cts:x:g.w.t" xml:lang="ger"><label>Die Reise</label></translation>'
    )
    write(
        "g/w/__cts__.xml",
        f'<work {CTS} urn="urn:cts:x:g.w" xml:lang="lat"><title>Voyage</title>{versions}</work>',
    )
    library.add(write("g/w/g.w.t.xml", tei(lines(1, 2))).parent)
    library.add(write("tlg0012.tlg002.mine-grc1.xml", tei(f'<div n="1">{lines(1, 2)}</div>')))
    found = library.passage("Anon of Tyre, Voyage 2")
    assert (found.version, found.lang) == ("urn:cts:x:g.w.t", "de")
    assert library.passage("Hom. Od. 1.2").version == "urn:cts:greekLit:tlg0012.tlg002.mine-grc1"
    assert "Die Reise  [inventory]" in run("catalog", "show", found.version).output


@pytest.mark.parametrize("suffix", ["ttl", "rdf", "jsonld"])
def test_an_export_imported_into_an_empty_library_is_isomorphic(add, run, write, tmp_path, suffix):
    add(ODE)
    add(osis({"Matt": {1: [1, 2]}, "Mark": {1: [1, 2]}}), "bible.xml")
    own = '<urn:dl:version:ode> <http://example.org/n#by> [ <http://example.org/n#age> 7 ; <http://example.org/n#name> "Ä"@de ] .'
    run("catalog", "import", write("own.ttl", own))
    first, second, empty = tmp_path / f"a.{suffix}", tmp_path / "b.ttl", tmp_path / "empty"
    run("catalog", "export", first)
    assert run("catalog", "import", first, "--library", empty).exit_code == 0
    run("catalog", "export", second, "--library", empty)
    original = Graph().parse(data=run("catalog", "export").output)
    assert (URIRef("urn:dl:version:ode/1"), DCTERMS.title, Literal('Dawn "<1>"')) in original
    assert isomorphic(original, Graph().parse(second))


def test_sparql(add, run):
    add(osis({"Matt": {1: [1, 2]}, "Mark": {1: [1, 2]}}))
    query = "SELECT ?t { ?p dcterms:isPartOf <urn:dl:version:ed> ; dcterms:isVersionOf/dcterms:title ?t } ORDER BY ?t"
    assert run("catalog", "query", query).output == '?t\n"Mark"\n"Matthew"\n'
    assert json.loads(run("catalog", "query", "ASK { ?w a dl:Work }", "--json").output)["boolean"]


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("SELECT", "not a SPARQL query"),
        ("SELECT * { ?s no:such ?o }", "not a SPARQL query"),
        ("DELETE WHERE { ?s ?p ?o }", "not a SPARQL query"),
        ("SELECT * FROM <urn:x> { ?s ?p ?o }", "FROM and SERVICE"),
        ("SELECT * { SERVICE <urn:x> { ?s ?p ?o } }", "FROM and SERVICE"),
        ("ASK { FILTER EXISTS { SERVICE <urn:x> { ?s ?p ?o } } }", "FROM and SERVICE"),
    ],
)
def test_a_query_reads_the_catalogue_and_nothing_else(run, query, cause):
    assert cause in run("catalog", "query", query).stderr


@pytest.mark.parametrize(
    ("name", "content"),
    [("a.ttl", "<a> <b>"), ("a.jsonld", '{"@context": "urn:x"}'), ("a.rdf", "<r")],
)
def test_a_faulty_import_names_its_file(run, write, name, content):
    result = run("catalog", "import", write(name, content))
    assert (result.exit_code, name in result.stderr) == (1, True)


@pytest.mark.parametrize("kind", ["text/turtle", "application/rdf+xml", "application/ld+json"])
def test_a_works_address_negotiates_html_or_rdf(add, client, kind):
    add(ODE)
    answer = client.get("/works/roe.ode", headers={"Accept": kind})
    graph = Graph().parse(data=answer.text, format=kind)
    assert (
        URIRef("urn:dl:version:ode"),
        DCTERMS.isVersionOf,
        URIRef("urn:dl:work:roe.ode"),
    ) in graph
    assert client.get("/works/roe.ode", headers={"Accept": "*/*"}).mimetype == "text/html"
