"""The surface of the site: its routes, and what they read and answer on real requests."""

import os
import re
from collections import defaultdict
from io import BytesIO
from unittest import mock

from flask import request
from werkzeug.datastructures import ImmutableMultiDict

from dl.web.app import create_app
from tests.stock import LAYOUT, MAPPING, reads

from . import samples
from .json_keys import json_keys

CREDENTIAL = "the credential of the tests"
# With the stock's own requests, these reach every reading route that answers with JSON.
MORE_READS = """
/api/passage?q=Matt+5:8 /api/passage?q=Matt+99 /api/passage?q=Matt+5:7&version=plain
/api/passage /api/search?q=merciful&view=kwic /api/search?q=Matt+5:7 /api/markup?q=Beowulf
/api/zones?version=codex&start=0&end=5 /api/zones?version=codex&element=lb
/api/markup/related?q=Beowulf&element=w&to=line /api/dts/collection/ /works/matt?format=json-ld
/api/dts/navigation/?resource=plain&ref=5.7 /api/dts/navigation/?resource=plain&start=5.7&end=5.8
/api/desk/mappings /api/desk/mappings/logbook /api/desk/documents /api/desk/documents/flawed
/api/desk/records/version:plain /api/desk/layouts /api/desk/layouts/logged
""".split()  # noqa: SIM905


def shape_of(rule):
    """A rule without the names of its variables: "/read/<version>" gives "/read/<>"."""
    rule = re.sub(r"<path:\w+>", "<path>", rule)
    return re.sub(r"<(?!path>)[^>]+>|\{\w+\}", "<>", rule)


class Recorder:
    """A librarian's client that notes the parameters that each route reads, and its JSON keys."""

    def __init__(self, app):
        self.parameters = defaultdict(set)
        self.keys = defaultdict(set)
        names_read = set()

        class WatchedDict(ImmutableMultiDict):
            def __contains__(self, name):
                names_read.add(name)
                return super().__contains__(name)

            def __getitem__(self, name):
                names_read.add(name)
                return super().__getitem__(name)

            def getlist(self, name, type=None):
                names_read.add(name)
                return super().getlist(name, type)

        class WatchedRequest(app.request_class):
            parameter_storage_class = WatchedDict

        @app.after_request
        def record(response):
            if request.url_rule:
                self._record(response, names_read)
            names_read.clear()
            return response

        app.request_class = WatchedRequest
        self._client = app.test_client()

    def _record(self, response, names_read):
        route = f"{request.method} {shape_of(request.url_rule.rule)}"
        if response.status_code >= 400:
            route += f" ({response.status_code})"
        elif names_read:
            self.parameters[route] |= names_read
        if response.is_json and request.path != "/api/openapi.json":
            self.keys[route] |= json_keys(response.json)

    def __call__(self, method, address, **options):
        headers = {"Authorization": f"Bearer {CREDENTIAL}"}
        with self._client.open(address, method=method, headers=headers, **options) as response:
            return response.get_json(silent=True)


def describe(library):
    with mock.patch.dict(os.environ, DL_CREDENTIAL=CREDENTIAL):
        app = create_app(library)
        send = Recorder(app)
        for address in (*reads(library), *MORE_READS):
            send("GET", address)
        _use_the_desk(send)
        _use_the_workbench(send)
        openapi = send("GET", "/api/openapi.json")
    return {
        "routes": methods_by_route(app),
        "route_parameters": send.parameters,
        "openapi_parameters": _described_parameters(openapi),
        "route_json": send.keys,
    }


def methods_by_route(app):
    methods = defaultdict(set)
    for rule in app.url_map.iter_rules():
        methods[shape_of(rule.rule)] |= rule.methods - {"HEAD", "OPTIONS"}
    return methods


def _upload(name, content, **fields):
    data = content.encode() if isinstance(content, str) else content
    return {"file": (BytesIO(data), name), **fields}


def _use_the_desk(send):
    def job(method, path, **options):
        return send(method, f"/api/desk/{path}?wait=25", **options)

    send("POST", "/api/desk/draft", data=_upload("log.xml", samples.LOGBOOK))
    send("POST", "/api/desk/preview", data=_upload("log.xml", samples.LOGBOOK, mapping=MAPPING))
    send("PUT", "/api/desk/layouts/second", data=LAYOUT)
    uploaded = job("POST", "documents", data=_upload("log.xml", samples.LOGBOOK))
    job("DELETE", "documents/river-log")
    job("PATCH", "records/version:plain", json={"title": ["Plain"]})
    job("PUT", "mappings/diary", data=MAPPING.replace("logbook", "diary"))
    job("POST", "mappings/diary/restore", data={"revision": "1"})
    job("DELETE", "mappings/diary")
    job("POST", "reindex")
    send("GET", "/api/desk/jobs")
    send("GET", f"/api/desk/jobs/{uploaded['id']}")
    send("DELETE", f"/api/desk/jobs/{uploaded['id']}")


def _use_the_workbench(send):
    scan = samples.scan()
    edition = "/api/desk/editions/leaves"
    send("POST", "/api/desk/editions?wait=25", data=_upload("1r.png", scan, title="Leaves"))
    send("POST", f"{edition}/folios?wait=25", data=_upload("1v.png", scan))
    send("GET", f"{edition}/proposals?folio=1r")
    view = send("GET", f"{edition}?folio=1r")
    line = {"text": "in principio", "outline": [[50, 50], [550, 50], [550, 90], [50, 90]]}
    tag = {"hierarchy": "damage", "element": "damage", "spans": [{"start": [0, 0], "end": [0, 2]}]}
    for route, body in [
        ("edits", {"action": "add", "at": 0, "lines": [line]}),
        ("edits", {"action": "tag", **tag}),
        ("edits", {"action": "link", "line": 0, "kind": "note", "value": "A note"}),
        ("edits", {"action": "text", "line": 0, "text": "in principio erat"}),
        ("undo", {}),
        ("redo", {}),
    ]:
        state = {"folio": "1r", "revision": view.get("revision")}
        view = send("POST", f"{edition}/{route}", json=body | state)
    send("GET", f"{edition}?folio=1r")


def _described_parameters(openapi):
    described = defaultdict(set)
    for path, item in openapi["paths"].items():
        for method in item.keys() & {"get", "post", "put", "patch", "delete"}:
            for parameter in (*item.get("parameters", ()), *item[method].get("parameters", ())):
                if "$ref" in parameter:
                    name = parameter["$ref"].rpartition("/")[2]
                    parameter = openapi["components"]["parameters"][name]
                if parameter["in"] == "query":
                    described[f"{method.upper()} {shape_of(path)}"].add(parameter["name"])
    return described
