"""An edit as JSON, checked and carried out."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from dl.facsimile.editing import folios, lines, links, order, tags, text, zones
from dl.facsimile.editing.change import Change
from dl.facsimile.editing.page import Spot
from dl.facsimile.editing.zones import LineShape
from dl.facsimile.geometry import MAX_COORDINATE, Outline
from dl.model.errors import RequestError

T = TypeVar("T")
MOST_ITEMS = 2000
LONGEST_TEXT = 20_000
_KINDS: dict[type, str] = {
    int: "a whole number",
    str: "text",
    bool: "true or false",
    list: "a list",
    dict: "an object",
}


class Fields:
    """A JSON object whose values are asked for by type."""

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
        most = LONGEST_TEXT if isinstance(value, str) else MOST_ITEMS
        if isinstance(value, str | list | dict) and len(value) > most:
            raise RequestError(f"`{name}` is longer than {most}")
        return value

    def each(self, name: str) -> list["Fields"]:
        if not (items := self.get(name, list)):
            raise RequestError(f"`{name}` is empty")
        return list(map(Fields, items))

    def points(self, name: str) -> Outline:
        points = self.get(name, list, [])
        if not all(isinstance(p, list | tuple) and len(p) == 2 and _are_near(p) for p in points):
            raise RequestError(f"`{name}` must be points, as in [[10, 20], [300, 20], [300, 60]]")
        return tuple((float(x), float(y)) for x, y in points)

    def shape(self) -> LineShape:
        return LineShape(self.points("outline"), self.points("baseline"))

    def spot(self, name: str) -> Spot:
        if [type(number) for number in self.get(name, list)] != [int, int]:
            raise RequestError(f"`{name}` must be a line and a position in it, as in [0, 12]")
        line, at = self.get(name, list)
        return line, at

    @property
    def line(self) -> int:
        return self.get("line", int)


def _are_near(numbers: Any) -> bool:
    return all(type(n) in (int, float) and abs(n) <= MAX_COORDINATE / 10 for n in numbers)


def _add(change: Change, given: Fields) -> str:
    new = [
        (each.get("text", str, ""), each.shape() if each.has("outline") else None)
        for each in given.each("lines")
    ]
    return lines.add(change, given.get("at", int) if given.has("at") else None, new)


def _tag(change: Change, given: Fields) -> str:
    names = given.get("attributes", dict, {})
    attributes = {name: Fields(names).get(name, str) for name in names}
    spans = [(each.spot("start"), each.spot("end")) for each in given.each("spans")]
    hierarchy, element = (given.get(name, str).strip() for name in ("hierarchy", "element"))
    return tags.tag(change, hierarchy, element, attributes, spans)


ACTIONS: dict[str, Callable[[Change, Fields], str]] = {
    "add": _add,
    "text": lambda c, f: text.transcribe(c, f.line, f.get("text", str)),
    "shape": lambda c, f: zones.reshape(c, [(z.line, z.shape()) for z in f.each("lines")]),
    "move": lambda c, f: order.move(c, f.line, f.get("to", int)),
    "split": lambda c, f: lines.split(c, f.line, f.get("at", int)),
    "join": lambda c, f: lines.join(c, f.line, f.get("joined", bool)),
    "aside": lambda c, f: lines.set_aside(c, f.line, f.get("aside", bool)),
    "delete": lambda c, f: lines.delete(c, f.line),
    "tag": _tag,
    "untag": lambda c, f: tags.untag(c, f.get("tag", int), f.get("element", str)),
    "link": lambda c, f: links.link(c, f.line, links.Link(f.get("kind", str), f.get("value", str))),
    "unlink": lambda c, f: links.unlink(c, f.line, f.get("link", int)),
    "label": lambda c, f: folios.relabel(c, f.get("label", str).strip()),
}


def carry_out(change: Change, given: Fields) -> str:
    """Returns what the history calls it."""
    if (action := given.get("action", str)) not in ACTIONS:
        raise RequestError(f"the action {action[:40]!r} is not one of {', '.join(ACTIONS)}")
    return ACTIONS[action](change, given)
