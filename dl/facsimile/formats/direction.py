"""Puts the words of right-to-left lines in reading order, where a file lists them from the left."""

import unicodedata
from itertools import groupby, pairwise

from dl.facsimile.formats.sheets import LayoutItem
from dl.facsimile.geometry import box_of


def is_right_to_left(text: str) -> bool:
    """Whether most of a text's letters are of a script such as Hebrew or Arabic."""
    kinds = list(map(unicodedata.bidirectional, text))
    return kinds.count("R") + kinds.count("AL") > kinds.count("L")


def in_reading_order(parts: list[LayoutItem]) -> list[LayoutItem]:
    """A line's words, or a word's glyphs, in the order in which they are read.

    They are reversed only if they are right-to-left text and their outlines run from the left.
    Neighbouring words of a left-to-right script keep their order among themselves.
    """
    if not is_right_to_left("".join(part.text for part in parts)) or not _run_rightwards(parts):
        return parts
    ordered: list[LayoutItem] = []
    for is_left_to_right, group in groupby(reversed(parts), _is_left_to_right):
        run = list(group)
        ordered += reversed(run) if is_left_to_right else run
    return ordered


def _is_left_to_right(part: LayoutItem) -> bool:
    has_letters = any(map(str.isalpha, part.text))
    return has_letters and not is_right_to_left(part.text)


def _run_rightwards(parts: list[LayoutItem]) -> bool:
    if not all(part.outline for part in parts):
        return False
    boxes = [box_of(part.outline) for part in parts]
    return all(one.right < (other.left + other.right) / 2 for one, other in pairwise(boxes))
