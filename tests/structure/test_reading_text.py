"""The reading text has one reading, and the page shows the signs."""

import pytest

from dl.library.lookup.fragments import tokens_of
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.resolve import resolve
from dl.structure.text.reading_text import ReadingText
from tests.documents import osis_around, tei


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        ("a <choice>\n <sic>teh</sic>\n <corr>the</corr>\n</choice>re", "a there"),
        ("<choice><reg>Paris</reg><orig>Parys</orig></choice>", "Paris"),
        ("<choice><abbr>Dr</abbr><expan>Doctor</expan></choice>", "Doctor"),
        ("<choice><unclear>lo</unclear><unclear>to</unclear></choice>", "lo"),
        ("<choice><am>~</am><ex>n</ex></choice>", "n"),
        ("<choice><sic>a</sic><supplied>b</supplied></choice>", "b"),
        ("<choice><sic>a</sic><choice><corr>b</corr><corr>c</corr></choice></choice>", "b"),
        ("<choice><abbr>Dr</abbr><expan/></choice>", "Dr"),
        ("<choice><orig>a</orig><sic>b</sic></choice>", "a"),
        ("<choice><note>n</note><seg>a</seg><seg>b</seg></choice>", "a"),
        ('gull<app from="#a"><lem>gull</lem><rdg>tern</rdg></app> flies', "gull flies"),
        ('brown<app loc="1"><rdg>black</rdg></app>', "brown"),
        ('<app loc="1"><lem>brown</lem><rdg>black</rdg></app>', "brown"),
        ("<w>li<space><desc>hole</desc></space>brae</w>", "librae"),
        ("a<space/>b", "a b"),
        ("a <binaryObject>QUJD</binaryObject><interp>irony</interp> b", "a b"),
        ("<ruby> <rb>漢字</rb> <rt>かんじ</rt> </ruby>を", "漢字を"),
        ("<cit><quote>water falls</quote><bibl>Phys. 2</bibl></cit> here", "water falls here"),
        ("<forename>Karl</forename><surname>Roth</surname>, Esq.", "Karl Roth, Esq."),
        ("<addrLine>Mill</addrLine><addrLine>Lane</addrLine>", "Mill\nLane"),
        ("<u>yes <vocal><desc>coughs</desc></vocal></u><u>no</u>", "yes\nno"),
        ('a <listPerson><person xml:id="r"><persName>Roth</persName></person></listPerson>', "a"),
        (
            "<listPerson><person><persName>Davus</persName><sex>m</sex></person></listPerson>",
            "Davus m",
        ),
        ('a <g ref="#unknown"/> b<g type="interpunct"/>c', "a ◇ b·c"),
        ('Cae<g ref="char:EOLhyphen"/>\nsar', "Caesar"),
        ('Cae\n<milestone unit="x" break="no"/>\nsar', "Caesar"),
        ('a<pb break="yes"/>b', "a b"),
        (
            '<pc join="right">(</pc> <w>a</w> <pc join="both">-</pc> <w>b</w> <pc join="left">)</pc>',
            "(a-b)",
        ),
        ('<w>a</w> <pc join="no">!</pc>', "a !"),
        ("धर्मक्षे-<lb/>त्रे", "धर्मक्षेत्रे"),
        ("ke\u0304-<lb/>ros", "ke\u0304ros"),
        ("有清\n  泉，行\n<lb/>人<note>a note</note>\n至", "有清泉，行人至"),
        ("清 泉 and\n泉\nword", "清 泉 and 泉 word"),
        ("맑은\n샘", "맑은 샘"),
        ("<app><rdg>b</rdg> <lem>a</lem></app>", "a"),
        ("<app><rdg>a</rdg><rdg>b</rdg></app>", "a"),
        ("<app><lem>a <app><rdg>b</rdg><rdg>c</rdg></app></lem><rdg>d</rdg></app>", "a b"),
        ("<app><rdgGrp><lem>a</lem><rdg>b</rdg></rdgGrp><rdgGrp><rdg>c</rdg></rdgGrp></app>", "a"),
        ("so <subst> <del>bad</del> <add>good</add> </subst>", "so good"),
        ("ca<supplied>es</supplied>ar", "caesar"),
        ("a <gap><desc>two letters</desc></gap> b", "a […] b"),
        ("word<note>a note</note>, on", "word, on"),
        (
            "<cit><quote> word </quote> <bibl>Phys.</bibl> </cit>, on <note>n</note>...",
            "word, on ...",
        ),
        ("end.<note>a note</note>Next", "end. Next"),
        ('end.<milestone unit="para"/>Next', "end. Next"),
        ('Cae\n <lb break="no"/>sar', "Caesar"),
        ("Cae-<lb/>sar and Anglo-<lb/>Saxon", "Caesar and Anglo-\nSaxon"),
        ("one<lb/>two", "one\ntwo"),
        ("<del>spurious</del>", "⟦spurious⟧"),
        ("<!-- c -->a<?pi x?> <![CDATA[<b>]]> &#955;", "a <b> λ"),
        (
            '<foreign xml:lang="greek">lo/gos kai\\ e)/rgon</foreign> (see a)',
            "λόγος καὶ ἔργον (see a)",
        ),
    ],
)
def test_one_reading(add, text, markup, expected):
    add(tei(f'<div n="1"><p>{markup}</p></div><div n="2"><p>other</p></div>'))
    assert text("Sample 1") == expected


