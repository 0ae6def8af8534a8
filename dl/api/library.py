"""`Library`: the engine as other programs use it."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Self

from dl.library.context import LibraryContext
from dl.library.lookup.options import LookupOptions, preferred_languages
from dl.library.lookup.passage import Passage, read_passage

if TYPE_CHECKING:
    from dl.library.ingest.add import AddReport

DEFAULT_FOLDER = "library"


@dataclass(frozen=True)
class Citing:
    """A place in the library that cites a passage."""

    citation: str
    version: str
    commentary: bool
    detected: bool
    snippet: str


class Library:
    """A library's folder, which is created on first use. It may be shared between threads."""

    def __init__(self, folder: str | os.PathLike[str] | None = None) -> None:
        self._library = LibraryContext(
            Path(folder or os.environ.get("DL_LIBRARY") or DEFAULT_FOLDER)
        )

    def passage(
        self,
        citation: str,
        lang: str | None = None,
        version: str | None = None,
        scheme: str | None = None,
    ) -> Passage:
        """Look a citation up. `lang` is a preference; `version` and `scheme` are demands."""
        options = LookupOptions(preferred_languages(lang or ""), version or "", scheme or "")
        return read_passage(self._library, citation, options)

    def cited_by(self, citation: str) -> list[Citing]:
        """Every citation of a passage, commentaries first."""
        from dl.library.cited_by.citers import cited_by

        _, citers = self._library.read(lambda: cited_by(self._library, citation, LookupOptions()))
        return [
            Citing(
                source.citation,
                source.version.id,
                is_commentary,
                c.citation.detected,
                c.citation.snippet,
            )
            for source, c, is_commentary in citers
        ]

    def add(
        self,
        *paths: str | os.PathLike[str],
        mapping: str | None = None,
        discard_edits: bool = False,
    ) -> "AddReport":
        """Add files and folders. A file that is refused does not stop the others."""
        from dl.library.ingest.add import add

        return add(self._library, map(Path, paths), mapping or "", discard_edits=discard_edits)

    def remove(self, *versions: str, discard_edits: bool = False) -> None:
        from dl.library.ingest.add import remove

        remove(self._library, versions, discard_edits=discard_edits)

    def versions(self) -> list[str]:
        """The id of each version."""
        return [version.id for version in self._library.records.versions()]

    def close(self) -> None:
        self._library.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
