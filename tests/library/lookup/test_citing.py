"""Citations as people write them, answered from the version that the reader prefers."""

import pytest
from lxml.html import fromstring as parse

from dl import AmbiguousError, NotFoundError, RequestError
from tests.documents import lines, osis, tei

MATTHEW = {"Matt": {5: range(1, 13), 6: range(1, 6)}}
SHORT = {book: {1: range(1, 7)} for book in ("Jude", "Judg", "Phil", "Phlm")}


@pytest.fixture
def bibles(add):
    add(osis(MATTHEW | SHORT, "english"), "en.xml")
    add(osis({"Matt": {5: [1, 2, 3, 5, 6, 7]}}, "greek", "grc"), "grc.xml")


@pytest.mark.parametrize(
    ("citation", "canonical", "verses"),
    [
        ("Matt 5:7; 6:1, 4", "Matt 5:7; 6:1, 4", ["5.7", "6.1", "6.4"]),
        ("Mt 5:7f", "Matt 5:7-8", ["5.7", "5.8"]),
        ("Matt 5:12f.", "Matt 5:12-6:1", ["5.12", "6.1"]),
        ("Matt 5:10ff", "Matt 5:10-12", ["5.10", "5.11", "5.12"]),
        ("Matt 5:7a", "Matt 5:7a", ["5.7"]),
        ("matt. v. 7—8", "Matt 5:7-8", ["5.7", "5.8"]),
        ("Phlm 1", "Phlm 1:1", ["1.1"]),
        ("Phil 1:2; Jude 3", "Phil 1:2; Jude 1:3", ["1.2", "1.3"]),
    ],
)
def test_lists_and_ranges(bibles, library, citation, canonical, verses):
    passage = library.passage(citation, lang="eng")
    assert passage.citation == canonical
    assert [name.partition("@")[2] for name in passage.text.split()[1::2]] == verses
    assert library.passage(canonical, lang="en").xml == passage.xml


@pytest.mark.parametrize(
    ("citation", "error", "message"),
    [
        ("Matt 7:1", NotFoundError, "Matthew has 2 chapters"),
        ("Matt 5:99", NotFoundError, "Matthew 5 has 12 verses"),
        ("Matt 5:7-99", NotFoundError, "no verse 99"),
        ("Matt 5:7-3", RequestError, "runs backwards"),
        ("Mtt 5:7", NotFoundError, "Mtt"),
        ("Luke 1:1", NotFoundError, "no text of Luke"),
        ("", RequestError, "empty"),
    ],
)
def test_errors_say_which_part_is_wrong(bibles, library, citation, error, message):
    with pytest.raises(error, match=message):
        library.passage(citation, version="english")


def test_where_two_works_fit_both_are_offered(bibles, library, client):
    with pytest.raises(AmbiguousError) as error:
        library.passage("Jud 1:3")
    assert sorted(error.value.candidates) == ["Jude 1:3", "Judg 1:3"]
    assert sorted(client.get("/api/passage?q=Jud 1:3").json["candidates"]) == [
        "Jude 1:3",
        "Judg 1:3",
    ]


def test_the_original_is_the_default_and_yields_where_it_lacks_the_passage(bibles, library, run):
    assert library.passage("Matt 5:7").version == "greek"
    assert library.passage("Matt 5:7", lang="de,en").version == "english"
    assert library.passage("Matt 5:4", lang="grc").version == "english"
    assert "No version in grc" in run("get", "Matt 5:4", "--lang", "grc").stderr
    with pytest.raises(NotFoundError):
        library.passage("Matt 5:4", version="greek")
    run("catalog", "set", "english", "priority", "1")
    assert library.passage("Matt 5:7").version == "english"


def test_any_added_title_can_be_cited_and_namesakes_are_told_apart(add, library):
    add(tei(lines(1, 2), "The Winter Walk: a poem", author="Jane Roe"), "a.xml")
    assert library.passage("winter walk 2").citation == "The Winter Walk 2"
    add(tei(lines(1, 2, 3), "The Winter Walk", author="John Doe"), "b.xml")
    with pytest.raises(AmbiguousError) as error:
        library.passage("Winter Walk 2")
    assert len({library.passage(each).work for each in error.value.candidates}) == 2


