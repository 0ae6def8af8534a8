"""Adding, replacing, moving and removing; and what the commands say."""

import json
import shutil
import sqlite3

import pytest

from dl import Library, LibraryError, NotFoundError
from tests.documents import lines, messages, osis, tei

POEM = tei(lines(1, 2), "Ode")


def test_json_reports_what_was_added_refused_and_noticed(run, write):
    good, bad = write("good.xml", tei(lines(1, 2, 1))), write("bad.xml", "<a>")
    write("notes.json", "{}")
    result = run("add", good.parent, good.parent / "absent.xml", "--json")
    report = json.loads(result.stdout)
    assert result.exit_code == 1
    assert report["added"] == [{"path": str(good), "version": "sample"}]
    assert [entry["path"] for entry in report["refused"]] == [
        str(good.parent / "absent.xml"),
        str(bad),
    ]
    assert "more than once" in report["warnings"][0]["message"]


def test_unchanged_files_are_skipped_and_changed_ones_replaced(library, write, text, tmp_path):
    path = write("ode.xml", POEM)
    library.add(path)
    assert library.add(path).unchanged == [(str(path), "ode")]
    path.write_text(tei("<l>new</l><l>text</l>", "Ode, revised"))
    assert library.add(path).added == [(str(path), "ode")]
    assert (text("Ode, revised 1"), library.versions()) == ("new", ["ode"])
    assert len(list(tmp_path.glob("library/files/*/*"))) == 1


def test_a_file_that_turns_bad_leaves_its_last_good_state(library, write, text):
    library.add(write("ode.xml", POEM))
    assert library.add(write("ode.xml", "<TEI>")).refused
    assert text("Ode 2") == "L2"


@pytest.mark.parametrize(("new_name", "edit"), [("renamed.xml", "L1"), ("ode.xml", "edited")])
def test_a_moved_file_keeps_its_id(library, write, text, new_name, edit):
    old = write("a/ode.xml", POEM)
    library.add(old)
    old.unlink()
    library.add(write(f"b/{new_name}", POEM.replace("L1", edit)))
    assert (library.versions(), text("Ode 1")) == (["ode"], edit)


def test_a_copy_is_not_added_twice(library, write):
    library.add(write("a/ode.xml", POEM), write("b/ode.xml", POEM))
    assert library.versions() == ["ode"]


def test_another_text_with_the_same_id_is_kept_beside_it(library, write, text):
    report = library.add(write("a/ode.xml", POEM), write("b/ode.xml", POEM.replace("L1", "other")))
    assert (text("Ode 1", version="ode"), text("Ode 1", version="ode-2")) == ("L1", "other")
    assert "kept beside it as ode-2" in messages(report)


def test_one_file_a_book_is_one_edition_and_a_second_edition_stays_together(library, write):
    for book in ("Matt", "Mark"):
        write(f"first/{book}.xml", osis({book: {1: [1, 2]}}))
        write(f"second/{book}.xml", osis({book: {1: [1, 2, 3]}}))
    path = write("second/Z.xml", osis({"Luke": {1: [1, 2]}}))
    library.add(path.parent.parent)
    assert library.versions() == ["ed", "ed-2"]
    assert library.passage("Luke 1:1").version == library.passage("Mark 1:3").version == "ed-2"


def test_one_work_in_volumes_is_one_edition(library, write, text, client):
    for book in (1, 2, 10):
        path = write(
            f"vol{book}.xml", tei(f'<div type="book" n="{book}">{lines(1, 2)}</div>', "Epic")
        )
    library.add(path.parent)
    assert library.versions() == ["epic"]
    assert text("Epic 2.2-10.1") == "L2\nL1"
    assert 'rel="next" href="/read/epic/10' in client.get("/read/epic/2.1").text


def test_many_large_files_go_through_the_workers(library, write, text):
    for n in range(3):
        path = write(f"{n}.xml", tei(f"<p>{'word ' * 50_000}</p><p>end {n}</p>", f"Big {'abc'[n]}"))
    write("bad.xml", "<TEI>")
    report = library.add(path.parent)
    assert (len(report.added), len(report.refused), text("Big c 2")) == (3, 1, "end 2")


def test_reindex_needs_only_the_library(run, write, text, library):
    path = write("ode.xml", POEM.encode("utf-16"))
    library.add(path)
    shutil.rmtree(path.parent)
    assert run("reindex").output.startswith("1 reindexed")
    assert text("Ode 2") == "L2"


def test_list_and_remove(run, add, text, tmp_path):
    add(POEM)
    assert json.loads(run("list", "--json").stdout) == [
        {"version": "ode", "title": "Ode", "lang": "en", "works": ["Ode"]}
    ]
    assert run("remove", "ode", "nothing").exit_code == 1
    assert text("Ode 1") == "L1"
    assert run("remove", "ode").exit_code == 0
    assert not list(tmp_path.glob("library/files/*/*"))
    with pytest.raises(NotFoundError):
        text("Ode 1")


def test_check_finds_damage_and_adding_again_mends_it(run, write, tmp_path):
    path = write("ode.xml", POEM)
    run("add", path)
    [stored] = tmp_path.glob("library/files/*/*")
    stored.write_text(POEM.replace("L1", "XX"))
    result = run("check")
    assert (result.exit_code, "is damaged" in result.output) == (1, True)
    run("add", path)
    assert run("check").exit_code == 0


def test_get_in_each_format(run, add):
    add(tei("<l>a &amp; <hi>b</hi></l><l>c</l>", "Ode"))
    assert run("get", "Ode", "1").output == "a & b\n"
    assert "<l>a &amp; <hi>b</hi></l>" in run("get", "Ode 1", "--format", "xml").output
    assert 'a &amp; <i class="emphasis">b</i>' in run("get", "Ode 1", "--format", "html").output
    assert json.loads(run("get", "Ode 1", "--format", "json").output)["next"] == "Ode 2"
    missing = run("get", "Ode 3")
    assert (missing.exit_code, "Ode has 2 lines" in missing.stderr) == (1, True)


def test_the_library_option_stands_before_or_after_the_command(run, write, tmp_path):
    run("--library", tmp_path / "other", "add", write("ode.xml", POEM))
    assert run("get", "Ode 1", "--library", tmp_path / "other").output == "L1\n"


def test_a_newer_format_is_refused(library, tmp_path):
    library.close()
    with sqlite3.connect(tmp_path / "library" / "library.sqlite") as connection:
        connection.execute("PRAGMA user_version = 99")
    with pytest.raises(LibraryError, match=r"format 99.*upgrade dl"):
        Library(tmp_path / "library")
