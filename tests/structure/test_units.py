"""Units, labels and fragments on the inputs that break other libraries."""

import pytest
from lxml import etree

from dl import NotFoundError
from tests.documents import CUT, lines, messages, osis_around, tei, text_content


def test_a_repeated_label_gives_the_first_and_the_second_stays_reachable(add, text, client, run):
    add(tei(lines(11, 12, 13, 12, 14)))
    assert (text("Sample 12"), text("Sample 12~2")) == ("L2", "L4")
    assert client.get("/api/passage?q=Sample 13").json["next"] == "Sample 12~2"
    assert "more than once: 12" in run("check").output


def test_neighbours_with_one_label_come_together(add, text):
    report = add(tei(lines(1, 2, 2, 3)))
    assert text("Sample 2") == "L2\nL3"
    assert "more than once: 2" in messages(report)


@pytest.mark.parametrize("second", ['n="2" part="F"', 'part="F"'])
def test_a_line_split_between_speakers_is_one_line(add, text, second):
    report = add(
        tei(
            '<sp><speaker>A</speaker><l n="1">one</l><l n="2" part="I">Who?</l></sp>'
            f"<sp><speaker>B</speaker><l {second}>I.</l><l>three</l></sp>"
        )
    )
    assert (text("Sample 2"), text("Sample 3")) == ("Who?\nB\nI.", "three")
    assert not report.warnings


def test_labels_are_text_and_order_is_the_documents(add, library, text):
    labels = [
        "pr",
        "194",
        "194a",
        "359.1",
        "12",
        "11",
        "A",
        "a",
        "7-9",
        "194_a",
        "012",
        "*",
        "x y",
        "ιβ",
    ]
    add(tei(lines(*labels)))
    for at, label in enumerate(labels, 1):
        passage = library.passage(f"Sample {label}")
        assert passage.text == text(passage.citation) == f"L{at}"
    assert text("Sample 12-11") == "L5\nL6"
    assert (text("Sample 8"), library.passage("Sample 8").exact) == ("L9", False)


def test_unnumbered_lines_are_counted_on(add, text):
    add(tei(lines(None, None, None, None, 5, None, None, None, None, None, 10, None)))
    assert [text(f"Sample {n}") for n in (3, 7, "9a", 10, 11)] == ["L3", "L7", "L10", "L11", "L12"]


def test_an_excerpt_is_counted_back_from_its_first_number(add, text):
    add(tei(lines(None, None, 105, None)))
    assert text("Sample 103") == "L1"


def test_sparse_markers_give_the_stretch_that_holds_the_line(add, library):
    marks = "".join(f'<milestone unit="line" n="{n}"/>from {n}. ' for n in (5, 10, 15, 20))
    add(tei(f"<p>{'The first four lines stand before any marker. ' * 3}{marks}</p>"))
    found = library.passage("Sample 12")
    assert (found.text, found.exact, found.citation) == ("from 10.", False, "Sample 12")
    assert library.passage("Sample 2").text.endswith("any marker.")
    assert library.passage("Sample 10-14").text == "from 10."
    with pytest.raises(NotFoundError):
        library.passage("Sample 90")


def test_a_missing_verse_is_not_answered_by_its_neighbour(add, library):
    marks = "".join(f'<milestone unit="verse" n="{n}"/>v{n} ' for n in (1, 2, 3, 5, 6))
    add(tei(f"<p>{marks}</p>"))
    with pytest.raises(NotFoundError, match="no verse 4"):
        library.passage("Sample 4")


def test_the_last_milestone_runs_to_its_parents_end_and_no_further(add, text):
    section = '<milestone unit="section" n="{0}"/>s{0} '.format
    chapters = "".join(
        f'<div type="chapter" n="{n}"><p>{section(1)}{section(2)}</p></div>' for n in (1, 2)
    )
    add(tei(chapters, "Two", around="<body>{}<p>colophon</p></body>"), "two.xml")
    add(tei(f"<p>{section(1)}{section(2)}</p>", around="<body>{}</body><back><p>index</p></back>"))
    assert [text(c) for c in ("Two 1.2", "Two 2.2", "Sample 2")] == ["s2"] * 3


