"""More habits of other collections: wrappers, numerals, pages, and titles that are a project's."""

import pytest

from dl.language.codes import guess_language
from dl.language.numerals import from_chinese
from tests.documents import tei
from tests.structure.test_collections import chapter, paragraphs, with_header


def lines(*words):
    return "".join(f"<l>{word}</l> " for word in words)


def test_a_division_that_is_nearly_the_whole_body_is_no_level(add, text):
    books = chapter(lines(*"abcdef"), attributes='type="book"') * 2
    add(
        tei(
            chapter(lines("title"), attributes='type="title"')
            + chapter(books, attributes='type="epic"')
        )
    )
    assert [text(f"Sample {place}") for place in ("2.3", "1.2.3", "title")] == ["c", "c", "title"]


def test_a_lone_division_whose_heading_numbers_it_stays_a_level(add, text):
    act = chapter(chapter(lines(*"abcdef")) * 2, "Act I", 'type="act"')
    add(tei(chapter(lines("title"), attributes='type="title"') + act))
    assert text("Sample 1.2") == "a\nb\nc\nd\ne\nf"


def test_line_groups_that_are_poems_are_divisions(add, text):
    sonnet = '<lg type="sonnet"><lg n="1">{}</lg><lg n="2">{}</lg></lg>'
    add(tei(sonnet.format(lines(*"ab"), lines(*"cd")) + sonnet.format(lines(*"ef"), lines(*"gh"))))
    assert text("Sample 2.3") == "g"


def test_verses_numbered_through_come_before_the_lines_of_pages(add, text):
    verses = [f'<l n="{n}"><lb n="{n % 3 + 1}"/>verse{n}</l> ' for n in range(1, 13)]
    add(tei("".join(verses) + '<p><lb n="1"/>end</p>'))
    assert text("Sample 11") == "verse11"


def test_v_is_a_verse_where_it_cannot_be_five(add, text):
    acts = (f'<l n="{n}1">first{n}</l> <l n="{n}2">second{n}</l>' for n in range(1, 6))
    add(tei("".join(chapter(act, attributes='type="act"') for act in acts)))
    assert (text("Sample v. 21"), text("Sample v. 52")) == ("first2", "second5")


@pytest.mark.parametrize(
    ("numeral", "value"),
    [
        ("三", 3),
        ("十", 10),
        ("二十三", 23),
        ("二三", 23),
        ("一百零八", 108),
        ("十十", None),
        ("", None),
    ],
)
def test_chinese_numerals(numeral, value):
    assert from_chinese(numeral) == value


def test_units_are_labelled_and_cited_in_chinese_numerals(add, text):
    add(tei('<div n="一">a</div><div n="十二">b</div>'))
    assert text("Sample 12") == text("Sample 十二") == "b"


def test_chinese_headings_number_their_chapters(add, text):
    add(tei("".join(chapter("<p>a</p>", heading) for heading in ("序", "第一回", "第二回"))))
    assert text("Sample 2") == "第二回\na"


def test_japanese_is_told_from_chinese():
    assert guess_language("道が小さな橋にかかる。螢が飛んで行く。") == "ja"
    assert guess_language("學而時習之，不亦說乎。") == "zh"


def test_ruby_written_as_spans(add, text):
    ruby = "".join(
        f'<span type="{t}">{w}</span>' for t, w in (("rb", "螢"), ("rp", "（"), ("rt", "ほたる"))
    )
    add(tei(f'<p><span type="ruby">{ruby}</span>が飛ぶ</p>'))
    assert text("Sample") == "螢が飛ぶ"


@pytest.mark.parametrize("page", ['n="{}"', 'xml:id="leaf0{}"'])
def test_a_page_with_a_side_is_a_folio(add, library, page):
    one, two = (f"<pb {page.format(side)}/>" for side in ("52r", "52v"))
    add(tei(chapter(f"<p>{one}a</p>") + chapter(f"<p>b {two}c</p>")))
    passage = library.passage("Sample fol. 52v")
    assert (passage.text, passage.exact) == ("c", True)


def test_a_stated_section_comes_before_a_counted_paragraph(add, text):
    long = "word " * 20
    add(tei(chapter(paragraphs(long, long, '<seg n="1">a</seg>', '<seg n="2">b</seg>'))))
    assert text("Sample § 2") == "b"


def test_sections_in_one_counted_division_need_no_division(add, text):
    sections = paragraphs('<seg n="1">a b</seg>', '<seg n="2">c d</seg>')
    add(tei(chapter(sections) + chapter("<p>e</p>")))
    assert text("Sample § 2") == text("Sample 1.2") == "c d"


def test_a_database_key_is_no_number(add, text):
    add(tei('<div n="lc.geo.1803-08-30.01">a</div> <div n="lc.geo.1803-08-30.02">b</div>'))
    assert text("Sample 2") == "b"


