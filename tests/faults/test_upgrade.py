"""An upgrade from format 1 keeps everything, whatever happens while it runs."""

import os
import resource
import shutil
import signal
import sqlite3
import tempfile
from contextlib import closing

import pytest

from dl import Library, LibraryError
from dl.library.admin import upgrade
from dl.library.ingest import workers
from dl.store import database, schema
from dl.web.app import create_app
from tests.faults.harness import (
    KILLED,
    at_moment,
    die,
    files_in,
    finish,
    released,
    sql,
    start,
    watch,
)
from tests.faults.test_formats import assert_everything_is_found
from tests.stock import put

TRUTH = (
    "SELECT path, original, version, chosen_mapping FROM document ORDER BY path",
    "SELECT subject, predicate, object FROM statement WHERE document ISNULL ORDER BY 1, 2, 3",
    "SELECT * FROM edition",
    "SELECT path, step, title, position, made, forward, backward FROM edit",
    "SELECT kind, name, size FROM list",
    "SELECT identifier, title FROM subject",
)


def truth(library):
    return [sql(library, query) for query in TRUTH]


def format_of(library):
    return sql(library, "PRAGMA user_version")[0][0]


def assert_upgraded(library):
    assert Library(library).passage("codex 1r.2").text == "uerbum et lux"
    assert format_of(library) == schema.FORMAT
    assert sql(library, "SELECT path FROM document WHERE recipe = ''") == []


def test_the_indexes_are_rebuilt_and_the_truth_is_kept(old, caplog):
    before = truth(old)
    for table in ("unit", "stream", "cited", "folio_characters"):
        sql(old, f"DELETE FROM {table}")
    assert_everything_is_found(old)
    assert truth(old) == before
    assert sql(old, "SELECT DISTINCT editor FROM edit") == [("",)]  # format 1 named no editors
    assert not (old / ".staging").exists()
    assert caplog.messages[-2:] == ["upgrading: 6 of 6 documents", f"{old} now has format 2"]


def test_the_library_is_unchanged_wherever_the_work_is_killed(old, tmp_path):
    before, log = truth(old), tmp_path / "moments"

    def count_moments():
        moments = []
        watch(tmp_path / "counted", moments.append)
        Library(tmp_path / "counted")
        log.write_text(" ".join(moments))

    shutil.copytree(old, tmp_path / "counted")
    released()
    assert finish(start(count_moments)) == 0
    moments = log.read_text().split()
    commits = [number for number, kind in enumerate(moments) if kind == "COMMIT"]
    for number in (0, commits[1], len(moments) // 2, commits[-1]):
        copy = shutil.copytree(old, tmp_path / str(number))
        released()
        assert finish(start(lambda: at_moment(copy, number, die) or Library(copy))) == KILLED  # noqa: B023
        assert files_in(old).items() <= files_in(copy).items()
        assert_upgraded(copy)
        assert truth(copy) == before


def test_the_next_writer_clears_up_after_a_kill_at_the_very_end(old, monkeypatch, run):
    def work():
        overwrite = upgrade.overwrite
        monkeypatch.setattr(upgrade, "overwrite", lambda *paths: overwrite(*paths) or die())
        Library(old)

    released()
    assert (finish(start(work)), format_of(old)) == (KILLED, schema.FORMAT)
    assert_upgraded(old)
    run("remove", "plain")
    assert not (old / ".staging").exists()


def killed_after_two_documents(library, monkeypatch):
    def work():
        monkeypatch.setattr(workers, "_BATCH_BYTES", 1)
        monkeypatch.setattr(
            upgrade._ProgressLog, "__call__", lambda _, done, __: done > 2 and die()
        )
        Library(library)

    released()
    assert finish(start(work)) == KILLED


def test_it_goes_on_from_where_it_was_killed(old, monkeypatch, caplog):
    killed_after_two_documents(old, monkeypatch)
    caplog.set_level("INFO")
    assert_everything_is_found(old)
    assert "documents to reindex: 4" in caplog.messages


def test_what_the_earlier_release_wrote_after_an_interruption_is_kept(old, monkeypatch):
    killed_after_two_documents(old, monkeypatch)
    sql(old, "UPDATE statement SET object = 'Retitled' WHERE object = 'The Plain Bible'")
    assert Library(old).version("plain").title == "Retitled"


def test_of_two_processes_that_open_it_at_once_one_does_the_work(old, tmp_path, monkeypatch):
    convert = upgrade._copy_and_convert

    def noted(*arguments):
        put(tmp_path / "workers" / str(os.getpid()), "")
        convert(*arguments)

    monkeypatch.setattr(upgrade, "_copy_and_convert", noted)
    released()
    children = [start(lambda: assert_upgraded(old)) for _ in range(2)]
    assert [finish(child) for child in children] == [0, 0]
    assert len(list((tmp_path / "workers").iterdir())) == 1


def test_a_reader_of_the_earlier_release_sees_one_state(old):
    sql(old, "PRAGMA journal_mode = WAL")
    with closing(sqlite3.connect(old / "library.sqlite", isolation_level=None)) as reader:
        reader.execute("BEGIN")
        parts = reader.execute("SELECT * FROM part").fetchall()
        assert_upgraded(old)
        assert reader.execute("SELECT * FROM part").fetchall() == parts


@pytest.mark.parametrize("largest_file", [100_000, 410_000])
def test_a_full_disk_leaves_it_as_it_was(old, largest_file):
    before = files_in(old)

    def work():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file, largest_file))
        with pytest.raises(LibraryError, match=r"could not be upgraded.*is unchanged"):
            Library(old)

    released()
    assert (finish(start(work)), files_in(old)) == (0, before)
    assert_upgraded(old)


