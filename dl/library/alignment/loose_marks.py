"""Telling whether a translation's section marks stand where the original's do.

Some were set by a program, at the nearest full stop or by proportion. Their numbers are right, but
their words are often those of the section before or after.
"""

from dl.language.parallel_texts import share_of_misfits
from dl.library.context import LibraryContext
from dl.model.labels import path_key
from dl.model.units import Unit
from dl.store.lookup import UnitTable

_SAMPLE_UNITS = 80
_SAMPLE_CHARACTERS = 40_000
_MIN_UNITS = 20
_MAX_MISFITS = 0.14
"""Perseus's English Cicero and Quintilian stay near a tenth; its Livy and Columella are above."""


def has_loose_marks(library: LibraryContext, table: UnitTable, original: list[UnitTable]) -> bool:
    """Whether, in a sample, many of the smallest units differ in length from the original's."""
    from dl.library.alignment.unit_summaries import summaries_of  # NumPy is slow to import

    own = _sample(table)
    for other in original:
        keys = [path_key(unit.path) for unit in own]
        theirs = {unit.path: unit for unit in other.with_keys(keys) if unit.repeat == 1}
        paired = [unit for unit in own if unit.path in theirs]
        if len(paired) >= _MIN_UNITS:
            first = summaries_of(library, table.part, paired)
            second = summaries_of(library, other.part, [theirs[unit.path] for unit in paired])
            return share_of_misfits(first, second) > _MAX_MISFITS
    return False


def _sample(table: UnitTable) -> list[Unit]:
    """Successive units of the finest level, from the middle of the text."""
    part = table.part
    start = max((part.start.char + part.end.char - _SAMPLE_CHARACTERS) // 2, 0)
    finest = len(table.scheme.levels) - 1
    units = table.starting_between(start, start + _SAMPLE_CHARACTERS)
    return [unit for unit in units if unit.level == finest and unit.repeat == 1][:_SAMPLE_UNITS]
