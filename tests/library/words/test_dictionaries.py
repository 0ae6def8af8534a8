"""Dictionaries from A to Z, citations of their entries, and Perseus's tables of parses."""

import pytest

from dl import NotFoundError

LSJ = "".join(
    f'<entryFree key="{key}"><tr>{meaning},</tr></entryFree>'
    for key, meaning in [
        ("qeo/s", "god"),
        ("nau=s", "ship"),
        ("ne/w1", "swim"),
        ("ne/w2", "spin"),
        ("nomo/s", "pasture"),
        ("no/mos", "law"),
    ]
)
TREEBANK = """<treebank xml:lang="grc"><sentence id="1">
<word id="1" form="{}" lemma="{}" postag="v3ppie---"/><word id="2" form="." lemma="." postag="u--------"/>
<word id="3" form="[0]" lemma="other" artificial="elliptic"/></sentence></treebank>"""
MORPHEUS = """<analyses><analysis><form>ne/ontai</form><lemma>ne/omai#1</lemma><pos>verb</pos>
<person>3rd</person><number>pl</number><tense>pres</tense><mood>ind</mood><voice>mp</voice>
<dialect>epic</dialect></analysis></analyses>"""
DIOGENES = "ne/ontai\t{71 9 ne/ontai,ne/omai\tgo\tpres ind mp 3rd pl (epic)}[12]\n"


@pytest.fixture
def lexicon(site):
    return site.add(LSJ, title="A Greek-English Lexicon", author="Henry George Liddell")


def test_an_entry_is_cited_by_its_headword(site, lexicon):
    for citation in (
        "LSJ s.v. ναῦς",
        "LSJ, s. v. nau=s",
        "LSJ ναυς",
        "Liddell s.v. ναῦς",
        "s.v. ναῦς",
    ):
        assert site.library.passage(citation).text == "ship,"
    assert site.library.passage("LSJ s.v. νόμος").text == "law,"
    assert site.library.passage("LSJ s.v. νέω 2").text == "spin,"
    assert site.library.passage("LSJ s.v. νέω").text.split() == ["swim,", "spin,"]
    assert site.api("passage", "LSJ s.v. ναῦς II.2")["exact"] is False
    with pytest.raises(NotFoundError, match="no entry ξένος in LSJ"):
        site.library.passage("LSJ s.v. ξένος")
    with pytest.raises(NotFoundError, match="no dictionary called 'BDB'"):
        site.library.passage("BDB s.v. ναῦς")


def test_a_dictionary_has_an_a_to_z_and_a_headword_box(site, lexicon):
    def listed(**asked):
        return [a.text for a in site.page(url, **asked).xpath("//ul[@class='headwords']//a")]

    (url,) = site.page("/dictionaries").xpath("//ul[@class='headwords']//a/@href")
    assert site.page(url).xpath("//nav[@class='initials']/a/text()") == ["Θ", "Ν"]
    assert listed() == ["θεός", "ναῦς", "νέω", "νέω", "νομός", "νόμος"]
    assert listed(q="nom") == ["νομός", "νόμος"]
    entry = site.page(url, q="ναυς")
    assert "ship" in entry.xpath("string(//main)")
    assert entry.xpath("//form[@class='headword-box']/@action") == [url]
    assert site.client.get("/dictionaries/absent").status_code == 404


@pytest.mark.parametrize(
    ("name", "content", "parse"),
    [
        ("a.xml", TREEBANK.format("νέονται", "νέομαι"), "verb, {}"),
        ("a.xml", TREEBANK.format("ne/ontai", "ne/omai1"), "verb, {}"),
        ("a.xml", MORPHEUS, "verb, {} (epic)"),
        ("a.txt", DIOGENES, "{} (epic)"),
    ],
)
def test_perseus_s_tables_give_greek_its_parses(site, name, content, parse):
    site.poem("νέονται", lang="grc")
    site.imports("parses", name, content)
    (lemma,) = site.api("word", "νέονται")["lemmas"]
    described = parse.format("3rd plural present middle/passive indicative")
    assert (lemma["lemma"], [each["parse"] for each in lemma["analyses"]]) == (
        "νέομαι",
        [described],
    )
    assert site.places("lemma:νέομαι") == ["1"]
    assert site.run("import", "list").stdout.startswith("parses a: 1 ")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("<TEI/>", "its root is <TEI>"),
        (MORPHEUS[:-5], "not well-formed"),
        (MORPHEUS.replace("ne/omai#1", ""), "line 1: an analysis lacks"),
        (DIOGENES + "lo/gos\t{broken", "line 2 is not a form"),
    ],
)
def test_a_faulty_table_of_perseus_is_refused(run, write, content, words):
    result = run("import", "parses", write("table.txt", content))
    assert (result.exit_code, words in result.stderr) == (1, True), result.stderr
