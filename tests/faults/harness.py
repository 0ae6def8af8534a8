"""Forked writers that meet a fault at a chosen moment, and what a library then shows."""

import errno
import gc
import os
import signal
import sqlite3
import sys
import tempfile
import traceback
from contextlib import closing
from functools import cache

from dl.library.admin.check import check
from dl.library.catalogue.browse import version_summaries
from dl.library.context import LibraryContext
from dl.web.app import create_app
from dl.web.current import LIBRARY_EXTENSION
from tests.documents import tei

KILLED = -signal.SIGKILL


def start(action):
    """Run an action in a child, whose exit status is what the action returns.

    SQLite's locks go wrong in a child that inherits a connection to its library: see `released`.
    """
    if child := os.fork():
        return child
    status = 99
    try:
        status = action() or 0
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(status)


def released():
    """Close the connections that commands in this process have left to the collector."""
    gc.collect()


def finish(child):
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def watch(library, notice):
    """Tell `notice` of each SQL statement that writes and each change of a file, just before it."""
    connect = sqlite3.connect

    def trace(sql):
        if (word := sql.split()[0].upper()) in ("INSERT", "UPDATE", "DELETE", "CREATE", "COMMIT"):
            notice(word)

    def traced(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.set_trace_callback(trace)
        return connection

    def audit(event, arguments):
        is_write = event == "open" and arguments[2] & os.O_CREAT
        if (is_write or event in ("os.rename", "os.remove")) and str(library) in str(arguments[0]):
            notice(event)

    sqlite3.connect = traced
    sys.addaudithook(audit)


def at_moment(library, number, fault):
    moments = iter(range(10**9))
    watch(library, lambda kind: next(moments) == number and fault(kind))


def die(_kind=None):
    os.kill(os.getpid(), signal.SIGKILL)


def no_space(_kind=None):
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def sql(library, statement):
    """Run a statement on a library's database, as another program would."""
    with closing(sqlite3.connect(library / "library.sqlite", isolation_level=None)) as connection:
        return connection.execute(statement).fetchall()


def files_in(folder):
    return {str(p.relative_to(folder)): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def poem(title, word, count=3):
    """Each line has the word, so a mixture of two states shows. The last cites the Ode."""
    body = "".join(f'<l n="{n}">{word} {n}</l>' for n in range(1, count))
    return tei(f'{body}<l n="{count}"><ref cRef="Ode 1">{word}</ref></l>', title)


@cache
def _site():
    """One for all libraries, as making it costs more than asking it."""
    with tempfile.TemporaryDirectory() as folder:
        return create_app(folder)


def holdings(library, words=("old", "new")):
    """For each version: its text, its units, and how often the search index has each word."""
    context, client = LibraryContext(library), _site().test_client()
    _site().extensions[LIBRARY_EXTENSION] = context
    assert context.read(lambda: check(context)).damage == []
    assert context.database.all("PRAGMA foreign_key_check") == []

    def asked(path, **query):
        response = client.get(path, query_string=query)
        assert response.status_code == 200, response.text
        return response.json

    return {
        version: (
            asked("/api/passage", q=works[0], version=version)["text"],
            len(asked("/api/dts/navigation/", resource=version, down=-1)["member"]),
            [asked("/api/search", q=word, version=version)["total"] for word in words],
        )
        for version, _, _, works in version_summaries(context)
    }
