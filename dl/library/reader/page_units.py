"""The units that a reader's page names: those numbered in its margin, and those around it."""

from typing import NamedTuple

from dl.library.lookup.places.find_unit import match_of
from dl.library.lookup.selection import Selection, Stretch, UnitRange
from dl.library.reader.page import ChunkRun, ReaderPage
from dl.model.units import Level, Unit
from dl.store.lookup import UnitTable


class MarginUnit(NamedTuple):
    unit: Unit
    level: Level
    opens_parent: bool
    """Whether its parent begins with it on this page, as a chapter does with its first verse."""


def margin_units(page: ReaderPage, stretch: Stretch) -> tuple[str, list[MarginUnit]]:
    """Return the scheme of the margin ("" for the usual one), and the units numbered there.

    They are the innermost units that begin in the stretch, other than a dictionary's entries.
    """
    part, start, end = stretch
    if (table := page.numbering_table(part)) is None:
        return "", []
    numbered = []
    scheme = table.scheme.name if table.position else ""
    units = table.starting_between(start.char, end.char)
    parents = {
        unit.seq
        for unit in units
        if not any(_is_whole_section(unit, table, section) for section in page.sections)
    }
    for unit in units:
        if unit.child_level < 0 and unit.kind != "entry":
            opens_parent = unit.parent in parents and unit.seq == unit.parent + 1
            numbered.append(MarginUnit(unit, table.scheme.levels[unit.level], opens_parent))
    return scheme, numbered


def _is_whole_section(unit: Unit, table: UnitTable, section: ChunkRun) -> bool:
    chunk_table = section.chunker.table
    return (
        chunk_table is not None
        and chunk_table.part.id == table.part.id
        and chunk_table.position == table.position
        and section.first.unit == section.last.unit == unit
    )


def enclosing_units(page: ReaderPage) -> list[Selection]:
    """Return the units that hold the page's first chunk, the innermost first."""
    section = page.sections[0]
    table = section.chunker.table
    if table is None or section.first.unit is None:
        return []
    matches = (match_of(table, unit) for unit in reversed(table.ancestors(section.first.unit)))
    return [page.place_finder.selection([UnitRange(match, match)]) for match in matches]
