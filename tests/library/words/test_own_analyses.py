"""The lemmas, parses and Strong's numbers that documents give, and counts by edition."""

import pytest

from dl.language.parse_codes import describe_codes

JE = (
    '<w lemma="mačka" msd="UPosTag=NOUN|Case=Nom">Mačka</w> <w lemma="jesti" pos="VERB">je</w>',
    '<w lemma="streha">Streha</w> <w lemma="biti" pos="AUX">je</w>',
    '<w lemma="on">On</w> <w lemma="biti" pos="AUX">je</w>',
)
USX = """<usx version="3.0"><book code="1CO" style="id">Sample Bible</book>
<chapter number="13" style="c"/><para style="p">
<verse number="1" style="v"/>I lack <char style="w" strong="G0026">love</char>.
<verse number="2" style="v"/>They <char style="w" strong="G5368">love</char> feasts.
<verse number="3" style="v"/><char style="w" strong="G26">The charity</char> stays.</para></usx>"""
USFM = '\\id 1CO\n\\c 13\n\\p\n\\v 1 I lack \\w love|lemma="ἀγάπη" strong="G26"\\w*.\n\\v 2 love\n'
OSIS = """<osis xmlns="http://www.bibletechnologies.net/2003/OSIS/namespace">
<osisText osisIDWork="sample" xml:lang="en"><div type="book" osisID="1Cor"><chapter osisID="1Cor.13">
<verse osisID="1Cor.13.1"><w lemma="strong:G26 lemma.TR:ἀγάπη" morph="robinson:N-ASF">love</w></verse>
<verse osisID="1Cor.13.2">love</verse></chapter></div></osisText></osis>"""
DODSON = '<entry n="ἀγάπη | 0026"><orth>ἀγάπη</orth><def role="brief">goodwill</def></entry>'


def click(site, citation, word):
    """The parameters that the page's script sends for the last word so spelled in a passage."""
    page = site.page("/read", q=citation)
    at = page.xpath("//*[contains(@class, 'cited')]//*[.=$word]/@data-word-at", word=word)[-1]
    panel = page.get_element_by_id("words")
    return {"at": at, "version": panel.get("data-version"), "work": panel.get("data-work")}


def test_each_occurrence_has_the_lemma_that_its_document_gives(site):
    site.poem(*JE, lang="sl")
    assert site.places("lemma:jesti") == ["1"]
    assert site.places("lemma:biti") == ["2", "3"]
    assert site.marked("lemma:jesti") == ["je"]
    eats = site.api("word", "je", lang="sl", **click(site, "Sample 1", "je"))
    assert [(each["lemma"], each["parse"]) for each in eats["own"]] == [("jesti", "verb")]
    assert [each["lemma"] for each in eats["lemmas"]] == ["jesti", "biti"]
    assert [each["lemma"] for each in site.api("word", "je")["lemmas"]] == ["biti", "jesti"]
    counts = {each["lemma"]: each["count"] for each in site.api("vocabulary", "Sample")["results"]}
    assert (counts["biti"], counts["jesti"]) == (2, 1)


def test_tags_overrule_the_lexicon_and_go_with_their_document(site):
    version = site.poem(
        '<w lemma="canus">cano</w>',
        "cano",
        '<w lemma="vir">virum</w><w lemma="que">que</w>',
        lang="la",
    )
    assert site.places("lemma:cano") == ["2"]
    assert site.places("lemma:vir") == site.places("lemma:que") == ["3"]
    site.library.remove(version)
    assert site.api("word", "cano")["lemmas"][0]["analyses"][0]["attested"] == 0


def test_an_english_word_leads_by_its_number_to_the_greek_entry(site):
    site.library.add(site.write("1co.usx", USX))
    site.add(DODSON, title="Lexicon")
    assert site.places("strong:g026") == ["13:1", "13:3"]
    assert site.api("search", "strong:G26")["occurrences"] == 2
    assert site.marked("strong:G5368") == ["love"]
    assert "G or H" in site.api("search", "strong:26", status=400)["message"]
    asked = click(site, "1 Cor 13:1", "love")
    (original,) = site.api("word", "love", **asked)["originals"]
    assert (original["lemma"], original["entries"][0]["definition"]) == ("ἀγάπη", "goodwill")
    assert "goodwill" in site.page("/word", q="love", panel="1", **asked).text_content()
    other = site.api("word", "love", **click(site, "1 Cor 13:2", "love"))["originals"]
    assert [each["strong"] for each in other] == ["G5368"]


@pytest.mark.parametrize(("name", "content"), [("1co.usfm", USFM), ("1co.xml", OSIS)])
def test_bibles_give_lemmas_and_numbers(site, name, content):
    site.library.add(site.write(name, content))
    assert site.places("strong:G26") == ["13:1"]
    assert site.places("lemma:ἀγάπη")[0] == "13:1"


@pytest.mark.parametrize(
    ("pos", "morph", "words"),
    [
        ("", "robinson:V-2AAI-3S", "verb, 3rd singular aorist active indicative"),
        ("", "V-PAP-NSM", "verb, present active participle nominative singular masculine"),
        ("v3spie---", "", "verb, 3rd singular present middle/passive indicative"),
        ("NOUN", "Case=Gen|Number=Plur", "noun, genitive plural"),
        ("n1-nn", "", "n1-nn"),
        ("", "HC/Vqw3ms", "HC/Vqw3ms"),
    ],
)
def test_known_codes_are_put_in_words_and_others_are_kept(pos, morph, words):
    assert describe_codes(pos, morph) == words


def test_counts_begin_with_the_version_being_read_and_say_when_editions_add_up(site):
    for number, verse in enumerate(["λόγος λόγος", "λόγος"]):
        content = OSIS.replace('"sample"', f'"edition{number}"').replace('"en"', '"grc"')
        site.library.add(
            site.write(f"{number}.xml", content.replace(">love</verse>", f">{verse}</verse>"))
        )
    word = site.api("word", "λόγος", version="edition1")
    assert (word["here"], word["once_per_work"], word["frequency"]) == (1, 1, 3)
    assert word["examples"][0]["version"] == "edition1"
    assert "3 with all editions" in site.page("/word", q="λόγος").text_content()
    assert "2× in one edition of each work, 3× in all editions" in site.run("word", "λόγος").stdout
    assert "no version" in site.api("word", "λόγος", status=404, version="absent")["message"]
