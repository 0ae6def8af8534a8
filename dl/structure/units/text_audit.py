"""What a mapping leaves over in a document: words in no unit, and elements without a rule."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from lxml import etree

from dl.model.units import Unit
from dl.structure.units.document import Document
from dl.support.messages import count_of

_TOLERATED_SHARE = 0.01
_MAX_ELEMENTS_NAMED = 8


@dataclass
class TextAudit:
    """Counts for one document, or summed over several. Front and back matter have no words here."""

    words: int = 0
    words_in_no_unit: int = 0
    words_outside_first_scheme: int = 0
    unnamed_elements: Counter[str] = field(default_factory=Counter)
    """For each name, how many elements hold words of their own and have no rule in the mapping."""

    def add(self, other: "TextAudit") -> None:
        self.words += other.words
        self.words_in_no_unit += other.words_in_no_unit
        self.words_outside_first_scheme += other.words_outside_first_scheme
        self.unnamed_elements += other.unnamed_elements

    @property
    def share_in_no_unit(self) -> float:
        return self.words_in_no_unit / (self.words or 1)

    @property
    def share_outside_first_scheme(self) -> float:
        return self.words_outside_first_scheme / (self.words or 1)

    def warnings(self) -> list[str]:
        """What is worth mending in the mapping, and how."""
        warnings = []
        if self.share_in_no_unit >= _TOLERATED_SHARE:
            words_lie = count_of(self.words_in_no_unit, "word lies", "words lie")
            warnings.append(
                f"{words_lie} in no unit, so that no citation leads there;"
                " name the elements around them under [[units]] in a mapping"
            )
        if commonest := self.unnamed_elements.most_common(_MAX_ELEMENTS_NAMED):
            names = ", ".join(f"<{name}>" for name, _ in commonest)
            warnings.append(
                f"the mapping does not name {names}, whose words are read as the author's;"
                " give each a role under [roles] in a mapping, or `inline` if that is right"
            )
        return warnings


def audit_text(document: Document, parts: Iterable[Sequence[Sequence[Unit]]]) -> TextAudit:
    """Audit a document. Each of its parts is given as the top units of each of its schemes."""
    in_any: list[Unit] = []
    in_first: list[Unit] = []
    for schemes in parts:
        in_any += (unit for units in schemes for unit in units)
        in_first += schemes[0] if schemes else ()
    return TextAudit(
        words=document.body_words,
        words_in_no_unit=_words_outside(document, in_any),
        words_outside_first_scheme=_words_outside(document, in_first),
        unnamed_elements=_unnamed_elements(document),
    )


def _words_outside(document: Document, units: list[Unit]) -> int:
    extents = sorted((unit.start, unit.end) for unit in units)
    words = 0
    reached = document.start
    for start, end in (*extents, (document.end, document.end)):
        for first, last in document.outside_matter(reached, start):
            words += document.word_count(first.char, last.char)
        reached = max(reached, end)
    return words


def _unnamed_elements(document: Document) -> Counter[str]:
    named = {*document.flow.roles, *document.bodies}
    for unit in document.mapping.units:
        named.update(document.select(unit.match))
    for citation in document.mapping.citations:
        named.update(document.select(citation.match))
    unnamed = [
        element
        for body in document.bodies
        for element in body.iter(etree.Element)
        if element not in named and _has_own_words(element)
    ]
    return Counter(etree.QName(element).localname for element in document.in_text(unnamed))


def _has_own_words(element: etree._Element) -> bool:
    texts = (element.text, *(child.tail for child in element))
    return any(text and not text.isspace() for text in texts)
