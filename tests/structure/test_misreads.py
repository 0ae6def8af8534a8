"""Ways of encoding a text that could be misread in silence."""

import shutil

import pytest
from lxml.html import fromstring as parse

from dl import NotFoundError, RequestError
from tests.documents import lines, messages, osis, osis_around, tei


def prose(seed):
    return "<p>" + " ".join(f"{seed}{n}" for n in range(300)) + "</p><p>end</p>"


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (tei(lines(1, 2), "Poems", author="Keats"), tei(lines(1, 2, 3), "Poems", author="Donne")),
        (osis({"Matt": {1: [1]}}, lang="de"), osis({"Matt": {1: [1, 2]}}, lang="la")),
        (osis({"Gen": {1: [1]}, "Matt": {1: [1]}}), osis({"Matt": {1: [1, 2]}})),
        (tei(prose("a")), tei(prose("b"))),
    ],
    ids=["author", "language", "books", "words"],
)
def test_another_text_does_not_replace_one_whose_file_is_gone(library, write, first, second):
    library.add(old := write("a/text.xml", first))
    shutil.rmtree(old.parent)
    library.add(write("b/text.xml", second))
    assert len(library.versions()) == 2


def test_a_path_that_is_used_again_does_not_hand_on_its_id(add, library):
    add(tei(prose("a"), "Emma", author="Austen"))
    assert "another text" in messages(add(tei(prose("b"), "Dracula", author="Stoker")))
    assert library.versions() == ["dracula"]


def test_books_in_two_languages_are_not_one_edition(add, library):
    add(osis({"Gen": {1: [1]}}, lang="de"), "a.xml")
    add(osis({"Matt": {1: [1]}}, lang="la"), "b.xml")
    assert library.versions() == ["ed", "ed-2"]


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        ("<app><lem>A <app><lem>B</lem><rdg>C</rdg></app></lem><rdg>D</rdg></app>", "A B"),
        ("<app><rdg>E <app><lem>F</lem><rdg>G</rdg></app></rdg><rdg>H</rdg></app> z", "E F z"),
        ("<choice><sic>s</sic><orig>o</orig><reg>r</reg></choice>", "r"),
        ("x<space/>y <restore><del>stet</del></restore>", "x y stet"),
    ],
)
def test_one_reading_where_readings_nest(add, text, markup, expected):
    add(tei(f"<p>{markup}</p><p>b</p>"))
    assert text("Sample 1") == expected


@pytest.mark.parametrize(
    ("front", "name"),
    [
        ('type="preface"', "preface"),
        ('type="chapter"', "front"),
        ('type="dedication" n="1"', "dedication"),
    ],
)
@pytest.mark.parametrize("numbers", [("", ""), ('n="1"', 'n="2"')])
def test_front_matter_is_neither_counted_nor_joined_with_the_body(add, text, front, name, numbers):
    body = "".join(f'<div type="chapter" {n}><p>c{at}</p></div>' for at, n in enumerate(numbers, 1))
    add(
        tei(
            body,
            around=f"<front><div {front}><p>much longer words</p></div></front><body>{{}}</body>",
        )
    )
    assert (text("Sample 1"), text(f"Sample {name}")) == ("c1", "much longer words")
    with pytest.raises(NotFoundError, match="has 2 chapters in"):
        text("Sample 3")


@pytest.mark.parametrize(
    ("body", "place", "expected"),
    [
        ('<p>a1<lb/>a2<lb/>a3<lb/>a4<lb n="5"/>a5</p>', "1", "a1"),
        (lines(None, None, None, None, 15), "11", "L1"),
        (
            '<p><milestone unit="chapter" n="1"/>a <milestone unit="section" n="2"/>b <milestone unit="section" n="3"/>c</p>',
            "1.1",
            "a",
        ),
        ('<div n="1"><ab type="verse" n="1">a</ab><ab type="verse" n="2">b</ab></div>', "1.2", "b"),
        ('<div n="1"><p n="1">a</p><p n="2">b</p></div>', "1.2", "b"),
        (
            f'<div n="1"><lg n="1"><l>a</l><l>b</l></lg><lg n="2">{lines(None, None)}</lg></div>',
            "1.2.2",
            "L2",
        ),
        (
            '<div n="1"><lg n="1"><l n="1">a</l></lg><lg n="2"><l n="2">b</l><l n="3">c</l></lg></div>',
            "1.3",
            "c",
        ),
        (
            '<div type="group"><div type="chapter">a</div></div><div type="group"><div type="chapter">b</div></div>',
            "chapter 2",
            "b",
        ),
        (
            f'<div n="1"><l>a</l></div><div n="2"><l>b</l></div><div n="1">{lines(1)}</div>',
            "1~2.1",
            "L1",
        ),
        (f'<div n="prologue">{lines(1, 2)}</div><div n="1"><l n="1">a</l></div>', "Pro.2", "L2"),
        (lines(4, "5/6", "7,ms", 8), "6", "L2"),
        (lines(4, "5/6", "7,ms", 8), "7", "L3"),
        (lines(7, "8\u200f-9", 10), "9", "L2"),
    ],
)
def test_the_place_means_what_a_reader_means(add, text, client, body, place, expected):
    add(tei(body))
    assert text(f"Sample {place}") == expected
    assert (
        client.get(
            "/read", query_string={"q": f"Sample {place}"}, follow_redirects=True
        ).status_code
        == 200
    )


