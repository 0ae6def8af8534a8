"""Places that say what their numbers count: "chapter 3", "p. 54", "2, 4, § 67"."""

import re
from contextlib import suppress

from dl.citation.place_words import UnitWord, place_words
from dl.citation.places import Locator, spell_place
from dl.library.lookup.places.chapters_and_sections import chapter_as_sections
from dl.library.lookup.places.find_unit import UnitMatch
from dl.library.lookup.places.not_found import WrongKindError
from dl.library.lookup.places.readings import read_locator
from dl.library.lookup.places.unit_search import Tables, UnitSearch
from dl.library.lookup.selection import UnitRange, cite, with_note
from dl.model.errors import NotFoundError

_SIDE_OF_LEAF = re.compile(r"[0-9]+[rv][ab]?")


def read_named(search: UnitSearch, locator: Locator) -> list[UnitRange]:
    """The units that a locator means, in a scheme where they are of the kinds that it names.

    A single word before the whole place may name its last level, as in "card 1.8".
    """
    first, *others = locator.wording.units
    placements = [locator.wording.units]
    if first and others and not any(others):
        placements.insert(0, (*others, first))
    found: list[list[UnitRange]] = []
    errors: list[NotFoundError] = []
    for each in _searches(search, locator):
        try:
            pieces = read_locator(each, locator)
        except NotFoundError as error:
            errors.append(error)
            continue
        if pieces[0].is_exact and not _misfits(pieces[0].first, placements[0]):
            return pieces
        found.append(pieces)
    for units in placements:
        if fitting := [pieces for pieces in found if not _misfits(pieces[0].first, units)]:
            return fitting[0]
        is_chapter = units[-1] is not None and units[-1].name == "chapter" and not locator.end
        if is_chapter and (sections := chapter_as_sections(search, locator.start)):
            return sections
    for pieces in found:
        with suppress(NotFoundError):
            return _with_stand_ins(search, pieces, placements[-1])
    raise errors[0] if errors and not found else _refusal(search, locator, found[0])


def schemes_with(search: UnitSearch, unit: UnitWord) -> list[Tables]:
    """The schemes that have such a unit: first any that is named after it, or ends in it."""
    schemes = search.candidates if search.is_narrowed else search.schemes.values()
    having = [tables for tables in schemes if unit.kinds & set(_units(tables))]
    return sorted(having, key=lambda t: (t[0].scheme.name != unit.name, _units(t)[-1] != unit.name))


def _searches(search: UnitSearch, locator: Locator) -> list[UnitSearch]:
    """The usual search and one in each scheme that has the last unit named, likeliest first."""
    unit = [unit for unit in locator.wording.units if unit][-1]
    schemes = _likeliest_schemes(search, unit)
    is_usual = any(tables in search.candidates for tables in schemes)
    is_usual = is_usual and schemes[0][0].scheme.name != unit.name
    narrowed = list(map(search.among, schemes))
    return [search, *narrowed] if is_usual else [*narrowed, search]


def _likeliest_schemes(search: UnitSearch, unit: UnitWord) -> list[Tables]:
    """The schemes with a unit. "§" is a stated number before a count; "fol." may be a page."""
    schemes = schemes_with(search, unit)
    if not schemes and "page" in unit.stand_ins:
        return schemes_with(search, place_words().any_unit("page"))
    if unit.name in unit.kinds:
        return schemes
    numbered = [
        tables
        for tables in schemes
        if any(level.numbered and level.unit in unit.kinds for level in tables[0].scheme.levels)
    ]
    return numbered or schemes


def _units(tables: Tables) -> list[str]:
    return [level.unit for level in tables[0].scheme.levels]


def _misfits(match: UnitMatch, units: tuple[UnitWord | None, ...]) -> list[tuple[UnitWord, str]]:
    """Each word that names another kind of unit than was found, with the kind found."""
    chain = [*match.table.ancestors(match.first), match.first]
    if len(match.path) > len(chain) and not match.exact:
        pairs = list(zip(units, chain, strict=False))  # The version lacks the lowest levels.
    elif len(units) == len(chain):
        pairs = list(zip(units, chain, strict=True))
    else:
        pairs = [(units[-1], chain[-1])]
    levels = match.table.scheme.levels
    misfits = []
    for word, unit in pairs:
        kinds = {unit.kind, levels[unit.level].unit}
        if "card" in kinds and not match.exact:
            kinds.add("line")
        if "page" in kinds and _SIDE_OF_LEAF.fullmatch(unit.label):
            kinds.add("folio")
        if word and not word.kinds & kinds:
            misfits.append((word, unit.kind))
    return misfits


def _with_stand_ins(
    search: UnitSearch, pieces: list[UnitRange], units: tuple[UnitWord | None, ...]
) -> list[UnitRange]:
    """Book 1 of the Georgics, in an edition that has no books and calls it poem 1."""
    misfits = _misfits(pieces[0].first, units)
    for word, kind in misfits:
        if kind not in word.stand_ins or (word is units[-1] and schemes_with(search, word)):
            raise NotFoundError(f"a {kind} is no {word.name}")
    word, kind = misfits[0]
    note = f"This version has no {word.name}s, so the number was read as that of a {kind}."
    is_exact = pieces[0].first.exact and word is not units[-1]
    return with_note(pieces, pieces[0].first.note or note, is_exact)


def _refusal(search: UnitSearch, locator: Locator, found: list[UnitRange]) -> NotFoundError:
    """Says how the unit is cited, or that there is none; and suggests what the numbers lead to."""
    word, _ = _misfits(found[0].first, locator.wording.units)[-1]
    name = "section" if len(word.name) == 1 else word.name  # "§" and "s."
    place = spell_place([Locator(locator.start, locator.end)], search.work.style)
    title = search.work.title
    if schemes := schemes_with(search, word):
        units = _units(schemes[0])
        depth = max(at for at, unit in enumerate(units, 1) if unit in word.kinds)
        how = f"{', '.join(units[: depth - 1])} and {name}" if depth > 1 else "its number alone"
        message = f"{title} has no {name} {place}; a {name} is cited by {how}"
    else:
        levels = ", ".join(_units(search.scheme_of(found[0].first)))
        message = (
            f"{title} has no {name}s in {search.parts[0].version.title}; it is cited by {levels}"
        )
    return WrongKindError(message, [cite(search.work, place)])
