"""Libraries that earlier releases wrote, and the way from one format to the next."""

import pytest

from dl import Library, LibraryError
from dl.library.context import LibraryContext
from dl.library.workbench import edits
from dl.library.workbench.session import EditSession
from dl.store import schema
from dl.web.app import create_app
from tests.faults.harness import sql
from tests.stock import reads


def assert_everything_is_found(folder):
    library, client = Library(folder), create_app(folder).test_client()
    assert library.passage("Catull. 85.1").text == "Odi et amo. quare id faciam, fortasse requiris."
    assert library.passage("Levi 5:7").text == "Blessed are the merciful in Galilee"
    assert library.passage("Harbour Log 2").text == "Gale"
    assert "<h1>Logged</h1>" in client.get("/read/harbour-log/2").text
    assert "The Plain Bible" in client.get("/works/matt?format=turtle").text
    assert {citing.version for citing in library.cited_by("Matt 5:7")} == {"notes-on-matthew"}
    for query, citation in (("merciful", "Matt 5:7"), ("lemma:facio", "Catull. 85.1")):
        assert citation in [
            hit["citation"] for hit in client.get(f"/api/search?q={query}").json["results"]
        ]
    assert "Galilee" in client.get("/api/places?q=Matt+5").text
    region = client.get("/api/region?version=codex&folio=1r&xywh=0,0,800,180").json
    assert (region["text"], client.get(region["image"]).status_code) == ("in principio erat", 200)
    assert library.passage("codex 1r.2").text == "uerbum et lux"


def test_a_library_of_format_1_has_everything(old, run):
    assert sql(old, "PRAGMA user_version") == [(1,)]
    assert_everything_is_found(old)
    client = create_app(old).test_client()
    assert [address for address in reads(old) if client.get(address).status_code >= 400] == []
    assert run("check").exit_code == run("reindex").exit_code == 0
    assert_everything_is_found(old)
    edits.undo(
        context := LibraryContext(old),
        "codex",
        {"revision": EditSession(context, "codex").revision},
    )
    assert run("get", "codex 1r.2").output == "uerbum et uerbum\n"


def test_an_old_library_comes_to_have_the_tables_of_a_new_one(old, tmp_path):
    """This fails if the files of a released format are changed."""
    for folder in (old, tmp_path / "new"):
        Library(folder).close()
    tables = "SELECT name, sql FROM sqlite_master ORDER BY name"
    assert sql(old, tables) == sql(tmp_path / "new", tables)


def test_a_running_program_does_not_write_to_a_library_that_another_has_upgraded(old):
    library = Library(old)
    sql(old, f"PRAGMA user_version = {schema.FORMAT + 1}")
    with pytest.raises(LibraryError, match="upgrade dl"):
        library.remove("plain")


@pytest.mark.parametrize("content", [b"not a database" * 99, b""], ids=len)
def test_a_database_that_is_lost_does_not_cost_the_stored_files(old, run, write, content):
    stored = sorted(old.glob("files/*/*"))
    (old / "library.sqlite").write_bytes(content)
    result = run("reindex")
    assert (result.exit_code, "library.sqlite" in result.stderr) == (1, True)
    assert sorted(old.glob("files/*/*")) == stored