def test_a_label_with_a_slash_has_a_page(add, client):
    add(tei(lines(4, "5/6")))
    assert 'id="cited">L2' in client.get("/read?q=Sample 5/6", follow_redirects=True).text


def test_a_section_that_a_chapter_cuts_is_cited_in_both(add, text):
    mark = '<milestone unit="{0}" n="{1}"/>'.format
    speech = (
        f"<p>{mark('chapter', 1)}{mark('section', 1)}a {mark('section', 2)}b {mark('chapter', 2)}c "
        f"{mark('section', 3)}d {mark('section', 4)}e</p>"
    )
    add(tei("".join(f'<div type="speech" n="{n}">{speech}</div>' for n in (1, 2))))
    assert (text("Sample 2.2.2"), text("Sample 2.2", scheme="speech-section")) == ("c", "b c")


def test_a_line_counted_from_its_scene_is_found_and_not_called_exact(add, library):
    scenes = f'<div type="scene" n="1">{lines(1, 2, 3)}</div><div type="scene" n="2">{lines(4, 5, 6)}</div>'
    add(tei(f'<div type="act" n="1">{scenes}</div>'))
    found = library.passage("Sample 1.2.2")
    assert (found.citation, found.exact) == ("Sample 4-6", False)


def test_a_range_that_a_transposed_line_has_left_is_not_exact(add, library):
    add(tei(lines(6, 8, 7, 9, 11)))
    assert (library.passage("Sample 7-9").exact, library.passage("Sample 9-11").exact) == (
        False,
        True,
    )


def test_a_fallback_keeps_to_the_numbering_and_ff_to_its_own_psalm(add, library, client):
    add(osis({"Ps": {9: range(1, 21), 23: range(1, 7), 119: [176]}}, "kjv"), "a.xml")
    add(
        osis({"Ps": {9: range(1, 40), 23: range(1, 11), 115: [1], 118: [176]}}, "vulgate", "la"),
        "b.xml",
    )
    with pytest.raises(NotFoundError):
        library.passage("Ps 23:7")
    assert (
        client.get("/api/passage?q=Ps 9:19ff&numbering=english&lang=la").json["citation"]
        == "Ps 9:20-21"
    )
    assert client.get("/api/passage?q=Ps 9&numbering=none").status_code == 400


def test_a_coarser_version_does_not_hold_what_a_finer_one_lacks(add, library):
    chapters = '<div type="chapter" n="1">{0}</div><div type="chapter" n="2">{0}</div>'.format
    add(tei(chapters("<p>a</p>")), "a.xml")
    add(tei(chapters('<p n="1">a</p><p n="2">b</p>')), "b.xml")
    assert library.passage("Sample 1.2").exact
    with pytest.raises(NotFoundError):
        library.passage("Sample 1.99")


def test_counted_lines_are_no_exact_counterpart_of_numbered_ones(add, client):
    add(tei(lines(1, 2, 3)), "a.xml")
    add(tei(lines(None, None, None)), "b.xml")
    assert [v["exact"] for v in client.get("/api/passage?q=Sample 2").json["versions"]] == [False]


GOSPELS = "".join(
    f'<div type="book" n="{book}"><div type="chapter" n="5"><p><milestone unit="verse" n="7"/>no <milestone unit="verse" n="8"/>no</p></div></div>'
    for book in ("Matthew", "Mark")
)


