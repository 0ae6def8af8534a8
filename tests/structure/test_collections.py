"""The habits of other collections: what their units are, and what they are called."""

import pytest

from dl import NotFoundError
from dl.model.errors import MappingError
from dl.structure.mapping.loading import Mappings
from tests.documents import tei

ENGLISH = "the cat and the dog went to the mill with his master " * 3
GREEK = "μῆνιν ἄειδε θεὰ Πηληϊάδεω Ἀχιλῆος οὐλομένην ἣ μυρία " * 3


def paragraphs(*words):
    return "".join(f"<p>{word}</p>" for word in words)


def chapter(content, head="", attributes='type="chapter"'):
    return f"<div {attributes}>{head and f'<head>{head}</head>'}{content}</div>"


def with_header(body, titles="<title>Sample</title>", file="", after="", root=""):
    return (
        f'<TEI xmlns="http://www.tei-c.org/ns/1.0" {root}><teiHeader><fileDesc>'
        f"<titleStmt>{titles}</titleStmt>{file}</fileDesc>{after}</teiHeader>"
        f"<text><body>{body}</body></text></TEI>"
    )


def test_paragraphs_are_a_level_below_chapters(add, text):
    add(tei(chapter(paragraphs("a", "b")) + chapter(paragraphs("c", "d", "e"))))
    assert (text("Sample 2.3"), text("Sample 1")) == ("e", "a\nb")


def test_counted_paragraphs_do_not_pass_for_canonical_sections(add, library, text):
    refs = '<refsDecl><refState unit="chapter"/></refsDecl>'
    add(tei(chapter(paragraphs("a", "b")) + chapter(paragraphs("c", "d")), refs=refs))
    assert not library.passage("Sample 2.2").exact
    assert text("Sample paragraph 2.2") == "d"


def test_a_quoted_letter_does_not_divide_its_chapter(add, text):
    letter = chapter(paragraphs("dear"), attributes='type="letter"')
    first = chapter(paragraphs("a long opening") + letter + paragraphs("a long close"))
    add(tei(first + chapter(paragraphs("c", "d"))))
    assert [text(f"Sample 1.{n}") for n in (1, 2, 3)] == ["a long opening", "dear", "a long close"]


def test_text_outside_the_divisions_is_in_units(add, text):
    sections = "".join(chapter(paragraphs(w, w), attributes=f'n="{n}"') for n, w in ("1x", "2y"))
    add(tei(paragraphs("before") + chapter(paragraphs("intro") + sections) * 2 + paragraphs("end")))
    places = ("opening", "2.0.1", "2.2.1", "after 2")
    assert [text(f"Sample {place}") for place in places] == ["before", "intro", "y", "end"]


def test_text_before_the_first_page_is_in_a_unit(add, text):
    add(tei('<ab>early<lb/>more<pb n="7"/>seven<lb/>on<pb n="8"/>eight</ab>'))
    assert text("Sample opening") == "early\nmore"


def test_text_that_a_declaration_leaves_out_is_a_named_passage(add, text):
    refs = '<refsDecl><citeStructure unit="line" match="//l" use="@n"/></refsDecl>'
    add(tei('<l n="1">one of many</l><trailer>Finis</trailer>', refs=refs))
    assert text("Sample passage 1") == "Finis"


def test_utterances_are_counted_and_speeches_are_named(add, library, text):
    add(tei("<div><u>Order.</u><note>Noise</note><u>Hear me.</u></div>"))
    speeches = "<sp><p>a</p></sp><sp><p>b</p><p>c</p></sp>"
    add(tei(chapter(speeches, attributes='type="act"') * 2, title="Play"), name="play.xml")
    assert (text("Sample 2"), text("Play speech 2.2")) == ("Hear me.", "b\nc")
    assert not library.passage("Play 2.2").exact


def test_chapters_have_the_numbers_of_their_headings(add, text):
    heads = ("Prologue", "CHAPTER I.", "CHAPTER II. The Mill", "CHAPTER III.")
    add(tei("".join(chapter(paragraphs("x"), head) for head in heads)))
    assert (text("Sample 0"), text("Sample 2")) == ("Prologue\nx", "CHAPTER II. The Mill\nx")


def test_an_n_that_gives_the_depth_is_no_label(add, text):
    def book(*words):
        fables = "".join(chapter(paragraphs(word), attributes='n="2"') for word in words)
        return chapter(fables, attributes='n="1"')

    assert not add(tei(book("a", "b") + book("c"))).warnings
    assert (text("Sample 1.2"), text("Sample 2.1")) == ("b", "c")