def test_only_the_pictured_edition_makes_folios(add, text):
    add(tei('<p><pb n="1" facs="1.png"/><pb ed="S" n="2"/>a <pb n="2"/>b <pb ed="S" n="3"/>c</p>'))
    assert (text("Sample folio 2"), text("Sample page-s 2")) == ("b c", "a b")


def test_lines_that_run_on_through_folios_need_no_folio(add, text):
    pages = (
        f'<pb facs="{n}.png"/><lb n="{2 * n - 1}"/>a{n} <lb n="{2 * n}"/>b{n} ' for n in range(1, 7)
    )
    add(tei(f"<p>{''.join(pages)}</p>"))
    assert text("Sample l. 8") == "b4"


@pytest.mark.parametrize(
    ("edition", "place", "words"),
    [('<ab><lb n="1"/>solus</ab>', "1", "solus"), ("<p>prima <lb/>secunda</p>", "2", "secunda")],
)
def test_lines_of_an_inscription(add, text, edition, place, words):
    body = f'<div type="edition">{edition}</div><div type="translation"><p>a</p><p>b</p></div>'
    add(with_header(body, file="<sourceDesc><msDesc/></sourceDesc>"))
    assert text(f"Sample {place}") == words


@pytest.mark.parametrize(
    ("titles", "file", "title"),
    [
        ("<title>To Thun<lb/>1851<note>Lost</note></title>", "", "To Thun 1851"),
        ("<title>[No. 71: Schulze]</title>", "", "No. 71: Schulze"),
        ('<title type="volume">Documents</title><title>A Memo</title>', "", "A Memo"),
        ('<title>Journals Online</title><title type="sub">May 3</title>', "", "May 3"),
        ('<title>Journals</title><title type="sub">May 3</title>', "", "Journals"),
        (
            "<title>Rechtsquellen, Band 4</title>",
            "<seriesStmt/><sourceDesc><msDesc><head>Ein Urteil</head></msDesc></sourceDesc>",
            "Ein Urteil",
        ),
    ],
)
def test_an_items_own_title(add, library, titles, file, title):
    add(with_header("<head>May 3</head><p>a</p>", titles, file))
    assert library.version(library.versions()[0]).title == title


PUBLISHERS = {
    "84000": (
        '<div type="translation"><div type="section"><milestone unit="chunk"/><p>a</p> <p>b</p>'
        '<milestone unit="chunk"/><p><ref type="folio" cRef="F.3.b"/>c</p></div></div>',
        '<title type="mainTitle" xml:lang="bo">mdo</title>'
        '<title type="mainTitle" xml:lang="en">Sample</title>',
        "<publicationStmt><publisher><name>84000</name></publisher></publicationStmt>",
        {"Sample 1.2": "c", "Sample folio 3b": "c"},
    ),
    "croala": (
        chapter(lines("a"), attributes='type="poesis-elegia"')
        + chapter(lines("b", "c"), attributes='type="poesis-epigramma"'),
        "<title>Sample, versio electronica</title>",
        '<sourceDesc><bibl type="repo">CroALa</bibl></sourceDesc>',
        {"Sample 2.2": "c"},
    ),
    "coptic-scriptorium": (
        '<ab><pb xml:id="YA421"/>a <pb xml:id="YA422"/>b</ab>',
        "<title>Sample</title>",
        "<publicationStmt><authority>Coptic SCRIPTORIUM</authority></publicationStmt>",
        {"Sample p. YA422": "b"},
    ),
    "golden-age-sonnets": (
        '<lg><l n="1">-Cuando me paro,</l> <l n="2">b</l></lg>',
        "<title>Spanish Metrical Patterns Bank</title>",
        "",
        {"Cuando me paro 2": "b"},
    ),
    "iip": (
        '<div type="edition" subtype="diplomatic"><p>A<lb/>B</p></div>'
        '<div type="edition" subtype="transcription"><p>a <lb/>b</p></div>',
        "<title>Inscriptions of Israel/Palestine</title>",
        "<sourceDesc><msDesc><msIdentifier><idno>caes0001</idno></msIdentifier></msDesc></sourceDesc>",
        {"caes0001 1": "a", "caes0001 2": "b", "caes0001": "a\nb"},
    ),
}


@pytest.mark.parametrize("publisher", PUBLISHERS)
def test_a_publishers_mapping_is_recognised(add, text, publisher):
    *parts, expected = PUBLISHERS[publisher]
    add(with_header(*parts))
    assert {citation: text(citation) for citation in expected} == expected


def test_a_saga(add, text):
    add(
        "<document><metadata><basename>ref.is</basename><title>Refs saga</title></metadata><content>"
        '<chapter number="2"><paragraph>a</paragraph><paragraph>b</paragraph></chapter>'
        "</content></document>"
    )
    assert text("Refs saga 2.2") == "b"
