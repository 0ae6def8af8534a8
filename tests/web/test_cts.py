import pytest
from lxml import etree

EPIC, MATTHEW = "urn:cts:demo:poet.epic.ed1", "urn:cts:greekLit:tlg0031.tlg001"
PREFIXES = {"c": "http://chs.harvard.edu/xmlns/cts", "tei": "http://www.tei-c.org/ns/1.0"}


@pytest.fixture
def ask(site):
    def asked(request, urn, path, **query):
        response = site.get("/api/cts", query_string={"request": request, "urn": urn, **query})
        root = etree.fromstring(response.data)
        assert etree.QName(root).localname == request, response.text
        return root.find("c:reply", PREFIXES).xpath(path, namespaces=PREFIXES)

    return asked


def places(urns):
    return " ".join(urn.rpartition(":")[2] for urn in urns)


def text_of(ask, urn, **query):
    return ask("GetPassage", urn, "string(c:passage/tei:TEI)", **query)


def test_every_reference_of_every_text_can_be_read(ask):
    texts = ask("GetCapabilities", "", "//c:edition | //c:translation")
    assert len(texts) == 7
    for text in texts:
        urn, work = text.get("urn"), text.getparent()
        assert urn.startswith(work.get("urn") + ".")
        assert work.get("urn").startswith(work.getparent().get("urn") + ".")
        assert text_of(ask, work.get("urn"))
        for level in range(1, len(text.findall(".//c:citation", PREFIXES)) + 1):
            for reference in ask("GetValidReff", urn, "c:reff/c:urn/text()", level=level):
                assert ask("GetPassage", reference, "c:urn/text()") == [reference]


def test_a_bible_has_the_urns_of_its_books(ask):
    assert ask("GetCapabilities", MATTHEW, "//c:translation/@*") == [f"{MATTHEW}.kjv", "eng"]
    assert ask("GetPassage", f"{MATTHEW}:5.7", "c:urn/text()") == [f"{MATTHEW}.kjv:5.7"]


@pytest.mark.parametrize(
    ("passage", "text"),
    [
        ("1.3", "third"),
        ("1.3-2.1", "thirdL1"),
        ("2.8-9", "L5"),
        ("2.2~2-2.8-9", "L4L5"),
        ("2.x%3Ay%20z", "L6"),
        ("1.1@armis", "armis"),
        ("1.1@in[1]-1.1@canō[1]", "in armis canō"),
        ("1.1@in[2]-1.2@ἄειδε", "inin a note altumμῆνιν ἄειδε"),
        ("1.1@altum-1.2", "altumμῆνιν ἄειδε θεά"),
        ("1.2-1.2@μῆνιν", "μῆνιν"),
        ("1.2@θε\u1f71", "θεά"),
        ("1.1@cano\u0304", "canō"),
        ("1.1@arm[2]-1.1@can", "armis can"),
    ],
)
def test_passages(passage, text, ask):
    assert text_of(ask, f"{EPIC}:{passage}") == text


def test_context(ask):
    assert text_of(ask, f"{EPIC}:2.1", context=1) == "thirdL1L2"
    assert places(ask("GetPassage", f"{EPIC}:3.1", "c:urn/text()", context=2)) == "2.8-9-3.2"


@pytest.mark.parametrize(
    ("urn", "level", "expected"),
    [
        (EPIC, 1, "1 2 3"),
        (EPIC, "", "1 2 3"),
        (f"{EPIC}:1", 2, "1.1 1.2 1.3"),
        (f"{EPIC}:1", 1, "1.1 1.2 1.3"),
        (f"{EPIC}:1-2", 1, "1 2"),
        (f"{EPIC}:1.3-2.1", 2, "1.3 2.1"),
        (f"{EPIC}:1.3", 2, "1.3"),
        ("urn:cts:dl:works.letters", 2, "1.1 1.2 2.1"),
    ],
)
def test_valid_references(urn, level, expected, ask):
    assert places(ask("GetValidReff", urn, "c:reff/c:urn/text()", level=level)) == expected


