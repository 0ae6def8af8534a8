import re
import time

import pytest
from lxml import html

from dl.library.admin import credential as credentials
from tests.documents import lines, tei


def routes(client, wanted):
    for rule in client.application.url_map.iter_rules():
        for method in rule.methods:
            if wanted(rule.rule, method):
                yield method, re.sub("<[^>]+>", "sample", rule.rule)


def writing(rule, method):
    return method not in ("GET", "HEAD", "OPTIONS") and rule not in ("/desk/sign-in", "/oai")


def sign_in(client, credential, **options):
    return client.post("/desk/sign-in", data={"credential": credential}, **options)


def token_of(client):
    return re.search(r'name="form_token" value="(\w+)"', client.get("/desk").text)[1]


def test_every_writing_route_refuses_without_the_credential(guarded, library, write, tmp_path):
    library.add(write("sample.xml", tei(lines(1, 2))))
    found = list(routes(guarded, writing))
    assert len(found) >= 20
    assert {guarded.open(path, method=method).status_code for method, path in found} == {401}
    for at, (method, path) in enumerate(found):
        wrong = {"headers": {"Authorization": "Bearer wrong"}, "method": method}
        status = guarded.open(
            path, environ_base={"REMOTE_ADDR": f"192.0.2.{at}"}, **wrong
        ).status_code
        assert status == 401
    assert not (tmp_path / "library/desk/jobs").exists()


def test_with_no_credential_set_writing_is_off(client):
    for method, path in routes(client, writing):
        for token in ("", "Bearer ", "Bearer anything"):
            response = client.open(path, method=method, headers={"Authorization": token})
            assert (response.status_code, "dl credential" in response.text) == (403, True)
    assert sign_in(client, "").status_code == 403


def test_the_desk_cannot_be_read_either(guarded):
    for _, path in routes(guarded, lambda rule, method: "desk/" in rule and method == "GET"):
        response = guarded.get(path, follow_redirects=True)
        assert response.status_code == 401 or 'name="credential"' in response.text
        assert response.headers["Cache-Control"] == "no-store"


def test_every_form_needs_its_token_and_its_own_site(guarded, credential):
    cookie = sign_in(guarded, credential).headers["Set-Cookie"]
    assert "HttpOnly" in cookie
    token = {"form_token": token_of(guarded)}
    for method, path in routes(guarded, writing):
        for data, headers in [
            ({}, {}),
            ({"form_token": "é"}, {}),
            (token, {"Origin": "https://example.org"}),
            (token, {"Sec-Fetch-Site": "same-site"}),
        ]:
            assert guarded.open(path, method=method, data=data, headers=headers).status_code == 403
    assert sign_in(guarded, credential, headers={"Origin": "null"}).status_code == 403


def test_signing_out_ends_the_session_on_the_server(guarded, credential):
    sign_in(guarded, credential)
    session = guarded.get_cookie("dl-desk").value
    assert guarded.get("/api/desk/jobs").status_code == 200
    guarded.post("/desk/sign-out", data={"form_token": token_of(guarded)})
    guarded.set_cookie("dl-desk", session)
    assert guarded.get("/api/desk/jobs").status_code == 401


def test_a_session_expires(guarded, credential, monkeypatch):
    sign_in(guarded, credential)
    monkeypatch.setattr(credentials, "SESSION_SECONDS", -1)
    assert guarded.get("/api/desk/jobs").status_code == 401


def test_a_new_credential_ends_the_old_one_and_its_sessions(client, run, tmp_path):
    first = run("credential").stdout.strip()
    assert sign_in(client, first).status_code == 303
    second = run("credential").stdout.strip()
    assert client.get("/api/desk/jobs").status_code == 401
    assert [sign_in(client, each).status_code for each in (first, second)] == [401, 303]
    assert second not in (tmp_path / "library/desk/credential").read_text()
    run("credential", "--revoke")
    assert client.get("/api/desk/jobs").status_code == 403


def test_guesses_are_slowed(guarded, credential, monkeypatch):
    now = [time.time()]
    monkeypatch.setattr(credentials.time, "time", lambda: now[0])
    assert {sign_in(guarded, "wrong").status_code for _ in range(5)} == {401}
    for wait in (2, 4, 8):
        refused = guarded.get("/api/desk/jobs", headers={"Authorization": f"Bearer {credential}"})
        assert (refused.status_code, refused.headers["Retry-After"]) == (429, str(wait))
        now[0] += wait
        assert sign_in(guarded, "wrong").status_code == 401
    other = {"environ_base": {"REMOTE_ADDR": "192.0.2.1"}}
    assert sign_in(guarded, credential, **other).status_code == 303


def test_guesses_from_many_addresses_are_slowed_too(credential, tmp_path, monkeypatch):
    monkeypatch.setattr(credentials, "_FREE_GUESSES_IN_ALL", 3)
    monkeypatch.setattr(credentials.time, "time", lambda: 1000.0)
    stored = credentials.Credentials(tmp_path)
    assert not any(stored.holder_of("wrong", f"192.0.2.{n}") for n in range(3))
    with pytest.raises(credentials.SlowDownError):
        stored.holder_of("wrong", "192.0.2.9")


@pytest.mark.parametrize(
    ("asked", "reached"),
    [
        ("/desk/workbench/codex?folio=2v", "/desk/workbench/codex?folio=2v"),
        ("/desk?then=../..//other.invalid", "/desk/other.invalid"),
    ],
)
def test_signing_in_leads_on_to_the_page_that_was_asked_for(guarded, credential, asked, reached):
    form = html.fromstring(guarded.get(asked, follow_redirects=True).text).forms[-1]
    assert guarded.post(form.action, data={"credential": credential}).location == reached
