import csv
import io
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dl.language.query import parse
from dl.model.errors import RequestError
from dl.render.spreadsheet import csv_lines

AENEID = (
    "Arma virumque cano, Troiae qui primus ab oris",
    "Italiam, fato profugus, Laviniaque venit",
    "litora, multum ille et terris iactatus et alto<note>arma deest</note>",
    "vi superum saevae memorem Iunonis ob iram",
)


@pytest.fixture
def epic(site):
    site.poem(*AENEID, lang="la", title="Epos", author="Publius Maro")
    site.poem("Arms and the man", "et arma", title="Arms", author="John Dryden")
    return site


def test_the_query_language(epic):
    expected = {
        "cano arma": ["1"],
        "cano AND fato": [],
        "cano OR fato": ["1", "2"],
        "(cano OR fato) NOT arma": ["2"],
        "(cano OR fato)AND(venit)": ["2"],
        "cano ANDNOT troiae": [],
        "cano ANDMAYBE fato": ["1"],
        "i* -ob": ["2", "3"],
        "*que": ["1", "2"],
        "t?rris": ["3"],
        "cano?": ["1"],
        '"ab oris Italiam"': ["1"],
        "“oris ital*”": ["1"],
        '"oris ab"': [],
        '"arma cano"': [],
        '"arma cano"~2': ["1"],
        '"cano arma"~2': [],
        "cano NEAR/2 arma": ["1"],
        "cano NEAR/1 arma": [],
        "fato NEAR primus": ["1"],
        '"alto vi"': ["3"],
        "lemma:venio": ["2"],
        "lemma:vir": ["1"],
        'lemma:"et terra"': ["3"],
        '"arma virumque': ["1"],
        "cano) (arma": ["1"],
    }
    assert {query: epic.places(query, work="Epos") for query in expected} == expected


def test_fields_and_parameters_limit_the_texts(epic):
    expected = {
        "arma": 2,
        "arma author:maro": 1,
        'arma author:"John Dryden"': 1,
        "arma NOT author:dryden": 1,
        "arma (work:Epos OR work:arms)": 2,
        "arma Language: latin": 1,
        "arma language:grc": 0,
        "(cano language:en) OR (man language:en)": 1,
    }
    assert {query: epic.api("search", query)["total"] for query in expected} == expected
    first = epic.api("search", "cano")["results"][0]
    assert epic.api("search", "arma", version=first["version"])["total"] == 1
    assert "nobody" in epic.api("search", "arma", 404, author="nobody")["message"]


def test_counts_paging_and_rank(site):
    site.poem("a rose among a great many other flowers", "rose rose", "a rose", author="Ann Ode")
    site.poem("rose", title="Other", lang="fr")
    answer = site.api("search", "rose")
    assert (answer["total"], answer["occurrences"]) == (4, 5)
    counts = {k: [(c["title"], c["total"]) for c in v] for k, v in answer["counts"].items()}
    assert counts == {
        "author": [("Ann Ode", 3)],
        "work": [("Sample", 3), ("Other", 1)],
        "language": [("English", 3), ("French", 1)],
    }
    ranked = site.api("search", "rose", work="Sample")["results"]
    assert [result["citation"][-1] for result in ranked] == ["2", "3", "1"]
    paged = [site.api("search", "rose", offset=n, limit=1)["results"] for n in range(5)]
    assert paged == [*([result] for result in answer["results"]), []]


def test_every_hit_is_cited_by_a_passage_that_holds_it(site):
    site.add(
        '<head>wolf</head><div type="book" n="1"><head>wolf</head>'
        '<l n="1">wolf</l><l n="2">sheep</l><l n="1">wolf again</l></div>'
    )
    results = site.api("search", "wolf", order="text")["results"]
    assert len({result["citation"] for result in results}) == 4
    for result in results:
        assert result["snippet"] in site.library.passage(result["citation"]).text
        assert site.page(result["url"]).find_class("hit")


def test_a_phrase_over_milestones_is_counted_once(site):
    site.add(
        '<p><milestone unit="section" n="1"/>in the <pb n="4"/>very '
        '<milestone unit="section" n="2"/>beginning was</p>'
    )
    (result,) = site.api("search", '"the very beginning"')["results"]
    assert result["citation"].endswith(" 1")
    assert result["html"] == "in <mark>the</mark> <mark>very</mark> <mark>beginning</mark>"


def test_no_phrase_runs_from_one_text_or_note_into_another(site):
    site.poem("x " * 255 + "omega<note>one</note><note>two</note>")
    site.poem("alpha", title="Other")
    for query in ('"omega alpha"~100', '"one two"', '"omega one"~100'):
        assert site.api("search", query, notes=1)["total"] == 0


def test_notes_are_searched_on_request(epic):
    assert epic.places("deest") == []
    assert epic.places("deest", notes=1) == ["3"]
    assert epic.marked("deest", notes=1) == ["deest"]
    assert epic.marked("arma", work="Epos") == ["Arma"]


def test_greek_can_be_typed_in_beta_code(site):
    site.poem("ὁ λόγος οὐ", "Ἀχιλλεύς ἄνθρωπος", "κἀγώ μέν", lang="grc")
    site.poem("men", title="English")
    for query in ("lo/gos", "o( lo/gos ou)", '"o( lo/gos"', "logos", "lemma:lo/gos", "log*"):
        assert site.places(query) == ["1"], query
    assert site.places("(*)axilleu/s OR ka)gw/) NOT a)/nqrwpos") == ["3"]
    assert (site.places("men"), site.places("men", beta=1)) == (["1"], ["3"])
    assert site.marked("logos") == ["λόγος"]


