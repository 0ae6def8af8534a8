"""Choosing among places that share a name."""

from bisect import bisect_left
from collections.abc import Sequence
from math import asin, cos, radians, sin, sqrt
from typing import NamedTuple

from dl.model.words import Subject

TAGGED = "tagged"
LISTED = "listed"
PARALLEL = "parallel"
ONLY = "only"
NEARBY = "nearby"
DOUBTFUL = "doubtful"

_SAME_SPOT = 15
"""Kilometres within which namesakes, as from two gazetteers, are one place."""
_NEIGHBOURHOOD = 100
"""Kilometres within which nearer is hardly likelier."""
_NEIGHBOURS = 5
_CLEAR_LEAD = 3


class PlaceChoice(NamedTuple):
    """The place that a mention means, and the evidence for it, such as TAGGED or DOUBTFUL."""

    place: Subject
    basis: str
    rivals: tuple[Subject, ...] = ()
    """The namesakes that no tag has ruled out."""


def disambiguate(
    candidates: Sequence[Sequence[Subject]], tags: Sequence[Subject | None]
) -> list[PlaceChoice]:
    """Choose a place for each mention in a text. A tag also decides its name's other mentions."""
    tagged = dict.fromkeys(filter(None, tags))
    choices: dict[int, PlaceChoice] = {}
    narrowed = [
        _distinct_places([each for each in own if each in tagged] or own) for own in candidates
    ]
    for at, (own, tag) in enumerate(zip(narrowed, tags, strict=True)):
        if tag or len(own) == 1:
            choices[at] = PlaceChoice(tag or own[0], TAGGED if tag or own[0] in tagged else ONLY)
    sure = [(at, v.place) for at, v in choices.items() if v.place.latitude is not None]
    return [choices.get(at) or _by_neighbours(own, at, sure) for at, own in enumerate(narrowed)]


def _distinct_places(places: Sequence[Subject]) -> list[Subject]:
    kept: list[Subject] = []
    for place in sorted(places, key=lambda each: (each.latitude is None, -each.weight)):
        if all(distance(place, other) > _SAME_SPOT for other in kept):
            kept.append(place)
    return kept


def _by_neighbours(places: list[Subject], at: int, sure: list[tuple[int, Subject]]) -> PlaceChoice:
    middle = bisect_left(sure, at, key=lambda pair: pair[0])
    around = sure[max(middle - _NEIGHBOURS, 0) : middle + _NEIGHBOURS]
    neighbours = {
        other: 1 / abs(nth - at) for nth, other in sorted(around, key=lambda p: -abs(p[0] - at))
    }

    def pull(place: Subject) -> float:
        """Each neighbour draws the more, the nearer it is on the earth and in the text."""
        return sum(
            share / max(distance(place, other), _NEIGHBOURHOOD) ** 2
            for other, share in neighbours.items()
        )

    best, *rivals = sorted(places, key=lambda place: -place.weight * (pull(place) or 1))
    is_clear = bool(neighbours) and pull(best) >= _CLEAR_LEAD * max(map(pull, rivals))
    return PlaceChoice(best, NEARBY if is_clear else DOUBTFUL, tuple(rivals))


def distance(one: Subject, other: Subject) -> float:
    """The distance in kilometres; the greatest possible if either place has no location."""
    degrees = (one.longitude, one.latitude, other.longitude, other.latitude)
    if len(angles := [radians(each) for each in degrees if each is not None]) < len(degrees):
        return 20_015
    x1, y1, x2, y2 = angles
    haversine = sin((y2 - y1) / 2) ** 2 + cos(y1) * cos(y2) * sin((x2 - x1) / 2) ** 2
    return 2 * 6371 * asin(min(sqrt(haversine), 1))
