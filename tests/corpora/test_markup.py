"""Published files. The expected numbers are counted in each file by XPath."""

import pytest
from lxml import etree

from dl.markup import read, write

FRANKENSTEIN = [
    "1818_fullC",
    "1818_fullFlat",
    "f1818_vol_1_chapter_iv",
    "f1831_chapter_v",
    "fMS_box_c56_chapter_7",
    "msColl_c56",
    "msColl_c56Flat",
]


def test_terence_has_whole_verse_lines(data):
    path = data / "overlap-part-imf/phi0134.phi003.perseus-lat2.xml"
    document = read(path, warn=pytest.fail)
    whole = etree.parse(path).xpath("count(//*[local-name()='l'][not(@part='M' or @part='F')])")
    lines = {line.get("n"): document.text_of(line) for line in document.named("l")}
    assert len(document.named("l")) == whole
    assert lines["76"].split() == [
        "Et",
        "ne",
        "te",
        "afflictes.",
        "Itane",
        "suades?",
        "Si",
        "sapis:",
    ]


def test_the_open_english_bible_has_whole_verses(data):
    document = read(data / "bible-eng-oeb-osis/eng-us-oeb.osis.xml", warn=pytest.fail)
    assert len(document.named("verse", "chapter")) == 12_213
    crossing = {v.get("osisID"): v for v in document.related("verse", "overlapping", "l")}
    words = " ".join(document.text_of(crossing["Matt.5.7"]).split())
    assert words.startswith("Blessed are the merciful")
    assert words.endswith("mercy.")


@pytest.mark.parametrize("name", FRANKENSTEIN)
def test_frankenstein_is_joined_wherever_its_pointers_hold(data, name):
    path = data / f"overlap-frankenstein/{name}.xml"
    tree, warnings = etree.parse(path), []
    document = read(path, warn=warnings.append)
    assert document.text == tree.xpath("string()")
    ends = "@eID or @ana='end' or @part='M' or @part='F'"
    pointers = len(tree.xpath("//@next | //@prev"))
    names = [n for e in document.elements for part in (e, *e.parts) for n, _ in part.attributes]
    left = [name for name in names if name in ("next", "prev", "spanTo")]
    assert len(left) == len(warnings)
    joined = tree.xpath(f"count(//*[{ends}])") + pointers - left.count("next") - left.count("prev")
    elements = [element for element in document.elements if element.name[0] != "#"]
    assert len(elements) == tree.xpath("count(/*//*)") - joined
    for form in ("master", "milestones", "pseudo"):
        assert read(write(document, form)) == document


def test_frankensteins_broken_words_are_whole(data):
    document = read(data / "overlap-frankenstein/msColl_c56.xml", warn=lambda _: None)
    assert "dissimilitude" in ["".join(document.text_of(w).split()) for w in document.named("w")]
