"""Units that the source splits are given whole, and a speech comes with its speaker."""

import pytest

from tests.documents import osis_around, tei

RUTH = osis_around(
    '<div type="book" osisID="Ruth"><chapter osisID="Ruth.1">'
    '<verse osisID="Ruth.1.1!a">one-a</verse><verse osisID="Ruth.1.2">two</verse>'
    '<verse osisID="Ruth.1.1!b">one-b</verse>'
    '<verse osisID="Ruth.1.3 Ruth.1.4!a">three four-a</verse>'
    '<verse osisID="Ruth.1.4!b">four-b</verse>'
    '<verse osisID="Ruth.1.5 Ruth.2.1">five and on</verse></chapter>'
    '<chapter osisID="Ruth.2"><verse osisID="Ruth.2.2">last</verse></chapter></div>'
)


@pytest.mark.parametrize(
    ("place", "words", "exact"),
    [
        ("1:1", "one-a\none-b", True),
        ("1:1b", "one-b", False),
        ("1:2", "two", True),
        ("1:1-2", "one-a two one-b", True),
        ("1:3", "three four-a", False),
        ("1:4", "three four-a\nfour-b", False),
        ("1:5", "five and on", False),
        ("2:1", "five and on", False),
    ],
)
def test_half_verses_and_bridges(add, library, place, words, exact):
    assert not add(RUTH).warnings
    passage = library.passage(f"Ruth {place}")
    assert (passage.text, passage.exact, passage.citation) == (words, exact, f"Ruth {place}")


def test_a_lettered_verse_beside_a_whole_one_is_an_addition(add, text):
    verses = "".join(f'<verse osisID="Prov.1.{n}">v{n}</verse>' for n in ("1", "1a", "1b", "2"))
    add(osis_around(f'<div type="book" osisID="Prov"><chapter n="1">{verses}</chapter></div>'))
    assert (text("Prov 1:1"), text("Prov 1:1b")) == ("v1", "v1b")


@pytest.mark.parametrize(
    ("first", "second", "after"),
    [
        ('next="#b"', 'xml:id="b"', ""),
        ('xml:id="a"', 'prev="#a"', ""),
        ('xml:id="a"', 'xml:id="b"', '<join target="#a #b" result="l"/>'),
    ],
)
def test_linked_pieces_with_another_line_between(add, text, first, second, after):
    report = add(tei(f"<l {first}>begun</l><l>aside</l><l {second}>ended</l><l>third</l>{after}"))
    assert [text(f"Sample {n}") for n in (1, 2, 3)] == ["begun\nended", "aside", "third"]
    assert not report.warnings


def test_halves_that_only_say_that_they_are_parts(add, text):
    add(tei('<sp><l>one</l><l part="Y">Who?</l></sp><sp><l part="Y">I.</l><l>three</l></sp>'))
    assert (text("Sample 2"), text("Sample 3")) == ("Who?\nI.", "three")


def test_a_paragraph_in_parts(add, text):
    add(tei('<div><p n="1" part="I">begun</p><figure/><p part="F">ended</p><p n="2">b</p></div>'))
    assert (text("Sample 1"), text("Sample 2")) == ("begun\nended", "b")


def test_the_first_line_of_a_speech_names_its_speaker(add, text):
    speech = '<sp><speaker>{}</speaker><stage>aside</stage><l n="{}">x</l><l n="{}">y</l></sp>'
    add(tei(speech.format("Ann", 1, 2) + speech.format("Bob", 3, 4)))
    assert text("Sample 1").split() == ["Ann", "aside", "x"]
    assert text("Sample 3-4").split() == ["Bob", "aside", "x", "y"]


def test_letters_in_order_of_date_are_cited_by_book(add, text):
    places = [("1", "5"), ("2", "1.1-2"), ("1", "2"), ("2", "1.3")]
    letter = '<div type="letter" n="text=A:book={0}:letter={1}"><p>b{0}l{1}</p></div>'
    add(tei("".join(letter.format(*place) for place in places)))
    assert (text("Sample 1.2"), text("Sample 2.1")) == ("b1l2", "b2l1.1-2\nb2l1.3")
    assert text("Sample 1") == "b1l5\nb1l2"


def test_branches_keep_their_own_delimiters(add, library, text, client):
    refs = (
        '<refsDecl><citeStructure unit="book" match="//body/div" use="@n">'
        '<citeStructure unit="line" match="l" use="@n" delim="."/>'
        '<citeStructure unit="paragraph" match="p" use="@n" delim=":"/></citeStructure></refsDecl>'
    )
    body = '<div n="1"><p n="1">p1</p><p n="2">p2</p><l n="1">l1</l><l n="2">l2</l></div>'
    assert not add(tei(body, refs=refs)).warnings
    assert (text("Sample 1.1"), text("Sample 1:1")) == ("l1", "p1")
    assert (text("Sample 1.1-2"), text("Sample 1:1-2")) == ("l1\nl2", "p1\np2")
    assert library.passage("Sample 1:2").citation == "Sample 1:2"
    assert text(library.passage("Sample 1:1-2").citation) == "p1\np2"
    members = client.get("/api/dts/navigation/?resource=sample&down=2").json["member"]
    assert [member["identifier"] for member in members] == ["1", "1:1", "1:2", "1.1", "1.2"]


@pytest.mark.parametrize(
    "declared",
    [
        '<citeStructure unit="paragraph" match="//p" use="position()"/>',
        '<cRefPattern matchPattern="(.+)" replacementPattern="#xpath((//p)[$1])"/>',
    ],
)
def test_declared_positions_count_the_text_and_not_the_header(add, text, declared):
    body = '<div n="1"><p>a</p><p>b</p></div><div n="2"><p>c</p></div>'
    add(tei(body, refs=f"<p>In the header.</p><refsDecl>{declared}</refsDecl>"))
    assert [text(f"Sample {n}") for n in (1, 2, 3)] == ["a", "b", "c"]
