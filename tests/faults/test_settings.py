"""A librarian's own files are noticed when they change, and hidden ones are ignored."""

from dl.web.app import create_app
from tests.faults.harness import poem
from tests.stock import put, reads

NAMES = '[works.ode]\nnames = "Ode | Carmen"\n'
REMINDER = "run `dl reindex`"


def test_a_running_server_takes_new_names_up_and_outlives_faulty_ones(run, write, tmp_path, caplog):
    run("add", write("ode.xml", poem("Ode", "old")))
    client = create_app(tmp_path / "library").test_client()
    assert client.get("/api/passage?q=Carmen 1").status_code >= 400
    names = put(tmp_path / "library/names/own.toml", NAMES)
    assert client.get("/api/passage?q=Carmen 1").json["text"] == "old 1"
    assert REMINDER in caplog.text
    names.write_text("[[works")
    assert client.get("/api/passage?q=Carmen 1").json["text"] == "old 1"
    assert "own.toml" in caplog.messages[-1]
    names.unlink()
    assert client.get("/api/passage?q=Carmen 1").status_code >= 400


def test_commands_ask_for_a_reindex_until_it_is_made(run, write, tmp_path, caplog):
    run("add", write("ode.xml", poem("Ode", "old")))
    for name, content in (("names/own.toml", NAMES), ("concordances/own.toml", "# none yet")):
        put(tmp_path / "library" / name, content)
        run("get", "Ode 1")
        assert REMINDER in caplog.text
        assert REMINDER in run("check").output
        run("reindex")
        caplog.clear()
        run("get", "Ode 1")
        assert caplog.messages == []


def test_hidden_files_are_ignored(stocked, run, write, tmp_path, caplog):
    addresses = reads(stocked)[:25]
    folders = ("mappings", "mappings/revisions", "names", "concordances", "layouts", "files/00")
    for folder in folders:
        for name in ("._x.toml", "._x.html", ".DS_Store"):
            put(stocked / folder / name, b"\0\5\26\7\xff")
        (stocked / folder / ".#x.toml").symlink_to("someone@somewhere.123")
    client = create_app(stocked).test_client()
    assert [address for address in addresses if client.get(address).status_code >= 400] == []
    assert "0 damaged, 0 warnings" in run("check").output
    assert "._x" not in run("mapping", "list").output
    assert run("add", write("ode.xml", poem("Ode", "old"))).exit_code == 0
    assert run("backup", tmp_path / "copy").exit_code == 0
    assert run("restore", tmp_path / "copy", "--yes").exit_code == 0
    assert caplog.messages == []
