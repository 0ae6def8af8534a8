"""Whole processes: `dl get`, and `dl serve` up to its first passage."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from benchmarks.speed.bench import DL, Bench, dl, report
from benchmarks.speed.servers import get

ROUNDS = 9
CITATION = "Verg. Aen. 6.851"
WORD = "regere"


def measure(bench: Bench) -> None:
    small = bench.folder / "small-library"
    dl("add", bench.aeneid, "--library", small)
    bare = _median(lambda: subprocess.run([sys.executable, "-c", "import lxml.etree"], check=True))
    report("Python, importing lxml", bare, "s")
    report_starts("one file", small)
    report_starts("the corpus", bench.library)


def report_starts(title: str, library: Path) -> None:
    report(f"dl get, {title}", _median(lambda: _get(library)), "s")
    report(f"dl serve, {title}", statistics.median(_serve(library) for _ in range(ROUNDS)), "s")


def _median(action: Callable[[], object]) -> float:
    times = []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def _get(library: Path) -> None:
    assert WORD in dl("get", CITATION, "--library", library)


def _serve(library: Path) -> float:
    start = time.perf_counter()
    command = [DL, "serve", "--port", "0", "--library", library]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            port = int(server.stdout.readline().rpartition(":")[2].strip("/\n"))
            get(port, f"/api/passage?q={CITATION.replace(' ', '+')}", WORD)
            return time.perf_counter() - start
        finally:
            server.terminate()
