import io
import re

import pytest
from lxml import html

from tests.documents import lines, tei
from tests.facsimile.builders import image


def bearer(secret):
    return {"Authorization": f"Bearer {secret}"}


@pytest.fixture
def editors_secret(run):
    return run("credential", "Ann <b>").stdout.strip()


def test_an_editor_is_refused_all_but_the_workbench(client, editors_secret):
    allowed = set()
    for rule in client.application.url_map.iter_rules():
        for method in rule.methods - {"HEAD", "OPTIONS"} if "/desk" in rule.rule else ():
            path = re.sub("<[^>]+>", "sample", rule.rule)
            if client.open(path, method=method, headers=bearer(editors_secret)).status_code != 403:
                allowed.add(f"{method} {rule.rule}")
    assert {each for each in allowed if not re.search("/editions|/workbench/", each)} == {
        "GET /desk/",
        "POST /desk/sign-in",
        "POST /desk/sign-out",
        "GET /desk/jobs/<name>",
        "GET /api/desk/jobs/<name>",
    }


def test_an_editor_begins_a_draft_and_the_history_says_who(client, editors_secret):
    headers = bearer(editors_secret)
    data = {"title": "Codex", "file": (io.BytesIO(image()), "1r.png")}
    job = client.post("/api/desk/editions?wait=25", data=data, headers=headers).json
    assert (job["state"], job["by"]) == ("done", "Ann <b>")
    assert client.get("/versions/codex").status_code == 404
    assert client.get("/versions/codex", headers=bearer("wrong")).status_code == 404
    assert "This is a draft" in client.get("/versions/codex", headers=headers).text
    folio = client.get("/api/desk/editions/codex", headers=headers).json
    edit = {"action": "label", "label": "2r", "folio": "1r", "revision": folio["revision"]}
    edited = client.post("/api/desk/editions/codex/edits", json=edit, headers=headers).json
    assert [entry["by"] for entry in edited["history"]] == ["Ann <b>"]
    home = html.fromstring(client.get("/desk", headers=headers).text)
    assert "Ann <b>, editor" in home.text_content()
    for link in home.xpath("//main//a/@href"):
        assert client.get(link, headers=headers).status_code < 400, link


def test_each_credential_is_renewed_and_revoked_alone(client, run, editors_secret):
    unnamed = run("credential").stdout.strip()
    librarians = run("credential", "Bo", "--role", "librarian").stdout.strip()
    client.post("/desk/sign-in", data={"credential": librarians})
    assert client.get("/api/desk/jobs").status_code == 200
    renewed = run("credential", "bo").stdout.strip()
    assert client.get("/api/desk/jobs").status_code == 401
    run("credential", "ann <B>", "--revoke")
    secrets = (unnamed, renewed, librarians, editors_secret)
    statuses = [client.get("/api/desk/jobs", headers=bearer(each)).status_code for each in secrets]
    assert statuses == [200, 200, 401, 401]
    assert (
        run("credential", "--list").stdout == "librarian  (the unnamed credential)\nlibrarian  bo\n"
    )
    assert "nobody named 'Cy'" in run("credential", "Cy", "--revoke").stderr
    assert "is not a name" in run("credential", " ").stderr


def test_an_upload_can_be_a_draft(desk, guarded):
    assert desk.send("documents", {"a.xml": tei(lines(1), "Odes")}, draft="1").status_code == 200
    assert guarded.get("/read/odes").status_code == 404


def test_several_records_are_edited_at_once_or_not_at_all(guarded, credential, write, run):
    run("add", *(write(f"{name}.xml", tei(lines(1), name)) for name in ("Odes", "Epodes", "Songs")))
    headers = bearer(credential)
    ticked = {"version": ["odes", "epodes"]}
    form = html.fromstring(guarded.post("/desk/records", data=ticked, headers=headers).text).forms[
        -1
    ]
    assert form.inputs["status"].value_options == ["", "published", "draft"]
    faulty = ticked | {"collection": "Lyric", "language": "?"}
    assert guarded.post("/desk/records", data=faulty, headers=headers).status_code in (400, 303)
    assert guarded.get("/collections/Lyric", headers=headers).status_code == 404
    changes = ticked | {"collection": "Lyric", "status": "draft"}
    answer = guarded.post("/desk/records", data=changes, headers=headers)
    if "/jobs/" in answer.location:  # it has taken longer than the page waits
        guarded.get(f"/api{answer.location}?wait=25", headers=headers)
    assert "2 works" in guarded.get("/collections/Lyric", headers=headers).text
    assert [guarded.get(f"/read/{name}").status_code for name in ("odes", "epodes", "songs")] == [
        404,
        404,
        200,
    ]
