"""How much of a text its marks hold."""

from bisect import bisect_right

from dl.structure.units.document import Document
from dl.structure.units.marks import Mark
from dl.structure.units.nodes import Tier

_MIN_COVERAGE = 0.3
_SAMPLE_SIZE = 200


def holds_much_of_text(document: Document, marks: list[Mark]) -> bool:
    """Whether the body is made of these marks, and does not only have a few of them."""
    if document.has_body_text:
        marks = [mark for mark in marks if not mark.matter]
    if not marks:
        return False
    sample = marks[:: len(marks) // _SAMPLE_SIZE + 1]
    words = sum(document.word_count(mark.start.char, mark.end.char) for mark in sample)
    whole = document.body_words or document.word_count(document.start.char, document.end.char)
    return words * len(marks) / len(sample) >= _MIN_COVERAGE * whole


def is_embedded(tier: Tier, above: Tier) -> bool:
    """Whether unnumbered marks are a small part of the units that they lie in.

    The letters that a novel's chapters quote do not divide those chapters.
    """
    if any(mark.label for mark in tier.marks):
        return False
    starts = [mark.start for mark in above.marks]
    parents = {above.marks[bisect_right(starts, mark.start) - 1] for mark in tier.marks}
    return 2 * sum(map(_length, tier.marks)) < sum(map(_length, parents))


def _length(mark: Mark) -> int:
    return mark.end.char - mark.start.char
