"""Automatic hypertext."""

from urllib.parse import unquote_plus

import pytest

from dl.demo.lists import import_demo_lists
from dl.library.context import LibraryContext
from tests.documents import osis

TERMS = 'term,aliases,description\npriest,sacerdos,"One who <offers>."\nhigh priest,,\nLevite,,\n'


def linked(site, citation="Sample", **parameters):
    links = site.links(citation, "to-term", **parameters)
    return [(text, unquote_plus(address.partition("q=")[2])) for text, address in links]


def test_a_later_list_links_the_longest_term_in_any_inflection_and_in_notes(site):
    site.poem("The High", "priests met a priest<note>a Levite</note>", "high. Priest; levite")
    assert linked(site) == []
    site.imports("terms", "cult.csv", TERMS)
    site.run("reindex")
    assert linked(site) == [
        ("High", "high priest"),
        ("priests", "high priest"),
        ("priest", "priest"),
        ("Priest", "priest"),
        ("Levite", "Levite"),
    ]


def test_a_terms_page_gathers_passages_also_from_documents_added_since(site):
    site.poem("a priest", "two priests", "none")
    site.imports("terms", "cult.csv", TERMS)
    site.poem("cum sacerdotibus", lang="la", title="Latin")
    page = site.page(site.links("Latin", "to-term")[0][1])
    assert sorted(mark.text for mark in page.find_class("hit")) == [
        "priest",
        "priests",
        "sacerdotibus",
    ]
    assert "One who <offers>." in page.text_content()
    assert len(site.page("/terms").xpath("//main//li")) == 3
    assert site.client.get("/term?q=nothing").status_code == 404


def test_the_headwords_of_a_reference_work_follow_it(site):
    site.poem("an altar and an ephod")
    version = site.add('<entry n="ALTAR"><def>a table</def></entry>', title="Handbook")
    assert linked(site) == []
    assert site.run("import", "headwords", version).exit_code == 0
    assert linked(site) == [("altar", "ALTAR")]
    assert "a table" in site.page("/term", q="ALTAR").text_content()
    site.add('<entry n="ephod"><def>a garment</def></entry>', title="Handbook")
    assert linked(site) == [("ephod", "ephod")]


def test_readers_choose_their_links_and_the_choice_goes_along(site):
    site.poem("a priest of Rome said so (Matt. 5:7)")
    site.library.add(site.write("bible.xml", osis({"Matt": {5: [7]}})))
    site.imports("terms", "cult.txt", "# Cult\npriest | priestess\n")
    site.imports("places", "world.csv", "name,lat,lon\nRome,41.9,12.5")

    def kinds(**parameters):
        page = site.page("/read", q="Sample 1", **parameters)
        return [kind for kind in ("to-term", "to-place", "detected") if page.find_class(kind)]

    assert kinds() == ["to-term", "to-place", "detected"]
    assert kinds(links=["none", "places"]) == ["to-place"]
    assert kinds(links="none") == []
    page = site.page("/read", q="Sample 1", links="terms")
    assert page.xpath("//input[@name='links'][@checked]/@value") == ["terms"]
    assert "links=terms" in page.find_class("number")[0].get("href")


def test_a_table_of_terms_without_headings_is_not_guessed_at(site):
    result = site.run("import", "terms", site.write("cult.csv", "priest,one who offers\n"))
    assert "heading `term`" in result.stderr
    assert "no word in it" in site.run("import", "terms", site.write("a.txt", "a\n---")).stderr
    assert site.run("import", "list").stdout == ""


def test_the_demo_has_parses_places_and_terms(site, tmp_path):
    pytest.importorskip("pysblgnt")
    site.poem("ἐν Βηθλέεμ τῆς Ἰουδαίας τοῖς Φαρισαίοις", lang="grc")
    import_demo_lists(LibraryContext(tmp_path / "library"))
    (analysis,) = site.api("word", "Φαρισαίοις")["lemmas"][0]["analyses"]
    assert (analysis["parse"], analysis["source"]) == ("noun, dative plural masculine", "MorphGNT")
    assert [text for text, _ in site.links("Sample", "to-place")] == ["Βηθλέεμ", "Ἰουδαίας"]
    assert linked(site) == [("Φαρισαίοις", "Pharisee")]
