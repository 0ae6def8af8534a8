"""A line's outline and character records as bytes. Libraries store this format.

A header comes first, then the outline, the baseline, any unplaced text, the zones and the
characters. Offsets count from the line's start, so a line can move without being packed again.
"""

import struct
from collections.abc import Iterator
from itertools import chain
from typing import Any

from dl.facsimile.geometry import Box, Outline
from dl.facsimile.rtree.lines import Character, Line, Zone

_HEADER = struct.Struct("<IIII")  # counts: zones, the outline's points, the baseline's, text bytes
_ZONE = struct.Struct("<ddI")  # direction, points (none: the line's own outline)
_CHARACTER = struct.Struct("<III4iffB")  # offset, code point, zone, box, cuts, flags
_IS_ESTIMATE = 1
_BEGINS_WORD = 2


def pack(line: Line) -> bytes:
    zones = {id(character.zone): character.zone for character in line.characters}
    numbers = {key: number for number, key in enumerate(zones)}
    unplaced = line.unplaced.encode()
    chunks = [_HEADER.pack(len(zones), len(line.outline), len(line.baseline), len(unplaced))]
    chunks += _pack_points(line.outline), _pack_points(line.baseline), unplaced
    for outline, direction in zones.values():
        points = () if outline == line.outline else outline
        chunks += _ZONE.pack(*direction, len(points)), _pack_points(points)
    for offset, value, box, zone, low, high, is_estimate, begins_word in line.characters:
        flags = (_IS_ESTIMATE if is_estimate else 0) | (_BEGINS_WORD if begins_word else 0)
        number = numbers[id(zone)]
        chunks.append(
            _CHARACTER.pack(offset - line.start, ord(value), number, *box, low, high, flags)
        )
    return b"".join(chunks)


def unpack(label: str, start: int, end: int, packed: bytes) -> Line:
    """The line that `pack` wrote. Its label and its span are stored apart from the bytes."""
    reader = _ByteReader(packed)
    zone_count, point_count, baseline_count, text_bytes = reader.take(_HEADER)
    outline = reader.points(point_count)
    baseline = reader.points(baseline_count)
    unplaced = reader.take(struct.Struct(f"{text_bytes}s"))[0].decode()
    zones = []
    for _ in range(zone_count):
        dx, dy, point_count = reader.take(_ZONE)
        zones.append(Zone(reader.points(point_count) or outline, (dx, dy)))
    characters = tuple(_unpack_characters(packed[reader.position :], start, zones))
    return Line(label, start, end, outline, baseline, characters, unplaced)


def _unpack_characters(records: bytes, start: int, zones: list[Zone]) -> Iterator[Character]:
    for offset, code, zone, *box, low, high, flags in _CHARACTER.iter_unpack(records):
        is_estimate = bool(flags & _IS_ESTIMATE)
        begins_word = bool(flags & _BEGINS_WORD)
        yield Character(
            start + offset, chr(code), Box(*box), zones[zone], low, high, is_estimate, begins_word
        )


def _pack_points(points: Outline) -> bytes:
    return struct.pack(f"<{2 * len(points)}f", *chain.from_iterable(points))


class _ByteReader:
    def __init__(self, data: bytes) -> None:
        self._data = data
        self.position = 0

    def take(self, layout: struct.Struct) -> tuple[Any, ...]:
        self.position += layout.size
        return layout.unpack_from(self._data, self.position - layout.size)

    def points(self, count: int) -> Outline:
        numbers = self.take(struct.Struct(f"<{2 * count}f"))
        return tuple(zip(numbers[::2], numbers[1::2], strict=True))
