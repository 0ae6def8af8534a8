"""Mappings from the command line, which shares all its work with the desk."""

import json

import pytest

from dl.library.mappings.error_lines import LineError
from dl.library.mappings.preview import preview
from tests.documents import lines, tei


@pytest.fixture
def registered(run, write, diary, mapping):
    run("mapping", "add", write("log.toml", mapping))
    assert run("add", write("log.xml", diary)).exit_code == 0


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [
        ('root = "logbook"', "root = logbook", 3),
        ('note = "note"', 'note = """note', 17),
        ('match = "day"', 'mach = "day"', 8),
        ('match = "day"\n', "", 6),
        ('  "watch",', '  "watch",\n  "watch[",', 14),
        ('  "watch",', '  "watch[count(1)]",', 13),
        ('note = "note"', 'nose = "note"', 17),
        ('note = "note"', 'note = "x:note"', 17),
        ('label = "@no"\n[roles]', "label = \"replace(@no, '(', '')\"\n[roles]", 15),
        ("[roles]", '[units.index]\nwind = "a b"\n[roles]', 17),
        ("[roles]", '[[schemes]]\nunits = ["day", "wach"]\n[roles]', 17),
        ('title = "Logbook"', '# x\nextends = "nothing"', 2),
        ('title = "title"', "title = \"document('log.xml')\"", 5),
    ],
)
def test_an_error_points_at_its_line(old, new, line, mapping, diary, write, tmp_path):
    with pytest.raises(LineError, match=f"log.toml, line {line}: ") as raised:
        preview(tmp_path, "log", mapping.replace(old, new), write("log.xml", diary), 0, "")
    assert raised.value.line == line


def test_a_preview_stores_nothing(run, write, diary, mapping, tmp_path):
    files = write("log.toml", mapping), write("log.xml", diary)
    shown = json.loads(run("mapping", "preview", *files, "--ref", "2.3", "--json").stdout)
    assert [entry["ref"] for entry in shown["contents"]] == ["1", "2", "2.1", "2.2", "2.3"]
    assert (shown["passage"]["text"], shown["passage"]["notes"]) == ("Wind 2-3", ["In ink."])
    assert "Scheme: day (2), watch (6)" in run("mapping", "preview", *files).stdout
    assert not (tmp_path / "library").exists()


@pytest.mark.usefixtures("registered")
def test_revisions_can_be_restored(run, write, mapping, client):
    def read():
        return client.get("/api/passage?q=Harbour Log 1.2").json["text"]

    assert read() == "Wind 1-2"
    run("mapping", "add", write("log.toml", mapping.replace('note = "note"', 'phrase = "note"')))
    assert read() == "Wind 1-2 In ink."
    assert "1 reindexed" in run("mapping", "restore", "log", 1).stdout
    assert read() == "Wind 1-2"
    history = run("mapping", "history", "log").stdout.splitlines()
    assert [(row.split()[0], "current" in row) for row in history] == [
        ("3", True),
        ("2", False),
        ("1", False),
    ]
    assert "phrase" in run("mapping", "show", "log", "--revision", 2).stdout
    assert "no revision 9" in run("mapping", "restore", "log", 9).stderr


@pytest.mark.usefixtures("registered")
def test_a_file_edited_by_hand_is_kept_as_a_revision(run, write, mapping, tmp_path):
    (tmp_path / "library/mappings/log.toml").write_text(f"# by hand\n{mapping}")
    assert "0 reindexed" in run("mapping", "add", write("log.toml", mapping)).stdout
    assert run("mapping", "show", "log", "--revision", 2).stdout.startswith("# by hand")


@pytest.mark.usefixtures("registered")
@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('root = "logbook"', 'root = "other"', "would be left with no mapping"),
        ('note = "note"', 'note = "note[count(1)]"', "line 17"),
    ],
)
def test_a_mapping_that_would_break_a_document_is_not_stored(old, new, cause, run, write, mapping):
    assert cause in run("mapping", "add", write("log.toml", mapping.replace(old, new))).stderr
    assert run("mapping", "show", "log").stdout == mapping
    assert "needed by harbour-log" in run("mapping", "remove", "log").stderr


def test_a_new_mapping_takes_over_only_the_documents_that_it_fits(run, write):
    body = '<l n="1">one <hi>two</hi></l>' + lines(2)
    run("add", write("a.xml", tei(body, "Own", root='n="own"')), write("b.xml", tei(body, "Other")))
    own = 'extends = "tei-p5"\n[recognise]\ntest = "@n = \'own\'"\n[roles]\nnote = "hi[true()]"'
    assert "1 reindexed (own)" in run("mapping", "add", write("house.toml", own)).stdout
    assert [run("get", f"{name} 1").stdout for name in ("Own", "Other")] == ["one\n", "one two\n"]


def test_withdrawing_a_mapping_brings_back_the_shipped_one(run, write, client):
    run("add", write("a.xml", tei('<l n="1">one <hi>two</hi></l>' + lines(2))))
    run("mapping", "add", write("tei-p5.toml", 'extends = "tei-p5"\n[roles]\nnote = "hi[true()]"'))
    assert client.get("/api/passage?q=Sample 1").json["text"] == "one"
    assert "1 reindexed" in run("mapping", "remove", "tei-p5").stdout
    assert client.get("/api/passage?q=Sample 1").json["text"] == "one two"
