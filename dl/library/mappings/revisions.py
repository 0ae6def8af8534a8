"""A librarian's mapping files, and the earlier revisions of each."""

from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from dl.library.mappings.dry_run import valid_name
from dl.library.mappings.error_lines import LineError
from dl.model.errors import NotFoundError
from dl.support.decoding import DecodingError, decode_text
from dl.support.files import write_whole
from dl.support.shipped import MAPPINGS


class Revision(NamedTuple):
    """One saved state of a mapping file. `saved` is a time in ISO 8601."""

    number: int
    saved: str
    is_current: bool


def text_of(content: bytes, file: str) -> str:
    """Decode a mapping file. Raises LineError."""
    try:
        return decode_text(content)
    except DecodingError as error:
        raise LineError(f"{file}: {error}", error.line) from None


class MappingFile:
    """The file of one mapping in a library, which need not exist yet, and its revisions."""

    def __init__(self, library_folder: Path, name: str) -> None:
        self.name = name
        self.path = library_folder / "mappings" / f"{valid_name(name)}.toml"
        self.shipped = MAPPINGS / self.path.name
        self._history = library_folder / "mappings" / "revisions" / name

    def text(self, revision: int = 0) -> str:
        """Return the text of a revision, or by default that of the mapping in force."""
        choices = [self._revision(revision)] if revision else [self.path, self.shipped]
        if path := next((choice for choice in choices if choice.is_file()), None):
            return text_of(path.read_bytes(), self.path.name)
        what = f"revision {revision} of the mapping" if revision else "mapping"
        raise NotFoundError(f"the library has no {what} {self.name!r}")

    def revisions(self) -> list[Revision]:
        """The latest first."""
        revisions = list[Revision]()
        current = self.path.read_bytes() if self.path.is_file() else None
        for number in sorted(self._numbers(), reverse=True):
            path = self._revision(number)
            saved = datetime.fromtimestamp(path.stat().st_mtime, UTC).isoformat(timespec="seconds")
            is_current = not revisions and path.read_bytes() == current
            revisions.append(Revision(number, saved, is_current))
        return revisions

    def store(self, text: str) -> None:
        self._record_current()
        write_whole(self.path, text.encode(errors="replace"))
        self._record_current()

    def delete(self) -> None:
        self._record_current()
        self.path.unlink()

    def _record_current(self) -> None:
        """Save the file as a revision unless it is the latest. It may have been edited by hand."""
        if self.path.is_file() and not any(revision.is_current for revision in self.revisions()):
            write_whole(self._revision(max(self._numbers(), default=0) + 1), self.path.read_bytes())

    def _numbers(self) -> list[int]:
        return [int(path.stem) for path in self._history.glob("*.toml") if path.stem.isdecimal()]

    def _revision(self, number: int) -> Path:
        return self._history / f"{number}.toml"
