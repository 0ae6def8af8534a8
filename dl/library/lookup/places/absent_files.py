"""Noticing that a range runs over books which a version does not have."""

from itertools import pairwise

from dl.model.parts import Part
from dl.store.lookup import UnitTable


def note_on_absent_files(parts: list[Part], first: UnitTable, last: UnitTable) -> str:
    """A sentence on the numbers that are skipped from one file to another; empty if none is."""
    if first.part.id == last.part.id:
        return ""
    ids = [part.id for part in parts]
    crossed = parts[ids.index(first.part.id) : ids.index(last.part.id) + 1]
    gaps = []
    for before, after in pairwise(part.numbers for part in crossed if part.numbers):
        low = before[1] + 1
        high = after[0] - 1
        if low <= high:
            gaps.append(f"{low}-{high}" if low < high else str(low))
    top = first.part.schemes[0].levels[0]
    if not gaps or top.gap:
        return ""
    return f"This version has no {top.unit} {' or '.join(gaps)}, so the passage is incomplete."
