"""Prints every figure of how truly citations are answered.

    python -m benchmarks.accuracy SHARED [--library DIR] [--outside DIR] [--misses] [PART...]

SHARED is the folder with `data/` and `cases/`. The texts are added to a library in a temporary
folder, or to the one given, which makes later runs quick.
"""

import argparse
import tempfile
from pathlib import Path

from benchmarks.accuracy import (
    bibles,
    dictionary,
    latin_words,
    names,
    other_collections,
    quotations,
    round_trip,
    translations,
)
from benchmarks.accuracy.corpus import Corpus

PARTS = {
    "bibles": bibles.measure,
    "collections": other_collections.measure,
    "dictionary": dictionary.measure,
    "names": names.measure,
    "quotations": quotations.measure,
    "round-trip": round_trip.measure,
    "translations": translations.measure,
    "latin-words": latin_words.measure,
    "lewis-short": latin_words.measure_links,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path)
    parser.add_argument("parts", nargs="*", help=f"some of: {', '.join(PARTS)}")
    parser.add_argument("--library", type=Path, help="where to keep the library between runs")
    parser.add_argument(
        "--outside", type=Path, help="tables, Bibles or collections that SHARED lacks"
    )
    parser.add_argument("--misses", action="store_true", help="list what went wrong")
    arguments = parser.parse_intermixed_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"no part is called {', '.join(sorted(unknown))}")
    with tempfile.TemporaryDirectory() as scratch:
        corpus = Corpus(
            arguments.shared,
            arguments.library or Path(scratch),
            arguments.misses,
            arguments.outside,
        )
        for name in arguments.parts or PARTS:
            print(f"\n{name}")
            PARTS[name](corpus)


if __name__ == "__main__":
    main()