def test_the_form_of_a_citation_picks_the_scheme_and_one_converts_to_the_other(
    add, library, client
):
    mark = '<milestone unit="{0}" resp="Bekker" n="{1}"/>'.format
    page = mark("page", "1447a") + mark("line", 1)
    add(
        tei(
            f'<div type="chapter" n="1"><p>{page}a {mark("line", 2)}b</p></div><div type="chapter" n="2"><p>c {mark("line", 3)}d</p></div>'
        )
    )
    assert (library.passage("Sample 2").scheme, library.passage("Sample 1447a2").text) == (
        "chapter",
        "b\nc",
    )
    converted = client.get("/api/passage?q=Sample 2&to_scheme=bekker").json
    assert (converted["citation"], converted["exact"]) == ("Sample 1447a2-3", False)


def test_a_page_of_plato_is_all_its_sections(add, text):
    add(
        tei("".join(f'<div type="section" n="{n}"><p>{n}</p></div>' for n in ("17a", "17b", "18a")))
    )
    assert text("Sample 17") == "17a\n17b"


@pytest.fixture
def psalters(add):
    add(
        osis({"Ps": {22: range(1, 32), 23: range(1, 7), 51: range(1, 20), 119: [176]}}, "kjv"),
        "a.xml",
    )
    add(
        osis({"Ps": {22: range(1, 7), 50: range(1, 22), 115: [1], 118: [176]}}, "vulgate", "la"),
        "b.xml",
    )


def test_the_concordance_links_the_psalters(psalters, client):
    def other(citation, version):
        answer = client.get("/api/passage", query_string={"q": citation, "version": version})
        return [each["citation"] for each in answer.json["versions"]]

    assert (other("Ps 23", "kjv"), other("Ps 22:1", "vulgate")) == (["Ps 22"], ["Ps 23:1"])
    assert other("Ps 51:1", "kjv") == ["Ps 50:3"]
    assert (
        client.get("/api/passage?q=Ps 23:1&lang=la&numbering=english").json["citation"] == "Ps 22:1"
    )


def test_side_by_side_follows_the_concordance_and_shows_what_only_one_has(psalters, client):
    rows = table(client.get("/read/kjv/ps/51?chunk=chapter&with=vulgate").text)
    assert rows[0] == ["Not in this version", "50:1vulgate Ps@50.1"]
    assert rows[2] == ["51:1kjv Ps@51.1", "50:3vulgate Ps@50.3"]


def test_lines_stand_beside_the_card_that_holds_them(add, client):
    edition = (
        '<div type="edition" n="urn:cts:x:a.b.{0}"><div type="book" n="1">{1}</div></div>'.format
    )
    cards = "".join(f'<div type="card" n="{n}"><p>C{n}</p></div>' for n in (1, 4, 6))
    add(tei(edition("lines", lines(*range(1, 8))), lang="la"), "a.xml")
    add(tei(edition("cards", cards)), "b.xml")
    rows = table(client.get("/read/urn:cts:x:a.b.lines/1.2?with=urn:cts:x:a.b.cards").text)
    assert [(own.count("L"), other[-2:]) for own, other in rows] == [
        (3, "C1"),
        (2, "C4"),
        (2, "C6"),
    ]
    rows = table(client.get("/read/urn:cts:x:a.b.cards/1.4?with=urn:cts:x:a.b.lines").text)
    assert [other.count("L") for _, other in rows] == [3, 2, 2]


def test_differences_are_marked_between_versions_of_one_language(add, client):
    for name, word, lang in (
        ("a", "mercy", "en"),
        ("b", "Kindness", "en"),
        ("c", "misericordia", "la"),
    ):
        add(
            osis({"Matt": {5: [7]}}, name, lang).replace(f"{name} Matt@5.7", f"find {word}"),
            f"{name}.xml",
        )
    html = client.get("/read/a/matt/5?with=b&with=c&diff=1").text
    assert [mark.text for mark in parse(html).find_class("differs")] == ["mercy", "Kindness"]


def test_greek_can_be_transliterated(add, client):
    add(tei("<l>Ἁγίων ἄγγελος, ῥῆμα ΚΑΤΑ υἱοῦ εὐχή· ψυχῇ</l><l>b</l>", lang="grc"))
    assert (
        "Hagiōn angelos, rhēma KATA huiou euchē· psychē"
        in parse(client.get("/read/sample/2?translit=1").text).text_content()
    )


def table(html):
    return [[cell.text_content() for cell in row] for row in parse(html).xpath("//tbody/tr")]
