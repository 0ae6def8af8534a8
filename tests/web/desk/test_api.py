import io
import zipfile

import jsonschema
import pytest

from dl.library.admin import uploads
from dl.library.context import LibraryContext
from dl.model.errors import RequestError
from dl.web.desk import actions
from tests.documents import lines, osis, tei


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


@pytest.fixture
def upload(tmp_path):
    """What the job of an upload does, in this process."""
    context = LibraryContext(tmp_path / "library")

    def uploaded(files, folder="", replace=False):
        contents = (text.encode() if isinstance(text, str) else text for text in files.values())
        batch = uploads.UploadBatch.received(
            context.folder, zip(files, map(io.BytesIO, contents), strict=True)
        )
        return uploads.upload(
            context, batch.name, uploads.folder_for(batch, folder), "", replace, False, None
        )

    return uploaded


def test_from_an_unknown_dtd_to_a_citation_and_back(desk, guarded, unlimited, diary):
    description = guarded.get("/api/openapi.json").json

    def described(response, path, method="get"):
        answer = description["paths"][f"/api/desk/{path}"][method]["responses"]["200"]
        answer = description["components"]["responses"]["Job"] if "$ref" in answer else answer
        schema = answer["content"]["application/json"]["schema"]
        assert response.status_code == 200, response.text
        jsonschema.validate(response.json, schema | {"components": description["components"]})
        return response.json

    draft = described(desk.send("draft", {"log.xml": diary}), "draft", "post")
    shown = described(desk("POST", "preview", data=draft | {"ref": "2.1"}), "preview", "post")
    assert shown["passage"]["text"] == "Wind 2-1"
    described(desk("PUT", "mappings/log", data=draft["mapping"]), "mappings/{name}", "put")
    job = described(
        desk("POST", "documents", data={"sample": draft["sample"]}), "documents", "post"
    )
    assert job["report"]["added"] == [{"path": "log/log.xml", "version": "harbour-log"}]
    assert (job["done"], job["total"]) == (1, 1)

    assert (
        desk("PATCH", "records/work:harbour-log", json={"abbreviation": ["HL"]}).status_code == 200
    )
    assert guarded.get("/api/passage?q=HL 2.3").json["text"] == "Wind 2-3"
    record = described(desk("GET", "records/work:harbour-log"), "records/{subject}")
    assert record["properties"]["abbreviation"] == {"values": ["HL"], "edited": True}
    audit = described(desk("GET", "documents/harbour-log"), "documents/{version}")
    assert audit["works"][0]["cited_as"] == "HL"
    assert described(desk("GET", "mappings/log"), "mappings/{name}")["revisions"]
    for path in ("mappings", "documents", "jobs", "layouts"):
        assert described(desk("GET", path), path)["results"]

    assert desk("DELETE", "documents/harbour-log").status_code == 200
    assert guarded.get("/api/passage?q=HL 2.3").status_code == 404


def test_a_faulty_mapping_is_refused_at_once_with_its_line(desk, mapping):
    response = desk("PUT", "mappings/log", data=mapping.replace("[roles]", "[rolls]"))
    assert (response.status_code, response.json["line"]) == (400, 16)
    assert desk("GET", "jobs").json["results"] == []


def test_a_preview_has_a_time_limit(desk, mapping, monkeypatch):
    monkeypatch.setattr(actions, "TIME_LIMIT", 2)
    slow = mapping.replace('label = "@no"', "label = \"@no\"\npattern = '(1+)+x'", 1)
    sample = f'<logbook><day no="{"1" * 60}">Calm</day></logbook>'
    response = desk.send("preview", {"log.xml": sample}, mapping=slow)
    assert (response.status_code, "stopped after 2 seconds" in response.json["message"]) == (
        400,
        True,
    )


def test_jobs_wait_their_turn_outlast_the_request_and_can_be_stopped(
    desk, guarded, library, write, tmp_path
):
    library.add(write("a.xml", tei(lines(1, 2))))
    with LibraryContext(tmp_path / "library").writing():
        first = desk("DELETE", "documents/sample", wait=0)
        second = desk("PATCH", "records/sample", json={"title": ["New"]}, wait=0)
        assert (first.status_code, second.json["state"]) == (202, "waiting")
        assert guarded.get("/api/passage?q=Sample 1").status_code == 200
        assert desk("DELETE", f"jobs/{first.json['id']}").json["state"] == "stopped"
    assert desk("GET", f"jobs/{second.json['id']}").json["state"] == "done"
    assert guarded.get("/api/passage?q=Sample 1").json["title"] == "New"


