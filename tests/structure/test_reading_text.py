"""The reading text has one reading, and the page shows the signs."""

import pytest

from dl.library.lookup.fragments import tokens_of
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.resolve import resolve
from dl.structure.text.reading_text import ReadingText
from tests.documents import tei


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        ("a <choice>\n <sic>teh</sic>\n <corr>the</corr>\n</choice>re", "a there"),
        ("<choice><reg>Paris</reg><orig>Parys</orig></choice>", "Paris"),
        ("<choice><abbr>Dr</abbr><expan>Doctor</expan></choice>", "Doctor"),
        ("<choice><unclear>lo</unclear><unclear>to</unclear></choice>", "lo"),
        ("<app><rdg>b</rdg> <lem>a</lem></app>", "a"),
        ("<app><rdg>a</rdg><rdg>b</rdg></app>", "a"),
        ("<app><lem>a <app><rdg>b</rdg><rdg>c</rdg></app></lem><rdg>d</rdg></app>", "a b"),
        ("<app><rdgGrp><lem>a</lem><rdg>b</rdg></rdgGrp><rdgGrp><rdg>c</rdg></rdgGrp></app>", "a"),
        ("so <subst> <del>bad</del> <add>good</add> </subst>", "so good"),
        ("ca<supplied>es</supplied>ar", "caesar"),
        ("a <gap><desc>two letters</desc></gap> b", "a […] b"),
        ("word<note>a note</note>, on", "word, on"),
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
