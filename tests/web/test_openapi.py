"""The description, held against the routes and against what they answer."""

import json
import re
from pathlib import Path

import jsonschema
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dl.web import openapi

FRAGMENTS = {
    p.stem: json.loads(p.read_bytes()) for p in Path(openapi.__file__).parent.glob("*.json")
}
OPEN_PATHS = [*FRAGMENTS["core"]["paths"], *FRAGMENTS["standards"]["paths"]]
DOCS = Path(__file__).parents[2] / "docs"


@pytest.fixture(scope="module")
def description(site):
    return site.get("/api/openapi.json").json


def resolved(description, item):
    for step in item["$ref"].split("/")[1:] if "$ref" in item else ():
        item = description = description[step]
    return item


def parameters(description, path):
    return [
        resolved(description, p) for p in description["paths"][path]["get"].get("parameters", ())
    ]


def test_it_lists_exactly_the_routes(site, description):
    served = {
        (re.sub(r"<(?:\w+:)?(\w+)>", r"{\1}", rule.rule), method.lower())
        for rule in site.application.url_map.iter_rules()
        if rule.rule.startswith(("/api/", "/iiif/", "/healthz"))
        for method in rule.methods - {"HEAD", "OPTIONS"}
    }
    described = {(path, method) for path, item in description["paths"].items() for method in item}
    assert {pair for pair in described if pair[1] != "parameters"} == served


def test_no_fragment_overwrites_another_and_every_reference_leads_somewhere(description):
    for fragment in FRAGMENTS.values():
        for kind, named in fragment.get("components", {}).items():
            assert named.items() <= description["components"][kind].items()
    for reference in re.findall(r'"\$ref": "([^"]+)"', json.dumps(description)):
        assert resolved(description, {"$ref": reference})


@pytest.mark.parametrize("path", OPEN_PATHS)
def test_the_examples_are_answered_as_described(path, site, description):
    query = {p["name"]: p["example"] for p in parameters(description, path) if "example" in p}
    response = site.get(path, query_string=query)
    assert response.status_code == 200
    content = description["paths"][path]["get"]["responses"]["200"]["content"][response.mimetype]
    if schema := content.get("schema"):
        jsonschema.validate(response.json, schema | {"components": description["components"]})
        if path.startswith("/api/") and "dts" not in path and "openapi" not in path:
            assert set(response.json) == set(resolved(description, schema)["properties"])


@pytest.mark.parametrize("path", OPEN_PATHS)
def test_a_route_reads_only_the_parameters_that_are_described(path, site, description):
    class Watched(dict):
        def __contains__(self, name):
            read.add(name)
            return super().__contains__(name)

        def to_dict(self):
            return dict(self)

    described, read = parameters(description, path), set()
    with site.application.test_request_context(path) as context:
        context.request.args = Watched(
            {p["name"]: p["example"] for p in described if "example" in p}
        )
        site.application.dispatch_request()
    assert read <= {parameter["name"] for parameter in described}
    assert read or not described


@pytest.mark.parametrize("fragment", ["core", "standards", "desk"])
def test_the_manual_names_every_route(fragment):
    manual = "".join(path.read_text("utf-8") for path in DOCS.glob("*.md"))
    assert [path for path in FRAGMENTS[fragment]["paths"] if path not in manual] == []


ODD = st.text(max_size=12) | st.sampled_from(
    [
        *("1", "0", "-1", "1.1", "2.2~2", "1~0", "9" * 30, "²", "\0", "letters", "kjv", "whole"),
        *("urn:cts:demo:poet.epic.ed1", "urn:cts:demo:poet.epic:1.1@in[2]-3", "urn:cts:demo:poet"),
        *(
            "urn:cts:dl:a.whole",
            "urn:cts:dl:a.whole:1",
            "urn:cts:demo:poet.epic:1.1@%00",
            "urn:dl:version:/",
        ),
        *("GetPassagePlus", "GetValidReff", "GetFirstUrn", "GetLabel", "GetCapabilities"),
    ]
)


@settings(max_examples=250)
@given(st.sampled_from([*FRAGMENTS["standards"]["paths"], "/api/export"]), st.data())
def test_odd_parameters_never_break_a_route(site, description, path, data):
    described = parameters(description, path)
    query = {p["name"]: p["example"] for p in described if "example" in p}
    query |= data.draw(st.fixed_dictionaries({}, optional={p["name"]: ODD for p in described}))
    assert site.get(path, query_string=query).status_code in (200, 400, 404)
