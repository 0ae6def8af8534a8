"""Finding a place in one version of a work, by that version's own labels."""

import re
from collections.abc import Callable, Sequence, Sized
from contextlib import suppress
from dataclasses import replace

from dl.citation.place_words import UnitWord, place_words
from dl.citation.places import Locator, parse_place, spell_place
from dl.language.numerals import from_roman
from dl.library.context import LibraryContext
from dl.library.lookup.literal_labels import literal_range, literal_unit, oddly_labelled
from dl.library.lookup.named_units import read_named, schemes_with
from dl.library.lookup.readings import read_locator
from dl.library.lookup.selection import Selection, UnitRange
from dl.library.lookup.unit_search import Tables, UnitSearch, is_of_loose_cards
from dl.model.errors import NotFoundError, RequestError
from dl.model.labels import LabelPath
from dl.model.parts import Part, Work

MAX_PIECES = 100
_MOST_SEMICOLONS_IN_A_LABEL = 8
_LEADING_WORD = re.compile(r"([^\W\d_]+(?:-\w+)*)(?:\.\s*|\s+|(?=\d))(.+)")
_BARE_PLACE = re.compile(r"(?:[0-9][a-e]?[.,: -]*)+")
_OLD_STYLE_PLACE = re.compile(r"\w+(?:, \w+)+\.?")
_WORDED_LABEL = re.compile(r"[^\W\d]{2}")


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
        pieces = self._typed(self._search(scheme, is_address), place)
        if not scheme and not self.parts[0].relation.original and _BARE_PLACE.fullmatch(place):
            return Selection(self.work, self.parts, pieces)  # Fast path: it needs no keyword.
        return self.selection(pieces)

    def addressed(self, reference: str, scheme: str = "") -> Selection:
        """A place as a permanent address has it."""
        search = self._search(scheme, is_address=True)
        pieces = literal_unit(search, reference) if reference else []
        entries = reference.split(";") if reference and not pieces else []
        _check_length(entries)
        while entries:
            found, used = self._first_entry(search, entries)
            pieces = pieces + found
            entries = entries[used:]
        return self.selection(pieces)

    def at(self, locators: Sequence[Locator], scheme: str = "") -> Selection:
        """A place that is parsed already."""
        return self.selection(_read_all(self._search(scheme), locators))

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
        if schemes := schemes_with(self._as_typed, _unit_word(word)):
            return schemes[0]
        raise NotFoundError(
            f"{self.work.title} in {self.parts[0].version.title} has no scheme {name!r};"
            f" it has {', '.join(self.schemes) or 'none'}"
        )

    def _search(self, scheme: str, is_address: bool = False) -> UnitSearch:
        search = self._as_address if is_address else self._as_typed
        return search.among(self.named(scheme)) if scheme else search

    def _typed(self, search: UnitSearch, place: str) -> list[UnitRange]:
        is_verse = self.work.single_chapter and place.isdecimal()
        is_parsed_only = is_verse or _OLD_STYLE_PLACE.fullmatch(place)
        if not is_parsed_only and (pieces := literal_unit(search, place)):
            return pieces
        leading = _LEADING_WORD.fullmatch(place)
        if leading and (pieces := self._after_word(search, leading[1], leading[2], place)):
            return pieces
        return self._parsed(search, place)

    def _after_word(self, search: UnitSearch, word: str, rest: str, place: str) -> list[UnitRange]:
        """A place that begins with the name of one of this version's schemes or units."""
        unit = _unit_word(word)
        schemes = schemes_with(search, unit)
        named = self.schemes.get(word.lower())
        if named and named not in schemes:
            return self._typed(search.among(named), rest)
        if not schemes or from_roman(word):  # "v. 7" is chapter 5, verse 7.
            return []
        for tables in schemes:
            if pieces := oddly_labelled(search.among(tables), unit, rest):
                return pieces
        if _parses_with_unit(place, self.work.style):
            return []
        return self._parsed(search.among(*schemes), rest, unit)

    def _parsed(
        self, search: UnitSearch, place: str, unit: UnitWord | None = None
    ) -> list[UnitRange]:
        """A place by the grammar of places; or where that fails, as a range of odd labels."""
        levels = (level for tables in search.candidates for level in tables[0].scheme.levels)
        is_odd = _WORDED_LABEL.search(place) or any(level.branch_delims for level in levels)
        if is_odd and (pieces := literal_range(search, place)):
            return pieces
        try:
            locators = parse_place(place, self.work.style)
            if not locators:
                raise RequestError(f"the place {place!r} needs a number")
            _check_length(locators)
            if self.work.single_chapter and not search.is_address:
                locators = list(map(_in_chapter_one, locators))
            if unit:
                locators = [_naming(locator, unit) for locator in locators]
            pieces = _read_all(search, locators)
        except (NotFoundError, RequestError):
            if pieces := literal_range(search, place):
                return pieces
            raise
        is_misread = not pieces[0].last.exact and len(pieces[0].last.path) > len(
            pieces[0].last.last.path
        )
        return (is_misread and literal_range(search, place)) or pieces

    def _first_entry(self, search: UnitSearch, entries: list[str]) -> tuple[list[UnitRange], int]:
        """What an address's list begins with, and in how many entries: a label may hold a ";"."""
        try:
            return literal_unit(search, entries[0]) or self._parsed(search, entries[0]), 1
        except (NotFoundError, RequestError):
            for used in range(2, min(len(entries), _MOST_SEMICOLONS_IN_A_LABEL + 1) + 1):
                text = ";".join(entries[:used])
                if pieces := literal_unit(search, text) or literal_range(search, text):
                    return pieces, used
            raise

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
            if _is_same(self._typed(self._as_typed, f"{kind} {place}"), piece):
                return kind
        return piece.first.table.scheme.name


def _read_all(search: UnitSearch, locators: Sequence[Locator]) -> list[UnitRange]:
    pieces: list[UnitRange] = []
    for locator in locators:
        read = read_named if locator.wording.units else read_locator
        # A list keeps to one scheme.
        own = search.among(search.scheme_of(pieces[0].first)) if pieces else search
        pieces += read(own, locator)
    return pieces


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


def _unit_word(word: str) -> UnitWord:
    """What a word names: a unit of the vocabulary, or one that only some editions have."""
    return place_words().unit(word) or UnitWord(word.lower(), frozenset([word.lower()]))


def _parses_with_unit(place: str, style: str) -> bool:
    """Whether the grammar of places knows the word that a place begins with."""
    try:
        return any(locator.wording.units for locator in parse_place(place, style)[:1])
    except RequestError:
        return False


def _naming(locator: Locator, unit: UnitWord) -> Locator:
    """The locator as if the unit's word stood before it."""
    units = locator.wording.units or (None,) * len(locator.start)
    return replace(locator, wording=replace(locator.wording, units=(unit, *units[1:])))


def _check_length(places: Sized) -> None:
    if len(places) > MAX_PIECES:
        raise RequestError(f"the list has {len(places)} places; the most is {MAX_PIECES}")


def _in_chapter_one(locator: Locator) -> Locator:
    """ "Jude 3" is verse 3, since the book has one chapter."""
    names_no_verse = any(unit and "verse" not in unit.kinds for unit in locator.wording.units)
    if len(locator.start) > 1 or names_no_verse:
        return locator
    end = ("1", *locator.end) if len(locator.end) == 1 else locator.end
    return Locator(("1", *locator.start), end, locator.following)