def test_a_faulty_edit_changes_nothing(desk, library, write):
    library.add(write("a.xml", tei(lines(1, 2))))
    assert desk("PATCH", "records/sample", json={"title": "New"}).status_code == 400
    failed = desk("PATCH", "records/sample", json={"title": ["New"], "priority": ["high"]})
    assert (failed.status_code, "'high'" in failed.json["message"]) == (400, True)
    assert desk("GET", "records/sample").json["properties"]["title"]["values"] == ["Sample"]


def test_an_archive_of_books_is_one_edition(upload, library):
    books = {f"ed/{book}.xml": osis({book: {1: [1]}}) for book in ("Matt", "Mark")}
    report = upload({"ed.zip": zipped(books | {"ed/README": "Read me", "__MACOSX/._x.xml": ""})})
    assert (len(report.added), library.versions()) == (2, ["ed"])
    assert [message for _, message in report.warnings] == [
        "no document uses it, so it was not kept"
    ]


def test_an_upload_replaces_another_only_when_told_to_and_only_if_it_is_sound(upload, library):
    upload({"a.xml": tei('<l n="1">old</l><l n="2"/>')})
    new = tei('<l n="1">new</l><l n="2"/>')
    with pytest.raises(RequestError, match="already has another a"):
        upload({"a.xml": new})
    assert upload({"a.xml": new[:-3]}, replace=True).refused
    assert not upload({"b.xml": tei(lines(1, 2), "Other")}, "a").refused
    assert library.passage("Sample 1").text == "old"
    upload({"a.xml": new}, replace=True)
    assert library.passage("Sample 1").text == "new"


@pytest.mark.parametrize("name", ["../a.xml", "/a.xml", "b/../../a.xml", "..\\a.xml", "a\n.xml"])
def test_a_files_name_cannot_leave_its_folder(name, upload, tmp_path):
    for files, folder in [
        ({name: "<a/>"}, ""),
        ({"a.zip": zipped({name: "<a/>"})}, ""),
        ({"b.xml": "<a/>"}, name),
    ]:
        with pytest.raises(RequestError, match="cannot be the name"):
            upload(files, folder)
    assert not list(tmp_path.rglob("a.xml"))


def test_an_archive_that_is_too_large_or_broken_is_refused(upload, monkeypatch):
    monkeypatch.setattr(uploads, "MOST_BYTES", 100)
    for content, cause in [
        (zipped({"a.xml": " " * 101}), "holds over"),
        (b"PK", "cannot be unpacked"),
    ]:
        with pytest.raises(RequestError, match=cause):
            upload({"a.zip": content})


def test_an_upload_cannot_read_the_servers_files(upload, desk, unlimited, library, write):
    private = write("private.txt", "PRIVATE")
    upload({"other.xml": tei(lines(1, 2), "PRIVATE")})
    include = '<include xmlns="http://www.w3.org/2001/XInclude" parse="text" href="{}"/>'.format
    body = f'<l n="1">a&e;{include(private)}{include("../../other/other/other.xml")}</l><l n="2"/>'
    document = f'<!DOCTYPE TEI [<!ENTITY e SYSTEM "{private.as_uri()}">]>{tei(body)}'
    assert len(upload({"a.xml": document}).warnings) == 3
    assert library.passage("Sample 1").text == "a"
    shown = desk.send("preview", {"a.xml": document}, mapping='extends = "tei-p5"')
    assert shown.json["passage"]["text"] == "a"


@pytest.mark.parametrize(
    "layout",
    [
        "{{ site_url.__globals__.request }}",
        "{{ cycler.__init__.__globals__.os.getcwd() }}",
        "{% include '../../in/a.xml' %}",
        "{{ 'a' * 1000000 }}",
        "{{ 9 ** 9 }}",
    ],
)
def test_a_layout_cannot_run_code_or_read_files(layout, desk, guarded, library, write, run):
    library.add(write("a.xml", tei(lines(1, 2))))
    assert desk("PUT", "layouts/own", data=layout).status_code == 200
    run("catalog", "set", "sample", "layout", "own")
    assert "is faulty" in guarded.get("/read/sample/1").text


def test_a_faulty_layout_is_refused_with_its_line(desk):
    assert desk("PUT", "layouts/own", data="one\n{% if %}").json["line"] == 2
    assert desk("PUT", "layouts/book", data="one").status_code == 400
