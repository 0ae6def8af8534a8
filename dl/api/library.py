"""`Library`: the engine as other programs use it.

Methods import what they need when they are called, so that a lookup does not wait for NumPy.
"""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Literal, Self

from dl.api.arguments import optional_number, optional_string, path, string, whole_number
from dl.api.passage import Passage
from dl.library.admin.opening import open_library
from dl.library.lookup.options import LookupOptions, preferred_languages
from dl.library.lookup.passage import read_passage
from dl.model.errors import RequestError

if TYPE_CHECKING:
    from dl.api.catalogue import VersionInfo, WorkInfo
    from dl.api.citations import Citing, FoundCitation
    from dl.api.folios import FolioInfo, RegionContents
    from dl.api.search import KwicLine, SearchHit, SearchResults
    from dl.api.units import ContentsEntry, TextUnit
    from dl.api.words import WordInfo
    from dl.library.ingest.report import AddReport
    from dl.library.lookup.walk_units import UnitWalk

DEFAULT_FOLDER = "library"


class Library:
    """A library's folder, which is created on first use. It may be shared between threads.

    Each call reads one state of the library, whatever another process writes meanwhile.
    """

    def __init__(self, folder: str | os.PathLike[str] | None = None) -> None:
        folder = folder or os.environ.get("DL_LIBRARY") or DEFAULT_FOLDER
        self._library = open_library(path("folder", folder))
        self._library.warn_of_unindexed_names()

    def passage(
        self,
        citation: str,
        lang: str | None = None,
        version: str | None = None,
        scheme: str | None = None,
        *,
        numbering: str | None = None,
    ) -> Passage:
        """Look a citation up. `lang` is a preference; `version` and `scheme` are demands.

        `numbering` says whose numbers the citation uses, where a work has several (the Bible).
        """
        options = LookupOptions(
            preferred_languages(optional_string("lang", lang)),
            optional_string("version", version),
            optional_string("scheme", scheme),
            optional_string("numbering", numbering),
        )
        content = read_passage(self._library, string("citation", citation), options)
        return Passage(self._library, content)

    def cited_by(self, citation: str) -> list[Citing]:
        """Every citation of a passage, commentaries first."""
        from dl.api.citations import list_citing

        return self._library.read(lambda: list_citing(self._library, string("citation", citation)))

    def find_citations(self, text: str) -> list[FoundCitation]:
        """The citations in a string, in order. The library need not hold what they cite."""
        from dl.api.citations import find_in_text

        return self._library.read(lambda: find_in_text(self._library, string("text", text)))

    def search(
        self,
        query: str,
        *,
        author: str | None = None,
        work: str | None = None,
        lang: str | None = None,
        version: str | None = None,
        exact: bool = False,
        notes: bool = False,
        beta: bool = False,
        order: Literal["rank", "text"] = "rank",
        offset: int = 0,
        limit: int | None = 20,
    ) -> SearchResults[SearchHit]:
        """The passages that match a query, as `dl search` finds them. `limit=None` gives all."""
        from dl.api.search import checked_request, find_passages

        if order not in ("rank", "text"):
            raise RequestError(f"order must be 'rank' or 'text', not {order!r}")
        limits = {"author": author, "work": work, "lang": lang, "version": version}
        request = checked_request(query, limits, exact=exact, notes=notes, beta=beta)
        offset = whole_number("offset", offset)
        limit = optional_number("limit", limit)
        return self._library.read(
            lambda: find_passages(self._library, request, order == "rank", offset, limit)
        )

    def kwic(
        self,
        query: str,
        *,
        author: str | None = None,
        work: str | None = None,
        lang: str | None = None,
        version: str | None = None,
        exact: bool = False,
        notes: bool = False,
        beta: bool = False,
        offset: int = 0,
        limit: int | None = 20,
    ) -> SearchResults[KwicLine]:
        """Keyword in context: a line for each occurrence, in reading order."""
        from dl.api.search import checked_request, find_occurrences

        limits = {"author": author, "work": work, "lang": lang, "version": version}
        request = checked_request(query, limits, exact=exact, notes=notes, beta=beta)
        offset = whole_number("offset", offset)
        limit = optional_number("limit", limit)
        return self._library.read(lambda: find_occurrences(self._library, request, offset, limit))

    def quotation(
        self,
        words: str,
        *,
        author: str | None = None,
        work: str | None = None,
        lang: str | None = None,
        version: str | None = None,
        limit: int = 10,
    ) -> tuple[SearchHit, ...]:
        """The likeliest sources of a quotation from memory, as `dl search --like` finds them."""
        from dl.api.search import checked_request, find_sources

        limits = {"author": author, "work": work, "lang": lang, "version": version}
        request = checked_request(words, limits, exact=False, notes=False, beta=False)
        limit = whole_number("limit", limit)
        return self._library.read(lambda: find_sources(self._library, request, limit))

    def word(self, form: str, *, lang: str | None = None) -> WordInfo:
        """A word's lemmas, parses, definitions and frequency. `lang` is the word's language."""
        from dl.api.words import describe_word

        form = string("form", form)
        language = optional_string("lang", lang)
        return self._library.read(lambda: describe_word(self._library, form, language))

    def works(self) -> list[WorkInfo]:
        """Every work, by collection and author."""
        from dl.api.catalogue import list_works

        return self._library.read(lambda: list_works(self._library))

    def versions(self) -> list[str]:
        """The id of each version."""
        return [version.id for version in self._library.read(self._library.records.versions)]

    def version(self, version: str) -> VersionInfo:
        """The metadata of the version that has this id."""
        from dl.api.catalogue import describe_version

        version = string("version", version)
        return self._library.read(lambda: describe_version(self._library, version))

    def contents(
        self,
        version: str,
        *,
        work: str | None = None,
        scheme: str | None = None,
        depth: int | None = 1,
    ) -> list[ContentsEntry]:
        """A version's table of contents, `depth` levels deep in each work; None for all levels."""
        from dl.api.units import list_contents

        depth = optional_number("depth", depth, minimum=1)
        return self._library.read(lambda: list_contents(self._walk(version, work, scheme), depth))

    def units(
        self,
        version: str,
        *,
        work: str | None = None,
        scheme: str | None = None,
        depth: int | None = None,
    ) -> Iterator[TextUnit]:
        """A version's smallest units with their text, or those `depth` levels deep, read lazily.

        The iterator raises LibraryError if the version is replaced or removed meanwhile.
        """
        from dl.api.units import iterate_units

        depth = optional_number("depth", depth, minimum=1)
        walk = self._library.read(lambda: self._walk(version, work, scheme))
        return iterate_units(self._library, walk, depth)

    def export(self, version: str, format: str = "text") -> bytes:
        """A whole version as a file: pdf, epub, html, text or xml. See also `Passage.export`."""
        from dl.library.reader.export_contents import ExportRequest, contents_for_request
        from dl.render.exports import format_named

        if not string("version", version):
            raise RequestError("version must be the id of a version, not ''")
        library = self._library
        file_format = format_named(string("format", format))
        request = ExportRequest("", LookupOptions(version=version))
        return library.read(
            lambda: file_format.write(library, contents_for_request(library, request))
        )

    def folios(self, version: str) -> list[FolioInfo]:
        """The folios of a version that is coupled to images."""
        from dl.api.folios import list_folios

        return self._library.read(lambda: list_folios(self._library, string("version", version)))

    def region(self, version: str, folio: str, xywh: Sequence[float]) -> RegionContents:
        """The text and markup in a box: x, y, width and height in the folio's pixels."""
        from dl.api.folios import read_region

        version = string("version", version)
        folio = string("folio", folio)
        return self._library.read(lambda: read_region(self._library, version, folio, xywh))

    def add(
        self,
        *paths: str | os.PathLike[str],
        mapping: str | None = None,
        discard_edits: bool = False,
        prune: bool = False,
        dry_run: bool = False,
    ) -> AddReport:
        """Add files, folders and archives. A file that is refused does not stop the others.

        `prune` removes the texts whose files are gone from a folder. A `dry_run` only reports.
        """
        from dl.library.ingest.add import add

        files = [path("each path", each) for each in paths]
        mapping = optional_string("mapping", mapping)
        return add(
            self._library, files, mapping, discard_edits=discard_edits, prune=prune, dry_run=dry_run
        )

    def remove(self, *versions: str | os.PathLike[str], discard_edits: bool = False) -> None:
        """Remove versions by their ids, or single files by the paths that they were added from."""
        from dl.library.ingest.remove import remove

        names = (os.fspath(each) if isinstance(each, os.PathLike) else each for each in versions)
        ids = [string("each version", name) for name in names]
        remove(self._library, ids, discard_edits=discard_edits)

    def close(self) -> None:
        """Close this thread's connection to the database. The next call opens another."""
        self._library.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"Library({str(self._library.folder)!r})"

    def _walk(self, version: str, work: str | None, scheme: str | None) -> UnitWalk:
        from dl.library.lookup.walk_units import UnitWalk

        return UnitWalk(
            self._library,
            version=string("version", version),
            work=optional_string("work", work),
            scheme=optional_string("scheme", scheme),
        )