def test_a_spelling_is_offered_only_if_it_finds_something(epic):
    assert epic.api("search", "profugsu")["suggestions"] == ["profugus"]
    assert epic.api("search", "fatto prophugus")["suggestions"] == ["fato profugus"]
    assert epic.api("search", "lemma:terris")["suggestions"] == ["lemma:terra"]
    assert epic.api("search", "profugsu", lang="en")["suggestions"] == []


def test_a_citation_goes_to_its_passage_and_a_name_alone_is_a_word(epic):
    page = epic.page("/search", q="Epos 2")
    assert "Italiam" in page.get_element_by_id("cited").text_content()
    assert epic.api("search", "Epos 2")["results"][0]["snippet"] == AENEID[1]
    assert epic.api("search", "Arms")["results"][0]["highlights"] == [[0, 4]]
    assert "As a citation" in epic.page("/search", q="Epos 9.1").text_content()


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("arma AND", "AND lacks"),
        ("OR arma", "OR lacks"),
        ("a OR OR b", "OR lacks"),
        ("NOT NOT a", "NOT lacks"),
        ("NOT arma", "give a word"),
        ("arma OR author:x", "give a word"),
        ("*", "give a word"),
        ('"', "give a word"),
        ("arma NEAR", "between two words"),
        ("arma~2", "quoted phrase"),
        ("arma work:", "lacks its value"),
        ('"a b"~101', "at most 100"),
        ("(" * 30 + "a", "levels"),
        ("a " * 51, "at most 50"),
        ("a* " * 11, "10 with wildcards"),
        ("a" * 1001, "at most 1000"),
    ],
)
def test_a_faulty_query_gets_a_plain_message(query, words):
    with pytest.raises(RequestError, match=words):
        parse(query)


PIECES = [*"\"'()*?~:/\\=|+-^ \0\x01ͺ", " AND ", " OR ", "NOT ", " NEAR ", "ANDNOT", " REQUIRE "]
PIECES += ["a", "arma", "λ", "\u0313", "3", "lemma:", "work:", "language:", "ﷺ", "<b>"]


def test_no_query_breaks_a_route(epic):
    @settings(max_examples=80)
    @given(st.lists(st.sampled_from(PIECES), max_size=8).map("".join), st.sampled_from("01"))
    def check(query, flag):
        for route in ("/search", "/api/word", "/api/collocations", "/term"):
            response = epic.client.get(route, query_string={"q": query, "beta": flag})
            assert response.status_code in (200, 302, 400, 404)

    check()


def test_a_query_that_would_read_too_much_is_refused(site, monkeypatch):
    monkeypatch.setattr("dl.library.search.index._SPARE_BLOCKS", 0)
    site.poem("a b c d e f g h i j k l m n o p " * 32)
    assert site.api("search", "a b c d e f g h")["total"] == 1
    assert "common words" in site.api("search", "a b c d e f g h i", 400)["message"]


def test_text_stays_text_on_the_page(site):
    site.poem("&lt;script&gt;alert(1)&lt;/script&gt; word")
    for view in ("passages", "kwic"):
        page = site.page("/search", q='word OR "><img src=x>', view=view)
        assert not page.xpath("//main//script | //img")
        assert "script>alert(1)</script>" in page.text_content()
    assert "<script" not in site.api("search", "word")["results"][0]["html"]


def test_keyword_in_context_has_a_line_for_each_occurrence(epic):
    lines = epic.api("search", "et", view="kwic", work="Epos")["results"]
    assert [(line["before"][-5:], line["match"], line["after"][:5]) for line in lines] == [
        ("ille ", "et", " terr"),
        ("atus ", "et", " alto"),
    ]


def test_csv_keeps_text_as_text(site):
    site.poem('=HYPERLINK("x") λόγος')
    response = site.client.get("/api/search?q=λόγος&format=csv")
    rows = list(csv.DictReader(io.StringIO(response.data.decode("utf-8-sig"))))
    assert [row["snippet"] for row in rows] == ['\'=HYPERLINK("x") λόγος']
    assert site.run("search", "λόγος", "--csv").stdout_bytes == response.data
    cells = ["-a", " @b", "1:2", "007", "1e5", "Mar 5", "TRUE", "Mark 5:7", "a-b", -1.5]
    _, row = csv.reader(csv_lines(["h"], [cells]))
    assert [cell.startswith("'") for cell in row] == [True] * 7 + [False] * 3


def test_the_command_answers_as_the_api_does(epic):
    printed = json.loads(epic.run("search", "arma", "--lang", "la", "--json").stdout)
    answer = epic.api("search", "arma", lang="la")
    del answer["results"][0]["url"]
    assert printed == answer
    assert "Arma virumque" in epic.run("search", "arma", "cano").stdout
    assert "Did you mean: profugus" in epic.run("search", "profugsu").stderr


def test_the_index_follows_replacing_reindexing_and_removing(site):
    site.poem("old words")
    version = site.poem("new words")
    assert site.run("reindex").exit_code == 0
    assert [site.api("search", word)["total"] for word in ("old", "new", "words")] == [0, 1, 1]
    assert site.api("search", "olld")["suggestions"] == []
    assert site.run("remove", version).exit_code == 0
    site.poem("other things", title="Other")
    assert [site.api("search", word)["total"] for word in ("words", "other")] == [0, 1]
