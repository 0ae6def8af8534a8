"""What the parts share: the corpus, its library, the peers' environments, and the report."""

import random
import shutil
import subprocess
import sys
import venv
from functools import cached_property
from pathlib import Path

from lxml import etree

DL = Path(sys.executable).with_name("dl")
OTHERS = Path(__file__).with_name("others")
AENEID = "urn:cts:latinLit:phi0690.phi003.perseus-lat2"
TEI = "{http://www.tei-c.org/ns/1.0}"
PEERS = {"mycapytain": "mycapytain==3.0.2", "dapytains": "dapytains==1.0.0rc4"}


class Bench:
    def __init__(self, corpus: Path, folder: Path) -> None:
        self._given = corpus
        self.folder = folder
        folder.mkdir(parents=True, exist_ok=True)

    @cached_property
    def corpus(self) -> Path:
        if self._given.is_dir():
            return self._given
        if not (unpacked := self.folder / "corpus").exists():
            shutil.unpack_archive(self._given, unpacked)
        return unpacked

    @cached_property
    def library(self) -> Path:
        """Of the corpus. Adding it again costs little."""
        dl("add", self.corpus, "--library", self.folder / "library", check=False)
        return self.folder / "library"

    @cached_property
    def demo(self) -> Path:
        dl("demo", "--library", self.folder / "demo")
        return self.folder / "demo"

    @cached_property
    def aeneid(self) -> Path:
        return next(self.corpus.rglob(f"{AENEID.rpartition(':')[2]}.xml"))

    def lines(self, count: int) -> list[tuple[str, str]]:
        """Random lines of the Aeneid: the reference, and a word by which the answer is checked."""
        lines = [
            (f"{book.get('n')}.{line.get('n')}", max(words, key=len))
            for book in etree.parse(self.aeneid).iterfind(f".//{TEI}body/{TEI}div/{TEI}div")
            for line in book.iter(f"{TEI}l")
            if (words := [word for text in line.itertext() for word in text.split()])
        ]
        return random.Random(1).sample(lines, count)

    def python_with(self, peer: str) -> Path:
        python = self.folder / peer / "bin" / "python"
        if not python.exists():
            venv.create(self.folder / peer, with_pip=True)
        pip = (python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check")
        subprocess.run([*pip, PEERS[peer], "gunicorn"], check=True)
        return python


def dl(*arguments: object, check: bool = True) -> str:
    done = subprocess.run([DL, *map(str, arguments)], check=check, capture_output=True, text=True)
    return done.stdout


def report(title: str, value: float, unit: str, remark: str = "") -> None:
    figure = f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    print(f"  {title:<46}{figure:>8} {unit:<5} {remark}".rstrip(), flush=True)
