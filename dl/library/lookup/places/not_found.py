"""Saying which part of a citation is wrong, and what is near."""

from collections import Counter

from dl.citation.places import Locator, spell_place
from dl.library.lookup.places.find_unit import PartialMatch, canonical_path
from dl.library.lookup.selection import cite
from dl.model.errors import NotFoundError
from dl.model.labels import LabelPath, leading_number
from dl.model.parts import Work
from dl.model.units import Unit
from dl.support.messages import count_of


class WrongKindError(NotFoundError):
    """The numbers of a place lead to another kind of unit than the one that it names."""


class NoSuchUnitError(NotFoundError):
    """A parent has no child with the label cited."""

    depth = 0
    """How many levels of the place the version has."""


def explain(work: Work, misses: list[PartialMatch]) -> NotFoundError:
    """The error for a path that leads nowhere, with the nearest citations that the version has.

    `misses` reached equally far in one scheme, each in another file of the version.
    """
    table, parent, (label, *_) = misses[0]
    above = canonical_path(table, parent) if parent else ()
    whole = f"{work.title} {_spell(work, above)}".strip()
    siblings = [unit for miss in misses for unit in miss.table.children(miss.parent)]
    if not siblings:
        return NotFoundError(
            f"{whole} is one {parent.kind if parent else 'text'}, and has no part {label}",
            [cite(work, _spell(work, above))],
        )
    kind = Counter(unit.kind for unit in _numbered(siblings)).most_common(1)[0][0]
    own = [unit for unit in _numbered(siblings) if unit.kind == kind]
    name = kind.replace("-", " ")
    first, last = own[0].label, own[-1].label
    extent = "" if (first, last) == ("1", str(len(own))) else f" ({first} to {last})"
    error = NoSuchUnitError(
        f"{whole} has {count_of(len(own), name)}{extent} in {table.part.version.title};"
        f" there is no {name} {label}",
        [cite(work, _spell(work, (*above, unit.label))) for unit in _nearest(siblings, label)],
    )
    error.depth = len(above)
    return error


def _numbered(units: list[Unit]) -> list[Unit]:
    return [unit for unit in units if unit.label[0].isdigit()] or units


def _spell(work: Work, path: LabelPath) -> str:
    return spell_place([Locator(path)], work.style) if path else ""


def _nearest(siblings: list[Unit], label: str) -> list[Unit]:
    from difflib import get_close_matches

    number = leading_number(label)
    numbered = [(n, unit) for unit in siblings if (n := leading_number(unit.label)) is not None]
    if number is not None and numbered:
        return [min(numbered, key=lambda pair: abs(pair[0] - number))[1]]
    by_label = {unit.label: unit for unit in siblings}
    return [by_label[near] for near in get_close_matches(label, by_label)] or siblings[:1]
