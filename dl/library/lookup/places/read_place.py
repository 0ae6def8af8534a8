"""From the text of a place to units: as one label, after the name of a scheme, or parsed."""

import re
from collections.abc import Sequence, Sized
from contextlib import suppress
from dataclasses import replace

from dl.citation.place_words import UnitWord, place_words
from dl.citation.places import Locator, parse_place
from dl.language.numerals import from_roman
from dl.library.lookup.places.literal_labels import literal_range, literal_unit, oddly_labelled
from dl.library.lookup.places.named_units import read_named, schemes_with
from dl.library.lookup.places.readings import read_locator
from dl.library.lookup.places.unit_search import UnitSearch
from dl.library.lookup.selection import UnitRange
from dl.model.errors import NotFoundError, RequestError

MAX_PIECES = 100
_MOST_SEMICOLONS_IN_A_LABEL = 8
_LEADING_WORD = re.compile(r"([^\W\d_]+(?:-\w+)*)(?:\.\s*|\s+|(?=\d))(.+)")
_OLD_STYLE_PLACE = re.compile(r"\w+(?:, \w+)+\.?")
_WORDED_LABEL = re.compile(r"[^\W\d]{2}")


def read_address(search: UnitSearch, reference: str) -> list[UnitRange]:
    """The units of a place as a permanent address has it; none for the whole work."""
    pieces = literal_unit(search, reference) if reference else []
    entries = reference.split(";") if reference and not pieces else []
    _check_length(entries)
    while entries:
        found, used = _first_entry(search, entries)
        pieces = pieces + found
        entries = entries[used:]
    return pieces


def read_typed(search: UnitSearch, place: str) -> list[UnitRange]:
    """The units of a place as people write it."""
    is_verse = search.work.single_chapter and place.isdecimal()
    is_parsed_only = is_verse or _OLD_STYLE_PLACE.fullmatch(place)
    if not is_parsed_only and (pieces := literal_unit(search, place)):
        return pieces
    leading = _LEADING_WORD.fullmatch(place)
    if leading and (pieces := _after_word(search, leading[1], leading[2], place)):
        return pieces
    return _parsed(search, place)


def _after_word(search: UnitSearch, word: str, rest: str, place: str) -> list[UnitRange]:
    """A place that begins with the name of one of this version's schemes or units."""
    unit = place_words().any_unit(word)
    schemes = schemes_with(search, unit)
    named = search.schemes.get(word.lower())
    if named and named not in schemes:
        return read_typed(search.among(named), rest)
    if not schemes:
        return []
    if from_roman(word):
        return _as_unit_if_no_numeral(search, unit, rest, place)
    for tables in schemes:
        if pieces := oddly_labelled(search.among(tables), unit, rest):
            return pieces
    if _parses_with_unit(place, search.work.style):
        return []
    return _parsed(search.among(*schemes), rest, unit)


def _as_unit_if_no_numeral(
    search: UnitSearch, unit: UnitWord, rest: str, place: str
) -> list[UnitRange]:
    """ "v. 7" is chapter 5, verse 7; but "v. 1539" is a verse, where there is no 5.1539."""
    running = [t for t in schemes_with(search, unit) if len(t[0].scheme.levels) == 1]
    if not running:
        return []
    with suppress(NotFoundError, RequestError):
        if (pieces := _parsed(search, place))[0].is_exact:
            return pieces
    with suppress(NotFoundError, RequestError):
        return _parsed(search.among(*running), rest, unit)
    return []


def _parsed(search: UnitSearch, place: str, unit: UnitWord | None = None) -> list[UnitRange]:
    """A place by the grammar of places; or where that fails, as a range of odd labels."""
    levels = (level for tables in search.candidates for level in tables[0].scheme.levels)
    is_odd = _WORDED_LABEL.search(place) or any(level.branch_delims for level in levels)
    if is_odd and (pieces := literal_range(search, place)):
        return pieces
    try:
        locators = parse_place(place, search.work.style)
        if not locators:
            raise RequestError(f"the place {place!r} needs a number")
        _check_length(locators)
        if search.work.single_chapter and not search.is_address:
            locators = list(map(_in_chapter_one, locators))
        if unit:
            locators = [_naming(locator, unit) for locator in locators]
        pieces = read_locators(search, locators)
    except (NotFoundError, RequestError):
        if pieces := literal_range(search, place):
            return pieces
        raise
    end = pieces[0].last
    is_misread = not end.exact and len(end.path) > len(end.last.path)
    return (is_misread and literal_range(search, place)) or pieces


def _first_entry(search: UnitSearch, entries: list[str]) -> tuple[list[UnitRange], int]:
    """What an address's list begins with, and in how many entries: a label may hold a ";"."""
    try:
        return literal_unit(search, entries[0]) or _parsed(search, entries[0]), 1
    except (NotFoundError, RequestError):
        for used in range(2, min(len(entries), _MOST_SEMICOLONS_IN_A_LABEL + 1) + 1):
            text = ";".join(entries[:used])
            if pieces := literal_unit(search, text) or literal_range(search, text):
                return pieces, used
        raise


def read_locators(search: UnitSearch, locators: Sequence[Locator]) -> list[UnitRange]:
    """The units of a list of places that are parsed already."""
    pieces: list[UnitRange] = []
    for locator in locators:
        read = read_named if locator.wording.units else read_locator
        # A list keeps to one scheme.
        own = search.among(search.scheme_of(pieces[0].first)) if pieces else search
        pieces += [piece for piece in read(own, locator) if piece not in pieces]
    return pieces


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
