"""Snapshots: taking them, restoring them, and serving them where nothing can be written."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import closing, contextmanager
from http.client import HTTPConnection

import pytest

from dl.library.admin.desk import remove_text
from dl.library.context import LibraryContext
from dl.web.app import create_app
from tests.documents import tei
from tests.faults.harness import (
    KILLED,
    at_moment,
    die,
    files_in,
    finish,
    holdings,
    no_space,
    poem,
    released,
    start,
)
from tests.stock import command, put, reads

XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"'


def test_a_backup_has_all_the_truth_and_no_scratch(stocked, run, tmp_path):
    run("credential")
    for name in ("concordances/own.toml", "desk/sessions/x", "desk/jobs/x.json", "cache/x.npy"):
        put(stocked / name, "")
    assert run("backup", tmp_path / "copy").output.startswith("6 documents backed up")
    run("backup", tmp_path / "public", "--public")
    scratch = re.compile(r"cache/|desk/(?!credential)|library\.sqlite")
    truth = {name: data for name, data in files_in(stocked).items() if not scratch.match(name)}
    copied = files_in(tmp_path / "copy")
    assert copied.pop("library.sqlite")
    assert copied == truth
    assert {"mappings/revisions/logbook/1.toml", "desk/credential"} <= set(copied)
    assert (tmp_path / "copy" / "desk" / "credential").stat().st_mode & 0o077 == 0
    private = {name for name in truth if name.startswith(("desk/", "uploads/"))}
    assert set(files_in(tmp_path / "public")) == {"library.sqlite", *truth} - private


def test_a_restored_backup_works_at_another_path(stocked, run, tmp_path):
    expected, restored = holdings(stocked, ["gale"]), tmp_path / "else where?#%41"
    run("backup", restored)
    shutil.rmtree(stocked)
    assert command(restored, "reindex").output.startswith("6 reindexed")
    assert holdings(restored, ["gale"]) == expected
    context = LibraryContext(restored)
    assert context.database.column("PRAGMA journal_mode") == ["wal"]
    assert command(restored, "add", restored / "uploads/stock/stock").output.startswith("0 added")
    remove_text(context, "plain", False, None)  # which clears away the uploads that nothing uses
    assert [path.name for path in restored.glob("uploads/*/*/[bl]*/*.xml")] == ["log.xml"]


@pytest.mark.parametrize("then", ["deleted", "moved, and a link left"])
def test_a_reindex_does_not_ask_the_disk_where_links_lead(run, write, tmp_path, then):
    write("words.txt", "linked words").with_name("link.txt").symlink_to("words.txt")
    include = '<l><xi:include parse="text" href="link.txt"/></l>'
    run("add", write("ode.xml", tei(include, "Ode", root=XI)))
    (tmp_path / "in").rename(tmp_path / "moved")
    if then != "deleted":
        (tmp_path / "in").symlink_to("moved")
    assert run("reindex").exit_code == 0
    assert run("get", "Ode").output == "linked words\n"


def test_a_backup_overwrites_nothing_and_invents_no_library(run, write, tmp_path):
    assert "there is no library" in run("backup", tmp_path / "copy").stderr
    path = write("ode.xml", poem("Ode", "old"))
    run("add", path)
    assert "overwrites nothing" in run("backup", path.parent).stderr
    assert "inside the library" in run("backup", tmp_path / "library" / "copy").stderr
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize(("fault", "status"), [(die, KILLED), (no_space, 1)])
def test_an_interrupted_backup_is_absent_and_can_be_taken_again(
    run, write, tmp_path, fault, status
):
    run("add", write("ode.xml", poem("Ode", "old")))
    copy = tmp_path / "backups" / "copy"

    def back_up():
        at_moment(copy.parent, 0, fault)
        return run("backup", copy).exit_code

    released()
    assert (finish(start(back_up)), copy.exists()) == (status, False)
    assert run("backup", copy).exit_code == 0
    assert list(copy.parent.iterdir()) == [copy]


@pytest.mark.parametrize("state", ["missing", "damaged"])
@pytest.mark.parametrize("source", ["1r.png", "second.ent", "bible.xml"])
def test_check_and_backup_name_a_lost_file(stocked, run, tmp_path, source, state):
    content = next(stocked.glob(f"uploads/**/{source}")).read_bytes()
    [stored] = (path for path in stocked.glob("files/*/*") if path.read_bytes() == content)
    stored.unlink() if state == "missing" else stored.write_bytes(content[:-1] + b"!")
    for result in (run("check"), run("backup", tmp_path / "copy")):
        assert result.exit_code == 1
        assert re.search(rf"{source} \(.+\) is {state};.* files/../{stored.name}", result.output)


def test_a_damaged_library_is_an_error_and_not_a_crash(stocked, run):
    addresses, database = reads(stocked), stocked / "library.sqlite"
    shutil.rmtree(stocked / "files")
    client = create_app(stocked).test_client()
    assert {client.get(address).status_code for address in addresses} <= {200, 302, 303, 503}
    context = LibraryContext(stocked)
    [(page, size)] = context.database.all(
        "SELECT rootpage, page_size FROM sqlite_master, pragma_page_size WHERE name = 'document'"
    )
    context.database.run("PRAGMA wal_checkpoint(TRUNCATE)")
    data = bytearray(database.read_bytes())
    data[(page - 1) * size : page * size] = b"\xff" * size
    database.write_bytes(data)
    for arguments in (["check"], ["get", "Matt 5:7"], ["reindex"], ["catalog", "show", "Matt"]):
        result = run(*arguments)
        assert "malformed" in result.output or (arguments[0], result.exit_code) == ("catalog", 0)
    assert create_app(stocked).test_client().get("/api/passage?q=Matt+5").status_code == 503


def without_privilege(*arguments):
    """Root may write anywhere, until it gives up the capability."""
    if os.geteuid():
        return list(arguments)
    if not shutil.which("setpriv"):
        pytest.skip("root cannot be kept from writing without setpriv")
    return ["setpriv", "--inh-caps=-all", "--bounding-set=-dac_override", *arguments]


@contextmanager
def frozen(folder):
    subprocess.run(["chmod", "-R", "a-w", folder], check=True)
    try:
        assert subprocess.run(
            without_privilege("mkdir", folder / "x"), capture_output=True
        ).returncode
        yield
    finally:
        subprocess.run(["chmod", "-R", "u+w", folder], check=True)


def dl_on(folder, *arguments):
    return without_privilege(sys.executable, "-m", "dl", "--library", folder, *arguments)


@contextmanager
def served(folder, temporary):
    environment = os.environ | {"TMPDIR": str(temporary), "DL_CREDENTIAL": "x" * 16}
    arguments = dl_on(folder, "serve", "--port", "0", "--workers", "1")
    with subprocess.Popen(arguments, env=environment, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"127\.0\.0\.1:\d+", server.stdout.readline()).group()
        finally:
            server.terminate()


def ask(host, address, method="GET"):
    with closing(HTTPConnection(host, timeout=60)) as connection:
        connection.request(method, address, headers={"Authorization": f"Bearer {'x' * 16}"})
        response = connection.getresponse()
        return response.status, response.read()


def test_two_servers_serve_a_snapshot_that_neither_can_write(stocked, run, write, tmp_path):
    run("add", write("long.xml", tei(f"<p>{'word. ' * 90_000}</p>", "Long")))
    snapshot, addresses = tmp_path / "snapshot", reads(stocked)
    run("backup", snapshot, "--public")
    before = files_in(snapshot)
    with frozen(snapshot), served(snapshot, tmp_path) as one, served(snapshot, tmp_path) as two:
        for at, address in enumerate(addresses):
            assert ask(two if "/iiif/" in address and at % 2 else one, address)[0] < 400, address
        for address in ("/api/passage?q=Matt+5", "/api/crop?q=codex+1r.1", "/api/export?q=Long"):
            assert ask(one, address) == ask(two, address)
        assert ask(two, "/api/export?q=Long")[1].count(b"word.") == 90_000
        status, body = ask(one, "/api/desk/reindex", "POST")
        assert (status, b"read-only" in body) == (403, True)
    assert files_in(snapshot) == before
    assert {path.suffix for path in tmp_path.glob("dl-cache-*/**/*")} >= {".npy", ".txt"}


def test_a_plain_copy_that_is_frozen_is_read_and_refuses_writers(stocked):
    LibraryContext(stocked).database.close()
    with frozen(stocked):
        read = subprocess.run(dl_on(stocked, "get", "Harbour Log 2"), capture_output=True)
        written = subprocess.run(dl_on(stocked, "remove", "plain"), capture_output=True)
    assert (read.stdout, written.returncode) == (b"Gale\n", 1)
    assert b"the library is read-only" in written.stderr
