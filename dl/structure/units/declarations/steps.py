"""P4's `step`: each component of a reference moves a pointer on from the one before."""

from dataclasses import dataclass

from lxml import etree

from dl.model.units import Level
from dl.structure.units.declarations.base import DeclarationError, DeclaredScheme, length_of
from dl.structure.units.declarations.locations import Location, Walker, has_name
from dl.structure.units.declarations.pointers import Term, parse_pointer
from dl.structure.units.document import Document
from dl.structure.units.mark_pool import MarkPool
from dl.structure.units.marks import Mark, extend_milestones, mark_of, unit_name
from dl.structure.units.nodes import Tier

_Origin = tuple[Location, list[str]]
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
    """Return a scheme with a level for each step."""
    steps: list[_Step] = []
    for element in elements:
        steps.append(_step(element, composite=bool(steps) and steps[-1].level.composite))
    search = _Search(document, pool)
    origins: list[_Origin] = [(search.walker.root, [])]
    tiers = []
    for step, following in zip(steps, [*steps[1:], None], strict=True):
        units = [pair for origin in origins for pair in search.units(step, following, origin)]
        marks = sorted(
            {mark.element: mark for mark, _ in units}.values(), key=lambda mark: mark.start
        )
        if not any(mark.label for mark in marks):
            raise DeclarationError(f"from={step.pointer!r} finds nothing in the body")
        tiers.append(Tier(step.level, marks))
        origins = [origin for _, origin in units]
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
        self, step: _Step, following: _Step | None, origin: _Origin
    ) -> list[tuple[Mark, _Origin]]:
        """The units that a step finds from one origin, each with the origin for the next step."""
        location, targets = origin
        candidates = self.walker.follow(step.start, location, targets)
        visible = set(self._document.in_text([candidate.element for candidate in candidates]))
        candidates = self._one_level(
            [candidate for candidate in candidates if candidate.element in visible],
            following,
            targets,
        )
        marks = [self._mark(step, candidate, location, targets) for candidate in candidates]
        if step.end == [Term("DITTO")]:
            extend_milestones(self._document, marks)
        return [
            (mark, (Location(mark.element, mark.end.byte), [*targets, mark.label]))
            for mark in marks
        ]

    def _one_level(
        self, candidates: list[Location], following: _Step | None, targets: list[str]
    ) -> list[Location]:
        """Drop units of other levels, which DESCENDANT finds too while its target is unknown."""
        elements = {candidate.element for candidate in candidates}
        if not any(
            outer in elements
            for candidate in candidates
            for outer in candidate.element.iterancestors()
        ):
            return candidates
        if following:
            lower = {
                inner.element
                for candidate in candidates
                if candidate.label
                for inner in self.walker.follow(
                    following.start, candidate, [*targets, candidate.label]
                )
            }
            candidates = [candidate for candidate in candidates if candidate.element not in lower]
        labelled = {candidate.element for candidate in candidates if candidate.label}
        candidates = [
            candidate
            for candidate in candidates
            if candidate.label or labelled.isdisjoint(candidate.element.iterancestors())
        ]
        holders = {outer for candidate in candidates for outer in candidate.element.iterancestors()}
        return [
            candidate
            for candidate in candidates
            if candidate.element not in holders or (candidate.label and not following)
        ]

    def _mark(self, step: _Step, candidate: Location, origin: Location, targets: list[str]) -> Mark:
        document = self._document
        mark = self._pool.with_heading_and_data(
            mark_of(document, candidate.element, step.level.unit, candidate.label)
        )
        mark.milestone = not len(candidate.element) and not candidate.element.text
        if step.end == [Term("DITTO")]:
            return mark
        ends = self.walker.follow(
            step.end, candidate._replace(until=origin.until), [*targets, candidate.label]
        )
        end = document.region_end(candidate.element)
        if ends:
            last = ends[-1].element
            # The next page or line is where this one ends, and is no part of it.
            is_next = last is not candidate.element and has_name(last, step.start[-1].element)
            reach = document.offsets.before(last) if is_next else document.offsets.after(last)
            end = min(end, reach)
        mark.end = document.before_trailing_heading(mark.start, max(end, mark.start))
        return mark