def test_a_milestone_belongs_where_its_words_are(add, text):
    add(
        tei(
            '<div type="chapter" n="1"><p><milestone unit="verse" n="1"/>a '
            '<milestone unit="verse" n="2"/>b<milestone unit="verse" n="1"/></p></div>'
            '<div type="chapter" n="2"><head>Two</head><p>c <milestone unit="verse" n="2"/>d</p></div>'
        )
    )
    assert (text("Sample 1.2"), text("Sample 2.1")) == ("b", "Two\nc")


def test_a_page_that_runs_over_a_books_end_is_in_both_and_whole_alone(add, text, library):
    page = '<milestone unit="section" n="{0}"/>p{0} '.format
    add(
        tei(
            f'<div type="book" n="1"><p>{page(1)}{page(2)}{page(3)}</p></div>'
            f'<div type="book" n="2"><p>more {page(4)}{page(5)}</p></div>'
        )
    )
    assert (text("Sample 1.3"), text("Sample 2.3"), text("Sample 3")) == ("p3", "more", "p3\nmore")
    assert library.passage("Sample 3").scheme == "section"


def test_a_fragment_across_containers_says_what_was_cut(add, library):
    add(
        tei(
            '<p>a <milestone unit="section" n="1"/>b <hi>c</hi></p><p>d</p><p>e <milestone unit="section" n="2"/>f</p>'
        )
    )
    root = etree.fromstring(library.passage("Sample 1").xml)
    assert "".join(root.itertext()) == "b cde "
    assert [p.get(CUT) for p in root.iter("{*}p")] == ["start", None, "end"]
    assert (root.get(CUT), root.find(".//{*}hi").get(CUT)) == ("both", None)


def test_a_fragment_keeps_ids_prefixes_and_language(add, library):
    body = '<div xml:id="d" xml:lang="la" n="1"><l n="1" x:a="&gt;&quot;">α</l><l xml:id="b" n="2">𐌰</l></div>'
    add(tei(body, root='xmlns:x="urn:x" xmlns:dl="urn:other"'))
    for citation in ("Sample 1.1", "Sample 1.2; 1.1; 1.2"):
        line = etree.fromstring(library.passage(citation).xml).find(".//{*}l[@n='1']")
        assert (line.get("{urn:x}a"), line.xpath("lang('la')"), line.text) == ('>"', True, "α")


def test_a_fragment_can_itself_be_added(add, library, text):
    add(tei(f'<div n="1">{lines(1, 2, 3)}</div>'))
    add(library.passage("Sample 1.2-3").xml, "excerpt.xml")
    assert text_content(library.passage("excerpt 1.3").xml) == "L3"


def test_a_heading_before_a_milestone_is_no_part_of_the_verse_before(add, text):
    add(
        '<usx><book code="MAT"/><chapter number="1"/><para style="p"><verse number="1"/>One.</para>'
        '<para style="s1">A heading</para><para style="p"><verse number="2"/>Two.</para></usx>',
        "mat.usx",
    )
    assert (text("Matt 1:1"), text("Matt 1:1-2")) == ("One.", "One.\nA heading\nTwo.")


def test_paired_milestones_bridges_and_an_unclosed_marker(add, library, text):
    report = add(
        osis_around(
            '<div type="book" sID="b" osisID="Matt"/><chapter sID="c" osisID="Matt.1"/>'
            '<l><verse sID="a" osisID="Matt.1.1"/>one</l><l>more<verse eID="a"/> between '
            '<verse sID="b" osisID="Matt.1.2 Matt.1.3"/>joined </l><verse osisID="Matt.1.4">four</verse>'
            '<chapter eID="c"/><div eID="b"/>'
        )
    )
    assert [text(f"Matt 1:{v}") for v in (1, "2-3", 3, 4)] == [
        "one\nmore",
        "joined",
        "joined",
        "four",
    ]
    assert "never closed" in messages(report)


