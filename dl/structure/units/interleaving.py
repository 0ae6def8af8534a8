"""One series of units of which some are containers, and the others milestones inside them.

Some editions mark chapter 3 as a division, and chapters 4 and 5 as milestones in that division.
"""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from dl.model.labels import leading_number
from dl.structure.units.marks import Mark


def milestones_between(
    containers: list[Mark], milestones: list[Mark]
) -> Iterator[tuple[Mark, list[Mark]]]:
    """Each container whose milestones carry the numbers up to the next container's, with those."""
    starts = [mark.start for mark in milestones]
    for container, following in pairwise([*containers, containers[-1]]):
        inside = milestones[
            bisect_left(starts, container.start) : bisect_left(starts, container.end)
        ]
        own = leading_number(container.label)
        if not inside or own is None:
            continue
        last = own + len(inside)
        is_sibling = following.element.getparent() is container.element.getparent()
        is_followed = is_sibling and following is not container
        leaves_room = not is_followed or (leading_number(following.label) or last + 1) > last
        numbers = [leading_number(mark.label) for mark in inside]
        if leaves_room and numbers == list(range(own + 1, last + 1)):
            yield container, inside


def cut_at(container: Mark, milestones: list[Mark]) -> list[Mark]:
    """End a container at its first milestone, and return the marks of the rest of it."""
    rest = [replace(mark, end=min(mark.end, container.end), milestone=False) for mark in milestones]
    container.end = milestones[0].start
    return rest
