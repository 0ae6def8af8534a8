"""P4's `step`: each component of a reference moves a pointer on from the one before."""

from dataclasses import dataclass

from lxml import etree

from dl.model.units import Level
from dl.structure.units.declarations.base import DeclaredScheme, UnfitError, length_of
from dl.structure.units.declarations.locations import Location, Walker, has_name
from dl.structure.units.declarations.pointers import Term, parse_pointer
from dl.structure.units.document import Document
from dl.structure.units.mark_pool import MarkPool
from dl.structure.units.marks import Mark, mark_of, run_on, unit_name
from dl.structure.units.nodes import Tier

Source = tuple[Location, list[str]]
"""A unit already found, and the components that led to it."""


@dataclass(frozen=True)
class _Step:
    level: Level
    pointer: str
    start: list[Term]
    end: list[Term]


def read_steps(
    document: Document, pool: MarkPool, elements: list[etree._Element]
) -> DeclaredScheme:
    steps: list[_Step] = []
    for element in elements:
        steps.append(_step(element, composite=bool(steps) and steps[-1].level.composite))
    search = _Search(document, pool)
    sources: list[Source] = [(search.walker.root, [])]
    tiers = []
    for step, following in zip(steps, [*steps[1:], None], strict=True):
        found = [pair for source in sources for pair in search.units(step, following, source)]
        marks = sorted({m.element: m for m, _ in found}.values(), key=lambda mark: mark.start)
        if not any(mark.label for mark in marks):
            raise UnfitError(f"from={step.pointer!r} finds nothing in the body")
        tiers.append(Tier(step.level, marks))
        sources = [source for _, source in found]
    return DeclaredScheme(tiers)


def _step(element: etree._Element, composite: bool) -> _Step:
    pointer = element.get("from", "")
    start = parse_pointer(pointer)
    length = length_of(element)
    level = Level(
        unit_name(element.get("refunit", "")) or "part",
        element.get("delim", "" if length else "."),
        length,
        composite=composite or any(term.instance == "ALL" for term in start),
    )
    return _Step(level, pointer, start, parse_pointer(element.get("to") or "DITTO"))


class _Search:
    def __init__(self, document: Document, pool: MarkPool) -> None:
        self._document = document
        self._pool = pool
        self.walker = Walker(document)

    def units(
        self, step: _Step, following: _Step | None, source: Source
    ) -> list[tuple[Mark, Source]]:
        location, targets = source
        found = self.walker.follow(step.start, location, targets)
        visible = set(self._document.in_text([at.element for at in found]))
        found = self._one_level([at for at in found if at.element in visible], following, targets)
        marks = [self._mark(step, at, location, targets) for at in found]
        if step.end == [Term("DITTO")]:
            run_on(self._document, marks)
        return [
            (mark, (Location(mark.element, mark.end.byte), [*targets, mark.label]))
            for mark in marks
        ]

    def _one_level(
        self, found: list[Location], following: _Step | None, targets: list[str]
    ) -> list[Location]:
        """DESCENDANT also finds units of other levels, which an open target cannot tell apart."""
        elements = {at.element for at in found}
        if not any(outer in elements for at in found for outer in at.element.iterancestors()):
            return found
        if following:
            lower = {
                inner.element
                for at in found
                if at.label
                for inner in self.walker.follow(following.start, at, [*targets, at.label])
            }
            found = [at for at in found if at.element not in lower]
        labelled = {at.element for at in found if at.label}
        found = [at for at in found if at.label or labelled.isdisjoint(at.element.iterancestors())]
        holders = {outer for at in found for outer in at.element.iterancestors()}
        return [at for at in found if at.element not in holders or (at.label and not following)]

    def _mark(self, step: _Step, at: Location, source: Location, targets: list[str]) -> Mark:
        document = self._document
        mark = self._pool.described(mark_of(document, at.element, step.level.unit, at.label))
        mark.milestone = not len(at.element) and not at.element.text
        if step.end == [Term("DITTO")]:
            return mark
        ends = self.walker.follow(step.end, at._replace(until=source.until), [*targets, at.label])
        end = document.region_end(at.element)
        if ends:
            last = ends[-1].element
            # The next page or line is where this one ends, and is no part of it.
            is_next = last is not at.element and has_name(last, step.start[-1].element)
            reach = document.offsets.before(last) if is_next else document.offsets.after(last)
            end = min(end, reach)
        mark.end = document.before_trailing_heading(mark.start, max(end, mark.start))
        return mark