def test_it_does_not_begin_without_room(old, monkeypatch):
    usage = shutil.disk_usage(old)._replace(free=500_000)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: usage)
    with pytest.raises(LibraryError, match=r"needs 0\.8 MB of free space .* has 0\.5 MB"):
        Library(old)


def test_a_conversion_that_fails_changes_nothing(old, monkeypatch):
    before = files_in(old)
    monkeypatch.setattr(database, "migration_to", lambda _: "DELETE FROM edit;\nDROP TABLE x;\n")
    with pytest.raises(LibraryError, match="no such table: x"):
        Library(old)
    assert files_in(old) == before


def test_a_document_that_cannot_be_read_keeps_its_old_index(old, run, caplog):
    mapping = old / "mappings" / "logbook.toml"
    text = mapping.read_text()
    mapping.unlink()
    before = truth(old)
    assert run("get", "Matt 5:7").exit_code == 0
    assert "harbour-log: it could not be indexed again (log.xml" in caplog.text
    assert "harbour-log (log.xml): it could not be indexed again" in run("check").output
    assert truth(old) == before
    mapping.write_text(text)
    assert run("get", "Harbour Log 2").output == "Gale\n"
    run("reindex")
    assert "indexed again" not in run("check").output


def test_a_missing_scan_does_not_stop_it_or_cost_the_edits(old, run):
    [(name,)] = sql(old, "SELECT hash FROM source WHERE path LIKE '%1r.png'")
    (old / "files" / name[:2] / name).unlink()
    assert run("get", "codex 1r.2").stdout == "uerbum et lux\n"
    assert "the stored copy of 1r.png is damaged or missing" in run("check").output


@pytest.mark.parametrize("folder", ["names", "mappings"])
def test_faulty_settings_are_named_and_can_be_mended(old, folder):
    faulty = put(old / folder / "more.toml", "[[works")
    with pytest.raises(LibraryError, match=r"more\.toml") as raised:
        Library(old)
    assert ".staging" not in str(raised.value)
    faulty.unlink()
    assert_upgraded(old)


def test_a_read_only_library_is_read_from_a_copy(old, tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(os, "access", lambda path, _: not str(path).startswith(str(old)))
    before = files_in(old)
    assert_everything_is_found(old)
    with pytest.raises(LibraryError, match="read-only"):
        Library(old).remove("plain")
    assert files_in(old) == before
    assert caplog.text.count("from format 1 to 2") == 1
    sql(old, "UPDATE statement SET object = 'Retitled' WHERE object = 'The Plain Bible'")
    assert "Retitled" in create_app(old).test_client().get("/works/matt").text
    assert len(list(tmp_path.glob("dl-cache-*/upgraded/*/*"))) == 1
