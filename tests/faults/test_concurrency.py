"""Readers beside a writer, and writers beside one another."""

import json
import os
import select
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection

from dl import Library
from dl.library.admin.check import check
from dl.library.context import LibraryContext
from tests.faults.harness import finish, holdings, poem, released, start, watch
from tests.stock import THOROUGH, command

LINES = {"old": 30, "new": 40}


def text_of(word):
    return "\n".join([*(f"{word} {n}" for n in range(1, LINES[word])), word])


def state_of_page(body):
    return next(
        w for w, n in LINES.items() if f"{w} {n - 1}" in body and body.count(f"{w} ") >= n - 1
    )


STATES = {
    "/api/passage?q=Ode": lambda b: {text_of(w): w for w in LINES}[json.loads(b)["text"]],
    "/api/export?q=Ode": lambda b: next(w for w in LINES if text_of(w) in b),
    "/read/ode?chunk=whole": state_of_page,
    "/api/search?q=old+OR+new&version=ode": lambda b: {30: "old", 40: "new"}[
        json.loads(b)["total"]
    ],
    "/api/dts/navigation/?resource=ode&down=1": (
        lambda b: {30: "old", 40: "new"}[len(json.loads(b)["member"])]
    ),
}


def test_readers_see_one_state_or_the_other(serve, write, run, tmp_path):
    run("add", write("ode.xml", poem("Ode", "old", 30)))
    host, stop = serve(tmp_path / "library").removeprefix("http://"), threading.Event()
    seen, rounds = Counter(), threading.Semaphore(0)

    def read():
        connection = HTTPConnection(host, timeout=60)
        try:
            while not stop.is_set():
                for address, state_of in STATES.items():
                    connection.request("GET", address)
                    response = connection.getresponse()
                    body = response.read().decode()
                    assert response.status == 200, body
                    seen[state_of(body)] += 1
                rounds.release()
        finally:
            connection.close()
            rounds.release(1000)

    with ThreadPoolExecutor(3) as pool:
        readers = [pool.submit(read) for _ in range(3)]
        try:
            for turn in range(6 * THOROUGH):
                rounds.acquire()
                word = ("new", "old")[turn % 2]
                write(f"{turn % 6}.xml", poem(f"Hymn {'abcdef'[turn % 6]}", word))
                path = write("ode.xml", poem("Ode", word, LINES[word]))
                assert run("add", path.parent).exit_code == 0
                assert turn % 3 or run("reindex").exit_code == 0
        finally:
            stop.set()
        for reader in readers:
            reader.result()
    assert set(seen) == {"old", "new"}


def test_a_reader_whose_file_is_swept_away_starts_again(library, write, tmp_path):
    library.add(write("ode.xml", poem("Ode", "first")))
    context, words = LibraryContext(tmp_path / "library"), ["third", "second"]

    def read():
        [document] = context.documents.all()
        if words:
            library.add(write("ode.xml", poem("Ode", words.pop())))
        return context.blobs.get(document.delivery)

    assert b"third" in context.read(read)


def test_check_does_not_take_a_replaced_file_for_a_lost_one(library, write, tmp_path):
    library.add(write("ode.xml", poem("Ode", "old")))
    context = LibraryContext(tmp_path / "library")
    with context.database.transaction():
        [document] = context.documents.all()
        library.add(write("ode.xml", poem("Ode", "new")))
        assert not context.blobs.exists(document.delivery)
        assert check(context).damage == []


def held_up(library, *arguments):
    """Start a command that stops as it stores its first file. Returns what lets it finish."""
    stopped, go = os.pipe(), os.pipe()

    def pause(kind):
        if kind == "os.rename":
            os.write(stopped[1], b"!")
            select.select([go[0]], [], [], 60)

    released()
    child = start(lambda: watch(library, pause) or command(library, *arguments).exit_code)
    assert select.select([stopped[0]], [], [], 60)[0]
    return lambda: os.write(go[1], b"!") and finish(child)


def waits_for(release, caplog, action):
    with ThreadPoolExecutor(1) as pool:
        second = pool.submit(action)
        while "waiting for another writer" not in caplog.text and not second.done():
            select.select([], [], [], 0.01)
        had_finished = second.done()
        assert (release(), had_finished) == (0, False)
        return second.result()


def test_two_writers_wait_their_turn(write, tmp_path, caplog):
    folder, hymn = tmp_path / "library", write("hymn.xml", poem("Hymn", "new"))
    release = held_up(folder, "add", write("ode.xml", poem("Ode", "old")))
    assert waits_for(release, caplog, lambda: Library(folder).add(hymn)).added
    assert set(holdings(folder)) == {"ode", "hymn"}


def test_many_writers_may_create_one_library_at_once(write, tmp_path):
    paths = [write(f"{title}.xml", poem(title, "new")) for title in ("Ode", "Hymn", "Lay", "Song")]
    writers = [start(lambda p=p: command(tmp_path / "library", "add", p).exit_code) for p in paths]
    assert list(map(finish, writers)) == [0] * 4
    assert len(holdings(tmp_path / "library")) == 4


def test_a_backup_waits_for_a_writer(write, run, tmp_path, caplog):
    folder = tmp_path / "library"
    run("add", write("ode.xml", poem("Ode", "old")))
    release = held_up(folder, "add", write("ode.xml", poem("Ode", "new")))
    assert waits_for(release, caplog, lambda: run("backup", tmp_path / "copy")).exit_code == 0
    assert holdings(tmp_path / "copy") == holdings(folder)
    assert len(list(tmp_path.glob("copy/files/*/*"))) == 1
