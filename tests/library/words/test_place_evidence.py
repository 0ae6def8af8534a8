"""Places are told from persons and common words, and found through lists and translations."""

import json

import pytest

from tests.documents import tei

GAZETTEER = """\
name,latitude,longitude
Adam,32.1,35.5
Aner,32.5,35.2
Cyprus,35,33
Paphos,34.7,32.4
Put,31,20
"""


def mentions(site, citation="Sample", **parameters):
    features = site.api("places", citation, **parameters)["features"]
    found = (
        (passage["citation"][-1], each["properties"]["name"], passage["words"], passage["basis"])
        for each in features
        for passage in each["properties"]["passages"]
    )
    return sorted(found)


@pytest.fixture
def atlas(site):
    site.imports("places", "world.csv", GAZETTEER)
    return site


def test_a_person_or_a_common_word_is_no_place_and_doubt_is_shown(atlas):
    atlas.poem("And Adam lived", "he begat Seth, Aner, and Enos", "Adam slept", title="People")
    atlas.poem("ὁ δὲ εἶπεν Ἄνδρες φίλοι", lang="grc", title="Speech")
    assert mentions(atlas, "People") == mentions(atlas, "Speech") == []
    atlas.poem("they dwelt in Adam", "and Adam said, Put it down; so they put it down")
    assert [(each[1], each[3]) for each in mentions(atlas)] == [
        ("Adam", "only"),
        ("Adam", "doubtful"),
        ("Put", "doubtful"),
    ]
    assert "may be a person’s name" in atlas.page("/map", q="Sample").text_content()


def test_the_english_version_finds_the_places_of_the_greek(atlas):
    def version(name, lang, *lines):
        body = "".join(f'<l n="{n}">{line}</l>' for n, line in enumerate(lines, 1))
        edition = f'<div type="edition" n="urn:cts:greekLit:x.y.{name}">{body}</div>'
        atlas.library.add(atlas.write(f"{name}.xml", tei(edition, lang=lang)))

    version("grc1", "grc", "ἦλθον εἰς Κύπρον", "ὁ Παῦλος ἀπὸ Πάφου", "ὁ Ἀδάμ, καὶ Κύπρις")
    version("eng1", "en", "they came to Cyprus", "Paul left Paphos", "Adam lived, and Venus")
    assert mentions(atlas, lang="grc") == [
        ("1", "Cyprus", "Κύπρον", "parallel"),
        ("2", "Paphos", "Πάφου", "parallel"),
    ]
    assert [name for name, _ in atlas.links("Sample", "to-place", lang="grc")] == [
        "Κύπρον",
        "Πάφου",
    ]


def test_a_list_of_passages_decides_and_the_gazetteer_is_credited(site):
    site.poem("Adam was there", "so " * 200, "Adam and Chanaan")
    table = "name,lat,lon,passages\nAdam,32,35,Sample 3\nCanaan,31,35,Gen 12:5 | Sample 1; 3"
    site.imports("places", "world.csv", table, "--credit", "A <b> survey, CC BY")
    assert mentions(site) == [("3", "Adam", "Adam", "listed"), ("3", "Canaan", "Chanaan", "listed")]
    assert "Places from A <b> survey, CC BY" in site.page("/map", q="Sample").text_content()
    warned = site.run("import", "places", site.write("bad.csv", table.replace("Gen", "Xyz")))
    assert "left out 1 passage, as in the record of 'Canaan'" in warned.stderr


def test_openbibles_two_files_give_a_place_its_site_and_its_verses(site):
    site.add('<div type="chapter" n="3"><l n="16">Adam stood</l></div>', title="Joshua")
    ancient = {"a1": {"name": "Adam", "score": 900}}
    modern = {"friendly_id": "Tell", "lonlat": "35.5,32.1", "ancient_associations": ancient}
    verses = [{"osis": "Josh.3.16"}]
    old = {"id": "a1", "friendly_id": "Adam", "identifications": [], "verses": verses}
    files = [site.write(f"{n}.jsonl", json.dumps(row)) for n, row in enumerate([modern, old])]
    assert site.run("import", "places", *files).exit_code == 0
    (feature,) = site.api("places", "Joshua 3")["features"]
    assert feature["properties"]["passages"][0]["basis"] == "listed"
    assert "OpenBible.info" in feature["properties"]["credit"]
