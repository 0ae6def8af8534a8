"""Caching, other origins, and life behind a proxy."""

import re

import pytest

from dl.model.errors import RequestError
from dl.web.app import create_app
from tests.documents import osis

READS = [
    "/",
    "/read/kjv/matt/5.7",
    "/api/passage?q=Matt+5:7",
    "/api/dts/document/?resource=letters&ref=1",
    "/api/cts?request=GetCapabilities",
    "/api/export?q=Matt+5:7&format=epub",
    "/api/openapi.json",
]
FORWARDED = {
    "X-Forwarded-Prefix": "/texts",
    "X-Forwarded-Host": "example.org",
    "X-Forwarded-Proto": "https",
}


@pytest.mark.parametrize("address", READS)
def test_a_read_can_be_cached_and_used_from_elsewhere(address, site):
    first = site.get(address)
    assert first.headers["Cache-Control"] == "public, max-age=0, must-revalidate"
    assert first.headers["Access-Control-Allow-Origin"] == "*"
    for tag in (first.headers["ETag"], f'"other", W/{first.headers["ETag"]}'):
        again = site.get(address, headers={"If-None-Match": tag})
        assert (again.status_code, again.data) == (304, b"")
    assert site.get(address, headers={"If-None-Match": '"other"'}).data == first.data


def test_an_etag_follows_the_library_and_its_layouts(library, client, write, run, tmp_path):
    def tag():
        return client.get("/read/ed/matt/5").headers["ETag"]

    library.add(write("ed.xml", osis({"Matt": {5: [7]}})))
    tags = [tag()]
    library.add(write("ed.xml", osis({"Matt": {5: [7, 8]}})))
    tags.append(tag())
    (layout := tmp_path / "library/layouts/own.html").parent.mkdir()
    layout.write_text("{{ citation }}")
    run("catalog", "set", "ed", "layout", "own")
    assert len({*tags, tag()}) == 3


def test_what_follows_a_cookie_is_not_shared(site):
    response = site.get("/read?q=Matt+5:7")
    assert (response.headers["Cache-Control"], "Cookie" in response.vary) == (
        "private, no-cache",
        True,
    )


def test_a_preflight_allows_reading_only(site):
    headers = site.options("/api/passage").headers
    assert headers["Access-Control-Allow-Methods"] == "GET, HEAD"
    assert "Access-Control-Allow-Origin" not in site.options("/api/desk/documents").headers


@pytest.mark.parametrize("address", ["/", "/read/kjv/matt/5.7", "/versions/kjv", "/desk"])
def test_every_link_keeps_the_proxys_prefix(address, site):
    links = re.findall(r'(?:href|src|action)="(/[^"]*)"', site.get(address, headers=FORWARDED).text)
    assert links
    assert [link for link in links if not link.startswith("/texts/")] == []


def test_the_apis_give_the_proxys_address(site):
    entry = site.get("/api/dts/", headers=FORWARDED).json
    assert entry["@id"] == "https://example.org/texts/api/dts/"
    assert site.get("/api/openapi.json", headers=FORWARDED).json["servers"] == [{"url": "/texts"}]


def test_only_a_trusted_proxy_is_believed(site):
    stranger = site.get("/api/dts/", headers=FORWARDED, environ_base={"REMOTE_ADDR": "192.0.2.1"})
    misleading = site.get("/api/dts/", headers={"X-Forwarded-Prefix": "//example.org"})
    assert stranger.json["@id"] == misleading.json["@id"] == "http://localhost/api/dts/"


def test_settings_from_the_environment(held, monkeypatch):
    monkeypatch.setenv("DL_BASE_URL", "https://example.net/a/b/")
    monkeypatch.setenv("DL_MAX_AGE", "300")
    response = create_app(held).test_client().get("/api/dts/", headers=FORWARDED)
    assert response.json["@id"] == "https://example.net/a/b/api/dts/"
    assert response.cache_control.max_age == 300


@pytest.mark.parametrize("name", ["DL_BASE_URL", "DL_MAX_AGE", "DL_CREDENTIAL"])
def test_a_faulty_setting_is_named(name, held, monkeypatch):
    monkeypatch.setenv(name, "soon")
    with pytest.raises(RequestError, match=name):
        create_app(held)
