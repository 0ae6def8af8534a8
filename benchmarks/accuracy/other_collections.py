"""Whether other people's collections are read and cited as their files say.

`benchmarks/collections.toml` lists them. Each is a folder of that name in the folder given with
`--outside`. What a passage should hold is cut from the file with lxml alone.
"""

import random
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.accuracy.corpus import Corpus, share
from benchmarks.accuracy.plain_xml import PlainFile, letters
from dl import DlError, Library

TABLE = Path(__file__).parent.parent / "collections.toml"
SAMPLE_SIZE = 50
_MIN_LETTERS = 4
_MIN_AGREEMENT = 0.9

Rules = dict[str, Any]


@dataclass
class Result:
    """The counts for one collection."""

    files: int = 0
    accepted: int = 0
    words: int = 0
    lost_words: int = 0
    citations: int = 0
    right: int = 0

    @property
    def lost_share(self) -> float:
        return self.lost_words / self.words if self.words else 1.0

    @property
    def holds(self) -> bool:
        all_right = 0 < self.right == self.citations
        return self.accepted == self.files and self.lost_share < 0.01 and all_right


def measure(corpus: Corpus) -> None:
    """Print the figures of each collection that is at hand, and their sums."""
    if corpus.outside is None:
        print("  needs --outside, a folder of the collections in benchmarks/collections.toml")
        return
    table = tomllib.loads(TABLE.read_text("utf-8"))
    results = []
    for name, own in table["collections"].items():
        if not (corpus.outside / name).is_dir():
            continue
        result = measure_collection(corpus, corpus.outside / name, table["defaults"] | own)
        results.append(result)
        print(
            f"  {name:<17} files {result.accepted}/{result.files},"
            f" words in no unit {result.lost_share:.2%},"
            f" citations {result.right}/{result.citations}{'' if result.holds else '  FAILS'}",
            flush=True,
        )
    print(f"  absent: {len(table['collections']) - len(results)} collections")
    if results:
        print(f"  collections that hold: {share(sum(r.holds for r in results), len(results))}")
        for label, part, whole in (
            ("files accepted", "accepted", "files"),
            ("words in no unit", "lost_words", "words"),
            ("citations right", "right", "citations"),
        ):
            totals = (sum(getattr(result, name) for result in results) for name in (part, whole))
            print(f"  {label}: {share(*totals)}")


def measure_collection(corpus: Corpus, folder: Path, rules: Rules) -> Result:
    """Add a collection's files to a library of their own, and compare it with them."""
    paths = sorted(path.resolve() for path in folder.glob(rules["files"]))
    library = Library(corpus.folder / "collections" / folder.name)
    report = library.add(*paths)
    versions = {Path(path): version for path, version in (*report.added, *report.unchanged)}
    files = {path: PlainFile(path, rules) for path in paths}
    result = Result(files=len(paths), accepted=len(versions))
    for _, reason in report.refused:
        corpus.miss(reason)
    for path, file in files.items():
        pieces = file.body_pieces()
        lost = _not_in_units(library, versions[path], pieces) if path in versions else pieces
        result.words += sum(len(piece.split()) for piece in pieces)
        result.lost_words += sum(len(piece.split()) for piece in lost)
        if lost and path in versions:
            corpus.miss(f"{path.name}: in no unit: {' | '.join(p.strip()[:30] for p in lost[:4])}")
    for path, place, expected, speaker in _sample(files, rules):
        result.citations += 1
        fault = "refused"
        if path in versions:
            fault = _fault(library, f"{versions[path]} {place}", expected, speaker)
        if fault:
            corpus.miss(f"{path.name} {place}: {fault}")
        else:
            result.right += 1
    return result


def _not_in_units(library: Library, version: str, pieces: list[str]) -> list[str]:
    """Those pieces of a file's text that are in the reading text of no unit, in any scheme."""
    for scheme in library.version(version).schemes:
        units = library.units(version, scheme=scheme, depth=1)
        text = letters("".join(unit.text for unit in units if unit.path))
        lost = []
        position = 0
        for piece in pieces:
            wanted = letters(piece)
            if (found := text.find(wanted, position, position + len(wanted) + 2000)) < 0:
                found = text.find(wanted)
            if found < 0:
                lost.append(piece)
            else:
                position = found
        pieces = lost
        if not pieces:
            break
    return pieces


def _sample(files: dict[Path, PlainFile], rules: Rules) -> Iterator[tuple[Path, str, str, str]]:
    """Random cited units that have some words: the file, the place, the text and its speaker."""
    units = [
        (path, rule, element)
        for path, file in files.items()
        for rule in rules["cited"]
        for element in file.root.xpath(rule["select"])
    ]
    random.Random(1).shuffle(units)
    taken = 0
    for path, rule, element in units:
        text = files[path].text_of(element, rule.get("until", ""))
        if len(letters(text)) >= _MIN_LETTERS:
            yield (
                path,
                element.xpath(f"string({rule['place']})"),
                text,
                files[path].speaker(element),
            )
            taken += 1
            if taken == SAMPLE_SIZE:
                return


def _fault(library: Library, citation: str, expected: str, speaker: str) -> str:
    """What is wrong with the answer to a citation; empty if it is exact and has the words."""
    try:
        passage = library.passage(citation)
    except DlError as error:
        return str(error)[:150]
    if not passage.exact:
        return f"not exact: {passage.note}"
    found = letters(passage.text)
    wanted = letters(expected)
    if agrees(found, wanted) or agrees(found, letters(speaker) + wanted):
        return ""
    return f"{found[:60]} ({len(found)} letters) instead of {wanted[:60]} ({len(wanted)})"


def agrees(one: str, other: str) -> bool:
    """Whether nine in ten runs of four letters in each text are also in the other."""
    runs = [{text[at : at + 4] for at in range(len(text) - 3)} for text in (one, other)]
    return len(runs[0] & runs[1]) >= _MIN_AGREEMENT * max(map(len, runs))
