"""What an operator sees of requests in the log."""

import logging

import pytest

from dl.model.errors import LibraryError
from dl.web.app import create_app


@pytest.fixture
def client(tmp_path):
    return create_app(tmp_path / "library").test_client()


def lines(caplog):
    return [(r.levelname, r.getMessage()) for r in caplog.records if r.name == "dl.web.request_log"]


def test_requests_are_logged_only_when_asked_for(client, caplog):
    caplog.set_level(logging.WARNING, "dl")
    client.get("/healthz")
    client.get("/versions/none")
    assert lines(caplog) == []
    caplog.set_level(logging.INFO, "dl")
    client.get("/api/complete?q=Ma")
    client.get("/versions/none")
    assert lines(caplog) == [
        ("INFO", "GET /api/complete?q=Ma 200"),
        ("INFO", "GET /versions/none 404 NotFoundError: the library has no version 'none'"),
    ]


@pytest.mark.parametrize(
    ("error", "status"), [(LibraryError("no disk"), 503), (OSError("no disk"), 500)]
)
def test_a_failure_is_always_logged_with_its_cause(client, caplog, monkeypatch, error, status):
    def fail(library):
        raise error

    caplog.set_level(logging.WARNING, "dl")
    monkeypatch.setattr("dl.web.api.check_database", fail)
    assert "no disk" not in client.get("/healthz").text
    assert lines(caplog) == [("ERROR", f"GET /healthz {status} {type(error).__name__}: no disk")]


def test_a_request_is_one_line_and_shows_no_credential(client, caplog):
    caplog.set_level(logging.INFO, "dl")
    client.get("/a%0Aforged")
    client.get("/api/desk/jobs?credential=sesame", headers={"Authorization": "Bearer sesame"})
    (_, first), (_, second) = lines(caplog)
    assert first.startswith("GET /a\\nforged 404")
    assert second.startswith("GET /api/desk/jobs 403") and "sesame" not in second