@pytest.mark.parametrize(
    "document",
    [
        tei(GOSPELS, "A Commentary on Matthew and Mark"),
        tei(GOSPELS.replace('unit="verse"', 'unit="para"'), "A Novel"),
        osis_around(
            '<div type="book" osisID="Matt"><chapter osisID="Matt.5"><div annotateRef="Matt.5.7"><p>no</p></div></chapter></div>',
            "a",
        ),
    ],
    ids=["commentary", "novel", "osis"],
)
def test_a_book_named_after_a_gospel_is_not_that_gospel(add, library, document):
    add(document)
    with pytest.raises(NotFoundError, match="no text of Matthew"):
        library.passage("Matt 5")


def test_a_verse_that_has_only_a_note_is_empty_and_yields(add, library):
    add(
        osis({"Matt": {17: [20, 21]}}, "a").replace("a Matt@17.21", "<note>Some add</note>"),
        "a.xml",
    )
    assert library.passage("Matt 17:21").text == ""
    add(osis({"Matt": {17: [20, 21]}}, "b", "la"), "b.xml")
    assert library.passage("Matt 17:21", lang="en").version == "b"


def test_osis_verses_without_chapters_in_a_selection(add, text):
    ids = ("Gen.1.1", "Gen.1.5", "Gen.1.9", "Gen.1.20 Gen.2.1", "Gen.2.2")
    add(
        osis_around(
            "".join(
                f'<verse sID="{n}" osisID="{i}"/><w>v</w><w>n{n}</w><verse eID="{n}"/>'
                for n, i in enumerate(ids)
            )
        )
    )
    assert (text("Gen 1:5"), text("Gen 1:20"), text("Gen 2")) == ("v n1", "v n3", "v n4")
    with pytest.raises(NotFoundError):
        text("Gen 1:6")


def test_an_authors_identifiers_are_no_part_of_the_name(add, library):
    author = "<persName><forename>Friedrich</forename><surname>Schiller</surname></persName><idno>Q1</idno>"
    add(tei(lines(1, 2), "Die Räuber : ein Schauspiel", author=author))
    found = library.passage("Schiller, Die Räuber 1")
    assert (found.work[:9], found.citation) == ("schiller.", "Die Räuber 1")


def test_a_wrapped_article_with_a_box(add, text):
    add(
        "<pmc-articleset><article><front><article-meta><title-group><article-title>Cells</article-title></title-group>"
        "</article-meta></front><body><sec><boxed-text><sec><p>box</p></sec></boxed-text><sec><p>first</p></sec></sec><sec><p>b</p></sec></body></article></pmc-articleset>"
    )
    assert text("Cells 1.1") == "first"
    with pytest.raises(NotFoundError, match="a paragraph is cited by"):
        text("Cells paragraph 1")


@pytest.mark.parametrize("label", ["2", "a; b-c"])
def test_a_range_that_ends_higher_than_it_starts_leads_back_to_itself(add, client, library, label):
    body = (
        '<div n="1"><div n="1"><pb n="7"/>one</div><div n="2">two</div><div n="3">three</div></div>'
        f'<div n="{label}">four</div><div n="3"><div n="1"><pb n="8"/>five</div></div>'
    )
    add(tei(body), "a.xml")
    scheme = library.passage("Sample 1.1").scheme
    found = client.get(
        "/api/passage", query_string={"q": "Sample page 7", "to_scheme": scheme}
    ).json
    assert found["citation"] == f"Sample 1.1-3; {label}"
    cited = parse(client.get(found["url"]).text).xpath("//*[contains(@class, 'cited')]//text()")
    assert {"one", "two", "three", "four"} <= set(cited) and "five" not in cited


def test_a_units_name_without_a_number_is_not_the_whole_work(add, library):
    add(tei(lines(1, 2)), "a.xml")
    with pytest.raises(RequestError, match="needs a number"):
        library.passage("Sample line .")


def test_a_long_comparison_keeps_what_is_cited_and_says_that_it_is_cut(add, client, monkeypatch):
    monkeypatch.setattr("dl.library.reader.parallel.MAX_ROWS", 10)
    for edition in ("one", "two"):
        add(osis({"Matt": {5: range(1, 41), 6: [1]}}, edition), f"{edition}.xml")
    page = client.get("/read/one/matt/5.25?with=two").text
    assert ("two Matt@5.25" in page, "two Matt@5.5" in page) == (True, False)
    assert "too long to compare" in page
    assert "too long to compare" not in client.get("/read/one/matt/6?with=two&chunk=chapter").text
