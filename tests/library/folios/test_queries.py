import json
from io import BytesIO

import jsonschema
import pytest
from PIL import Image

from tests.facsimile.builders import alto, image, tei


def test_a_box_gives_the_markup_of_every_hierarchy(demo_folios):
    (damage, *_) = demo_folios.json("/api/zones", q="Beatitudes 1r", element="damage")["elements"]
    found = demo_folios.region(
        ",".join(map(str, damage["regions"][1]["xywh"])), version="beatitudes"
    )
    markup = {(each["hierarchy"], each["name"]): each for each in found["markup"]}
    assert (found["text"], found["citation"]) == ("sidebunt", "Beatitudes 1r.5")
    assert markup["damage", "damage"]["attributes"] == {"agent": "water"}
    assert markup["words", "w"]["text"] == "possidebunt"
    assert markup["verses", "seg"]["text"].startswith("Beati mites")
    assert markup["folio", "line"]["attributes"] == {"n": "1r.5"}
    plain = demo_folios.region("130,220,30,30", version="beatitudes")
    assert "damage" not in [each["name"] for each in plain["markup"]]


def test_regions_run_across_lines_and_folios(demo_folios):
    verses = demo_folios.json("/api/zones", q="Beatitudes", element="seg")["elements"]
    places = [(each["folio"], each["line"], each["text"]) for each in verses[3]["regions"]]
    assert places[:2] == [("1r", "7", "Be"), ("1v", "1", "ati qui esuriunt et siti")]
    span = {"start": verses[3]["start"], "end": verses[3]["end"]}
    assert (
        demo_folios.json("/api/zones", version="beatitudes", **span)["regions"]
        == verses[3]["regions"]
    )
    cited = demo_folios.json("/api/zones", q="Beatitudes 1r.7-1v.1")["regions"]
    assert [each["text"] for each in cited] == ["consolabuntur. Be", "ati qui esuriunt et siti"]


def test_an_element_by_its_id(site):
    site.add({"c.xml": tei('<p><lb facs="#z1"/>nnn <name xml:id="n1">nnn</name></p>')})
    (found,) = site.json("/api/zones", q="Codex", element="#n1")["elements"]
    assert found["regions"][0]["xywh"] == [400, 100, 300, 60]
    assert site.client.get("/api/zones?q=Codex&element=%23n2").status_code == 404


def test_a_box_is_cropped_at_the_images_edge(demo_folios):
    found = demo_folios.region("1100,-50,900,100", version="beatitudes")
    assert found["xywh"] == [1100, 0, 100, 50]
    assert Image.open(BytesIO(demo_folios.client.get(found["image"]).data)).size == (100, 50)
    outside = demo_folios.region("5000,5000,9,9", version="beatitudes")
    assert (outside["text"], outside["markup"], outside["image"]) == ("", [], None)


@pytest.mark.parametrize(
    "query, status, words",
    [
        ("region?version=beatitudes&folio=1r", 400, "xywh"),
        ("region?version=beatitudes&folio=1r&xywh=1,2,3", 400, "four numbers"),
        ("region?version=beatitudes&folio=1r&xywh=nan,2,3,4", 400, "four numbers"),
        ("region?version=beatitudes&folio=1r&xywh=1,2,-3,4", 400, "no area"),
        ("region?version=beatitudes&folio=9r&xywh=1,2,3,4", 404, "1r, 1v, 2r"),
        ("region?version=none&folio=1r&xywh=1,2,3,4", 404, "no version"),
        ("zones?version=beatitudes&start=9&end=2", 400, "backwards"),
        ("zones?version=beatitudes&start=0&end=99999999", 400, "characters"),
        ("zones?q=Beatitudes 1r.99", 404, ""),
        ("crop?q=Beatitudes 1r&image=3", 404, "no image 3"),
        ("crop?q=Beatitudes 1r&width=0", 400, "from 1"),
        ("crop?q=Beatitudes 1r&format=bmp", 400, "bmp"),
        ("coupling?version=beatitudes&format=x", 400, "tei"),
    ],
)
def test_bad_requests(demo_folios, query, status, words):
    response = demo_folios.client.get(f"/api/{query}")
    assert response.status_code == status
    assert words in response.json["message"]


def test_a_passage_as_a_picture(demo_folios):
    def size(query):
        return Image.open(
            BytesIO(demo_folios.client.get(f"/api/crop?q=Beatitudes {query}").data)
        ).size

    *_, width, height = demo_folios.json("/api/zones", q="Beatitudes 1r.7")["regions"][0]["xywh"]
    assert size("1r.7") == size("1r.7&width=9000") == (width + 24, height + 24)
    assert size("1r.7&width=300")[0] == 300
    assert size("1r.7-1v.1")[1] == size("1r.7")[1] + 16 + size("1v.1")[1]


@pytest.mark.parametrize("form", ["tei", "xptr"])
def test_an_export_added_elsewhere_gives_the_same_folios(demo_folios, site_of, run, tmp_path, form):
    arguments = (
        "folios",
        "export",
        "beatitudes",
        tmp_path / "out",
        "--library",
        demo_folios.folder,
    )
    assert run(*arguments, "--format", form).exit_code == 0
    assert "not empty" in run(*arguments).output
    copy = site_of(tmp_path / "out")
    assert (copy.report.refused, copy.report.warnings) == ([], [])

    def seen(site, label):
        folio = site.folio(label, "beatitudes")
        lines = [(e["line"], e["text"], e["outline"]) for e in folio["lines"]]
        words = [w["outlines"] for e in folio["lines"] for w in e["words"] if w["text"].isalpha()]
        return [each["id"] for each in folio["images"]], lines, form == "tei" and words

    for label in demo_folios.labels("beatitudes"):
        assert seen(copy, label) == seen(demo_folios, label)


def test_commands(site, run, tmp_path):
    site.add({"1r.xml": alto(), "1r.png": image()})
    assert run("folios", "list", "codex").stdout == "1r\t800x600\t1r.png\n"
    found = run("folios", "region", "codex", "1r", "100,200,600,60")
    assert (found.stdout, "estimates" in found.stderr) == ("uerbum et uerbum\n", True)
    assert (
        run("folios", "zones", "codex 1r.1").stdout == "1r\t1\t100,100,600,60\tin principio erat\n"
    )
    assert json.loads(run("folios", "zones", "codex 1r", "--json").stdout)["estimated"] is True
    assert run("folios", "crop", "codex 1r.2", tmp_path / "line.png").exit_code == 0
    assert Image.open(tmp_path / "line.png").getpixel((312, 42)) == (255, 0, 0)
    assert run("folios", "crop", "codex 1r.2", tmp_path / "line.txt").exit_code == 2


@pytest.mark.parametrize("name", ["region", "zones", "folios", "folio", "crop", "coupling"])
def test_the_api_answers_as_it_is_described(demo_folios, name):
    description = demo_folios.json("/api/openapi.json")
    components, route = description["components"], description["paths"][f"/api/{name}"]["get"]
    shared = components["parameters"]
    parameters = (shared.get(p.get("$ref", "").rpartition("/")[2], p) for p in route["parameters"])
    examples = {each["name"]: each["example"] for each in parameters if "example" in each}
    response = demo_folios.client.get(f"/api/{name}", query_string=examples)
    assert response.status_code == 200
    if schema := route["responses"]["200"]["content"][response.mimetype].get("schema"):
        jsonschema.validate(response.json, schema | {"components": components})
        assert set(response.json) <= set(schema["properties"])
