"""Finding the labels of a kind of element: in an attribute, in a child, or nowhere."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise, product
from typing import NamedTuple

from dl.language.numerals import from_roman
from dl.structure.drafting import hints
from dl.structure.drafting.shape import DocumentShape, Element, Kind, text_of

IsWork = Callable[[str, str], bool]
"""Whether a label names a known work, as a code of some system or as a name."""
_CODE_SYSTEMS = ("name", "osis", "usfm", "ces")
_LAST_PART = r"([^.]+)$"
LAST_NUMBER = r"(\d+[a-z]?)\W*$"
_FIRST_NUMBER = r"^\W*(?:[^\W\d]+\W+)?(\d+[a-z]?)\b"
_ROMAN_NUMBER = r"^\W*([IVXLC]+)\W*$"
_REFERENCE = re.compile(r"([a-z]\.)?\d?[^\W\d]+[. ]\d+([.:]\d+)?")
_PLAIN = re.compile(r"\d{1,9}[a-zA-Z]{0,2}(-\d+)?|\d{4}-\d\d-\d\d")


class Labels(NamedTuple):
    """A possible source of labels: its XPath, its values, and a pattern that extracts from them."""

    path: str
    name: str
    """The name of the attribute or the child."""
    raw: list[str]
    """Its value for each element, before the pattern is applied."""
    pattern: str = ""

    @property
    def values(self) -> list[str]:
        if not self.pattern:
            return self.raw
        return [match[1] if (match := re.search(self.pattern, v)) else "" for v in self.raw]

    def share(self, test: Callable[[str], object]) -> float:
        """The share of the elements whose raw value passes a test."""
        return sum(bool(value and test(value)) for value in self.raw) / len(self.raw)


def child_with(shape: DocumentShape, elements: list[Element], role: str) -> Labels | None:
    """The child of a role that most of these elements begin with, and have only once."""
    kinds = (shape.kind_of.get(child) for element in elements[:50] for child in element[:3])
    for kind in dict.fromkeys(
        child_kind for child_kind in kinds if child_kind and child_kind.role == role
    ):
        matching = [
            [child for child in element if shape.kind_of.get(child) is kind] for element in elements
        ]
        if sum(len(children) == 1 for children in matching) >= 0.5 * len(elements):
            texts = [text_of(children[0]) if children else "" for children in matching]
            return Labels(kind.pattern, kind.word, texts)
    return None


def label_sources(shape: DocumentShape, kind: Kind, elements: list[Element]) -> Iterator[Labels]:
    """Each attribute, and any printed number, that might label these elements."""
    for key in dict.fromkeys(str(key) for element in elements for key in element.attrib):
        values = [" ".join(element.get(key, "").split()) for element in elements]
        yield Labels(shape.prefixes.attribute(key), key, values)
    if kind.role in ("number", "heading"):
        yield Labels(".", kind.role, list(map(text_of, elements)))
    elif child := child_with(shape, elements, "number"):
        yield child._replace(name="number")


def numbers_among(
    options: list[Labels], headings: Labels | None, groups: list[object]
) -> Labels | None:
    """The labels that best count up within each group. `groups` has each element's parent."""
    options = [_with_pattern(option) for option in options]
    if headings and headings.share(re.compile(_FIRST_NUMBER).search) == 1:
        options.append(headings._replace(pattern=_FIRST_NUMBER))
    scored = [(_score(option, groups), option) for option in options]
    score, best = max(scored, key=lambda pair: pair[0], default=(0, None))
    return best if score else None


def _with_pattern(labels: Labels) -> Labels:
    plain = labels.share(lambda value: _PLAIN.fullmatch(value) or from_roman(value))
    if plain >= 0.7 * labels.share(bool):
        return labels
    is_roman = labels.share(re.compile(_ROMAN_NUMBER).search) >= 0.7 * labels.share(bool)
    return labels._replace(pattern=_ROMAN_NUMBER if is_roman else LAST_NUMBER)


def _score(labels: Labels, groups: list[object]) -> float:
    """How much these labels look like numbers to cite by; 0 if not at all."""
    stated = [
        (g, key)
        for g, value in zip(groups, labels.values, strict=True)
        if (key := _sort_key(value))
    ]
    is_named = hints.matches(hints.NUMBER, labels.name)
    share = len(stated) / len(groups)
    if not stated or share < (0.05 if is_named else 0.4):
        return 0
    steps = [(a, b) for (one, a), (other, b) in pairwise(stated) if one is other]
    if not steps or (is_named and all(key == (1, "") for _, key in stated)):
        is_reference = labels.share(_REFERENCE.fullmatch) == 1
        is_number = is_named and labels.share(lambda value: len(value) < 9) > 0.5
        if not (is_number or is_reference):
            return 0
        return 2 if is_named else 1
    rising = sum(a < b for a, b in steps)
    restarts = sum(b < a and b[0] <= 5 for a, b in steps)
    if not rising or rising + restarts < 0.75 * len(steps) or _is_serial(labels, stated):
        return 0
    by_one = sum(b[0] - a[0] == 1 for a, b in steps) / len(steps)
    # "Matthew 5:7" says more than the "7" that is printed.
    is_compound = labels.share(re.compile(r"\d[.:]\d+$").search) > 0.4
    score = 1 + by_one + share
    if is_named:
        score += 0.5
    if is_compound and groups[0] is None:
        score += 0.6
    return score


def _is_serial(labels: Labels, stated: list[tuple[object, tuple[int, str]]]) -> bool:
    """Whether the labels are ids such as p417, which count through the file and are not cited."""
    is_id = hints.matches(hints.IDENTIFIER, labels.name) and bool(labels.pattern)
    has_groups = len({group for group, _ in stated}) > 1
    return is_id and has_groups and len({key for _, key in stated}) == len(stated)


def _sort_key(label: str) -> tuple[int, str] | None:
    if match := re.fullmatch(r"([0-9]{1,9})(.*)", label):
        return int(match[1]), match[2]
    number = from_roman(label) if label else None
    return (number, "") if number else None


def works_among(options: list[Labels], is_work: IsWork) -> tuple[Labels, str] | None:
    """The labels that name known works, as the books of a Bible do, and their system of codes."""
    worded = [
        option for option in options if len(option.raw) < 500 and option.share(str.isdecimal) < 0.5
    ]
    distinct = [option for option in worded if len(set(option.raw)) >= 0.9 * len(option.raw)]
    # An id such as "b.MAR" ends in its code.
    distinct += [option._replace(pattern=_LAST_PART) for option in distinct]

    def share_known(reading: tuple[Labels, str]) -> float:
        labels, codes = reading
        return sum(bool(v) and is_work(v, codes) for v in labels.values) / len(labels.raw)

    best = max(product(distinct, _CODE_SYSTEMS), key=share_known, default=None)
    return best if best and share_known(best) >= 0.6 else None


def names_among(
    options: list[Labels], headings: Labels | None, groups: list[object]
) -> Labels | None:
    """Labels that are words, such as the headwords of a dictionary."""
    named = [option for option in options if hints.matches(hints.NAME, option.name)]
    is_long_list = headings and len(groups) >= 30 and headings.share(lambda v: " " not in v) > 0.8
    if headings and (is_long_list or hints.matches(hints.HEADWORD, headings.name)):
        named.append(headings)
    for option in named:
        is_distinct = len(set(zip(groups, option.raw, strict=True))) >= 0.9 * len(groups)
        if is_distinct and len(groups) > 1 and option.share(lambda v: len(v) <= 30) >= 0.9:
            return option
    return None
