"""The mapping format, and each shipped mapping on a small document."""

import pytest

from dl import MappingError
from dl.structure.mapping.loading import Mappings
from dl.support.shipped import MAPPINGS
from tests.documents import tei

DIARY = """<!DOCTYPE diary PUBLIC "-//Us//DTD Diary//EN" "diary.dtd"><diary by="A Clerk"><name>Daybook</name>
<month id="m-05"><day on="1666-05-01"><t>Fair</t><s>Up.<gloss>early</gloss></s><leaf/><s>To bed.</s></day>
<day on="1666-05-02"><s><from k="a"/>Rain.</s><s>More<to k="a"/> rain.</s></day></month></diary>"""
MAPPING = """
[recognise]
doctype = "DTD Diary"
[metadata]
title = "name"
author = "@by"
[text]
body = "month"
[[units]]
name = "day"
match = "day"
label = "@on"
pattern = '(\\d+)$'
heading = "t"
index = { date = "@on" }
[[units]]
name = "sentence"
match = "s"
[[units]]
name = "leaf"
match = "leaf"
kind = "milestone"
[[units]]
name = "extract"
match = "from"
kind = "paired"
end = "to"
start_id = "@k"
end_id = "@k"
label = "@k"
[[schemes]]
units = ["day", "sentence"]
[[schemes]]
units = ["leaf"]
use = "named"
[roles]
note = "gloss"
heading = "t"
phrase = "s"
"""


def test_an_unknown_dtd_is_refused_until_its_mapping_is_registered(run, write, text):
    diary = write("diary.xml", DIARY)
    refusal = run("add", diary).output
    for expected in ("<diary>", "-//Us//DTD Diary//EN", "dl mapping add"):
        assert expected in refusal
    assert run("mapping", "add", write("diary.toml", MAPPING)).exit_code == 0
    assert run("add", diary).exit_code == 0
    assert [text(f"Daybook {place}") for place in ("1.1", "2", "leaf 1", "extract a")] == [
        "Up.",
        "Rain. More rain.",
        "To bed. Rain. More rain.",
        "Rain. More",
    ]
    assert "1666-05-01" in run("catalog", "show", "urn:dl:version:daybook/01").output


def test_a_mapping_that_extends_another_takes_over_its_documents(add, run, write, text):
    add(tei('<l>kept <seg type="x">hidden</seg></l><l>two</l>'))
    assert text("Sample 1") == "kept hidden"
    run(
        "mapping",
        "add",
        write("ours.toml", 'extends = "tei-p5"\n[roles]\nnote = "seg[@type = \'x\']"'),
    )
    assert text("Sample 1") == "kept"