def test_lines_in_notes_and_quotations_are_not_counted(add, text):
    add(tei("<l>one<note><l>in a note</l></note></l><l>two</l><p><quote><l>quoted</l></quote></p>"))
    assert text("Sample 2") == "two"
    with pytest.raises(NotFoundError):
        text("Sample 3")


def test_a_page_number_answers_only_when_it_is_named(add, library, text):
    add(tei('<div n="1"><pb n="7"/><p>a</p></div><div n="2"><p>b <pb n="8"/>c</p></div>'))
    with pytest.raises(NotFoundError):
        text("Sample 8")
    assert text("Sample p. 8") == text("Sample 8", scheme="page") == "c"
    assert library.passage("Sample 7", scheme="page").citation == "Sample page 7"


def test_roman_labels_answer_to_figures_and_letters_do_not(add, library, text):
    add(tei("".join(f'<div n="{n}"><p>poem {n}</p></div>' for n in ("I", "II", "L", "C"))))
    add(tei("".join(f'<div n="{n}"><p>part {n}</p></div>' for n in "abcd"), "Lettered"), "b.xml")
    assert (text("Sample 100"), library.passage("Sample ii").citation) == ("poem C", "Sample 2")
    with pytest.raises(NotFoundError):
        text("Lettered 100")


def test_a_text_without_divisions_is_cited_by_paragraph(add, text):
    add(tei("<p>one</p><p>two</p>"))
    assert (text("Sample 2"), text("Sample")) == ("two", "one\ntwo")


def test_deep_nesting(add, text):
    add(tei(f"<l>a</l><l>{'<hi>' * 250}deep{'</hi>' * 250}</l>"))
    assert text("Sample 2") == "deep"


def test_front_matter_is_not_counted_among_unnumbered_acts(add, text):
    scenes = '<div type="chorus"><p>o</p></div><div type="scene"><l>first words</l><l>b</l></div>'
    front = '<front><div><p>title</p></div><div type="letter"><p>a</p></div><div type="letter"><p>z</p></div></front>'
    add(tei(f'<div type="act">{scenes}</div>' * 2, around=front + "<body>{}</body>"))
    assert [text(f"Sample {place}") for place in ("1.1.1", "front", "letter 2", "2.chorus")] == [
        "first words",
        "title",
        "z",
        "o",
    ]


def test_labels_that_repeat_their_parents_and_verse_among_prose(add, text):
    speeches = (
        '<sp><speaker>A</speaker><l n="3.1.1">verse</l></sp>'
        '<sp><speaker>B</speaker><p><lb n="3.1.2"/>prose <lb n="3.1.3"/>more</p></sp>'
    )
    add(tei(f'<div type="act" n="3"><div type="scene" n="1">{speeches}</div></div>'))
    assert [text(f"Sample 3.1.{n}") for n in (1, 2, 3)] == ["A\nverse", "B\nprose", "more"]


def test_milestones_that_spell_whole_references_answer_to_them(add, library):
    marks = "".join(f'<milestone unit="ftln" n="3.1.{n}"/><w>w{n}</w>\n<pc>,</pc>' for n in (1, 2))
    add(tei(f'<div type="act" n="3"><div type="scene" n="1"><ab>{marks}</ab></div></div>'))
    assert (library.passage("Sample 3.1.2").text, library.passage("Sample 3.1.2").exact) == (
        "w2,",
        True,
    )


def test_a_corpus_is_cited_by_its_texts(add, text):
    texts = "".join(tei(f"<l>{name} one</l><l>{name} two</l>", name) for name in ("A", "B"))
    add(f'<teiCorpus xmlns="http://www.tei-c.org/ns/1.0">{texts}</teiCorpus>', "both.xml")
    assert (text("both 2.1"), text("both 1")) == ("B one", "A one\nA two")
