"""Which chapters of the original a translation's chapters are, where it counts them otherwise.

A version that once runs two chapters together, or parts one, is out of step from there on.
"""

from collections.abc import Iterator
from typing import NamedTuple

from dl.language.parallel_texts import Bead, UnitSummary, align
from dl.library.context import LibraryContext
from dl.library.lookup.places.find_unit import canonical_path
from dl.model.labels import LabelPath, path_key
from dl.model.relations import Relation
from dl.model.units import Unit
from dl.store.lookup import UnitTable

_MIN_SHIFTED_UNITS = 4
_MAX_MEAN_COST = 0.5
"""Where the shifted units fit no better than this, lengths and names say nothing."""


class _Siblings(NamedTuple):
    """The children of one parent that are labelled by plain numbers."""

    table: UnitTable
    units: list[Unit]


def estimated_relation(
    library: LibraryContext, table: UnitTable, original: list[UnitTable], depth: int
) -> Relation:
    """The relation of one level to the original's. It has `estimates` only if they differ."""
    theirs = {path: each for other in original for path, each in _families(other, depth)}
    agreeing: set[str] = set()
    estimates: dict[str, int] = {}
    last_numbers: dict[str, int] = {}
    for parent, own in _families(table, depth):
        other = theirs.get(parent)
        pairs = _shifted_pairs(library, own, other) if other else []
        if other is None or not pairs:
            agreeing.add(path_key(parent))
            continue
        last_numbers[path_key(parent)] = int(other.units[-1].label)
        for own_labels, numbers in pairs:
            estimates[path_key((*parent, own_labels[0]))] = int(numbers[0])
            if own_labels == numbers:
                agreeing.add(path_key((*parent, own_labels[0])))
    return Relation(
        own_labels={table.scheme.name: depth},
        agreeing=frozenset(agreeing),
        last_numbers=last_numbers,
        estimates=estimates,
    )


def _families(table: UnitTable, depth: int) -> Iterator[tuple[LabelPath, _Siblings]]:
    """The path of each parent of a level's units, with its children."""
    for seq in dict.fromkeys(parent for parent, _, _ in table.labels_at(depth)):
        parent = table.get(seq) if seq >= 0 else None
        numbered = [unit for unit in table.children(parent) if unit.label.isdecimal()]
        yield canonical_path(table, parent) if parent else (), _Siblings(table, numbered)


def _shifted_pairs(
    library: LibraryContext, own: _Siblings, other: _Siblings
) -> list[tuple[list[str], list[str]]]:
    """The labels that answer to one another; none unless a run of them has surely shifted."""
    if min(len(own.units), len(other.units)) < _MIN_SHIFTED_UNITS:
        return []
    labels = [unit.label for unit in other.units]
    if own.units[-1].label == labels[-1] or own.units[0].label not in labels:
        return []
    other = other._replace(units=other.units[labels.index(own.units[0].label) :])
    beads = align(_summaries(library, own), _summaries(library, other))

    def labels_of(bead: Bead) -> tuple[list[str], list[str]]:
        own_labels = [own.units[index].label for index in bead.first]
        return own_labels, [other.units[index].label for index in bead.second]

    costs = [
        bead.cost
        for bead in beads
        if len(bead.first) == len(bead.second) and labels_of(bead)[0] != labels_of(bead)[1]
    ]
    if len(costs) < _MIN_SHIFTED_UNITS or sum(costs) > _MAX_MEAN_COST * len(costs):
        return []
    return [labels_of(bead) for bead in beads if bead.first and bead.second]


def _summaries(library: LibraryContext, siblings: _Siblings) -> list[UnitSummary]:
    from dl.library.alignment.unit_summaries import summaries_of  # NumPy is slow to import

    return summaries_of(library, siblings.table.part, siblings.units)
