"""Going back to a backup gives that backup's state, whatever state the library is in."""

import shutil
import subprocess
import sys
from itertools import count

import pytest
from click.testing import CliRunner

from dl import Library
from dl.cli import cli
from dl.library import replacement
from dl.store import database_file
from dl.web.app import create_app
from tests.faults.harness import (
    KILLED,
    die,
    files_in,
    finish,
    no_space,
    poem,
    released,
    sql,
    start,
    watch,
)
from tests.faults.test_formats import assert_everything_is_found
from tests.stock import command, put

NAMES = '[works.ode]\nnames = "Ode | {}"\n'
HOLDER = """import sqlite3, sys
connection = sqlite3.connect(sys.argv[1])
print(connection.execute("SELECT 1 FROM document").fetchall(), flush=True)
input()
"""


@pytest.fixture
def library(tmp_path):
    return tmp_path / "library"


@pytest.fixture
def backup(run, write, library, tmp_path):
    """A backup with the old Ode, of a library that has since changed in every way."""
    put(library / "names" / "own.toml", NAMES.format("Oldname"))
    run("add", write("ode.xml", poem("Ode", "old")))
    run("backup", tmp_path / "backup")
    put(library / "names" / "own.toml", NAMES.format("Newname"))
    put(library / "layouts" / "later.html", "")
    run("add", write("ode.xml", poem("Ode", "new")), write("epic.xml", poem("Epic", "new")))
    released()
    return tmp_path / "backup"


def state(folder):
    with Library(folder) as library:
        texts = {version: library.passage(f"{version} 1").text for version in library.versions()}
    settings = files_in(folder / "names") | files_in(folder / "layouts")
    assert command(folder, "check").output.startswith("0 damaged, 0 warnings")
    return texts, settings


OLD = ({"ode": "old 1"}, {"own.toml": NAMES.format("Oldname").encode()})
NEW = (
    {"ode": "new 1", "epic": "new 1"},
    {"own.toml": NAMES.format("Newname").encode(), "later.html": b""},
)


def test_a_restore_gives_the_backups_state_and_can_be_undone(backup, library, run):
    before = files_in(backup)
    result = run("restore", backup, "--yes")
    [set_aside] = (library / "replaced").iterdir()
    assert result.stdout == f"1 document restored from {backup}\n"
    assert str(set_aside) in result.stderr
    assert state(library) == OLD
    assert files_in(library / "files") == files_in(backup / "files")
    assert files_in(backup) == before
    assert run("restore", set_aside, "--yes").exit_code == 0
    assert state(library) == NEW


@pytest.mark.parametrize(("answer", "expected"), [("y\n", OLD), ("n\n", NEW), ("", NEW)])
def test_it_asks_first(backup, library, answer, expected):
    arguments = ["restore", str(backup), "--library", str(library)]
    result = CliRunner().invoke(cli, arguments, input=answer)
    assert (result.exit_code, state(library)) == (int(expected is NEW), expected)


@pytest.mark.parametrize(
    ("path", "content", "message"),
    [
        ("files/*/*", b"changed", "is damaged, so nothing was restored"),
        ("files/*/*", None, "is missing"),
        ("library.sqlite", b"no database" * 99, "cannot be opened"),
        ("library.sqlite", b"", "missing or empty"),
        ("library.sqlite", None, "is not a backup"),
    ],
    ids=range(5),
)
def test_a_faulty_backup_is_refused(backup, library, run, path, content, message):
    faulty = next(backup.glob(path))
    faulty.unlink() if content is None else faulty.write_bytes(content)
    result = run("restore", backup, "--yes")
    assert (result.exit_code, message in result.stderr, state(library)) == (1, True, NEW)


def test_a_mistyped_backup_creates_nothing(run, tmp_path):
    assert "is not a backup" in run("restore", tmp_path / "typo", "--yes").stderr
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("content", [None, b"", b"no database" * 999], ids=range(3))
def test_a_library_whose_database_is_lost_is_restored(backup, library, run, content):
    stored = files_in(library / "files")
    database = library / "library.sqlite"
    database.unlink() if content is None else database.write_bytes(content)
    assert run("restore", backup, "--yes").exit_code == 0
    assert state(library) == OLD
    assert files_in(next(library.glob("replaced/*/files"))) == stored


def test_a_damaged_stored_file_is_made_good(backup, library, run):
    run("restore", backup, "--yes")
    next(library.glob("files/*/*")).write_text("damaged")
    run("restore", backup, "--yes")
    assert state(library) == OLD


