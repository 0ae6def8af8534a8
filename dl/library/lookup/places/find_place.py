"""Finding a place in one version of a work, by that version's own labels."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from dl.citation.place_words import place_words
from dl.citation.places import Locator, spell_place
from dl.library.context import LibraryContext
from dl.library.lookup.places.named_units import schemes_with
from dl.library.lookup.places.read_place import read_address, read_locators, read_typed
from dl.library.lookup.places.readings import read_locator
from dl.library.lookup.places.unit_search import Tables, UnitSearch, is_of_loose_cards
from dl.library.lookup.selection import Selection, UnitRange
from dl.model.errors import NotFoundError, RequestError
from dl.model.labels import LabelPath
from dl.model.parts import Part, Work

_BARE_PLACE = re.compile(r"(?:[0-9][a-e]?[.,: -]*)+")


class PlaceFinder:
    """Lookups in what one version has of one work. The form of a place picks the scheme.

    `customary_kind` says which kind of unit a path means, where several schemes have it.
    """

    def __init__(
        self,
        library: LibraryContext,
        work: Work,
        parts: list[Part],
        customary_kind: Callable[[LabelPath], str] = lambda path: "",
    ) -> None:
        self.work = work
        self.parts = parts
        self.schemes: dict[str, Tables] = {}
        for part in parts:
            for at, scheme in enumerate(part.schemes):
                self.schemes.setdefault(scheme.name, []).append(library.lookup.table(part, at))
        unnamed = [tables for tables in self.schemes.values() if not tables[0].scheme.named_only]
        self._as_address = UnitSearch(
            library, work, parts, self.schemes, unnamed, customary_kind, is_address=True
        )
        citable = [tables for tables in unnamed if not is_of_loose_cards(tables[0])]
        self._as_typed = replace(self._as_address, candidates=citable, is_address=False)

    def cited(self, place: str, scheme: str = "", is_address: bool = False) -> Selection:
        """A place as people write it. In an address, the version's declared scheme comes first."""
        if not place:
            return Selection(self.work, self.parts, [])
        pieces = read_typed(self._search(scheme, is_address), place)
        if not scheme and not self.parts[0].relation.original and _BARE_PLACE.fullmatch(place):
            return Selection(self.work, self.parts, pieces)  # Fast path: it needs no keyword.
        return self.selection(pieces)

    def addressed(self, reference: str, scheme: str = "") -> Selection:
        """A place as a permanent address has it."""
        return self.selection(read_address(self._search(scheme, is_address=True), reference))

    def at(self, locators: Sequence[Locator], scheme: str = "") -> Selection:
        """A place that is parsed already."""
        return self.selection(read_locators(self._search(scheme), locators))

    def selection(self, pieces: list[UnitRange]) -> Selection:
        """Some units, with what an address and a citation must say to reach them."""
        selection = Selection(self.work, self.parts, pieces)
        if not pieces or self._is_plainly_cited(pieces[0]):
            return selection
        locator = Locator(pieces[0].first.path, pieces[0].locator.end)
        scheme = pieces[0].first.table.scheme
        found = [] if scheme.named_only else _read_or_nothing(self._as_address, locator)
        is_named = not found or found[0].first.table.scheme.name != scheme.name
        return selection._replace(is_named=is_named, keyword=self._keyword(pieces[0], locator))

    def named(self, name: str) -> Tables:
        """The scheme that has a name, or else a unit of that name."""
        word = name.lower()
        if tables := self.schemes.get(word):
            return tables
        if schemes := schemes_with(self._as_typed, place_words().any_unit(word)):
            return schemes[0]
        raise NotFoundError(
            f"{self.work.title} in {self.parts[0].version.title} has no scheme {name!r};"
            f" it has {', '.join(self.schemes) or 'none'}"
        )

    def _search(self, scheme: str, is_address: bool = False) -> UnitSearch:
        search = self._as_address if is_address else self._as_typed
        return search.among(self.named(scheme)) if scheme else search

    def _is_plainly_cited(self, piece: UnitRange) -> bool:
        """Whether it is certain without a lookup that the bare path leads to a unit."""
        table = piece.first.table
        candidates = self._as_typed.candidates
        if not candidates or table.scheme.name != candidates[0][0].scheme.name:
            return False
        is_principal = table.scheme.is_declared_exactly and not table.part.relation.original
        return is_principal or len(candidates) == 1

    def _keyword(self, piece: UnitRange, locator: Locator) -> str:
        """The plainest word that makes a typed place lead to a unit: none, its kind, its scheme."""
        if _is_same(_read_or_nothing(self._as_typed, locator), piece):
            return ""
        kind = piece.first.table.scheme.levels[piece.first.first.level].unit
        with suppress(NotFoundError, RequestError):
            place = spell_place([locator], self.work.style)
            if _is_same(read_typed(self._as_typed, f"{kind} {place}"), piece):
                return kind
        return piece.first.table.scheme.name


def _read_or_nothing(search: UnitSearch, locator: Locator) -> list[UnitRange]:
    try:
        return read_locator(search, locator)
    except (NotFoundError, RequestError):
        return []


def _is_same(found: list[UnitRange], piece: UnitRange) -> bool:
    """Whether a lookup has led to the characters of a piece, by whatever scheme."""
    return any(
        each.first.table.part.id == piece.first.table.part.id
        and each.first.start.char == piece.first.start.char
        and each.last.end.char == piece.last.end.char
        and (each.first.exact or each.first.first == piece.first.first)
        for each in found
    )
