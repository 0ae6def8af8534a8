import json
from itertools import pairwise

import pytest

from dl.language.gazetteer_files import Gazetteer
from dl.language.tables import read_text_file
from dl.library.words.places.coasts import coasts
from dl.model.errors import DocumentError
from dl.model.words import NamedSubject, Subject

GAZETTEER = """\
id,name,latitude,longitude,names,tags
rome,Rome,41.9,12.5,Roma,
athens,Athens,37.97,23.72,Athenai,
memphis,Memphis,29.85,31.25,,
thebes-greece,Thebes,38.32,23.32,,http://example.org/places/1
thebes-egypt,Thebes,25.7,32.64,,"tgn,2"
on,On,30.13,31.31,,
paris,Paris,48.86,2.35,,
red-sea,Red Sea,22,38,,
atlantis,Atlantis,,,,
"""


@pytest.fixture
def atlas(site):
    site.imports("places", "world.csv", GAZETTEER)
    return site


def mentions(site, citation="Sample"):
    features = site.api("places", citation)["features"]
    found = (
        (passage["citation"].rpartition(" ")[2], each["properties"]["id"], passage["basis"])
        for each in features
        for passage in each["properties"]["passages"]
    )
    return sorted(found)


def test_untagged_names_but_not_common_words_or_persons(atlas):
    atlas.poem(
        "From Rome to the Red\n Sea",
        "On they went to On, in rome, and on",
        "<persName>Paris</persName> saw Atlantis<note>Athens</note>",
    )
    assert mentions(atlas) == [
        ("1", "red-sea", "only"),
        ("1", "rome", "only"),
        ("2", "on", "only"),
        ("3", "atlantis", "only"),
    ]


def test_inflected_latin_and_greek_names(atlas):
    atlas.poem("venit Romam", "ἐν Ἀθήναις", lang="la")
    assert mentions(atlas) == [("1", "rome", "only"), ("2", "athens", "only")]


def test_tags_come_before_neighbours_and_speak_for_the_other_mentions(atlas):
    atlas.poem('Athens and <placeName key="tgn,2">Thebes</placeName>', "Athens and Thebes")
    assert [m for m in mentions(atlas) if "thebes" in m[1]] == [
        ("1", "thebes-egypt", "tagged"),
        ("2", "thebes-egypt", "tagged"),
    ]


def test_a_tag_finds_a_place_under_a_name_that_the_gazetteer_lacks(atlas):
    atlas.poem(
        '<placeName ref="https://example.org/places/1/">the Cadmean town</placeName>',
        '<placeName key="perseus,Rome">the City</placeName> <placeName>Nowhere</placeName>',
    )
    assert mentions(atlas) == [("1", "thebes-greece", "tagged"), ("2", "rome", "only")]


def test_neighbours_settle_a_homonym_even_from_outside_the_passage(atlas):
    atlas.poem("Athens", "Thebes", title="Greek")
    atlas.poem("Memphis", "Thebes", title="Egyptian")
    assert mentions(atlas, "Greek 2") == [("2", "thebes-greece", "nearby")]
    assert mentions(atlas, "Egyptian 2") == [("2", "thebes-egypt", "nearby")]


def test_the_doubt_that_remains_is_shown(atlas):
    atlas.poem("to Thebes")
    (feature,) = atlas.api("places", "Sample")["features"]
    assert feature["properties"]["doubtful"]
    assert len(feature["properties"]["rivals"]) == 1
    assert "Uncertain. It may be" in atlas.page("/map", q="Sample").text_content()
    ((_, address),) = atlas.links("Sample", "doubtful")
    assert "Other places with this name" in atlas.page(address).text_content()


def test_a_gazetteer_applies_to_earlier_documents_and_survives_a_reindex(site):
    site.poem("to Rome")
    assert site.api("places", "Sample")["features"] == []
    site.imports("places", "world.csv", GAZETTEER)
    site.run("reindex")
    (feature,) = json.loads(site.run("places", "Sample").stdout)["features"]
    assert feature["geometry"] == {"type": "Point", "coordinates": [12.5, 41.9]}
    assert site.links("Sample", "to-place") == [("Rome", "/place?gazetteer=world&id=rome")]
    site.imports("places", "world.csv", "name,lat,lon\nOstia,41.7,12.3")
    assert site.links("Sample", "to-place") == []


def test_the_reader_offers_maps_of_the_passage_the_units_around_it_and_the_work(atlas):
    def chapter(n, place):
        return f'<div type="chapter" n="{n}"><l n="1">{place}</l><l n="2">{"so " * 900}</l></div>'

    books = ((1, chapter(1, "Rome") + chapter(2, "Athens")), (2, chapter(1, "Paris")))
    atlas.add("".join(f'<div type="book" n="{n}">{inside}</div>' for n, inside in books))
    links = atlas.page("/read", q="Sample 1.1.2").xpath("//a[starts-with(@href, '/map')]")
    drawn = {a.text: len(atlas.page(a.get("href")).xpath("//*[@data-at]")) for a in links}
    assert drawn == {"1.1.2": 0, "1.1": 1, "book 1": 2, "the whole work": 3}