def test_the_credential_is_taken_only_into_a_new_library(run, library, tmp_path):
    run("credential")
    run("backup", tmp_path / "backup")
    run("credential", "--revoke")
    for folder in (library, tmp_path / "new"):
        command(folder, "restore", tmp_path / "backup", "--yes")
    assert not (library / "desk" / "credential").exists()
    assert (tmp_path / "new/desk/credential").stat().st_mode & 0o077 == 0
    assert not (tmp_path / "new" / "replaced").exists()


def test_a_backup_of_format_1_is_taken_and_restored_without_changing_it(old, run, tmp_path):
    backup = tmp_path / "backup"
    assert run("backup", backup).output.startswith("6 documents backed up")
    before = files_in(backup)
    assert [sql(folder, "PRAGMA user_version") for folder in (old, backup)] == [[(1,)], [(1,)]]
    for folder in (old, tmp_path / "new"):
        assert command(folder, "restore", backup, "--yes").exit_code == 0
    assert files_in(backup) == before
    shutil.rmtree(backup)
    assert_everything_is_found(tmp_path / "new")
    assert run("get", "codex 1r.2").output == "uerbum et lux\n"


def test_a_running_server_shows_the_restored_library(backup, library, run):
    client = create_app(library).test_client()
    assert client.get("/api/passage?q=Newname 1").json["text"] == "new 1"
    run("restore", backup, "--yes")
    assert client.get("/api/passage?q=Oldname 1").json["text"] == "old 1"
    assert client.get("/api/passage?q=Newname 1").status_code >= 400
    assert client.get("/api/search?q=new").json["total"] == 0


@pytest.mark.parametrize("fault", [die, no_space])
def test_an_interrupted_restore_is_whole_or_undone(backup, library, tmp_path, fault):
    outcomes = []
    for moment in range(0, 100, 3):
        copy = shutil.copytree(library, tmp_path / f"copy-{moment}")

        def restore(copy=copy, moment=moment):
            changes = count()  # of files, and not the statements of SQL, which are in capitals
            watch(copy, lambda kind: kind.islower() and next(changes) == moment and fault())
            return command(copy, "restore", backup, "--yes").exit_code

        released()
        status = finish(start(restore))
        outcomes.append(state(copy))
        if status == 0:
            break
    first_restored = outcomes.index(OLD)
    assert 0 < first_restored < len(outcomes) - 1
    assert outcomes == [NEW] * first_restored + [OLD] * (len(outcomes) - first_restored)


def test_a_running_program_finishes_a_killed_restore_before_it_goes_on(
    backup, library, run, monkeypatch
):
    def restore():
        monkeypatch.setattr(replacement, "_delete_other_files", lambda *_: die())
        run("restore", backup, "--yes")

    program = Library(library)
    program.close()
    assert finish(start(restore)) == KILLED
    program.remove("ode")
    assert state(library) == ({}, OLD[1])


def leave_a_log(library):
    def hold():
        program = Library(library)
        program.remove("epic")
        die()

    assert finish(start(hold)) == KILLED
    assert (library / "library.sqlite-wal").stat().st_size


def test_a_backup_that_is_copied_back_is_not_mixed_with_the_old_log(backup, library):
    leave_a_log(library)
    shutil.copytree(backup, library, dirs_exist_ok=True)
    assert state(library)[0] == OLD[0]


def test_a_librarys_own_log_is_kept(backup, library):
    leave_a_log(library)
    assert state(library)[0] == {"ode": "new 1"}


def test_a_copy_over_a_library_in_use_is_refused(backup, library, run, monkeypatch):
    monkeypatch.setattr(database_file, "_SECONDS_TO_WAIT_FOR_USERS", 0)
    leave_a_log(library)
    arguments = [sys.executable, "-S", "-c", HOLDER, library / "library.sqlite"]
    with subprocess.Popen(arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as user:
        user.stdout.readline()
        shutil.copytree(backup, library, dirs_exist_ok=True)
        result = run("list")
        user.kill()
    assert (result.exit_code, "dl restore" in result.stderr) == (1, True)


@pytest.mark.parametrize(
    "arguments", ["check", "check --json", "reindex", "remove ode", "backup copy"]
)
def test_commands_that_need_a_library_fail_without_one(run, tmp_path, arguments):
    result = run(*arguments.split())
    assert (result.exit_code, result.stdout) == (1, "")
    assert "there is no library in" in result.stderr
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    "arguments", ["list", "get Ode", "search old", "mapping list", "catalog export", "import list"]
)
def test_commands_that_only_read_create_nothing(run, tmp_path, arguments):
    assert "there is no library in" in run(*arguments.split()).stderr
    assert list(tmp_path.iterdir()) == []
