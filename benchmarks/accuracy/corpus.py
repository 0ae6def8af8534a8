"""The texts that accuracy is measured on, and the comparing of words."""

import re
import tarfile
import unicodedata
from functools import cached_property
from pathlib import Path

from dl import Library


class Corpus:
    def __init__(
        self, shared: Path, folder: Path, shows_misses: bool, outside: Path | None = None
    ) -> None:
        self.shared = shared
        self.folder = folder
        self.outside = outside
        self._shows_misses = shows_misses

    @cached_property
    def latin_files(self) -> Path:
        """The `data` folder of Perseus's Latin corpus, unpacked."""
        if not (self.folder / "perseus-latin").exists():
            with tarfile.open(self.shared / "data" / "perseus-latin.tar.xz") as archive:
                archive.extractall(self.folder, filter="data")
        return self.folder / "perseus-latin" / "data"

    @cached_property
    def latin(self) -> Library:
        return self.library("latin", self.latin_files)

    def library(self, name: str, *paths: Path) -> Library:
        """A library of some files. One that an earlier run has left is used as it is."""
        library = Library(self.folder / name)
        if not library.versions():
            library.add(*paths)
        return library

    def miss(self, message: str) -> None:
        if self._shows_misses:
            print(f"    {message}")


def words(text: str) -> list[str]:
    """Runs of letters, without case or accents, and with u for v and i for j."""
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text.lower()))
    return re.findall(r"[^\W\d_]+", plain.translate(str.maketrans("vj", "ui")))


def runs(text: str, length: int) -> set[tuple[str, ...]]:
    """Every run of so many successive words."""
    found = words(text)
    return set(zip(*(found[start:] for start in range(length)), strict=False))


def share(part: int, whole: int) -> str:
    return f"{part} of {whole} ({part / whole:.1%})"
