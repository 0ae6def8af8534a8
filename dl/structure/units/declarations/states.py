"""`refState` and P4's `state`: a list of unit names, found through the mapping."""

from lxml import etree

from dl.model.units import Level
from dl.structure.units.declarations.base import DeclarationError, DeclaredScheme, length_of
from dl.structure.units.document import Document
from dl.structure.units.mark_pool import MarkPool
from dl.structure.units.marks import Mark, extend_milestones, unit_name
from dl.structure.units.nodes import Tier


def read_states(document: Document, pool: MarkPool, states: list[etree._Element]) -> DeclaredScheme:
    """Return a scheme with a level for each state."""
    declared = DeclaredScheme([])
    for state in states:
        unit = unit_name(state.get("unit", ""))
        marks = _of_edition(document, pool, unit, state.get("ed")) or pool.named(unit)
        if unit == "text" and len(marks) < 2 and len(states) > 1:
            continue  # the document is the one text
        if not marks:
            raise DeclarationError(
                f"the body has no {unit!r} units" if unit else "a state names no unit"
            )
        level = Level(unit, state.get("delim", "."), length_of(state))
        declared.tiers.append(Tier(level, marks))
        if state.get("n") == "chunk":
            declared.chunk = unit
    if not declared.tiers:
        raise DeclarationError("it names no unit below the text")
    return declared


def _of_edition(document: Document, pool: MarkPool, unit: str, edition: str | None) -> list[Mark]:
    """With `ed`, only the milestones of that edition count."""
    if not edition:
        return []
    marks = [
        Mark(mark.element, unit, mark.label, mark.start, mark.end, milestone=True)
        for rule_marks in pool.by_rule(unit)
        for mark in rule_marks
        if edition in mark.element.get("ed", "").split()
    ]
    marks.sort(key=lambda mark: mark.start)
    extend_milestones(document, marks)
    return marks