def test_an_n_that_all_siblings_have_is_no_label(add, text):
    add(tei("".join(f'<l n="tr">{word}</l>' for word in "abc")))
    assert text("Sample 2") == "b"


@pytest.mark.parametrize(
    "stanza",
    [
        '<lg xml:id="verse_{0}.{1}"><l>a{0}{1}</l><l>b{0}{1}</l></lg>',
        '<lg><l xml:id="v.0{0}.00{1}ab">a{0}{1}</l><l>b{0}{1}</l></lg>',
        '<l>a{0}{1}</l><l xml:id="RA_{0}.{1}">b{0}{1}</l>',
        '<l xml:id="RA_{0}.{1}">a{0}{1}</l><l>b{0}{1}</l>',
    ],
)
def test_a_verse_is_cited_by_the_reference_that_it_states(add, text, stanza):
    verses = ("".join(stanza.format(c, v) for v in (1, 2, 3)) for c in (1, 2))
    add(tei("".join(chapter(content) for content in verses)))
    assert text("Sample 2.2") == "a22\nb22"
    with pytest.raises(NotFoundError):
        text("Sample 2.5")  # the fifth line is no verse


def test_stated_references_pass_over_an_editors_subdivisions(add, text):
    def topic(*numbers):
        return chapter("".join(f"<lg><label>1.{n}</label><l>v{n}</l></lg>" for n in numbers))

    add(tei(chapter(topic(1, 2) + topic(3, 4), attributes='n="1"')))
    assert text("Sample 1.3").endswith("v3")


def test_ids_made_of_pages_and_lines_are_no_references(add, text):
    ids = "".join(f'<p xml:id="ed-1.{line}">at {line}</p>' for line in (4, 9, 17))
    add(tei(chapter(ids) + chapter(paragraphs("x"))))
    assert text("Sample 1.2") == "at 9"


def test_divided_matter_does_not_answer_for_an_undivided_body(add, text):
    around = f"<front>{chapter('<p>preface</p>') * 2}</front><body>{{}}</body>"
    add(tei("<l>first</l><l>second</l>", around=around))
    assert (text("Sample 1"), text("Sample 2")) == ("first", "second")


def test_a_commentary_beside_the_edition_does_not_take_its_numbers(add, text):
    edition = '<div type="edition"><p n="1">text one</p><p n="2">text two</p></div>'
    add(tei(edition + '<div type="commentary"><p>note</p></div>'))
    assert (text("Sample 1"), text("Sample commentary")) == ("text one", "note")


def test_each_edition_has_its_own_pages_and_lines(add, text):
    body = (
        '<p><pb ed="A B" n="1"/><lb ed="#B" n="1"/>a <lb ed="#B" n="2"/>b <pb ed="A" n="2"/>c '
        '<pb ed="B" n="7-v"/><lb ed="#B" n="1"/>d <pb ed="A" n="3"/>e</p>'
    )
    add(tei(body))
    assert (text("Sample p. 2"), text("Sample p. 7v")) == ("c d", "d e")
    assert text("Sample 1.2", scheme="page-line-b") == "b c"


def test_milestones_that_continue_the_divisions_are_of_their_series(add, text):
    third = chapter(
        '<p>three <milestone unit="chapter" n="4"/>four</p>', "", 'type="chapter" n="3"'
    )
    add(tei(third + chapter("<p>five</p>", "", 'type="chapter" n="5"')))
    assert [text(f"Sample {n}") for n in (3, 4, 5)] == ["three", "four", "five"]


def test_doubtful_and_punctuated_numbers(add, library, text):
    labels = ("1.", "2?", "3??", "3", "4. a.", "5_6")
    add(tei("".join(f'<l n="{label}">{at}</l>' for at, label in enumerate(labels))))
    assert [text(f"Sample {n}") for n in ("1", "2", "2?", "3", "3??", "4a", "6")] == list("0113245")
    assert library.passage("Sample 2").citation == "Sample 2"


def article(title, body):
    titles = f"<title-group><article-title>{title}</article-title></title-group>"
    return f"<article><front><article-meta>{titles}</article-meta></front><body>{body}</body></article>"


