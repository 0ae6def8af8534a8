"""The content of a resolved citation: its XML, its reading text, and the units on either side."""

from collections.abc import Iterable
from functools import cached_property

from dl.library.context import LibraryContext
from dl.library.lookup.convert_scheme import convert
from dl.library.lookup.find_version import WorkVersions
from dl.library.lookup.fragments import fragment_of, tokens_of
from dl.library.lookup.neighbours import neighbours
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.resolve import resolve
from dl.library.lookup.selection import Selection, notes_on
from dl.model.errors import LibraryError
from dl.model.parts import Part
from dl.structure.text.fragment import join_fragments
from dl.structure.text.reading_text import reading_text
from dl.structure.text.tokens import Token


class PassageContent:
    """Selections with their XML read into memory, so that they outlast a change of the library."""

    def __init__(self, library: LibraryContext, selections: list[Selection]) -> None:
        self._library = library
        self._selections = selections
        self._stretches = [stretch for each in selections for stretch in each.stretches]
        self._fragments = [fragment_of(library, stretch) for stretch in self._stretches]
        # Fast path: a citation is spelled only when asked for, unless that needs the database.
        self._citation = _spell(selections) if _has_uneven_range(selections) else ""

    @property
    def citation(self) -> str:
        """The canonical spelling, which leads back to this passage."""
        return self._citation or _spell(self._selections)

    @property
    def work(self) -> str:
        return self._selections[0].work.id

    @property
    def version(self) -> str:
        return self._selections[0].version.id

    @property
    def lang(self) -> str:
        return self._selections[0].version.language

    @property
    def scheme(self) -> str | None:
        """The scheme that the citation was read in; None for a whole work."""
        scheme = self._selections[0].scheme
        return scheme.name if scheme else None

    @property
    def exact(self) -> bool:
        """Whether these words are the cited unit, and were neither widened nor estimated."""
        return all(selection.is_exact for selection in self._selections)

    @property
    def note(self) -> str:
        """A sentence on whatever was widened, estimated or renumbered; else empty."""
        return notes_on(self._selections)

    @property
    def xml(self) -> str:
        """A well-formed fragment of the source."""
        return join_fragments(self._fragments).decode()

    @cached_property
    def text(self) -> str:
        """The reading text."""
        if all(selection.is_empty for selection in self._selections):
            return ""  # a note on an omitted verse is not that verse
        return "\n".join(map(reading_text, flows_of(self)))


def _spell(selections: list[Selection]) -> str:
    return "; ".join(selection.citation for selection in selections)


def _has_uneven_range(selections: list[Selection]) -> bool:
    """Whether a range runs from a line to the end of a book, say, and is spelled as several."""
    for selection in selections:
        for unit_range in selection.pieces:
            if len(unit_range.last.path) < len(unit_range.first.path):
                return True
    return False


def read_passage(
    library: LibraryContext, citation: str, options: LookupOptions, to_scheme: str = ""
) -> PassageContent:
    """Look a citation up. With `to_scheme`, return the units of that scheme which hold it."""

    def read() -> PassageContent:
        selections = resolve(library, citation, options)
        if to_scheme:
            selections = [convert(library, selection, to_scheme) for selection in selections]
        return PassageContent(library, selections)

    return library.read(read)


def selections_of(passage: PassageContent) -> list[Selection]:
    """One selection for each work that the citation named."""
    return passage._selections


def flows_of(passage: PassageContent) -> list[list[Token]]:
    """The tokens (roles and text) of each continuous stretch of a passage."""
    pairs = zip(passage._stretches, passage._fragments, strict=True)
    return [tokens_of(passage._library, stretch, fragment) for stretch, fragment in pairs]


def unit_before(library: LibraryContext, passage: PassageContent) -> Selection | None:
    """The unit before a passage, at the level at which it starts."""
    previous, _ = _neighbours(library, passage._selections[0])
    return previous


def unit_after(library: LibraryContext, passage: PassageContent) -> Selection | None:
    """The unit after a passage, at the level at which it ends."""
    _, following = _neighbours(library, passage._selections[-1])
    return following


def _neighbours(library: LibraryContext, selection: Selection) -> list[Selection | None]:
    place_finder = WorkVersions(library, selection.work).place_finder(selection.version.id)
    return neighbours(place_finder, selection)


def require_unchanged(library: LibraryContext, parts: Iterable[Part]) -> None:
    """Raise LibraryError if parts read in an earlier transaction have been replaced or removed.

    Their ids and offsets would then lead to other text.
    """
    for part in parts:
        current = library.parts.of_version_and_work(part.version.id, part.work)
        # A new title or language in the catalogue moves no text.
        if part not in (each._replace(version=part.version) for each in current):
            raise LibraryError(
                f"the version {part.version.id} has been changed or removed since it was read;"
                " ask the library again"
            )
