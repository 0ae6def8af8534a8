"""`Passage`: what a citation leads to."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from dl.api.arguments import string
from dl.library.context import LibraryContext
from dl.library.lookup import passage as lookup
from dl.library.lookup.find_version import WorkVersions
from dl.library.lookup.selection import Selection
from dl.model.errors import RequestError

if TYPE_CHECKING:
    from dl.api.folios import LineRegion

T = TypeVar("T")


class Passage:
    """A passage of one version, as `Library.passage` returns it.

    Its properties stay as they are when the library changes. Its methods ask the library again,
    and raise LibraryError if the passage's text has since been replaced or removed.
    """

    def __init__(self, library: LibraryContext, content: lookup.PassageContent) -> None:
        self._library = library
        self._content = content

    @property
    def citation(self) -> str:
        """The canonical spelling, which leads back to this passage."""
        return self._content.citation

    @property
    def work(self) -> str:
        """The work's id."""
        return self._content.work

    @property
    def version(self) -> str:
        """The version's id."""
        return self._content.version

    @property
    def lang(self) -> str:
        """The version's language, as a code such as "grc"."""
        return self._content.lang

    @property
    def scheme(self) -> str | None:
        """The scheme that the citation was read in; None for a whole work."""
        return self._content.scheme

    @property
    def exact(self) -> bool:
        """Whether these words are the cited unit, and were neither widened nor estimated."""
        return self._content.exact

    @property
    def note(self) -> str:
        """A sentence on whatever was widened, estimated or renumbered; else empty."""
        return self._content.note

    @property
    def text(self) -> str:
        """The reading text, without notes and rejected readings."""
        return self._content.text

    @property
    def xml(self) -> str:
        """A well-formed fragment of the source."""
        return self._content.xml

    @property
    def html(self) -> str:
        """A fragment of HTML, with the notes after the text."""
        from dl.render.html import passage_html

        return passage_html(self._content)

    def previous(self) -> Passage | None:
        """The unit before this passage, at its level; None if there is none."""
        return self._neighbour(lookup.unit_before)

    def next(self) -> Passage | None:
        """The unit after this passage, at its level; None if there is none."""
        return self._neighbour(lookup.unit_after)

    def other_versions(self) -> list[Passage]:
        """The same passage in each other version that has it. Check `exact` on each."""
        from dl.library.alignment.counterparts import other_versions

        selection, *others = self._selections
        if others:
            raise RequestError(f"{self.citation!r} names several works; ask for one at a time")

        def read() -> list[Passage]:
            versions = WorkVersions(self._library, selection.work)
            return list(map(self._load, other_versions(self._library, versions, selection)))

        return self._read(read)

    def export(self, format: str = "text") -> bytes:
        """A file in the format pdf, epub, html, text or xml, with the credit and the licence."""
        from dl.library.reader.export_contents import contents_for_selections
        from dl.render.exports import format_named

        library = self._library
        file_format = format_named(string("format", format))
        return self._read(
            lambda: file_format.write(library, contents_for_selections(library, self._selections))
        )

    def regions(self) -> list[LineRegion]:
        """Where the passage stands on its folios, line by line. The version must have folios."""
        from dl.api.folios import list_regions

        return self._read(lambda: list_regions(self._library, self._selections))

    def __repr__(self) -> str:
        return f"<Passage {self.citation!r} in {self.version}>"

    def _repr_html_(self) -> str:
        from dl.render.notebook import notebook_html

        return notebook_html(self._content)

    @property
    def _selections(self) -> list[Selection]:
        return lookup.selections_of(self._content)

    def _neighbour(
        self, find: Callable[[LibraryContext, lookup.PassageContent], Selection | None]
    ) -> Passage | None:
        def read() -> Passage | None:
            selection = find(self._library, self._content)
            return self._load(selection) if selection else None

        return self._read(read)

    def _load(self, selection: Selection) -> Passage:
        return Passage(self._library, lookup.PassageContent(self._library, [selection]))

    def _read(self, action: Callable[[], T]) -> T:
        def read() -> T:
            for selection in self._selections:
                lookup.require_unchanged(self._library, selection.parts)
            return action()

        return self._library.read(read)
