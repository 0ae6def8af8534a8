"""A librarian's mapping files, and every state that each has had."""

from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from dl.library.mappings.dry_run import valid_name
from dl.library.mappings.error_lines import LineError
from dl.model.errors import NotFoundError
from dl.support.files import write_whole
from dl.support.shipped import MAPPINGS
from dl.support.toml_files import decode_text


class Revision(NamedTuple):
    number: int
    saved: str
    is_current: bool


def text_of(content: bytes, file: str) -> str:
    try:
        return decode_text(content)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise LineError(f"{file}: line {line} is not UTF-8; save it as UTF-8", line) from None


class MappingFile:
    def __init__(self, library_folder: Path, name: str) -> None:
        self.name = name
        self.path = library_folder / "mappings" / f"{valid_name(name)}.toml"
        self.shipped = MAPPINGS / self.path.name
        self._history = library_folder / "mappings" / "revisions" / name

    def text(self, revision: int = 0) -> str:
        """Of a revision; or with 0, what is in force."""
        choices = [self._revision(revision)] if revision else [self.path, self.shipped]
        if path := next((each for each in choices if each.is_file()), None):
            return text_of(path.read_bytes(), self.path.name)
        what = f"revision {revision} of the mapping" if revision else "mapping"
        raise NotFoundError(f"the library has no {what} {self.name!r}")

    def revisions(self) -> list[Revision]:
        """The latest first."""
        found = list[Revision]()
        current = self.path.read_bytes() if self.path.is_file() else None
        for number in sorted(self._numbers(), reverse=True):
            path = self._revision(number)
            saved = datetime.fromtimestamp(path.stat().st_mtime, UTC).isoformat(timespec="seconds")
            found.append(Revision(number, saved, not found and path.read_bytes() == current))
        return found

    def store(self, text: str) -> None:
        self._record_current()
        write_whole(self.path, text.encode(errors="replace"))
        self._record_current()

    def delete(self) -> None:
        self._record_current()
        self.path.unlink()

    def _record_current(self) -> None:
        """It may have been written or edited by hand."""
        if self.path.is_file() and not any(each.is_current for each in self.revisions()):
            write_whole(self._revision(max(self._numbers(), default=0) + 1), self.path.read_bytes())

    def _numbers(self) -> list[int]:
        return [int(path.stem) for path in self._history.glob("*.toml") if path.stem.isdecimal()]

    def _revision(self, number: int) -> Path:
        return self._history / f"{number}.toml"
