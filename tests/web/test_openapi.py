"""The description, held against the routes and against what they answer."""

import json
import re
from pathlib import Path

import jsonschema
import pytest
from flask import Flask
from hypothesis import given, settings
from hypothesis import strategies as st
from openapi_spec_validator import OpenAPIV31SpecValidator

from dl.web.app import BLUEPRINTS
from dl.web.openapi.description import describe
from dl.web.openapi.shapes import Named, json_schema


def application():
    """The routes alone, which need no library to be described."""
    app = Flask(__name__)
    for blueprint in BLUEPRINTS:
        app.register_blueprint(blueprint)
    return app


def paths_tagged(*tags):
    paths = describe(application())["paths"]
    found = [p for p, item in paths.items() if any(o["tags"][0] in tags for o in item.values())]
    assert {o["tags"][0] for path in found for o in paths[path].values()} == set(tags)
    return found


STANDARD_PATHS = paths_tagged("DTS", "CTS")
OPEN_PATHS = [*paths_tagged("Reading", "Hierarchies", "Service"), *STANDARD_PATHS]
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


def served(app):
    return {
        (re.sub(r"<(?:\w+:)?(\w+)>", r"{\1}", rule.rule), method.lower())
        for rule in app.url_map.iter_rules()
        if rule.rule.startswith(("/api/", "/iiif/", "/healthz"))
        for method in rule.methods - {"HEAD", "OPTIONS"}
    }


def listed(description):
    return {(path, method) for path, item in description["paths"].items() for method in item}


def test_it_lists_exactly_the_routes(site, description):
    assert listed(description) == served(site.application)


def test_a_route_without_a_declaration_is_noticed():
    app = application()
    app.add_url_rule("/api/new/<name>", "new", lambda name: name)
    assert served(app) - listed(describe(app)) == {("/api/new/{name}", "get")}


def test_it_is_valid_openapi_and_every_route_has_a_summary(description):
    OpenAPIV31SpecValidator(description).validate()
    assert [
        pair
        for pair in listed(description)
        if not description["paths"][pair[0]][pair[1]]["summary"]
    ] == []


def test_two_schemas_cannot_share_a_name():
    with pytest.raises(ValueError, match="two different schemas are named Page"):
        json_schema({"a": Named("Page", int), "b": Named("Page", str)}, {})


def test_every_reference_leads_somewhere(description):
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


@pytest.mark.parametrize("path", [*OPEN_PATHS, *paths_tagged("words")])
def test_a_route_reads_only_the_parameters_that_are_described(path, site, description):
    class Watched(dict):
        def __contains__(self, name):
            read.add(name)
            return super().__contains__(name)

        def getlist(self, name):
            return [self[name]] if name in self else []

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


def test_the_manual_names_every_route():
    manual = "".join(path.read_text("utf-8") for path in DOCS.rglob("*.md"))
    assert [path for path in [*OPEN_PATHS, *paths_tagged("Desk")] if path not in manual] == []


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
@given(st.sampled_from([*STANDARD_PATHS, "/api/export"]), st.data())
def test_odd_parameters_never_break_a_route(site, description, path, data):
    described = parameters(description, path)
    query = {p["name"]: p["example"] for p in described if "example" in p}
    query |= data.draw(st.fixed_dictionaries({}, optional={p["name"]: ODD for p in described}))
    assert site.get(path, query_string=query).status_code in (200, 400, 404)
