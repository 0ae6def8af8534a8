"""What grows with a document's size, and with a library's."""

import random
import re
import shutil
import statistics
import time
from pathlib import Path

from benchmarks.speed.adding import add_anew
from benchmarks.speed.bench import AENEID, Bench, report
from benchmarks.speed.lookups import seconds_each
from benchmarks.speed.processes import family, megabytes
from benchmarks.speed.servers import rates, serving_library
from benchmarks.speed.serving import passages
from benchmarks.speed.starting import report_starts
from dl import Library

SIZES = (10_000, 100_000)
LINES_A_BOOK = 500
LOOKUPS = 1000
ROUNDS = 7
LINE = "Arma virumque cano, Troiae qui primus ab oris"
FORMS = {
    "containers": lambda n: f'<l n="{n}">{LINE}</l>',
    "milestones": lambda n: f'{"</p><p>" * (n % 7 == 0)}<milestone unit="line" n="{n}"/>{LINE} ',
}


def measure_documents(bench: Bench) -> None:
    """A poem of the Aeneid's length and one of ten times that, in both kinds of markup."""
    shutil.rmtree(folder := bench.folder / "poems", ignore_errors=True)
    with Library(folder / "library") as library:
        _seconds_to_add(library, folder, "containers", LINES_A_BOOK)  # loads the dictionaries
        for form in FORMS:
            seconds = [_seconds_to_add(library, folder, form, lines) for lines in SIZES]
            _report_pair(f"adding {form}", seconds, "s")
            rounds = [
                [seconds_each(library, _lines(form, lines, seed)) * 1e6 for lines in SIZES]
                for seed in range(ROUNDS)
            ]
            _report_pair(f"a lookup in {form}", _medians(rounds), "µs")


def _seconds_to_add(library: Library, folder: Path, form: str, lines: int) -> float:
    text = "".join(map(FORMS[form], range(1, LINES_A_BOOK + 1)))
    body = f"<p>{text}</p>" if form == "milestones" else text
    books = (f'<div type="book" n="{n + 1}">{body}</div>' for n in range(lines // LINES_A_BOOK))
    (file := folder / f"{form}{lines}.xml").write_text(
        '<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body><div type="edition"'
        f' n="urn:cts:x:{form}.w{lines}.e">{"".join(books)}</div></body></text></TEI>'
    )
    start = time.perf_counter()
    assert library.add(file).added
    return time.perf_counter() - start


def _lines(form: str, lines: int, seed: int) -> list[tuple[str, str]]:
    numbers = (divmod(n, LINES_A_BOOK) for n in random.Random(seed).sample(range(lines), LOOKUPS))
    return [(f"urn:cts:x:{form}.w{lines}.e:{book + 1}.{n + 1}", LINE) for book, n in numbers]


def measure_corpus(bench: Bench) -> None:
    """The corpus, and the corpus with nine copies by other authors. It needs 8 GB of disk."""
    libraries = bench.folder / "library", bench.folder / "tenfold-library"
    added = list(map(add_anew, (bench.corpus, _tenfold(bench)), libraries))
    seconds, peaks, versions = zip(*added, strict=True)
    _report_pair("versions", versions, "")
    _report_pair("adding", seconds, "s")
    _report_pair("memory in adding", peaks, "MB")
    urns = [(f"{AENEID}:{reference}", word) for reference, word in bench.lines(ROUNDS * LOOKUPS)]
    opened = list(map(Library, libraries))
    rounds = [[seconds_each(o, urns[at::ROUNDS]) * 1e6 for o in opened] for at in range(ROUNDS)]
    _report_pair("a lookup", _medians(rounds), "µs")
    with serving_library(libraries[0]) as one, serving_library(libraries[1]) as ten:
        asked = passages(bench, "/api/dts")
        _report_pair("DTS passages", rates((one, asked), (ten, asked)), "/s")
        workers = [list(family(site.process))[-1] for site in (one, ten)]
        _report_pair("a worker's memory after them", list(map(megabytes, workers)), "MB")
    report_starts("ten times the corpus", libraries[1])


def _tenfold(bench: Bench) -> Path:
    folder = bench.folder / "tenfold"
    for copy in "_abcdefghi":
        group = re.compile(rb"\b(?=(?:phi|stoa|tlg)\d{4})" if copy != "_" else rb"(?!)")
        for file in bench.corpus.rglob("*.xml"):
            name = group.sub(copy.encode(), str(file.relative_to(bench.corpus)).encode()).decode()
            (target := folder / copy / name).parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(group.sub(copy.encode(), file.read_bytes()) + b"\n" * ord(copy))
    return folder


def _medians(rounds: list[list[float]]) -> list[float]:
    return list(map(statistics.median, zip(*rounds, strict=True)))


def _report_pair(title: str, values: list[float], unit: str) -> None:
    usual, tenfold = values
    report(title, usual, unit)
    report("  at ten times the size", tenfold, unit, f"{tenfold / usual:.2f}x")
