"""One line of the Aeneid as XML, from its URN, against MyCapytain."""

import json
import statistics
import subprocess
import time

from benchmarks.speed.bench import AENEID, OTHERS, Bench, report
from dl import Library

ROUNDS = 9
EACH = 500


def measure(bench: Bench) -> None:
    """The two take turns, on the same lines. No line is asked for twice."""
    command = [bench.python_with("mycapytain"), OTHERS / "mycapytain_lines.py", bench.aeneid]
    lines = bench.lines(ROUNDS * EACH)
    rounds = []
    pipe = subprocess.PIPE
    with (
        subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as peer,
        Library(bench.library) as library,
    ):
        for asked in (lines[at::ROUNDS] for at in range(ROUNDS)):
            print(json.dumps(asked), file=peer.stdin, flush=True)
            theirs = float(peer.stdout.readline())
            urns = [(f"{AENEID}:{reference}", word) for reference, word in asked]
            rounds.append((theirs, seconds_each(library, urns)))
    theirs, ours = map(statistics.median, zip(*rounds, strict=True))
    report("MyCapytain, on a parsed tree", theirs * 1e6, "µs")
    report("dl", ours * 1e6, "µs", f"{theirs / ours:.1f}x as fast")


def seconds_each(library: Library, asked: list[tuple[str, str]]) -> float:
    start = time.process_time()
    for citation, word in asked:
        assert word in library.passage(citation).xml
    return (time.process_time() - start) / len(asked)
