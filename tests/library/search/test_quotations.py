"""Quotations from memory."""

import pytest

AENEID = (
    "Arma virumque cano, Troiae qui primus ab oris",
    "Italiam, fato profugus, Laviniaque venit",
    "litora, multum ille et terris iactatus et alto",
    "vi superum saevae memorem Iunonis ob iram;",
)


@pytest.fixture
def epic(site):
    site.poem("oris ab cano primus", "qui arma capit", "venit multum", lang="la", title="Other")
    site.poem(*AENEID, lang="la", title="Epic")
    return site


def best(site, words, **parameters):
    return [each["citation"] for each in site.api("quotation", words, **parameters)["results"]]


def test_the_source_comes_first_however_it_is_misremembered(epic):
    for words, citation in [
        ("arma cano Troiae qui primus ab oris", "Epic 1"),
        ("arma cano virumque, qui Troie primus", "Epic 1"),
        ("saeva memoris Junoni irae", "Epic 4"),
        ("profugus fato Lavinia venit littora multum", "Epic 2-3"),
        ('NOT (multum "ille et terris', "Epic 3"),
    ]:
        assert best(epic, words)[0] == citation, words
    assert best(epic, "gallia est omnis divisa in partes") == []
    assert best(epic, "arma virumque cano Troiae", version="other", limit=1) != ["Epic 1"]


def test_the_matching_words_are_marked_in_the_snippet_and_on_the_page(epic):
    first = epic.api("quotation", "fato Laviniaque venit littora")["results"][0]
    words = ["fato", "Laviniaque", "venit", "litora"]
    assert [first["snippet"][start:end] for start, end in first["highlights"]] == words
    assert [mark.text for mark in epic.page(first["url"]).find_class("hit")] == words
    assert 0.5 < first["score"] < 1


def test_a_stray_word_nearby_is_not_taken_into_the_passage(site):
    site.poem("You gentle Romans", "Friends, Romans, countrymen, lend me your ears")
    assert best(site, "friends romans countrymen lend me your ear")[0] == "Sample 2"


def test_a_verse_comes_before_the_prose_that_quotes_it(site):
    site.add(f'<p n="1">Ut ait poeta, {AENEID[0]}, et cetera.</p>', lang="la", title="Essay")
    site.poem(*AENEID, lang="la", title="Poem")
    assert best(site, AENEID[0]) == ["Poem 1", "Essay 1"]
    assert site.api("quotation", AENEID[0])["results"][0]["score"] == 1


def test_the_command_and_the_python_api_give_the_same(epic):
    assert epic.run("search", "--like", "arma virum cano troiae").stdout.startswith("Epic 1 (")
    assert epic.library.quotation("arma virum cano troiae", limit=1)[0].citation == "Epic 1"


def test_a_quotation_needs_words_and_not_too_many(site):
    assert "give some words" in site.api("quotation", "?!", 400)["message"]
    assert "at most 100 words" in site.api("quotation", "a " * 101, 400)["message"]
    assert best(site, "an empty library") == []


def test_the_search_page_falls_back_on_similar_passages_and_says_so(epic):
    def cited(page):
        return page.xpath("//ol[contains(@class, 'sources')]/li/a/text()")

    page = epic.page("/search", q='"arma virum cano Troiae" version:epic')
    assert "Nothing matches exactly" in page.text_content()
    assert cited(page) == ["Epic 1"]
    assert cited(epic.page("/search", q="virumque cano NOT arma")) == []
    (offer,) = epic.page("/read", q="Epic 1").xpath("//a[. = 'Find similar passages']/@href")
    assert cited(epic.page(f"{offer}&q=primus ab oris"))[:2] == ["Epic 1", "Other 1"]
