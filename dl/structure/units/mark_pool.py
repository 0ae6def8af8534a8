"""All the marks that a mapping finds in a document, to be drawn on by name."""

from lxml import etree

from dl.structure.units.document import Document
from dl.structure.units.marks import Mark, find_marks, mark_of, unit_name


class MarkPool:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._found = [find_marks(document, rule) for rule in document.mapping.units]
        self._by_element = {
            mark.element: mark for found in reversed(self._found) for mark in found.marks
        }
        self._rivals: dict[str, list[list[Mark]]] = {}
        for found in self._found:
            by_kind: dict[str, list[Mark]] = {}
            for mark in found.marks:
                by_kind.setdefault(mark.kind, []).append(mark)
            if found.rule.nested and found.marks:
                by_kind[found.rule.name] = found.marks
            for kind, marks in by_kind.items():
                self._rivals.setdefault(kind, []).append(marks)

    @property
    def kinds(self) -> list[str]:
        return list(self._rivals)

    def named(self, kind: str) -> list[Mark]:
        """The marks of a unit. Of several rules, the first that finds the most labels is used."""
        return max(self._rivals.get(kind, [[]]), key=lambda ms: sum(1 for m in ms if m.label))

    def rivals(self, kind: str) -> list[list[Mark]]:
        """The marks of a unit, rule by rule."""
        return self._rivals.get(kind, [])

    def is_nested(self, name: str) -> bool:
        return any(found.rule.nested and found.rule.name == name for found in self._found)

    def kind_of(self, element: etree._Element) -> str:
        """What the mapping calls an element that a declaration selects without naming it."""
        return self._by_element[element].kind if element in self._by_element else "part"

    def mark_for(self, element: etree._Element) -> Mark:
        """The mapping's mark of an element; failing that, one by its own name and `n`."""
        if (known := self._by_element.get(element)) and not known.milestone:
            return known
        kind = unit_name(etree.QName(element).localname) or "part"
        return mark_of(self._document, element, kind, element.get("n", "").strip())

    def described(self, mark: Mark) -> Mark:
        """Give a declaration's mark the heading and data that the mapping finds for it."""
        if known := self._by_element.get(mark.element):
            mark.heading = known.heading
            mark.data = known.data
        return mark


def by_depth(marks: list[Mark]) -> list[list[Mark]]:
    """Marks that nest in one another, sorted into the outermost, the next, and so on."""
    depths: list[list[Mark]] = []
    around: list[Mark] = []
    for mark in marks:
        while around and around[-1].end <= mark.start:
            around.pop()
        if len(around) == len(depths):
            depths.append([])
        depths[len(around)].append(mark)
        around.append(mark)
    return depths
