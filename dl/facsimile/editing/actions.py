"""Checks an edit that is given as JSON, and applies it."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from dl.facsimile.editing import (
    folio_order,
    folios,
    lines,
    links,
    order,
    readings,
    tags,
    text,
    zones,
)
from dl.facsimile.editing.change import Change
from dl.facsimile.editing.page import LinePosition
from dl.facsimile.editing.zones import LineShape
from dl.facsimile.geometry import MAX_COORDINATE, Outline
from dl.model.errors import RequestError

T = TypeVar("T")
MAX_ITEMS = 2000
MAX_TEXT_LENGTH = 20_000
_KINDS: dict[type, str] = {
    int: "a whole number",
    str: "text",
    bool: "true or false",
    list: "a list",
    dict: "an object",
}


class JsonFields:
    """A JSON object whose getters raise RequestError for a missing or mistyped value."""

    def __init__(self, given: object) -> None:
        if not isinstance(given, Mapping):
            raise RequestError(f"{str(given)[:40]!r} is not a JSON object")
        self._given = given

    def has(self, name: str) -> bool:
        return self._given.get(name) is not None

    def get(self, name: str, kind: type[T], default: T | None = None) -> T:
        value = self._given[name] if self.has(name) else default
        if type(value) is not kind:
            raise RequestError(f"`{name}` must be {_KINDS[kind]}")
        most = MAX_TEXT_LENGTH if isinstance(value, str) else MAX_ITEMS
        if isinstance(value, str | list | dict) and len(value) > most:
            raise RequestError(f"`{name}` is longer than {most}")
        return value

    def each(self, name: str) -> list["JsonFields"]:
        if not (items := self.get(name, list)):
            raise RequestError(f"`{name}` is empty")
        return list(map(JsonFields, items))

    def points(self, name: str) -> Outline:
        points = self.get(name, list, [])
        if not all(
            isinstance(p, list | tuple) and len(p) == 2 and _are_coordinates(p) for p in points
        ):
            raise RequestError(f"`{name}` must be points, as in [[10, 20], [300, 20], [300, 60]]")
        return tuple((float(x), float(y)) for x, y in points)

    def shape(self) -> LineShape:
        return LineShape(self.points("outline"), self.points("baseline"))

    def spot(self, name: str) -> LinePosition:
        if [type(number) for number in self.get(name, list)] != [int, int]:
            raise RequestError(f"`{name}` must be a line and a position in it, as in [0, 12]")
        line, at = self.get(name, list)
        return line, at

    @property
    def line(self) -> int:
        return self.get("line", int)

    @property
    def attributes(self) -> dict[str, str]:
        given = self.get("attributes", dict, {})
        return {name: JsonFields(given).get(name, str) for name in given}


def _are_coordinates(numbers: Any) -> bool:
    return all(type(n) in (int, float) and abs(n) <= MAX_COORDINATE / 10 for n in numbers)


def _add(change: Change, given: JsonFields) -> str:
    new = [
        (each.get("text", str, ""), each.shape() if each.has("outline") else None)
        for each in given.each("lines")
    ]
    return lines.add(change, given.get("at", int) if given.has("at") else None, new)


def _tag(change: Change, given: JsonFields) -> str:
    spans = [(each.spot("start"), each.spot("end")) for each in given.each("spans")]
    hierarchy = given.get("hierarchy", str, "").strip()
    element = given.get("element", str).strip()
    return tags.tag(change, hierarchy, element, given.attributes, spans)


def _expand(change: Change, given: JsonFields) -> str:
    start = given.get("start", int)
    end = given.get("end", int)
    return readings.expand(change, given.line, start, end, given.get("expansion", str))


def _gap(change: Change, given: JsonFields) -> str:
    is_spaced = given.get("spaced", bool, False)
    return readings.add_gap(change, given.line, given.get("at", int), given.attributes, is_spaced)


ACTIONS: dict[str, Callable[[Change, JsonFields], str]] = {
    "add": _add,
    "text": lambda change, given: text.transcribe(change, given.line, given.get("text", str)),
    "shape": lambda change, given: zones.reshape(
        change, [(each.line, each.shape()) for each in given.each("lines")]
    ),
    "move": lambda change, given: order.move(change, given.line, given.get("to", int)),
    "split": lambda change, given: lines.split(change, given.line, given.get("at", int)),
    "join": lambda change, given: lines.join(change, given.line, given.get("joined", bool)),
    "aside": lambda change, given: lines.set_aside(change, given.line, given.get("aside", bool)),
    "delete": lambda change, given: lines.delete(change, given.line),
    "tag": _tag,
    "untag": lambda change, given: tags.untag(
        change, given.get("tag", int), given.get("element", str)
    ),
    "expand": _expand,
    "unexpand": lambda change, given: readings.unexpand(
        change, given.line, given.get("abbreviation", int)
    ),
    "gap": _gap,
    "ungap": lambda change, given: readings.remove_gap(change, given.line, given.get("gap", int)),
    "link": lambda change, given: links.link(
        change, given.line, links.Link(given.get("kind", str), given.get("value", str))
    ),
    "unlink": lambda change, given: links.unlink(change, given.line, given.get("link", int)),
    "label": lambda change, given: folios.relabel(change, given.get("label", str).strip()),
    "move_folio": lambda change, given: folio_order.move_folio(change, given.get("to", str)),
    "remove_folio": lambda change, given: folio_order.remove_folio(change),
}


def apply_action(change: Change, given: JsonFields) -> str:
    """Record an action's changes in `change`, and return its title for the history."""
    if (action := given.get("action", str)) not in ACTIONS:
        raise RequestError(f"the action {action[:40]!r} is not one of {', '.join(ACTIONS)}")
    return ACTIONS[action](change, given)
