"""Files named by the hash of their content. They never change, so readers need no lock."""

import hashlib
import os
from collections.abc import Iterable
from pathlib import Path

from dl.model.errors import LibraryError
from dl.store.read_budget import charge
from dl.support.files import hash_of, write_whole


class MissingFileError(LibraryError):
    """A stored file is gone: it was lost, or its document was replaced during the read."""


class Blobs:
    """The file store. A file's name is the SHA-256 of its content."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._prefix = f"{folder}/"

    def put(self, data: bytes) -> str:
        """Store data, repairing a damaged copy if there is one, and return its name."""
        name = hash_of(data)
        if not self.is_intact(name):
            write_whole(self._path(name), data)
        return name

    def get(self, name: str) -> bytes:
        try:
            return self._path(name).read_bytes()
        except FileNotFoundError:
            raise _missing(name) from None

    def slices(self, name: str, ranges: Iterable[tuple[int, int]]) -> list[bytes]:
        """Read some ranges of bytes from a file, charging them to the read budget."""
        try:
            # Fast path: every lookup comes here, so no Path or file object is built.
            file = os.open(f"{self._prefix}{name[:2]}/{name}", os.O_RDONLY)
        except FileNotFoundError:
            raise _missing(name) from None
        try:
            return [_slice(name, file, start, end) for start, end in ranges]
        finally:
            os.close(file)

    def exists(self, name: str) -> bool:
        return self._path(name).is_file()

    def size(self, name: str) -> int:
        """A file's size in bytes; 0 if it is missing."""
        return self._path(name).stat().st_size if self.exists(name) else 0

    def is_intact(self, name: str) -> bool:
        """Whether a file exists and its content still has the hash that is its name."""
        try:
            with self._path(name).open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest() == name
        except OSError:
            return False

    def others_than(self, names: set[str]) -> list[Path]:
        """The files that have none of these names, including any that are half written."""
        return [
            path for path in self._folder.glob("??/*") if path.is_file() and path.name not in names
        ]

    def link_to(self, other: Path) -> None:
        """Make the files of another store readable in this one, by symbolic links."""
        for path in other.glob("??/[!.]*"):
            link = self._folder / path.relative_to(other)
            link.parent.mkdir(parents=True, exist_ok=True)
            link.symlink_to(path)

    def copy_linked_files(self, unless_in: "Blobs") -> None:
        """Replace each link by a copy of its file, or by nothing if another store has it intact."""
        for path in list(self._folder.glob("??/*")):
            if unless_in.is_intact(path.name):
                path.unlink()
            elif path.is_symlink():
                write_whole(path, path.read_bytes())

    def take_over(self, other: Path) -> None:
        """Store the files of another store, apart from those that are only links."""
        for path in other.glob("??/*"):
            if not path.is_symlink():
                self.put(path.read_bytes())

    def _path(self, name: str) -> Path:
        return self._folder / name[:2] / name


def _slice(name: str, file: int, start: int, end: int) -> bytes:
    charge(end - start)
    if len(data := os.pread(file, end - start, start)) < end - start:
        raise LibraryError(f"the stored file {name} is cut short; run `dl check`")
    return data


def _missing(name: str) -> MissingFileError:
    return MissingFileError(f"the stored file {name} is missing; run `dl check`")
