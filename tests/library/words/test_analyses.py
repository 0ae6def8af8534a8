"""Lemmas, parses, dictionaries and vocabulary lists."""

import pytest

MORPHGNT = """\
010101 N- ----NSN- ἔργον, ἔργον ἔργον ἔργον
010101 N- ----ASN- ἔργον ἔργον ἔργον ἔργον
010101 N- ----ASN- ἔργον. ἔργον ἔργον ἔργον
010102 V- 3PAI-S-- V-PAI-3S ἐστιν ἐστιν ἐστί(ν) εἰμί
010102 N- ----GSM- λόγου λόγου λόγου ΛΟΓΟΣΟΥ
"""
CONLLU = """\
# text = virumque cano
1-2\tvirumque\t_\t_\t_\t_\t_\t_\t_\t_
1\tvirum\tvir\tNOUN\t_\tCase=Acc|Number=Sing\t3\tobj\t_\t_
2\tque\tque\tCCONJ\t_\t_\t1\tcc\t_\t_
3\tcano\tcano\tVERB\t_\tMood=Ind|Number=Sing|Person=1|InflClass=LatX\t0\troot\t_\t_
4\t.\t.\tPUNCT\t_\t_\t3\tpunct\t_\t_
"""
LEXICON = (
    '<entry n="ἔργον | 2041"><orth>ἔργον</orth><def role="brief">work</def>'
    '<def role="full">a deed or task</def></entry>'
    '<entry n="εἰμί"><orth>εἰμί</orth><def>I am</def></entry>'
    '<entry n="εἶμι"><orth>εἶμι</orth><def>I go</def></entry>'
)


def analyses(site, word, **parameters):
    lemmas = site.api("word", word, **parameters)["lemmas"]
    return [(x["lemma"], a["parse"], a["source"]) for x in lemmas for a in x["analyses"]]


def test_a_table_wins_over_simplemma_shows_every_parse_and_survives_a_reindex(site):
    site.poem("ἔργον λόγου ἐστὶ", "λόγῳ", lang="grc")
    assert analyses(site, "λόγου") == [("λόγος", "", "simplemma")]
    site.imports("parses", "gnt.txt", MORPHGNT)
    assert site.run("reindex").exit_code == 0
    assert analyses(site, "λόγου") == [("ΛΟΓΟΣΟΥ", "noun, genitive singular masculine", "gnt")]
    assert [parse for _, parse, _ in analyses(site, "ἔργον")] == [
        "noun, accusative singular neuter",
        "noun, nominative singular neuter",
    ]
    assert analyses(site, "ἐστὶ")[0][1] == "verb, 3rd person present active indicative singular"
    assert (site.places("lemma:λόγος"), site.places("lemma:λογοσου")) == (["2"], ["1"])
    assert site.run("import", "remove", "parses", "gnt").exit_code == 0
    assert site.places("lemma:λόγος") == ["1", "2"]


def test_conllu_gives_a_token_the_analyses_of_its_words(site):
    site.poem("uirumque cano", lang="la")
    site.imports("parses", "aeneid.conllu", CONLLU.replace("\n", "\r\n"), "--lang", "la")
    assert [each for each in analyses(site, "uirumque") if each[2] == "aeneid"] == [
        ("vir", "noun, accusative singular", "aeneid"),
        ("que", "conjunction", "aeneid"),
    ]
    assert analyses(site, "cano")[0][1] == "verb, 1st person indicative singular, InflClass=LatX"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (MORPHGNT + "010103 N- ----NSN- ἔργον\n", "line 6 lacks"),
        (MORPHGNT.replace("GSM", "QSM"), "line 5: MorphGNT has no code 'Q'"),
        (CONLLU.replace("\t", " "), "line 2 is neither"),
        (CONLLU, "give it with --lang"),
        ("", "no parses"),
        ("é".encode("latin-1"), "line 1 is not UTF-8"),
    ],
)
def test_a_faulty_table_is_refused_whole(run, write, content, words):
    result = run("import", "parses", write("table.txt", content))
    assert (result.exit_code, words in result.stderr) == (1, True), result.stderr
    assert run("import", "list").stdout == ""


def test_simplemma_is_asked_for_other_spellings_and_hosts_of_enclitics(site):
    site.poem("cæli uirumque Juvenes cano canit", lang="la")
    assert [analyses(site, w)[0][0] for w in ("cæli", "uirumque")] == ["caelum", "vir"]
    assert site.places("lemma:iuuenis") == ["1"]
    assert "cano" in [lemma for lemma, _, _ in analyses(site, "cano")]


def test_a_word_has_its_definition_entry_frequency_and_occurrences(site):
    site.poem("ἔργα ἐστὶν", "ἔργα ἔργον", lang="grc")
    site.add(LEXICON, title="Lexicon")
    word = site.api("word", "e)/rga")
    (lemma,) = word["lemmas"]
    assert (word["frequency"], lemma["frequency"]) == (2, 4)  # the entry's headword is one
    assert [entry["definition"] for entry in lemma["entries"]] == ["work"]
    assert "a deed" in site.library.passage(lemma["entries"][0]["citation"]).text
    assert "a deed or task" in site.page("/word", q="ἔργα").text_content()
    assert [e["definition"] for e in site.api("word", "ἐστὶν")["lemmas"][0]["entries"]] == ["I am"]
    assert "“work”" in site.run("word", "ἔργα").stdout


def test_headwords_in_beta_code_and_with_homonym_numbers(site):
    site.add('<entryFree key="lo/gos1"><tr>word</tr></entryFree>', title="Lexicon")
    site.poem("λόγου", lang="grc")
    assert site.api("word", "λόγου")["lemmas"][0]["entries"][0]["definition"] == "word"


def test_a_vocabulary_list_of_a_passage_and_of_a_work(site):
    site.poem("ἔργα ἔργον ἐστὶν<note>λόγος</note>", "ἔργων ξψξ", lang="grc")
    site.add(LEXICON, title="Lexicon")

    def listed(citation):
        results = site.api("vocabulary", citation)["results"]
        return [(each["lemma"], each["count"], each["definition"]) for each in results]

    assert listed("Sample 1") == [("ἔργον", 2, "work"), ("εἰμί", 1, "I am")]
    assert listed("Sample") == [("ἔργον", 3, "work"), ("εἰμί", 1, "I am"), ("ξψξ", 1, "")]
    link = site.page("/read", q="Sample 1").xpath("//section[@id='words']//a/@href")[0]
    assert "2 lemmas in 3 words" in site.page(link).text_content()
    assert '"ἔργον","grc",3,"work"' in site.run("vocabulary", "Sample", "--csv").stdout


def test_words_become_links_on_request(site):
    site.poem("arma vi<lb break='no'/>rum <foreign xml:lang='en'>man</foreign>", lang="la")
    assert site.links("Sample 1", "to-word") == []
    place = "&lang=la&version=sample&work=sample"
    assert site.links("Sample 1", "to-word", links="words") == [
        ("arma", f"/word?q=arma{place}"),
        *((half, f"/word?q=virum{place}") for half in ("vi", "rum")),
    ]
