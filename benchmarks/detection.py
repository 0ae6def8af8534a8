"""Precision, recall and speed of the detection of untagged citations.

    python benchmarks/detection.py DATA PERSEUS_LATIN          print the figures
    python benchmarks/detection.py DATA PERSEUS_LATIN --draw SEED   print a sample to label

DATA is the folder of real editions, and PERSEUS_LATIN the unpacked archive of that name.
The sample was drawn with seed 21. Its verdicts are "exact", "wider" (the right work, and a place
that holds the one cited) and "wrong".
"""

import argparse
import csv
import html
import random
import re
import time
from collections import Counter
from pathlib import Path

from dl.citation.detection.scan import detect
from dl.citation.names import Names

SAMPLE = Path(__file__).with_name("detection-sample.tsv")
SAMPLE_SIZE = 200
COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
TAG = re.compile(r"<[^>]*>")
NOTE = re.compile(r"<note\b[^>]*(?<!/)>(.*?)</note>", re.DOTALL)
BARE_NOTE = re.compile(r"\d+\s+((?:\d )?[A-Z][a-z]+\.?\s+[ivxlc]+\.\s+\d+)\.\s*¶")


def source(path: Path) -> str:
    return COMMENT.sub("", path.read_text(encoding="utf-8-sig", errors="replace"))


def text_of(markup: str) -> str:
    """Tags are cut by pattern, so that offsets do not depend on any mapping."""
    return html.unescape(TAG.sub("", markup))


def corpus(data: Path, latin: Path) -> dict[str, str]:
    """The whole text of the two Bible commentaries, and the notes of the Latin texts."""
    texts = {
        path.name: text_of(source(path).replace("</note>", " ¶ "))
        for folder in ("cites-bible-plain", "cites-bible-osis")
        for path in sorted((data / folder).glob("*.xml"))
    }
    for path in sorted(latin.rglob("*.xml")):
        if notes := NOTE.findall(source(path)):
            texts[path.name] = " ¶ ".join(map(text_of, notes))
    return texts


def draw(texts: dict[str, str], names: Names, seed: int) -> None:
    found = [(file, *each) for file, text in texts.items() for each in detect(text, names)]
    for file, start, end, mention in random.Random(seed).sample(found, SAMPLE_SIZE):
        text = texts[file]
        context = f"{text[max(0, start - 300) : start]}«{text[start:end]}»{text[end : end + 100]}"
        before, _, after = " ".join(context.split()).rpartition("«")
        reading = f"{names.data.works[mention.works[0]].abbreviation} {mention.place}"
        print(file, start, reading, f"{before[-35:]}«{after[: end - start + 22]}", sep="\t")


def precision(texts: dict[str, str], names: Names) -> None:
    starts = {file: {each[0] for each in detect(text, names)} for file, text in texts.items()}
    with SAMPLE.open(encoding="utf-8") as lines:
        rows = list(csv.DictReader(lines, delimiter="\t"))
    current = [row for row in rows if int(row["offset"]) in starts[row["file"]]]
    verdicts = Counter(row["verdict"] for row in current)
    print(f"detected: {sum(map(len, starts.values()))}")
    print(f"model-labelled sample of {len(current)}: {dict(verdicts.most_common())}")
    if len(current) < len(rows):
        print(f"{len(rows) - len(current)} labelled detections are no longer made; draw anew")


def recall(text: str, names: Names) -> None:
    """Notes that hold only a name, a Roman chapter and a verse are citations beyond doubt."""
    ends = {end for _, end, _ in detect(text, names)}
    notes = [note.end(1) for note in BARE_NOTE.finditer(text)]
    print(f"notes that are one citation: {sum(end in ends for end in notes)} of {len(notes)} found")


def speed(label: str, text: str, names: Names) -> None:
    began = time.process_time()
    count = sum(1 for _ in detect(text, names))
    scanned = time.process_time()
    sum(1 for _ in re.finditer(r"\w+", text))
    seconds = scanned - began
    baseline = time.process_time() - scanned
    print(
        f"{label}: {len(text) / 1e6:.0f} M characters, {count} citations, "
        f"{len(text) / seconds / 1e6:.0f} M a second, {seconds / baseline:.2f} of a word scan"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("latin", type=Path)
    parser.add_argument("--draw", type=int, metavar="SEED")
    arguments = parser.parse_args()
    names = Names.load()
    texts = corpus(arguments.data, arguments.latin)
    if arguments.draw is not None:
        draw(texts, names, arguments.draw)
        return
    precision(texts, names)
    recall(texts["npnf106.xml"], names)
    paths = sorted(arguments.latin.rglob("*.xml"))
    sources = [source(path) for path in paths]
    speed("perseus-latin", "\n".join(map(text_of, sources)), names)
    speed("without notes", "\n".join(text_of(NOTE.sub("", each)) for each in sources), names)


if __name__ == "__main__":
    main()
