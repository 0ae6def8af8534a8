"""Adding the corpus, against parsing it."""

import json
import shutil
import statistics
import time
from contextlib import suppress
from pathlib import Path

from lxml import etree

from benchmarks.speed.bench import DL, Bench, dl, report
from benchmarks.speed.processes import seconds_and_peak


def measure(bench: Bench) -> None:
    parses = [_parse(bench.corpus) for _ in range(3)]
    seconds, peak, versions = add_anew(bench.corpus, bench.folder / "library")
    parse = statistics.median(parses + [_parse(bench.corpus) for _ in range(3)])
    report("lxml parses the files", parse, "s")
    report(f"dl add, {versions} versions", seconds, "s", f"{seconds / parse:.0f}x")
    report("its processes' memory at most", peak, "MB")


def add_anew(corpus: Path, library: Path) -> tuple[float, float, int]:
    """Seconds, megabytes, and the versions that the library then has."""
    shutil.rmtree(library, ignore_errors=True)
    seconds, peak = seconds_and_peak([DL, "add", corpus, "--library", library])
    return seconds, peak, len(json.loads(dl("list", "--json", "--library", library)))


def _parse(corpus: Path) -> float:
    start = time.perf_counter()
    parser = etree.XMLParser(resolve_entities=False)
    for path in corpus.rglob("*.xml"):
        with suppress(etree.XMLSyntaxError):
            etree.parse(path, parser)
    return time.perf_counter() - start
