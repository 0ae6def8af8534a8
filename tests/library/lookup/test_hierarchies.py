"""Concurrent hierarchies in the library."""

import json

import pytest
from lxml.html import fromstring as parse

from dl.markup import merge, read, write
from dl.support.shipped import CORPUS
from tests.documents import tei

SAMPLE = CORPUS / "samples" / "hierarchies"
COMPONENTS = {path.stem: path for path in sorted(SAMPLE.glob("*.xml"))}


@pytest.fixture
def beowulf(library, client):
    assert [version for _, version in library.add(SAMPLE).added] == ["beowulf"]
    return client


def texts(answer):
    return [each["text"] for each in answer.json["results"]]


def test_each_hierarchy_is_a_scheme(beowulf, text, library):
    assert text("Beowulf 1r.4") == "fremedon.\nOft Scyld Scefing scea"
    assert text("Beowulf 4") == "Oft Scyld Scefing sceaþena þreatum,"
    assert text("Beowulf 3", scheme="words") == "Gardena"
    assert library.add(SAMPLE).unchanged


@pytest.mark.parametrize("form", ["master", "milestones", "pseudo"])
def test_a_master_in_any_form_is_one_version(add, text, form):
    add(write(read(merge(COMPONENTS)), form))
    assert text("Beowulf 1v.2") == "fre gebad,\nweox under wolcnum, weorð"


def test_a_master_with_the_papers_glue(add, text):
    add(
        '<t title="Old"><line n="1">a <l n="1" link="x">b</l></line><line n="2"><l n="1" link="x">c</l> <l n="2">d</l></line></t>'
    )
    assert text("Old 1", scheme="l") == "bc"


def test_tei_components_share_their_header(library, write, text):
    write("poem-lines.xml", tei('<l n="1">one two</l> <l n="2">three</l>', "Poem"))
    path = write("poem-quotes.xml", tei('one <q n="a">two three</q>', "Poem"))
    library.add(path.parent)
    assert (library.versions(), text("Poem 1"), text("Poem a", scheme="quotes")) == (
        ["poem"],
        "one two",
        "two\nthree",
    )


def test_components_that_differ_are_refused_with_the_place(run, write):
    first, second = write("a.xml", "<t><a>one two</a></t>"), write("b.xml", "<t><b>one too</b></t>")
    result = run("add", "--distributed", first, second)
    assert (result.exit_code, "differ at position 5" in result.output) == (1, True)


@pytest.mark.parametrize("form", ["master", "milestones", "pseudo"])
def test_any_hierarchies_in_any_form(beowulf, run, form):
    answer = beowulf.get(f"/api/markup?q=Beowulf 4&hierarchies=words,damage&form={form}").json
    document = read(answer["markup"])
    assert document.hierarchies == ("words", "damage")
    assert [document.text_of(e) for e in document.named("damage")] == ["aþena þrea"]
    assert [document.text_of(e) for e in document.named("w")][3:] == ["sceaþena", "þreatum"]
    assert (
        run("get", "Beowulf 4", "--hierarchies", "words,damage", "--format", form).output.strip()
        == answer["markup"].strip()
    )


def test_the_whole_text_gives_back_its_components(beowulf, run):
    files = json.loads(run("get", "Beowulf", "--format", "distributed").output)
    for name, path in COMPONENTS.items():
        assert [e[:3] for e in read(files[name]).elements] == [e[:3] for e in read(path).elements]


def test_what_covers_a_position_and_what_overlaps(beowulf):
    start = beowulf.get("/api/markup?q=Beowulf 4").json["start"]
    found = beowulf.get(f"/api/markup/covering?q=Beowulf 4&position={start + 23}").json["results"]
    assert {each["name"] for each in found} == {"folio", "line", "l", "w", "damage"}
    touched = beowulf.get("/api/markup/related?q=Beowulf&element=w&relation=overlapping&to=damage")
    assert texts(touched) == ["sceaþena", "þreatum", "wearð", "feasceaft", "hronrade"]
    assert beowulf.get("/api/markup/covering?q=Beowulf 4&position=0").status_code == 400
    assert beowulf.get("/api/markup?q=Beowulf 4&hierarchies=none").status_code == 400


def test_milestone_schemes_are_hierarchies_and_a_long_text_is_read_in_pieces(
    add, client, monkeypatch
):
    verse = '<milestone unit="verse" n="{0}"/>{1}{2} ends.'
    chapters = "".join(
        f'<div type="chapter" n="{c}"><p>'
        + "".join(verse.format(v, "word " * 60, f'<pb n="{c}"/>' * (v == 7)) for v in range(1, 11))
        + "</p></div>"
        for c in range(1, 31)
    )
    add(tei(chapters))
    monkeypatch.setattr("dl.library.lookup.hierarchies.MAX_STRETCH", 20_000)
    for citation, expected in (
        ("Sample", [f"{c}.7" for c in range(1, 31)]),
        ("Sample 2.6-7", ["2.7"]),
    ):
        answer = client.get(
            f"/api/markup/related?q={citation}&element=verse&relation=crossing&to=page"
        )
        assert [each["attributes"]["n"] for each in answer.json["results"]] == expected


def test_layers_and_either_layout(beowulf):
    def line_starts(scheme):
        page = parse(beowulf.get(f"/read/beowulf?by={scheme}").text)
        for element in page.xpath("//article//br"):
            element.tail = "|" + (element.tail or "")
        for number in page.find_class("number"):
            number.drop_tree()
        return [line.split()[0] for line in page.xpath("string(//article)").split("|")][:3]

    assert (line_starts("manuscript"), line_starts("verse")) == (
        ["Hwæt,", "na", "þrym"],
        ["Hwæt,", "þeodcyninga", "hu"],
    )
    page = parse(beowulf.get("/read/beowulf?by=manuscript&layer=words").text)
    pieces = [span for span in page.find_class("layer") if span.text in ("Garde", "na")]
    assert pieces[0].get("data-element") == pieces[1].get("data-element")


def test_a_split_element_has_its_brackets_once(beowulf):
    pieces = parse(beowulf.get("/read/beowulf").text).find_class("supplied")
    assert [piece.get("class") for piece in pieces] == ["supplied cut-end", "supplied cut-start"]
