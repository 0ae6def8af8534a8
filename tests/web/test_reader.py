"""The reader's pages and the API, without a browser."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from lxml.html import fromstring as parse

from tests.documents import osis, tei

FILLER = "word " * 30
NASTY = "&lt;script&gt;alert(1)&lt;/script&gt;&quot;'{{7*7}}"


@pytest.fixture
def site(add, client):
    books = {"Matt": {4: [1, 2], 5: range(5, 10), 6: [1, 2]}, "Mark": {1: [1, 2]}}
    for name, lang in (("english", "en"), ("greek", "grc"), ("hebrew", "he")):
        add(osis(books, name, lang).replace("</verse>", f" {FILLER}</verse>"), f"{name}.xml")
    return client


def marked(page):
    return " ".join(
        mark.text_content().replace(FILLER.strip(), "") for mark in page.find_class("cited")
    ).split()


def test_a_citation_leads_to_its_chapter_with_the_verse_marked(site):
    answer = site.get("/read?q=Mt 5,7&lang=en")
    assert (answer.status_code, answer.location) == (302, "/read/english/matt/5.7#cited")
    page = parse(site.get(answer.location).text)
    assert marked(page) == ["english", "Matt@5.7"]
    assert [number.text for number in page.find_class("number")] == list("56789")
    assert page.xpath("//nav[@class='turn']/a/@href") == [
        "/read/english/matt/4",
        "/read/english/matt/6",
    ]
    assert page.get_element_by_id("citation-text").text == "Matt 5:7"
    assert page.xpath("//*[@id='contents']//a[@aria-current]/text()") == ["5"]


def test_a_whole_chunk_is_not_marked_and_a_list_shows_each_chunk(site):
    assert marked(parse(site.get("/read/english/matt/5").text)) == []
    page = parse(site.get("/read?q=Matt 4:1; 6:2&version=english", follow_redirects=True).text)
    assert (marked(page)[1::2], len(page.xpath("//article"))) == (["Matt@4.1", "Matt@6.2"], 2)


def test_the_last_chunk_leads_to_the_next_book(site):
    assert parse(site.get("/read/english/matt/6").text).xpath("//a[@rel='next']/@href") == [
        "/read/english/mark"
    ]


def test_the_reader_and_the_record_choose_the_chunking(site, run):
    def verses(url):
        return len(parse(site.get(url).text).find_class("number"))

    assert (
        verses("/read/english/matt/5.7?chunk=verse"),
        verses("/read/english/matt/5.7?chunk=whole"),
    ) == (1, 9)
    run("catalog", "set", "english", "chunking", "verse")
    assert (verses("/read/english/matt/5.7"), verses("/read/english/matt/5.7?chunk=chapter")) == (
        1,
        5,
    )
    assert site.get("/read/english/matt/5.7?chunk=canto").status_code == 400


def test_the_chosen_version_is_remembered(site):
    page = parse(site.get("/read?q=Matt 5:7", follow_redirects=True).text)
    assert page.xpath("//article/@lang") == ["grc"]
    [link] = page.xpath("//*[@id='versions']//a[contains(., 'hebrew')]/@href")
    assert parse(site.get(link, follow_redirects=True).text).xpath("//article/@dir") == ["rtl"]
    assert site.get("/read?q=Mark 1:1").location.startswith("/read/hebrew/mark/1.1")


def test_a_librarians_layout_is_used_and_a_faulty_one_does_no_harm(site, run, tmp_path):
    layout = tmp_path / "library" / "layouts" / "ours.html"
    layout.parent.mkdir()
    layout.write_text("<h1>{{ citation }}</h1>{{ sections[0].html }}")
    run("catalog", "set", "english", "layout", "ours")
    assert site.get("/read/english/matt/5.7").text.startswith("<h1>Matt 5:7</h1>")
    layout.with_stem("bad").write_text("{{ site_url.__globals__['request'].environ }}")
    run("catalog", "set", "english", "layout", "bad")
    assert "is faulty" in site.get("/read/english/matt/5.7").text


def test_the_api_gives_a_passage_with_neighbours_and_other_versions(site):
    answer = site.get("/api/passage?q=Matt 5:9&lang=en").json
    assert (answer["citation"], answer["version"], answer["exact"]) == ("Matt 5:9", "english", True)
    assert (answer["previous"], answer["next"]) == ("Matt 5:8", "Matt 6:1")
    assert [each["version"] for each in answer["versions"]] == ["greek", "hebrew"]
    assert answer["text"].startswith("english Matt@5.9")
    assert 'osisID="Matt.5.9"' in answer["xml"]


@pytest.mark.parametrize(
    ("query", "status"),
    [
        ("", 400),
        ("q=Matt 5:9-5", 400),
        ("q=Matt 5&lang=7", 400),
        ("q=Matt 9", 404),
        ("q=Matt 5&version=x", 404),
        ("q=Matt 5&scheme=x", 404),
        ("q=Zzz 1", 404),
    ],
)
def test_api_errors_are_json(site, query, status):
    answer = site.get(f"/api/passage?{query}")
    assert (answer.status_code, bool(answer.json["message"])) == (status, True)


def test_names_are_completed_from_the_librarys_works(site):
    assert [each["name"] for each in site.get("/api/complete?q=Ma").json["results"]] == [
        "Matt",
        "Mark",
    ]


def test_every_link_leads_somewhere_and_a_documents_text_stays_text(add, client):
    body = (
        f'<div n="a/b?{NASTY}"><head>{NASTY}</head><p>{FILLER * 30}{NASTY}<note>{NASTY}</note>'
        '<ref target="javascript:alert(1)">x</ref><bibl n="Sample 2">y</bibl></p></div>'
        f'<div n="2"><p xml:lang="&quot;x">{FILLER * 30}</p></div>'
    )
    add(tei(body, author=NASTY))
    seen, waiting = set(), ["/"]
    while waiting and len(seen) < 60:
        url = waiting.pop(0).partition("#")[0]
        if url.startswith("/") and url not in seen and not url.startswith(("/desk", "/export")):
            seen.add(url)
            answer = client.get(url, follow_redirects=True)
            assert answer.status_code == 200, url
            if answer.mimetype == "text/html":
                assert "<script>" not in answer.text
                assert 'href="javascript' not in answer.text
                waiting += parse(answer.text).xpath("//a/@href")
    assert any("/authors/" in url for url in seen)
    assert any("alert" in url and url.startswith("/read/") for url in seen)


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(
        st.sampled_from([*"0579 :.,;-~/%\0²٣", "ff", "f", "a", "v", "verse ", "Mark", "9" * 30])
    ).map("".join)
)
def test_no_place_gives_a_server_error(site, place):
    for url in ("/api/passage", "/api/cited-by", "/read"):
        assert site.get(url, query_string={"q": f"Matt {place}"}).status_code < 500
    assert site.get(f"/read/english/matt/{place}").status_code < 500


def test_an_inscription_shows_its_origin_and_heads_its_other_parts(add, client):
    description = (
        "<sourceDesc><msDesc><physDesc><material>marble</material></physDesc><history><origin>"
        '<origPlace><region>Sicily</region><placeName type="ancient">Catina</placeName>'
        "<geo>37, 15</geo></origPlace><origDate>about 100 CE</origDate></origin></history>"
        "</msDesc></sourceDesc></fileDesc>"
    )
    body = (
        '<div type="edition"><ab><lb n="1"/>Dis <lb n="2"/>Manibus</ab></div>'
        '<div type="apparatus"><p>2 worn</p></div><div type="commentary"><p/></div>'
        '<div type="translation"><p>To the shades</p></div>'
        '<div type="bibliography"><head>Editions</head><p>None</p></div>'
    )
    add(tei(body, "Epitaph").replace("</fileDesc>", description))
    add(tei("<p>Words.</p>", "Essay"), "essay.xml")
    page = parse(client.get("/read/epitaph").text)
    assert page.xpath("//dl[contains(@class, 'origin')]/*/text()") == [
        *("Date", "about 100 CE", "Place", "Catina", "Material", "marble")
    ]
    assert page.xpath("//article//h2/text()") == ["Apparatus", "Translation", "Editions"]
    assert not parse(client.get("/read/essay").text).find_class("origin")
