"""`kill -9` and a full disk leave each document whole or absent, and running again finishes."""

import os
import resource
import select
import shutil
import signal
import sqlite3
import sys
import time

import pytest

from dl import Library, LibraryError
from dl.library.context import LibraryContext
from dl.library.workbench import edits
from dl.library.workbench.session import EditSession
from tests.facsimile import builders
from tests.faults.harness import (
    KILLED,
    at_moment,
    die,
    finish,
    holdings,
    no_space,
    poem,
    released,
    start,
    watch,
)
from tests.stock import THOROUGH, command, put


class Change:
    """A change to a library, to be made again and again on copies."""

    def __init__(self, folder, make, seen=holdings):
        released()
        self._folder, self._make, self._seen = folder, make, seen
        self.before = seen(self.copy())
        log = folder / "moments"

        def rehearse():
            with log.open("w", buffering=1) as file:
                watch(self.library, lambda kind: print(kind, file=file))
                return self.make()

        self.copy()
        assert finish(start(rehearse)) == 0
        self.moments, self.after = log.read_text().split(), self._settled()

    def copy(self):
        self._copies = getattr(self, "_copies", 0) + 1
        self.library = self._folder / f"copy-{self._copies}"
        if (self._folder / "library").exists():
            shutil.copytree(self._folder / "library", self.library)
        return self.library

    def make(self):
        return self._make(self.library)

    def telling_moments(self):
        """Each commit that follows a write, each change of a file, and some in between."""
        if THOROUGH > 1:
            return range(len(self.moments))
        writes, step = ("INSERT", "UPDATE", "DELETE", "CREATE"), len(self.moments) // 2 + 1
        return [
            at
            for at, kind in enumerate(self.moments)
            if kind.startswith("os.")
            or (kind == "COMMIT" and self.moments[at - 1] in writes)
            or at % step == step // 2
        ]

    def assert_whole_and_finishable(self):
        """Returns the state that the fault left."""
        found = self._seen(self.library)
        for version in {*found, *self.before, *self.after[0]}:
            assert found.get(version) in (self.before.get(version), self.after[0].get(version))
        assert self.make() == 0
        assert self._settled() == self.after
        return repr(found)

    def _settled(self):
        files = sorted(path.name for path in self.library.glob("files/*/*"))
        return self._seen(self.library), files, command(self.library, "check", "--json").output


def running(*arguments):
    def make(library):
        result = command(library, *arguments)
        assert result.exit_code == 0 or result.stderr.startswith("Error: ")
        return result.exit_code

    return make


def first_add(tmp_path):
    return Change(tmp_path, running("add", put(tmp_path / "in" / "ode.xml", poem("Ode", "new"))))


def replacing_add(tmp_path):
    put(tmp_path / "in" / "ode.xml", poem("Ode", "old"))
    command(tmp_path / "library", "add", tmp_path / "in")
    put(tmp_path / "in" / "ode.xml", poem("Ode", "new", 4))
    put(tmp_path / "in" / "hymn.xml", poem("Hymn", "new"))
    return Change(tmp_path, running("add", tmp_path / "in"))


def reindex(tmp_path):
    for title in ("Ode", "Hymn"):
        put(tmp_path / "in" / f"{title}.xml", poem(title, "old"))
    command(tmp_path / "library", "add", tmp_path / "in")
    shutil.rmtree(tmp_path / "in")
    return Change(tmp_path, running("reindex"))


def edit(tmp_path):
    put(tmp_path / "codex" / "1r.png", builders.image((80, 60)))
    put(tmp_path / "codex" / "1r.xml", builders.alto([("old words", builders.LINES[0][1])]))
    command(tmp_path / "library", "add", tmp_path / "codex")

    def make(library):
        try:
            session = EditSession(LibraryContext(library), "codex")
            request = {"folio": "1r", "revision": session.revision, "action": "text", "line": 0}
            if session.page.lines[0].text != "new words":
                edits.edit(session.library, "codex", request | {"text": "new words"})
            else:
                command(library, "reindex")  # any writer clears up after an interrupted one
        except LibraryError:
            return 1
        return 0

    def seen(library):
        session = EditSession(LibraryContext(library), "codex")
        in_the_session = session.state.step, [line.text for line in session.page.lines]
        return {"codex": (holdings(library), in_the_session)}

    return Change(tmp_path, make, seen)


