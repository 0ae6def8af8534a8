"""A line's page of character records, as bytes. Offsets count from the line's start."""

import struct
from collections.abc import Iterator
from itertools import chain
from typing import Any

from dl.facsimile.geometry import Box, Outline
from dl.facsimile.lines import Character, Line, Zone

_HEAD = struct.Struct("<IIII")  # counts: zones, the outline's points, the baseline's, text bytes
_ZONE = struct.Struct("<ddI")  # direction, points (none: the line's own outline)
_CHARACTER = struct.Struct("<III4iffB")  # offset, code point, zone, box, cuts, flags


def pack(line: Line) -> bytes:
    zones = {id(each.zone): each.zone for each in line.characters}
    numbers = {key: number for number, key in enumerate(zones)}
    unplaced = line.unplaced.encode()
    pieces = [_HEAD.pack(len(zones), len(line.outline), len(line.baseline), len(unplaced))]
    pieces += _points(line.outline), _points(line.baseline), unplaced
    for outline, direction in zones.values():
        own = () if outline == line.outline else outline
        pieces += _ZONE.pack(*direction, len(own)), _points(own)
    for offset, value, box, zone, low, high, is_estimate, begins_word in line.characters:
        head = offset - line.start, ord(value), numbers[id(zone)]
        pieces.append(_CHARACTER.pack(*head, *box, low, high, is_estimate + 2 * begins_word))
    return b"".join(pieces)


def unpack(label: str, start: int, end: int, page: bytes) -> Line:
    reader = _ByteReader(page)
    count, corners, steps, size = reader.take(_HEAD)
    outline = reader.points(corners)
    baseline = reader.points(steps)
    unplaced = reader.take(struct.Struct(f"{size}s"))[0].decode()
    zones = []
    for _ in range(count):
        dx, dy, corners = reader.take(_ZONE)
        zones.append(Zone(reader.points(corners) or outline, (dx, dy)))
    characters = tuple(_characters(page[reader.at :], start, zones))
    return Line(label, start, end, outline, baseline, characters, unplaced)


def _characters(records: bytes, start: int, zones: list[Zone]) -> Iterator[Character]:
    for offset, code, zone, *box, low, high, flags in _CHARACTER.iter_unpack(records):
        cell = Box(*box), zones[zone], low, high
        yield Character(start + offset, chr(code), *cell, bool(flags & 1), flags > 1)


def _points(points: Outline) -> bytes:
    return struct.pack(f"<{2 * len(points)}f", *chain.from_iterable(points))


class _ByteReader:
    def __init__(self, data: bytes) -> None:
        self._data = data
        self.at = 0

    def take(self, layout: struct.Struct) -> tuple[Any, ...]:
        self.at += layout.size
        return layout.unpack_from(self._data, self.at - layout.size)

    def points(self, count: int) -> Outline:
        numbers = self.take(struct.Struct(f"<{2 * count}f"))
        return tuple(zip(numbers[::2], numbers[1::2], strict=True))
