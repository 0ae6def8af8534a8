"""Sites under one gunicorn worker each on loopback, and the rate at which they answer."""

import socket
import statistics
import subprocess
import sys
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

from benchmarks.speed.bench import OTHERS

ROUNDS = 7
SECONDS = 1.5
Asked = tuple[str, str]
"""A path, and a word that its answer must have."""


class Site(NamedTuple):
    port: int
    process: int


@contextmanager
def serving(application: str, python: Path | str = sys.executable) -> Iterator[Site]:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        options = ("--bind", f"fd://{listener.fileno()}", "--pythonpath", OTHERS)
        command = [python, "-m", "gunicorn", *options, "--timeout", "120", application]
        quiet = subprocess.DEVNULL
        shared = [listener.fileno()]
        with subprocess.Popen(command, pass_fds=shared, stderr=quiet) as server:
            try:
                yield Site(listener.getsockname()[1], server.pid)
            finally:
                server.terminate()


def serving_library(library: Path):
    return serving(f"dl.web.app:create_app({str(library)!r})")


def rates(*loads: tuple[Site, list[Asked]]) -> list[float]:
    """Answers a second, in the median round. The sites take turns, and the first round warms up."""
    endless = [(site, cycle(asked)) for site, asked in loads]
    rounds = [[_rate(*load) for load in endless] for _ in range(ROUNDS + 1)]
    return list(map(statistics.median, zip(*rounds[1:], strict=True)))


def _rate(site: Site, asked: Iterator[Asked]) -> float:
    """Two requests are under way, so that the worker never waits for the client."""
    start = time.perf_counter()
    answered = 0
    waiting = deque([_send(site.port, *next(asked))])
    while waiting:
        if time.perf_counter() < start + SECONDS:
            waiting.append(_send(site.port, *next(asked)))
        _receive(*waiting.popleft())
        answered += 1
    return answered / (time.perf_counter() - start)


def get(port: int, path: str, word: str) -> None:
    _receive(*_send(port, path, word))


def _send(port: int, path: str, word: str) -> tuple[socket.socket, str]:
    connection = socket.create_connection(("127.0.0.1", port), timeout=120)
    connection.sendall(f"GET {path} HTTP/1.0\r\nHost: 127.0.0.1\r\n\r\n".encode())
    return connection, word


def _receive(connection: socket.socket, word: str) -> None:
    with connection:
        answer = b"".join(iter(lambda: connection.recv(1 << 20), b""))
    assert answer[9:12] == b"200" and word.encode() in answer, answer[:500]
