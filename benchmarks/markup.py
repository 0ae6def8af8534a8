"""Time MERGE as Dekhtyar and Iacob's test 2 does, and on to a million characters.

Run `python benchmarks/markup.py`, with `--quick` to stop at 100,000 characters. Exit 1 if the
paper's largest case takes 0.25 s, or if ten times the input takes more than 13 times as long over
all cases together.
"""

import argparse
import gc
import random
import sys
import time
from collections.abc import Callable
from functools import partial
from itertools import pairwise, product
from statistics import mean, median

from dl.markup import SegmentTree, filter_master, merge, read_distributed, update, write

DENSITIES = (5, 25, 50)
HIERARCHIES = (2, 3, 4, 5)
SIZES = (1_000, 10_000, 100_000, 1_000_000)
MAX_DEPTH = 4
BATCH = 100_000
MAX_SECONDS = 0.25
MAX_GROWTH = 13


def component(text: str, elements: int, suffix: int, rng: random.Random) -> str:
    """A random tree whose tags fall anywhere in the text."""
    path: list[str] = []
    chunks = ["<r>"]
    done = 0
    left = elements
    for position in sorted(rng.randrange(len(text) + 1) for _ in range(2 * elements)):
        chunks.append(text[done:position])
        done = position
        if left and (not path or (len(path) < MAX_DEPTH and rng.random() < 0.5)):
            path.append(f"{'abcd'[len(path)]}{suffix}")
            chunks.append(f"<{path[-1]}>")
            left -= 1
        else:
            chunks.append(f"</{path.pop()}>")
    return "".join([*chunks, text[done:], "</r>"])


def distributed(size: int, density: float, hierarchies: int) -> dict[str, str]:
    """Each component has `density` elements for 100 characters, as in the paper's table 1."""
    rng = random.Random(f"{size} {density} {hierarchies}")
    text = "".join(rng.choices("abcdefghij ", k=size))
    return {
        f"h{n}": component(text, round(size * density / 100), n, rng) for n in range(hierarchies)
    }


def seconds(work: Callable[[], object], repeats: int) -> float:
    """The mean processor time of some runs."""
    gc.collect()
    start = time.process_time()
    for _ in range(repeats):
        work()
    return (time.process_time() - start) / repeats


def merge_times(sizes: tuple[int, ...], density: int, hierarchies: int) -> list[float]:
    """Small cases run before and after the largest, so that all meet the same load."""
    cases = {size: partial(merge, distributed(size, density, hierarchies)) for size in sizes}
    times: dict[int, list[float]] = {size: [] for size in sizes}
    for size in (*sizes, *sizes[-2::-1]):
        times[size].append(seconds(cases[size], max(1, BATCH // size)))
    return [mean(times[size]) for size in sizes]


def merge_table(sizes: tuple[int, ...]) -> float:
    """Print the times for every case, and return the worst growth of their sum."""
    heads = ["Density", "Hierarchies", *(f"{size:,}" for size in sizes), "Worst tenfold step"]
    print("| " + " | ".join(heads) + " |\n" + "|---:" * len(heads) + "|")
    rows = []
    for density, count in product(DENSITIES, HIERARCHIES):
        rows.append(merge_times(sizes, density, count))
        print_row(f"{density} | {count}", rows[-1])
    return print_row("all | all", [sum(column) for column in zip(*rows, strict=True)])


def print_row(case: str, times: list[float]) -> float:
    growth = max(larger / smaller for smaller, larger in pairwise(times))
    cells = " | ".join(f"{1000 * taken:,.1f}" for taken in times)
    print(f"| {case} | {cells} | {growth:.1f} |", flush=True)
    return growth


def largest_case(elements: int) -> float:
    """Print the times for five hierarchies over 10,000 characters, and return that of MERGE."""
    components = distributed(10_000, elements / 500, 5)
    document = read_distributed(components)
    master = merge(components)
    print(f"\n{elements:,} elements, {2 * elements:,} tags; {master.count('<'):,} in the master")
    operations: dict[str, Callable[[], object]] = {
        "MERGE": partial(merge, components),
        "MERGE without reading": partial(write, document),
        "FILTER": partial(filter_master, master, ["a0", "b0", "c0", "d0"]),
        "UPDATE": partial(update, master, 4_000, 6_000, "new"),
        "Building the segment tree": partial(SegmentTree, document.elements),
    }
    times = {name: median(seconds(run, 1) for _ in range(7)) for name, run in operations.items()}
    for name, taken in times.items():
        print(f"  {name}: {taken:.3f} s")
    return times["MERGE"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true")
    sizes = SIZES[:-1] if parser.parse_args().quick else SIZES
    print("MERGE in milliseconds, by number of characters\n")
    growth = merge_table(sizes)
    # The paper's table 1 counts 24,644 "tags", which its text also calls elements.
    taken = largest_case(12_300)
    largest_case(24_600)
    return int(taken >= MAX_SECONDS or growth > MAX_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