def test_verse_is_one_line_a_line(add, text):
    add(tei("<lg><l>one\n   two</l><l>three</l></lg><lg><l>four</l></lg>"))
    assert text("Sample 1-3") == "one two\nthree\nfour"


def test_beta_code_becomes_greek_but_an_english_note_does_not(add, text, run):
    add(
        tei(
            "<l>mh=nin a)/eide qea\\ te<note>so all manuscripts</note></l><l>a)/lge' e)/qhke</l>",
            lang="grc",
        )
    )
    assert text("Sample 1") == "μῆνιν ἄειδε θεὰ τε"
    assert "so all manuscripts" in run("get", "Sample 1", "--format", "html").output


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        ("<add>pros</add>h=lqe lo/gos", "προσῆλθε λόγος"),
        ("kalo/s e)s<add>ti/n</add>", "καλός ἐστίν"),
        ("lo/gos<note>so</note>kai/", "λόγοςκαί"),
        ("pros[h=lqe] pros-<lb/>h=lqe", "προσ[ῆλθε] προσῆλθε"),
        ("lo/gos<lb/>kai/", "λόγος\nκαί"),
    ],
)
def test_a_sigma_is_final_only_at_the_end_of_a_word(add, text, markup, expected):
    add(tei(f"<l>{markup}</l><l>mh=nin a)/eide qea/</l>", lang="grc"))
    assert text("Sample 1") == expected


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        ("the <divineName>Lord</divineName>, my Lord", "the LORD, my Lord"),
        ('<w morph="HTd/Nc">הַ/מֶּלֶךְ</w><w>יָשַׁב</w>', "הַמֶּלֶךְ יָשַׁב"),
        ("<w>and/or</w>", "and/or"),
        ('said, <q sID="a" marker="“"/>Go.<q eID="a" marker="”"/>', "said, “Go.”"),
        ("<q marker='\"'>Go</q> <q marker=''>on</q>", '"Go" on'),
    ],
)
def test_osis_is_read_as_it_is_printed(add, text, markup, expected):
    verse = f'<verse osisID="Ruth.1.1">{markup}</verse>'
    add(osis_around(f'<div type="book" osisID="Ruth">{verse}</div>'))
    assert text("Ruth 1:1") == expected


def test_a_glyph_is_read_as_the_header_declares_it(add, text):
    glyphs = '<charDecl><char xml:id="per"><mapping>ꝑ</mapping></char></charDecl>'
    add(tei('<l>su<g ref="#per"/> terram</l><l>b</l>', refs=glyphs))
    assert text("Sample 1") == "suꝑ terram"


def test_a_header_may_say_that_the_apparatus_only_points(add, text):
    method = '<variantEncoding method="location-referenced" location="internal"/>'
    entry = '<app loc="1"><lem>brown</lem><rdg>black</rdg></app>'
    add(tei(f"<l>brown water{entry}</l><l>b</l>", refs=method))
    assert text("Sample 1") == "brown water"


def test_an_empty_cross_reference_reads_as_its_target(add, text):
    add(
        '<book><title>Guide</title><chapter><title>One</title><para>See <xref linkend="b"/>.</para>'
        '</chapter><chapter id="b"><title>Pumps</title><para>x</para></chapter></book>'
    )
    assert text("Guide 1") == "One\nSee Pumps."


def test_the_page_shows_ruby_speakers_and_what_is_not_read(add, run):
    ruby = "<ruby><rb>漢</rb><rt>かん</rt></ruby>"
    entry = '<app from="#a"><rdg>tern</rdg></app>'
    add(tei(f'<div n="1"><u who="#Roth">{ruby} gull{entry}</u></div><div n="2"><p>b</p></div>'))
    html = run("get", "Sample 1", "--format", "html").output
    assert 'data-speaker="Roth"' in html
    assert '<ruby class="ruby">漢<rt class="ruby-text">かん</rt></ruby>' in html
    assert "tern" in html.partition('<ol class="notes">')[2]


def test_the_page_has_the_signs_and_the_other_reading(add, client):
    add(
        tei(
            "<l><choice><sic>teh</sic><corr>the</corr></choice> <del>x</del> <supplied>y</supplied></l><l>b</l>"
        )
    )
    html = client.get("/read?q=Sample 2", follow_redirects=True).text
    for expected in (
        'class="rejected">teh',
        '<del class="deleted">x',
        'class="supplied">y',
        "other-readings",
    ):
        assert expected in html


def test_each_word_maps_back_to_its_characters(add, context):
    add(tei("<l>one   <hi>tw</hi>o<note>n</note>\n  three</l><l>  four</l>"))
    stretch = resolve(context, "Sample 1-2", LookupOptions())[0].stretches[0]
    reading, source = ReadingText(tokens_of(context, stretch)), "one   twon\n  three  four"
    for word in ("one", "two", "three", "four"):
        at = reading.text.index(word)
        start, end = (n - stretch.start.char for n in reading.source_span(at, at + len(word)))
        assert source[start:end] == word