def read(content, name="file"):
    gazetteer = Gazetteer()
    gazetteer.read(
        read_text_file(content if isinstance(content, bytes) else content.encode(), name), name
    )
    return gazetteer.places()


@pytest.mark.parametrize(
    "content",
    [
        "name,lat,lon,aliases\nKöln,50.9,-6.5,Colonia",
        "\ufeffOur places\r\n\r\nLongitude; Latitude; Name; Aliases\r\n-6,5;50,9;Köln;Colonia\r\n;;;",
        "Name\tLat\tLng\tNames\nKo\u0308ln\t50.9°N\t6.5 W\tColonia".encode("utf-16"),
        '{"type": "Feature", "properties": {"Name": "Köln", "aliases": ["Colonia"]},'
        ' "geometry": {"type": "LineString", "coordinates": [[-7, 50.9], [-6, 50.9]]}}',
    ],
)
def test_a_gazetteer_however_it_is_saved(content):
    assert read(content) == [NamedSubject(Subject("", "Köln", "", -6.5, 50.9), ("Köln", "Colonia"))]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("name,lat\nRome,41", "headings name, latitude, longitude"),
        ("name,lat,lon\nRome,141,12", "line 2: '141' is not a latitude"),
        ("name,lat,lon\nRome,41,", "line 2: '' is not a longitude"),
        ("name,lat,lon\nRome,41,9,12,5", "line 2 has 5 cells"),
        ("name,lat,lon\n,41,12", "line 2 has no name"),
        ('name,lat,lon\n"Rome,41,12', "unexpected end"),
        ('{"type": "FeatureCollection", "features": [1]}', "is not GeoJSON"),
        ('{"features": [', "not valid JSON"),
        ("name,lat,lon\nΑθήνα,1,1".encode("cp1253"), "line 2 is not UTF-8"),
    ],
)
def test_a_faulty_gazetteer_is_refused_with_the_cause(content, words):
    with pytest.raises(DocumentError, match=words):
        read(content)


def test_pleiades_and_openbible(site, data):
    site.poem("from Bethlehem to Nazareth")
    site.poem("from Rome to Neapolis", title="Italian")
    for name in ("gazetteer-pleiades", "gazetteer-openbible"):
        assert site.run("import", "places", data / name).exit_code == 0
    features = [f for q in ("Sample", "Italian") for f in site.api("places", q)["features"]]
    at = {f["properties"]["passages"][0]["words"]: f["geometry"]["coordinates"] for f in features}
    assert at["Bethlehem"] == pytest.approx([35.2, 31.7], abs=0.1)
    site.poem("in Galilee", title="Numbered")
    assert site.api("places", "Numbered")["features"][0]["properties"]["name"] == "Galilee"
    assert at["Rome"] == pytest.approx([12.5, 41.9], abs=0.1)
    assert at["Neapolis"] == pytest.approx([14.25, 40.85], abs=0.1)


def is_land(longitude, latitude):
    def holds(ring):
        edges = pairwise(ring)
        return 1 & sum(
            (y1 > latitude) != (y2 > latitude)
            and longitude < x1 + (latitude - y1) * (x2 - x1) / (y2 - y1)
            for (x1, y1), (x2, y2) in edges
        )

    around = [is_water for is_water, ring in coasts((30, 28, 38, 36)) if holds(ring)]
    return bool(around) and not around[-1]


def test_coastlines_cut_to_a_view_still_tell_land_from_water(site):
    jerusalem, cyprus, sea, dead_sea = (35.2, 31.8), (33, 35), (33, 33), (35.5, 31.5)
    assert [is_land(*each) for each in (jerusalem, cyprus, sea, dead_sea)] == [1, 1, 0, 0]
    assert site.client.get("/api/coastlines?bbox=9,0,1,nan").status_code == 400


def test_only_a_map_may_load_from_the_tile_server(atlas, monkeypatch):
    atlas.poem("Rome")
    monkeypatch.setenv("DL_TILES", "https://{s}.tiles.example.org/{z}/{x}/{y}.png")
    policies = [
        atlas.client.get(u).headers["Content-Security-Policy"] for u in ("/map?q=Sample", "/")
    ]
    assert ["img-src https://*.tiles.example.org " in policy for policy in policies] == [
        True,
        False,
    ]
    monkeypatch.setenv("DL_TILES", "tiles; script-src *")
    assert atlas.client.get("/map?q=Sample").status_code == 503
