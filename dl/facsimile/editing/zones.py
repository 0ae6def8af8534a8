"""Drawing, moving and reshaping the zones of lines."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from dl.facsimile.editing.change import Change
from dl.facsimile.editing.folios import CORNERS, room_for_zones
from dl.facsimile.editing.page import PageLine
from dl.facsimile.geometry import (
    Outline,
    box_of,
    has_area,
    moved,
    parse_points,
    spell_number,
    spell_points,
)
from dl.markup.stream import Item, StreamElement
from dl.model.errors import RequestError

_SIZE_TOLERANCE = 0.2  # pixels; the coordinates that an editor is shown are rounded


class LineShape(NamedTuple):
    """A line's outline and baseline, in the folio's pixels."""

    outline: Outline
    baseline: Outline = ()


def draw(change: Change, shape: LineShape) -> str:
    """Add a zone to the folio, and return the link to it, such as "#z4"."""
    _check_shape(change, shape)
    if change.room is None:
        change.room = room_for_zones(change, change.page.surface)
    surface, room = change.room
    name = change.new_id("z")
    points = spell_points(change.page.measured(shape.outline))
    zone = change.new_container(surface, "zone", {"xml:id": name, "points": points})
    room += zone.holding(*_path(change, zone, shape.baseline))
    return f"#{name}"


def _check_shape(change: Change, shape: LineShape) -> None:
    if len(shape.outline) < 3 or not has_area(box_of(shape.outline).outline):
        raise RequestError("an outline needs three points or more, and some area")
    if len(shape.baseline) == 1:
        raise RequestError("a baseline needs two points or more")
    width, height = change.page.frame.size
    if not box_of([(0, 0), (width, height)]).meets(box_of(shape.outline)):
        raise RequestError(f"the outline lies outside the folio, which is {width} by {height}")


def _as_written(change: Change, zone: StreamElement, points: Outline) -> Outline:
    """Points of the surface in a zone's coordinates, which on a patch are the patch's own."""
    patch = change.edition.patches.get(zone)
    return patch.from_surface(points) if patch else points


def _path(change: Change, zone: StreamElement, baseline: Outline) -> list[Item]:
    points = _as_written(change, zone, change.page.measured(baseline))
    attributes = {"type": "baseline", "points": spell_points(points)}
    return change.new(zone, "path", attributes).holding() if baseline else []


def reshape(change: Change, shapes: Sequence[tuple[int, LineShape]]) -> str:
    """Give lines their zones, whether or not they have had one."""
    if len({number for number, _ in shapes}) < len(shapes):
        raise RequestError("a line is given two outlines")
    for number, shape in shapes:
        line = change.page.line(number)
        _move_words(change, line, shape)
        if line.zone:
            _redraw(change, line.zone, shape)
        else:
            change.patch.assign(change.beginning(line), {"facs": draw(change, shape)})
        change.outlined[number] = True
        change.focus = number
    if len(shapes) > 1:
        return f"Outline {len(shapes)} lines"
    line = change.page.lines[shapes[0][0]]
    return f"{'Reshape' if line.zone else 'Outline'} {change.name(line)}"


def _redraw(change: Change, zone: StreamElement, shape: LineShape) -> None:
    _check_shape(change, shape)
    _set_outline(change, zone, change.page.measured(shape.outline), True)
    path = next(change.children(zone, "path"), None)
    if path and shape.baseline:
        baseline = _as_written(change, zone, change.page.measured(shape.baseline))
        change.patch.assign(path, {"points": spell_points(baseline)})
    elif path:
        change.patch.erase(path)
    else:
        change.patch.insert(change.stream.extents[zone][0] + 1, _path(change, zone, shape.baseline))


def _set_outline(change: Change, zone: StreamElement, outline: Outline, has_points: bool) -> None:
    outline = _as_written(change, zone, outline)
    if has_points:
        change.patch.assign(zone, {"points": spell_points(outline)})
    if "lrx" in zone.attributes:
        corners = map(spell_number, box_of(outline))
        change.patch.assign(zone, dict(zip(CORNERS, corners, strict=True)))


def _move_words(change: Change, line: PageLine, shape: LineShape) -> None:
    """Outlined words go along when their line is moved, and stay when it is only reshaped."""
    placed = change.page.placed.get(line.row)
    if not (placed and placed.outline and shape.outline and line.row):
        return
    old = box_of(placed.outline)
    new = box_of(shape.outline)
    is_same_size = math.dist((old.width, old.height), (new.width, new.height)) < _SIZE_TOLERANCE
    if (old.meets(new) and not is_same_size) or not (old.width and old.height):
        return
    source, target = (box_of(change.page.measured(box.outline)) for box in (old, new))
    zones = [change.edition.zones.get(id(run.place)) for run in line.row.runs]
    zones += change.children(line.zone, "zone") if line.zone else ()
    for zone in set(filter(None, zones)) - {line.zone}:
        _shift(change, zone, lambda points: moved(points, source, target))


def _shift(change: Change, zone: StreamElement, move: Callable[[Outline], Outline]) -> None:
    given = zone.attributes
    try:
        points = parse_points(given.get("points") or " ".join(given.get(c, "") for c in CORNERS))
    except ValueError:
        return  # it was left out when the document was read
    if patch := change.edition.patches.get(zone):
        points = patch.to_surface(points)
    if points:
        _set_outline(change, zone, move(points), "points" in given)
