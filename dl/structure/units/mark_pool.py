"""All the marks that a mapping finds in a document, by unit name and by element."""

from lxml import etree

from dl.structure.units.document import Document
from dl.structure.units.marks import Mark, find_marks, mark_of, unit_name


class MarkPool:
    """The marks of all a mapping's rules, from which schemes and declarations take theirs."""

    def __init__(self, document: Document) -> None:
        self._document = document
        rule_marks = [(rule, find_marks(document, rule)) for rule in document.mapping.units]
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
                self._by_kind.setdefault(kind, []).append(marks_of_kind)

    @property
    def kinds(self) -> list[str]:
        return list(self._by_kind)

    def named(self, kind: str) -> list[Mark]:
        """The marks of a unit. Of several rules, the first that finds the most labels is used."""
        return max(
            self._by_kind.get(kind, [[]]), key=lambda marks: sum(1 for mark in marks if mark.label)
        )

    def by_rule(self, kind: str) -> list[list[Mark]]:
        """The marks of a unit, rule by rule."""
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