@pytest.mark.parametrize(
    ("urn", "previous", "following"),
    [
        (f"{EPIC}:1.1", "", "1.2"),
        (f"{EPIC}:2.1", "1.3", "2.2"),
        (f"{EPIC}:3", "2", ""),
        (f"{EPIC}:1.2-1.3", "1.1", "2.1-2.2"),
        ("urn:cts:dl:works.annals:2.2", "2.1", "3.1"),
        ("urn:cts:dl:works.annals:3", "2", "4"),
    ],
)
def test_neighbours(urn, previous, following, ask):
    found = (ask("GetPrevNextUrn", urn, f"//c:{side}/c:urn/text()") for side in ("prev", "next"))
    assert list(map(places, found)) == [previous, following]


def test_the_first_urn_is_at_the_level_that_was_asked(ask):
    firsts = (ask("GetFirstUrn", EPIC + passage, "c:urn/text()") for passage in ("", ":3", ":3.2"))
    assert list(map(places, firsts)) == ["1", "1", "1.1"]


def test_labels(ask):
    assert ask("GetLabel", f"{EPIC}:1.2", "c:label/text()") == ["Poet, Epic 1.2"]
    assert ask("GetLabel", "urn:cts:demo:poet", "c:label/text()") == ["Poet"]


def test_replies_have_the_elements_of_the_specifications_schemas_in_order(ask):
    def names(path):
        found = ask("GetPassagePlus", f"{EPIC}:1.2", path)
        return " ".join(etree.QName(element).localname for element in found)

    assert names("../*") == "request reply rdfLabel"
    assert names("*") == "urn label passage prevnext"
    assert names("c:label//*") == "groupname title work version citation"
    assert ask("GetLabel", EPIC, "c:label/c:citation/text()") == ["book, line"]
    assert ask("GetPassage", EPIC, "c:urn/text()") == [f"{EPIC}:1-3"]


def test_a_passage_with_all_else(ask):
    def plus(passage, path, **query):
        return places(ask("GetPassagePlus", f"{EPIC}:{passage}", f"{path}//c:urn/text()", **query))

    assert (plus("1", "..//c:validreff"), plus("1.1", "..//c:validreff")) == ("1.1 1.2 1.3", "")
    assert (plus("2.1", "c:prevnext"), plus("2.1", "..//c:firsturn")) == ("1.3 2.2", "1.1")
    assert plus("2.1", "c:prevnext", context=1) == "1.2 2.7"


@pytest.mark.parametrize(
    ("query", "status", "code"),
    [
        ({}, 400, "1"),
        ({"request": "GetPassage"}, 400, "1"),
        ({"request": "GetPassage", "urn": "Matt 5:7"}, 400, "2"),
        ({"request": "GetPassage", "urn": "urn:cts:a:b.c\0"}, 400, "2"),
        ({"request": "GetPassage", "urn": f"{EPIC}:1.1@in[0]"}, 400, "2"),
        ({"request": "GetPassage", "urn": "urn:cts:demo:poet.ode"}, 404, "3"),
        ({"request": "GetPassage", "urn": "urn:cts:demo:poet.epic.ed2"}, 404, "3"),
        ({"request": "GetPassage", "urn": f"{EPIC}:9"}, 404, "3"),
        ({"request": "GetPassage", "urn": f"{EPIC}:2-1"}, 404, "3"),
        ({"request": "GetPassage", "urn": f"{EPIC}:1.1@in[3]"}, 404, "3"),
        ({"request": "GetPassage", "urn": f"{EPIC}:1.1@altum-1.1@arma"}, 404, "3"),
        ({"request": "GetValidReff", "urn": EPIC, "level": "3"}, 400, "4"),
        ({"request": "GetValidReff", "urn": EPIC, "level": "x"}, 400, "4"),
        ({"request": "GetPassage", "urn": f"{EPIC}:1", "context": "0"}, 400, "5"),
    ],
)
def test_errors(query, status, code, site):
    response = site.get("/api/cts", query_string=query)
    stated = etree.fromstring(response.data).xpath("/c:CTSError/c:code/text()", namespaces=PREFIXES)
    assert (response.status_code, stated) == (status, [code])
