import io

import pytest

from dl.web.app import create_app
from dl.web.desk import actions
from tests.stock import MAPPING

CREDENTIAL = "the credential of the tests"


class Desk:
    """A program that has the credential, and waits for each job."""

    def __init__(self, client):
        self.client = client

    def __call__(self, method, path, wait=25, **options):
        query = {"wait": wait, **options.pop("query", {})}
        headers = {"Authorization": f"Bearer {CREDENTIAL}"}
        return self.client.open(
            f"/api/desk/{path}", method=method, query_string=query, headers=headers, **options
        )

    def send(self, path, files, **fields):
        contents = (text.encode() if isinstance(text, str) else text for text in files.values())
        data = {"file": list(zip(map(io.BytesIO, contents), files, strict=True)), **fields}
        return self("POST", path, data=data)


@pytest.fixture
def credential(monkeypatch):
    monkeypatch.setenv("DL_CREDENTIAL", CREDENTIAL)
    return CREDENTIAL


@pytest.fixture
def guarded(credential, library, tmp_path):
    """A client of a site that has a credential."""
    return create_app(tmp_path / "library").test_client()


@pytest.fixture
def unlimited(monkeypatch):
    """Drafts and previews in this process, where their limits are not what is tested."""
    monkeypatch.setattr(actions, "_with_limits", lambda action: action())


@pytest.fixture
def desk(guarded):
    return Desk(guarded)


@pytest.fixture(scope="session")
def diary():
    """A document in an invented DTD."""
    days = "".join(
        f'<day no="{day}"><rubric>Day the {day}</rubric>'
        + "".join(f'<watch no="{n}">Wind {day}-{n}<note>In ink.</note></watch>' for n in (1, 2, 3))
        + "</day>"
        for day in (1, 2)
    )
    return f"<logbook><title>Harbour Log</title>{days}</logbook>"


@pytest.fixture(scope="session")
def mapping():
    return (
        MAPPING
        + """[[units]]
name = "watch"
match = [
  "watch",
]
label = "@no"
[roles]
note = "note"
"""
    )