def test_an_article_by_table_figure_and_section_name(add, text):
    floats = "<table-wrap><label>Table 2.</label></table-wrap><fig><label>Fig. S1</label></fig>"
    sections = (
        f"<sec><title>1. Methods</title><p>m</p></sec><sec><title>Results</title>{floats}</sec>"
    )
    add(article("Moss", f"<p>intro</p>{sections}"))
    assert (text("Moss Table 2"), text("Moss Figure S1")) == ("Table 2.", "Fig. S1")
    assert (text("Moss Methods"), text("Moss opening")) == ("1. Methods\nm", "Moss\nintro")


def test_each_article_of_a_set_is_a_work(add, text):
    body = "<sec><title>Results</title><p>{0} one</p><p>{0} two</p></sec>"
    both = "".join(article(f"On {name}", body.format(name)) for name in ("Moss", "Fern"))
    add(f"<pmc-articleset>{both}</pmc-articleset>")
    assert (text("On Fern 1.2"), text("On Moss Results")[-8:]) == ("Fern two", "Moss two")


def test_the_folgers_through_line_numbers(add, text):
    file = "<publicationStmt><publisher>Folger Digital Texts</publisher></publicationStmt>"
    speech = (
        '<sp><l xml:id="ftln-0040" n="1.2.1">verse</l>'
        '<p><lb xml:id="ftln-0041" n="1.2.2"/>prose</p></sp>'
    )
    add(
        with_header(
            f'<div type="act" n="1"><div type="scene" n="2">{speech}</div></div>', file=file
        )
    )
    assert (text("Sample 1.2.1"), text("Sample FTLN 41")) == ("verse", "prose")


def test_a_canon_of_cbeta_by_page_column_and_line(add, library):
    titles = "<title>Taisho Tripitaka, Electronic version, No. 9001 山泉經</title>"
    file = "<publicationStmt><distributor>CBETA</distributor></publicationStmt>"
    body = '<lb ed="T" n="0012a01"/><l>山上</l><l>有樹</l><lb ed="T" n="0012a02"/><l>行人</l>'
    add(with_header(body, titles, file, root='xml:id="T99n9001"'))
    passage = library.passage("山泉經 12a2")
    assert (passage.text, passage.lang) == ("行人", "zh")


def test_an_item_has_its_own_title_and_date(add, library):
    titles = '<title level="s">Letters</title><title level="a">To Karl</title>'
    file = "<publicationStmt><date>2020</date></publicationStmt>"
    sent = '<correspAction type="sent"><date when="1850-03-01">March</date></correspAction>'
    add(with_header("<p>x</p>", titles, file, f"<profileDesc>{sent}</profileDesc>"))
    version = library.version(*library.versions())
    assert (version.title, version.date) == ("To Karl", "1850-03-01")


@pytest.mark.parametrize(
    ("listed", "words", "language"),
    [
        ("en grc", GREEK, "grc"),
        ("en", GREEK, "grc"),
        ("en sa", "nadī vahati prātaḥ jalaṃ śītaṃ " * 5, "sa"),
        ("en la", ENGLISH, "en"),
        ("la en", ENGLISH, "la"),
        ("de", "Kurz", "de"),
    ],
)
def test_the_language_is_the_texts_and_not_the_headers(add, library, listed, words, language):
    usage = "".join(f'<language ident="{code}"/>' for code in listed.split())
    add(with_header(f"<p>{words}</p>", after=f"<langUsage>{usage}</langUsage>"))
    assert library.passage("Sample").lang == language


def test_a_page_that_begins_at_the_end_of_the_front_matter(add, text):
    around = '<front><div><pb n="11v"/></div></front><body>{}</body><back><p>index</p></back>'
    add(tei('<p>a <pb n="12r"/>b</p>', around=around))
    assert (text("Sample p. 11v"), text("Sample p. 12r")) == ("a", "b")


def test_books_have_the_numbers_that_their_headings_spell(add, text):
    heads = ("Motto", "Erstes Buch.", "Zweytes Buch. Von der Regierung")
    add(tei("".join(chapter(paragraphs("x"), head) for head in heads)))
    assert text("Sample 1") == "Erstes Buch.\nx"


def test_a_level_below_the_others_is_one_unit(write):
    scheme = '[[schemes]]\nunits = ["paragraph", "line"]\nbelow = true'
    folder = write("ours.toml", f'extends = "tei-p5"\n{scheme}').parent
    with pytest.raises(MappingError, match=r"schemes\[1\].below"):
        Mappings([folder]).get("ours")
