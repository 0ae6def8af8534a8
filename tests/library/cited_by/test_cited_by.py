"""Citations attach to the work, whatever the order of adding."""

from itertools import permutations

import pytest
from lxml.html import fromstring as parse

from dl import Library
from tests.documents import lines, osis, tei

BIBLE = osis({"Matt": {5: range(1, 13), 6: [1, 2]}})
ESSAY = tei(
    '<div n="1"><p>Mercy, says <bibl n="Matt 5:7">the Gospel</bibl>, is repaid.</p></div>'
    '<div n="2"><p>Again<note>See Matt. v. 6, 7; vi. 1.</note> and <bibl n="Ode 2">the poet</bibl>,'
    ' <bibl n="Matt 9:1">x</bibl> <bibl n="Luke 1:1">y</bibl> <bibl n="Nobody 4">z</bibl></p></div>',
    "Essay",
)
COMMENTARY = tei(
    '<p><ref cRef="Matt 5:7">Verse 7</ref>. A long note on this verse, which is to stand beside it.</p><p>b</p>',
    "Zed's Commentary on Matthew",
)
ODE = tei(lines(1, 2), "Ode")


def citers(library, citation):
    return [(each.citation, each.commentary, each.detected) for each in library.cited_by(citation)]


@pytest.mark.parametrize("order", list(permutations([BIBLE, ESSAY, ODE])), ids=range(6))
def test_the_order_of_adding_does_not_matter(add, library: Library, order):
    for at, document in enumerate(order):
        add(document, f"{at}.xml")
    assert sorted(citers(library, "Matt 5:7")) == [
        ("Essay 1", False, False),
        ("Essay 2", False, True),
    ]
    assert citers(library, "Matt 6") == [("Essay 2", False, True)]
    assert citers(library, "Ode 2") == [("Essay 2", False, False)]
    assert citers(library, "Matt 5:8") == citers(library, "Ode 1") == []


@pytest.fixture
def cited(add):
    for at, document in enumerate((BIBLE, ESSAY, COMMENTARY)):
        add(document, f"{at}.xml")


def test_commentaries_come_first_and_show_on_every_version(cited, add, client):
    add(osis({"Matt": {5: [7, 8]}}, "later", "la"), "later.xml")
    answer = client.get("/api/cited-by?q=Matt 5:7&version=later").json
    assert [each["commentary"] for each in answer["results"]] == [True, False, False]
    assert (answer["total"], answer["results"][0]["version"]) == (3, "zeds-commentary-on-matthew")
    beside = parse(client.get("/read/later/matt/5.7").text).find_class("commentary")[0]
    assert "A long note on this verse, which is to stand beside it." in beside.text_content()


def test_a_work_without_a_version_is_cited_too(add, library):
    add(ESSAY)
    assert len(library.cited_by("Matt 5:7")) == 2
    assert library.cited_by("Matt 5:8") == []


def test_removing_a_document_removes_its_citations(cited, library):
    library.remove("essay")
    assert [each.version for each in library.cited_by("Matt 5")] == ["zeds-commentary-on-matthew"]


def test_citations_become_links_and_a_pointer_may_have_several(cited, add, client):
    links = parse(client.get("/read/essay/1").text).find_class("citation")
    assert [(a.text, a.get("href")) for a in links][:1] == [("the Gospel", "/read?q=Matt+5:7")]
    assert any("detected" in a.classes for a in links)
    add(tei('<p><ref cRef="Matt.5.1 Matt.6.2">both</ref></p><p>b</p>', "Pointer"), "p.xml")
    [link] = parse(client.get("/read/pointer/2").text).find_class("citation")
    targets = parse(client.get(link.get("href")).text).xpath("//main//h2/a")
    assert [a.text for a in targets] == ["Matt 5:1", "Matt 6:2"]


def test_a_psalm_is_cited_in_the_citing_documents_numbering(add, run, client):
    add(osis({"Ps": {22: [1], 23: [1], 115: [1], 118: [176]}}, "vulgate", "la"), "a.xml")
    add(tei("<p>As in Ps. xxiii. 1.</p><p>b</p>", "Sermon"), "b.xml")
    assert client.get("/api/cited-by?q=Ps 22:1").json["total"] == 1
    run("catalog", "set", "sermon", "numbering", "vulgate")
    assert [client.get(f"/api/cited-by?q=Ps {n}:1").json["total"] for n in (22, 23)] == [0, 1]


def test_the_cross_citation_page_counts_by_chunk_and_by_citer(add, client):
    add(BIBLE.replace("ed Matt", "word " * 30), "bible.xml")
    add(ESSAY)
    rows = parse(client.get("/works/matt/citations").text).xpath("//tbody/tr")
    assert [" ".join(row.text_content().split()) for row in rows] == [
        "5 2 Essay (2)",
        "6 1 Essay (1)",
    ]


def test_check_lists_what_does_not_resolve_by_cause(cited, run):
    output = run("check").output
    assert "because the work has no such place:\n  Matt 9:1" in output
    assert "because the work is not in the library:\n  Luke 1:1" in output
    assert "because the name is unknown:\n  Ode 2  (1 in essay)\n  Nobody 4" in output


def test_the_citation_that_aims_closest_comes_first(add, library):
    add(BIBLE, "bible.xml")
    add(tei("".join(f'<p><bibl n="Matt {place}">x</bibl></p>' for place in ("5", "5:6-8", "5:7"))))
    assert [each.citation for each in library.cited_by("Matt 5:7")] == [
        "Sample 3",
        "Sample 2",
        "Sample 1",
    ]
