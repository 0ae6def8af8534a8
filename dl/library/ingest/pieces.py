"""Files that a publisher issues as works of their own, but that are pieces of a longer work.

Perseus gives each book of Livy a URN, such as `phi0914.phi00121.perseus-lat2`. The names say which
work such a URN is a piece of, which of its books it holds, and which edition it belongs to.
"""

import re
from dataclasses import dataclass, replace

from dl.citation.names import KnownWork, Names
from dl.language.codes import guess_language
from dl.model.identity import TopLevel
from dl.model.units import Level, Scheme, Unit
from dl.structure.source.cts_inventory import Inventory
from dl.structure.units.parts import IndexedPart

Table = tuple[Scheme, list[Unit]]
_SAMPLED_CHARS = 50_000


@dataclass
class Piece:
    """A file's own ids, and its place in the work that it is a piece of."""

    version: str
    work: str
    top_level: TopLevel | None
    """None where its id does not say which book it holds."""


def piece_of(
    inventory: Inventory, header: str, language: str, names: Names
) -> tuple[Piece | None, Inventory]:
    """The piece that a file is, if any; and its inventory, which for a piece is its edition's.

    `header` is all of the file's text that comes before its body.
    """
    whole = names.whole_of(inventory.work) if not inventory.comments_on else None
    found = re.fullmatch(whole.parts, inventory.work) if whole and whole.parts else None
    if whole is None or found is None:
        return None, inventory
    groups = (TopLevel(unit, label, "") for unit, label in found.groupdict().items() if label)
    own_name = inventory.version.removeprefix(inventory.work).lstrip(".")
    name, title = _edition(whole, own_name, header, language)
    whole_urn = whole.urns[0] if whole.urns else whole.id
    edition = Inventory(
        version=f"{whole_urn}.{name}" if name else "",
        work=whole_urn,
        label=title,
        language=language,
    )
    return Piece(inventory.version, inventory.work, next(groups, None)), edition


def true_language(
    inventory: Inventory, stated: str, text: str, names: Names, warnings: list[str]
) -> str:
    """The stated language, unless a piece that is labelled as a translation is the original.

    Perseus has the Latin of Livy's books 31 to 42 under the URNs of their English.
    """
    whole = names.whole_of(inventory.work)
    if whole is None or whole.language in ("", stated):
        return stated
    middle = len(text) // 2
    if guess_language(text[middle : middle + _SAMPLED_CHARS]) != whole.language:
        return stated
    warnings.append(f"it is labelled as {stated!r}, but its words are in {whole.language!r}")
    return whole.language


def _edition(whole: KnownWork, own_name: str, header: str, language: str) -> tuple[str, str]:
    """The last component of the URN of a piece's edition, and the edition's title."""
    for edition in whole.editions:
        is_in_language = edition.language in ("", language)
        if edition.credits and is_in_language and re.search(edition.credits, header):
            return edition.name, edition.title
    titles = (edition.title for edition in whole.editions if edition.name == own_name)
    return own_name, next(titles, f"{whole.title} ({own_name})" if own_name else "")


def give_top_level(part: IndexedPart, top: TopLevel) -> TopLevel | None:
    """Make every scheme of a piece begin with its book, so that it answers for no other book.

    Returns `top` with the label that the file itself has, or None if it holds several books.
    """
    own_labels = {
        unit.label
        for scheme, units in part.tables
        if scheme.levels[0].unit == top.unit
        for unit in units
        if unit.parent < 0
    }
    if len(own_labels) > 1:
        return None
    tables: dict[str, Table] = {}
    for scheme, units in part.tables:
        if scheme.levels[0].unit == top.unit:
            table = (scheme, [unit._replace(path=(top.label, *unit.path[1:])) for unit in units])
        elif scheme.is_of_folios:
            table = (scheme, units)
        else:
            table = _inside_book(part, top, scheme, units)
        tables.setdefault(table[0].name, table)
    whole_book = Scheme(top.unit, (Level(top.unit, count=1),))
    part.tables = list(tables.values()) or [(whole_book, [_book(part, top, [])])]
    return top._replace(former_label=next(iter(own_labels), ""))


def _inside_book(part: IndexedPart, top: TopLevel, scheme: Scheme, units: list[Unit]) -> Table:
    """A scheme and its units, one level further down."""
    levels = (Level(top.unit, count=1), *scheme.levels)
    lowered = [
        unit._replace(
            seq=unit.seq + 1,
            parent=unit.parent + 1,
            last=unit.last + 1,
            level=unit.level + 1,
            child_level=unit.child_level + 1 if unit.child_level >= 0 else unit.child_level,
            path=(top.label, *unit.path),
        )
        for unit in units
    ]
    renamed = replace(scheme, name=f"{top.unit}-{scheme.name}", levels=levels)
    return renamed, [_book(part, top, lowered), *lowered]


def _book(part: IndexedPart, top: TopLevel, inner: list[Unit]) -> Unit:
    return Unit(
        seq=0,
        parent=-1,
        last=len(inner),
        level=0,
        child_level=inner[0].level if inner else -1,
        kind=top.unit,
        path=(top.label,),
        repeat=1,
        start=part.start,
        end=part.end,
    )
