"""The memory of a command with all its workers, as Linux reports it."""

import re
import subprocess
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path


def family(process: int) -> Iterator[int]:
    yield process
    with suppress(OSError):
        for listing in Path(f"/proc/{process}/task").glob("*/children"):
            for child in listing.read_text().split():
                yield from family(int(child))


def megabytes(process: int) -> float:
    """Proportional set size, in which pages that workers share count once."""
    with suppress(OSError):
        found = re.search(r"Pss: +(\d+)", Path(f"/proc/{process}/smaps_rollup").read_text())
        return int(found[1]) / 1024 if found else 0
    return 0


def seconds_and_peak(command: Sequence[object]) -> tuple[float, float]:
    start = time.perf_counter()
    peak = 0.0
    quiet = subprocess.DEVNULL
    with subprocess.Popen(list(map(str, command)), stdout=quiet, stderr=quiet) as process:
        while process.poll() is None:
            peak = max(peak, sum(map(megabytes, family(process.pid))))
            with suppress(subprocess.TimeoutExpired):
                process.wait(1)
    return time.perf_counter() - start, peak