CHANGES = {first_add: 1, replacing_add: 2, reindex: 1, edit: 2}
"""Each with the number of states, at least, that a fault can leave."""


@pytest.mark.parametrize("prepare", CHANGES)
def test_a_writer_is_killed_at_each_moment(tmp_path, prepare):
    change, states = prepare(tmp_path), set()
    for moment in change.telling_moments():
        library = change.copy()
        assert finish(start(lambda: at_moment(library, moment, die) or change.make())) == KILLED  # noqa: B023
        states.add(change.assert_whole_and_finishable())
    assert len(states) >= CHANGES[prepare]


def files_may_grow_to(size):
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


@pytest.mark.parametrize("prepare", list(CHANGES)[1:])
def test_the_disk_fills_up_as_the_database_is_written(tmp_path, prepare):
    change, failures = prepare(tmp_path), 0
    for size in range(100, 2_000_000, 110_000 // THOROUGH):
        change.copy()
        status = finish(start(lambda: files_may_grow_to(size) or change.make()))  # noqa: B023
        change.assert_whole_and_finishable()
        if status == 0:
            break
        assert status == 1
        failures += 1
    assert failures > 1


def test_the_disk_fills_up_as_a_file_is_stored(tmp_path):
    change = replacing_add(tmp_path)
    moments = [at for at, kind in enumerate(change.moments) if kind == "os.rename"]
    for moment in moments:
        library = change.copy()
        assert finish(start(lambda: at_moment(library, moment, no_space) or change.make())) == 1  # noqa: B023
        assert not list(library.glob("files/*/.*"))
        change.assert_whole_and_finishable()
    assert len(moments) == 2


def test_a_full_database_is_named_as_the_cause_and_the_room_is_given_back(
    run, write, tmp_path, monkeypatch
):
    run("add", write("ode.xml", poem("Ode", "old")))
    connect = sqlite3.connect

    def full(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.execute("PRAGMA max_page_count = 1")  # which means: no more than it has
        return connection

    monkeypatch.setattr(sqlite3, "connect", full)
    result = run("add", write("ode.xml", poem("Ode", "new", 2000)))
    assert (result.exit_code, "disk is full" in result.stderr) == (1, True)
    assert run("get", "Ode 1").output == "old 1\n"
    assert len(list(tmp_path.glob("library/files/*/*"))) == 1


@pytest.mark.skipif(sys.platform != "linux" or os.cpu_count() < 2, reason="needs Linux, two cores")
def test_workers_end_with_their_parent_and_leave_the_lock(write, tmp_path):
    for title in ("Ode", "Hymn", "Lay"):
        path = write(
            f"{title}.xml", poem(title, "new").replace("<l ", f"<!--{'x' * 300_000}--><l ")
        )
    forks, fork = os.pipe(), os.fork

    def add():
        os.fork = lambda: (os.write(forks[1], b"!"), fork())[1]
        watch(tmp_path / "library", lambda kind: kind == "INSERT" and die())
        Library(tmp_path / "library").add(path.parent)

    Library(tmp_path / "library").close()
    assert finish(start(add)) == KILLED
    os.close(forks[1])
    assert os.read(forks[0], 100)
    # Each worker has inherited the pipe, which is closed only when all are gone.
    assert select.select([forks[0]], [], [], 20)[0]
    assert os.read(forks[0], 1) == b""
    with LibraryContext(tmp_path / "library").writing():
        os.close(forks[0])


def test_a_fork_does_not_inherit_the_lock(tmp_path):
    context = LibraryContext(tmp_path)
    with context.writing():
        child = start(lambda: time.sleep(60))
    with context.writing():
        assert os.waitpid(child, os.WNOHANG) == (0, 0)
    os.kill(child, signal.SIGKILL)
    finish(child)
