"""Counting units that have no label, and recognising how a level is numbered."""

import re
from collections.abc import Iterator, Sequence
from itertools import count, islice, pairwise, product
from statistics import median_low
from string import ascii_lowercase

from dl.language.codes import number_words
from dl.language.numerals import from_chinese, from_roman
from dl.model.labels import leading_number

_MAX_NUMBERING_WORDS = 3
"""As in "Book the First". A longer heading is a title."""
_NUMBERED_HEADING = re.compile(
    r"\W*(?:[^\W\d]{3,}\.? )?(?:([0-9]{1,3})|([IVXLC]+))\b(?![.,] ?\d|')"
)
_CHINESE_HEADING = re.compile(
    r"\s*[卷巻]?第?([〇零一二三四五六七八九十百千]+)(?:[回章卷巻幕場節篇話]|\s|$)"
)


def number_of(label: str, roman: bool) -> int | None:
    """The number in a label: 12 for "12a", and for "XII" if the level is `roman`."""
    return (from_roman(label) if roman else None) or leading_number(label)


def number_in_heading(heading: str) -> int | None:
    """The number in a heading: 4 for "CHAPTER IV. The Storm" or "Book Four"."""
    if match := _NUMBERED_HEADING.match(heading):
        return number_of(match[1] or match[2], roman=True)
    if match := _CHINESE_HEADING.match(heading):
        return from_chinese(match[1])
    opening = re.split(r"[.:,;]", heading.lower(), maxsplit=1)[0].split()
    numbers = [number_words()[word] for word in opening if word in number_words()]
    return numbers[0] if len(numbers) == 1 and len(opening) <= _MAX_NUMBERING_WORDS else None


def is_roman(labels: Sequence[str]) -> bool:
    """Whether a level is numbered I, II, III. One lettered a, b, c, d is not."""
    numerals = [label.lower() for label in labels if not label[0].isdigit() and from_roman(label)]
    return len(numerals) > 0.7 * len(labels) and not set(numerals) <= {"c", "d"}


def fill_in_labels(labels: Sequence[str], last: int, roman: bool) -> list[str]:
    """Fill in empty labels, counting on from the number before them, or from `last`.

    A count that would reach the next stated number goes on in letters instead: 9, 9a, 9b, 10.
    """
    filled = list(labels)
    taken = set(labels)
    index = 0
    while index < len(filled):
        if filled[index]:
            last = number_of(filled[index], roman) or last
            index += 1
            continue
        end = next((i for i in range(index, len(filled)) if filled[i]), len(filled))
        following = number_of(filled[end], roman) if end < len(filled) else None
        if index == 0 and following is not None and following - last - 1 - end > end / 2 + 1:
            last = following - end - 1  # an excerpt that starts at line 11
        unused = (label for label in _labels_after(last, following) if label not in taken)
        filled[index:end] = islice(unused, end - index)
        taken.update(filled[index:end])
    return filled


def _labels_after(last: int, following: int | None) -> Iterator[str]:
    if following is None or following < last:
        yield from map(str, count(last + 1))
        return
    yield from map(str, range(last + 1, following))
    if following == 1:
        yield "0"
    for length in count(1):
        for letters in product(ascii_lowercase, repeat=length):
            yield f"{max(last, following - 1)}{''.join(letters)}"


def typical_gap(groups: Sequence[Sequence[str]]) -> int:
    """How far apart neighbours' numbers are where most numbers are skipped; otherwise 0."""
    gaps = [
        int(second) - int(first)
        for labels in groups
        for first, second in pairwise(labels)
        if first.isdecimal() and second.isdecimal() and len(first + second) < 18
    ]
    gap = median_low(gaps) if gaps else 0
    return gap if gap > 1 else 0


def is_numbered_continuously(groups: Sequence[Sequence[str]]) -> bool:
    """Whether numbers run on from parent to parent, as Bekker pages do, and never start again."""
    sets = [set(labels) - {""} for labels in groups if any(labels)]
    different = len(set().union(*sets))
    total = sum(map(len, sets))
    # A unit cut by a parent's end is marked in both, so each boundary may repeat one label.
    repeats = total - different
    return len(sets) > 1 and repeats <= 0.05 * total + min(len(sets) - 1, 0.15 * total)
