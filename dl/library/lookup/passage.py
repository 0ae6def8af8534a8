"""A passage, as programs get it."""

from functools import cached_property

from dl.library.context import LibraryContext
from dl.library.lookup.convert_scheme import convert
from dl.library.lookup.fragments import fragment_of, tokens_of
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.resolve import resolve
from dl.library.lookup.selection import Selection
from dl.structure.text.fragment import join_fragments
from dl.structure.text.reading_text import reading_text
from dl.structure.text.tokens import Token


class Passage:
    """What a citation came to. It stays as it is when the library changes."""

    def __init__(self, library: LibraryContext, selections: list[Selection]) -> None:
        self._library = library
        self._selections = selections
        self._stretches = [stretch for each in selections for stretch in each.stretches]
        self._fragments = [fragment_of(library, stretch) for stretch in self._stretches]

    @property
    def citation(self) -> str:
        """The canonical spelling, which leads back to this passage."""
        return "; ".join(selection.citation for selection in self._selections)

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
        """False where the version does not mark the place, and this is the unit that holds it."""
        return all(selection.is_exact for selection in self._selections)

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

    def __repr__(self) -> str:
        return f"<Passage {self.citation!r} in {self.version}>"


def read_passage(
    library: LibraryContext, citation: str, options: LookupOptions, to_scheme: str = ""
) -> Passage:
    """With `to_scheme`, the passage is the units of that scheme which hold the cited one."""

    def read() -> Passage:
        selections = resolve(library, citation, options)
        if to_scheme:
            selections = [convert(library, each, to_scheme) for each in selections]
        return Passage(library, selections)

    return library.read(read)


def selections_of(passage: Passage) -> list[Selection]:
    return passage._selections


def flows_of(passage: Passage) -> list[list[Token]]:
    pairs = zip(passage._stretches, passage._fragments, strict=True)
    return [tokens_of(passage._library, stretch, fragment) for stretch, fragment in pairs]
