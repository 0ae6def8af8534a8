"""All the marks that a mapping finds in a document, by unit name and by element."""

from collections import Counter
from itertools import permutations

from lxml import etree

from dl.structure.mapping.rules import UnitRule
from dl.structure.units.document import Document
from dl.structure.units.interleaving import cut_at, milestones_between
from dl.structure.units.marks import Mark, find_marks, mark_of, unit_name


class MarkPool:
    """The marks of all a mapping's rules, from which schemes and declarations take theirs."""

    def __init__(self, document: Document) -> None:
        self._document = document
        rule_marks = [
            (rule, _without_false_labels(rule, find_marks(document, rule)))
            for rule in document.mapping.units
            if not (rule.within or rule.whole_reference)  # those make schemes of their own
        ]
        # Reversed, so that the first rule that matches an element wins.
        self._by_element = {
            mark.element: mark for _, marks in reversed(rule_marks) for mark in marks
        }
        self._by_kind: dict[str, list[list[Mark]]] = {}
        for rule, marks in rule_marks:
            by_kind: dict[str, list[Mark]] = {}
            for mark in marks:
                by_kind.setdefault(mark.kind, []).append(mark)
            if rule.nested and marks:
                by_kind[rule.name] = marks
            for kind, marks_of_kind in by_kind.items():
                self._by_kind.setdefault(kind, []).extend(by_series(marks_of_kind))
        self._between: dict[etree._Element, list[Mark]] = {}
        for lists in self._by_kind.values():
            for containers, milestones in permutations(lists, 2):
                if containers and milestones and milestones[0].milestone > containers[0].milestone:
                    self._interleave(containers, milestones)
            lists[:] = filter(None, lists)

    @property
    def kinds(self) -> list[str]:
        return list(self._by_kind)

    @property
    def divisions(self) -> list[Mark]:
        """The marks of the first unit that may hold its own kind."""
        rules = self._document.mapping.units
        return next((self.named(rule.name) for rule in rules if rule.nested), [])

    def named(self, kind: str) -> list[Mark]:
        """The marks of a unit. Of several rules, the first that finds the most labels is used.

        But verses that are numbered through come before a page's lines, which begin again.
        """
        first, *others = self._by_kind.get(kind) or [[]]
        if not others:
            return first
        most = max([first, *others], key=lambda marks: sum(1 for mark in marks if mark.label))
        return first if _outnumbers(first, most) else most

    def by_rule(self, kind: str) -> list[list[Mark]]:
        """The marks of a unit, rule by rule and series by series."""
        return self._by_kind.get(kind, [])

    def is_nested(self, name: str) -> bool:
        return any(rule.nested and rule.name == name for rule in self._document.mapping.units)

    def kind_of(self, element: etree._Element) -> str:
        """What the mapping calls an element that a declaration selects without naming it."""
        return self._by_element[element].kind if element in self._by_element else "part"

    def mark_for(self, element: etree._Element) -> Mark:
        """The mapping's mark of an element; failing that, one by its own name and `n`."""
        if (known := self._by_element.get(element)) and not known.milestone:
            return known
        kind = unit_name(etree.QName(element).localname) or "part"
        return mark_of(self._document, element, kind, element.get("n", "").strip())

    def with_heading_and_data(self, mark: Mark) -> Mark:
        """Give a declaration's mark the heading and data that the mapping finds for it."""
        if known := self._by_element.get(mark.element):
            mark.heading = known.heading
            mark.data = known.data
        return mark

    def with_milestones_between(self, marks: list[Mark]) -> list[Mark]:
        """Complete a declaration's containers with the milestones that continue their numbers."""
        if not self._between:
            return marks
        known = {mark.element for mark in marks}
        added = []
        for mark in marks:
            milestones = self._between.get(mark.element)
            if milestones and milestones[0].element not in known:
                added += cut_at(mark, milestones)
        return sorted([*marks, *added], key=lambda mark: mark.start)

    def _interleave(self, containers: list[Mark], milestones: list[Mark]) -> None:
        """Move the milestones that continue the containers' numbers among those containers."""
        divisions = self.divisions
        added = []
        for container, inside in list(milestones_between(containers, milestones)):
            self._between[container.element] = inside
            added += cut_at(container, inside)
        if added:
            moved = {mark.element for mark in added}
            milestones[:] = [mark for mark in milestones if mark.element not in moved]
            is_divided = containers is not divisions and containers[0] in divisions
            for marks in (containers, divisions) if is_divided else (containers,):
                marks[:] = sorted([*marks, *added], key=lambda mark: mark.start)


def _outnumbers(containers: list[Mark], milestones: list[Mark]) -> bool:
    """Whether containers have over twice as many different labels as some milestones have."""
    if containers[0].milestone or not milestones[0].milestone:
        return False
    return len({mark.label for mark in containers}) > 2 * len({mark.label for mark in milestones})


def _without_false_labels(rule: UnitRule, marks: list[Mark]) -> list[Mark]:
    """Clear labels that tell no siblings apart: those that are all alike, or give the depth."""
    if rule.kind != "container" or rule.repeats or rule.piece:
        return marks
    depths = by_depth(marks) if rule.nested else [marks]
    alike = {
        depth: labelled
        for depth, of_depth in enumerate(depths, 1)
        if (labelled := [mark for mark in of_depth if mark.label])
        and all(mark.label == labelled[0].label for mark in labelled)
    }
    repeats = {depth: _most_siblings(labelled) for depth, labelled in alike.items()}
    by_their_depth = [
        depth for depth in alike if rule.nested and alike[depth][0].label == str(depth)
    ]
    gives_depth = any(repeats[depth] > 1 for depth in by_their_depth)
    for depth, labelled in alike.items():
        if repeats[depth] > 2 or (gives_depth and depth in by_their_depth):
            for mark in labelled:
                mark.label = ""
    return marks


def _most_siblings(marks: list[Mark]) -> int:
    return max(Counter(mark.element.getparent() for mark in marks).values())


def by_series(marks: list[Mark]) -> list[list[Mark]]:
    """Group marks by the edition that they belong to."""
    series: dict[str, list[Mark]] = {}
    for mark in marks:
        series.setdefault(mark.series, []).append(mark)
    return list(series.values())


def by_depth(marks: list[Mark]) -> list[list[Mark]]:
    """Group nested marks by depth: the outermost first, then those inside them, and so on."""
    depths: list[list[Mark]] = []
    enclosing: list[Mark] = []
    for mark in marks:
        while enclosing and enclosing[-1].end <= mark.start:
            enclosing.pop()
        if len(enclosing) == len(depths):
            depths.append([])
        depths[len(enclosing)].append(mark)
        enclosing.append(mark)
    return depths