def test_a_mapping_can_be_chosen_and_the_choice_is_kept(run, write, text):
    run("mapping", "add", write("diary.toml", MAPPING.replace('doctype = "DTD Diary"', "")))
    diary = write("diary.xml", DIARY)
    assert run("add", diary).exit_code == 1
    assert run("add", diary, "--mapping", "diary").exit_code == 0
    diary.write_text(DIARY.replace("Up.", "Up late."))
    assert run("add", diary).exit_code == run("reindex").exit_code == 0
    assert text("Daybook 1.1") == "Up late."


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("label =", "lable =", "units[1].lable: unknown key 'lable'; did you mean 'label'?"),
        ('match = "s"', "", "units[2].match: this key is required"),
        ('match = "s"', 'match = "s["', "units[2].match: 's[' is not XPath"),
        ('match = "s"', 'match = "@s"', "units[2].match: '@s' does not select elements"),
        ('match = "s"', 'match = "s[x:y]"\nnested = 3', "units[2].nested: must be true or false"),
        ('title = "name"', 'title = "document(1)"', "metadata.title: unknown XPath 1.0 function"),
        (
            'title = "name"',
            'title = "@x:name"',
            "metadata.title: the prefix 'x' is not in [namespaces]",
        ),
        (
            'title = "name"',
            'title = "concat(name)"',
            "metadata.title: 'concat(name)' cannot be evaluated",
        ),
        ("(\\d+)$", "(", "units[1].pattern: '(' is not a regular expression"),
        ('"milestone"', '"stone"', "units[3].kind: unknown value 'stone'"),
        ('end_id = "@k"', "", "units[4].end_id: a paired unit needs this key"),
        ('"sentence"]', '"sentense"]', "schemes[1].units: unknown unit 'sentense'"),
        ("note =", "footnote =", "roles.footnote: unknown key"),
        ("[recognise]", 'extends = "tei"\n[recognise]', "extends: unknown mapping 'tei'"),
        ("[recognise]", 'extends = "faulty"\n[recognise]', "leads back to this mapping"),
        ("[text]", "[text", "not valid TOML"),
    ],
)
def test_a_faulty_mapping_is_refused_with_file_key_and_cause(write, old, new, expected):
    path = write("faulty.toml", MAPPING.replace(old, new, 1))
    with pytest.raises(MappingError) as error:
        Mappings([path.parent]).get("faulty")
    assert str(error.value).startswith("faulty.toml: ")
    assert expected in str(error.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_mapping_as_windows_saves_it(write, encoding):
    clean = Mappings([write("a/m.toml", MAPPING).parent]).get("m")
    saved = write("b/m.toml", MAPPING.replace("\n", "\r\n").encode(encoding))
    assert Mappings([saved.parent]).get("m") == clean


SHIPPED = {
    "tei-p4": (
        '<TEI.2><text><body><div1 n="2"><l>a</l><l>right</l></div1></body></text></TEI.2>',
        "doc 2.2",
    ),
    "epidoc": (
        tei(
            '<div type="edition"><ab><lb n="1"/>a<lb n="2"/>r<supplied>igh</supplied>t</ab></div><div type="translation"><p>x</p></div>'
        ),
        "Sample 2",
    ),
    "osis": (
        '<osis><osisText><chapter osisID="Jude.1"><verse osisID="Jude.1.3">right<note>n</note></verse></chapter></osisText></osis>',
        "Jude 3",
    ),
    "usx": (
        '<usx><book code="MRK">x</book><chapter number="2" sid="MRK 2"/><para style="p"><verse number="3" sid="a"/>right<verse eid="a"/> no</para></usx>',
        "Mark 2:3",
    ),
    "usfx": (
        '<usfx><book id="1CO"><h>x</h><c id="2"/><p><v id="3">3</v>right<ve/> no</p></book></usfx>',
        "1 Cor 2:3",
    ),
    "zefania": (
        '<XMLBIBLE><BIBLEBOOK bnumber="43"><CHAPTER cnumber="2"><VERS vnumber="3">right<DIV> <NOTE>n</NOTE> </DIV></VERS></CHAPTER></BIBLEBOOK></XMLBIBLE>',
        "John 2:3",
    ),
    "nestle1904": (
        '<div type="book" osisID="Rom"><chapter osisId="Rom.2"><title>2</title><p><milestone unit="verse" id="Rom.2.3"/><w>right</w></p></chapter></div>',
        "Rom 2",
    ),
    "sblgnt": (
        '<book id="Ac"><p><verse-number id="Acts 1:9">9</verse-number><w>no</w><verse-number id="Acts 2:1">1</verse-number><w>right</w><suffix/></p></book>',
        "Acts 2",
    ),
    "sblgnt-apparatus": (
        "<book><book-name>x</book-name><verse>Mark 1:2</verse><note>right</note></book>",
        "SBLGNT apparatus to Mark 1.2",
    ),
    "bosak-play": (
        "<PLAY><TITLE>Romeo and Juliet</TITLE><ACT><PROLOGUE><SPEECH><LINE>no</LINE></SPEECH></PROLOGUE>"
        "<SCENE><SPEECH><SPEAKER>A</SPEAKER><LINE>no</LINE><LINE>right</LINE></SPEECH></SCENE></ACT></PLAY>",
        "Shak. Rom. 1.1.2",
    ),
    "docbook": (
        "<book><title>Guide</title><preface><para>no</para></preface><chapter><sect1><para>no</para></sect1>"
        "<sect1><para>right<footnote><para>n</para></footnote></para></sect1></chapter></book>",
        "Guide 1.2",
    ),
    "jats": (
        "<article><front><article-meta><title-group><article-title>On things</article-title></title-group>"
        "<abstract><p>no</p></abstract></article-meta></front><body><sec><p>no</p><p>right</p></sec></body></article>",
        "On things 1.2",
    ),
    "crosswire-dictionary": (
        '<TEI xmlns="http://www.crosswire.org/2013/TEIOSIS/namespace"><entry n="α | 1">no</entry><entry n="β | 2">right</entry></TEI>',
        "doc β",
    ),
}


@pytest.mark.parametrize("name", SHIPPED)
def test_a_shipped_mapping_is_recognised_and_cites(add, text, context, name):
    document, citation = SHIPPED[name]
    add(document, "doc.xml")
    assert context.documents.all()[0].mapping == name
    assert text(citation).removeprefix("Mark 1:2\n") == "right"


def test_punctuation_in_elements_joins_its_word(add, text):
    words = "<w>a</w>\n<pc>,</pc>\n<pc>(</pc>\n<w>b</w><w>c</w>\n<pc>)</pc>"
    add(SHIPPED["nestle1904"][0].replace("<w>right</w>", words))
    assert text("Rom 2:3") == "a, (b c)"


@pytest.mark.parametrize("path", sorted(MAPPINGS.glob("*.toml")), ids=lambda path: path.stem)
def test_a_shipped_mapping_passes_the_checks_that_a_librarians_must(write, path):
    copy = write(path.name, path.read_bytes())
    assert Mappings([copy.parent]).get(path.stem).digest == Mappings().get(path.stem).digest
