"""Both range queries by brute force, with Shapely's geometry in place of ours."""

from functools import cache

import shapely

_REACH = 100_000
_DOUBT = 1e-3  # square pixels


def shape_of(character):
    (dx, dy), low, high = character.zone.direction, character.low, character.high
    low, high = max(low, -_REACH), min(high, _REACH)
    corners = [(low, -_REACH), (high, -_REACH), (high, _REACH), (low, _REACH)]
    strip = shapely.Polygon([(u * dx - v * dy, u * dy + v * dx) for u, v in corners])
    return solid(character.zone.outline).intersection(strip)


@cache
def solid(points):
    return shapely.make_valid(shapely.Polygon(points), method="structure", keep_collapsed=False)


def assert_same_hits(found, shapes, box):
    """`shapes` has the shape of every item. A sliver may count either way."""
    areas = shapely.area(shapely.intersection(list(shapes.values()), shapely.box(*box)))
    areas = dict(zip(shapes, areas, strict=True))
    assert {item for item, area in areas.items() if area > _DOUBT} <= set(found)
    assert set(found) <= {item for item, area in areas.items() if area > 0}
