"""The lookup tables: units by key, by sequence number and by position."""

import json
import struct
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from dl.model.labels import exact_key
from dl.model.parts import Part
from dl.model.units import EMPTY, Point, Scheme, Unit
from dl.store.database import Database, Row
from dl.support.fast_tuples import fast_constructor

_COLUMNS = (
    "seq, parent, last, level, child_level, kind, path, repeat,"
    " start_byte, start_char, start_open, end_byte, end_char, end_open, heading, data"
)
_AT_LEVEL = "level <= ?4 AND (child_level < 0 OR child_level > ?4)"
_MAX_SEQ = 1 << 62
_new_point = fast_constructor(Point)
_new_unit = fast_constructor(Unit)


class UnitTable:
    """The units of one scheme of one part. `position` is the scheme's index in the part.

    Units are numbered by `seq` in document order, each parent before its children. A unit's key is
    its labels in lower case, joined by dots: `5.7`.
    """

    def __init__(self, database: Database, part: Part, position: int) -> None:
        self._db = database
        self.part = part
        self.position = position
        self.scheme: Scheme = part.schemes[position]

    def with_key(self, key: str) -> list[Unit]:
        return self._units("INDEXED BY unit_key", "key = ? ORDER BY seq", key)

    def with_keys(self, keys: Sequence[str]) -> list[Unit]:
        condition = "key IN (SELECT value FROM json_each(?))"
        return self._units("INDEXED BY unit_key", condition, json.dumps(keys))

    def with_key_between(self, low: str, high: str) -> list[Unit]:
        return sorted(self._units("INDEXED BY unit_key", "key >= ? AND key < ?", low, high))

    def get(self, seq: int) -> Unit | None:
        return next(iter(self._units("", "seq = ?", seq)), None)

    def ancestors(self, unit: Unit) -> list[Unit]:
        """A unit's ancestors, outermost first."""
        parent = self.get(unit.parent) if unit.parent >= 0 else None
        return [*self.ancestors(parent), parent] if parent else []

    def children(self, parent: Unit | None, limit: int = -1) -> list[Unit]:
        """A unit's children, or the top-level units for None. A `limit` of -1 is no limit."""
        first = parent.seq + 1 if parent else 0
        last = parent.last if parent else _MAX_SEQ
        # Hopping from sibling to sibling reads none of their descendants.
        rows = self._db.all(
            f"""WITH RECURSIVE child(at) AS (
                    SELECT ?3 UNION ALL
                    SELECT last + 1 FROM child JOIN unit ON part = ?1 AND scheme = ?2 AND seq = at
                    WHERE last < ?4 LIMIT ?5
                )
                SELECT {_COLUMNS} FROM child CROSS JOIN unit
                ON part = ?1 AND scheme = ?2 AND seq = at WHERE at <= ?4""",
            self.part.id,
            self.position,
            first,
            last,
            limit,
        )
        return list(map(_unit, rows))

    def starting_between(self, start: int, end: int) -> list[Unit]:
        """The units whose first character lies in a span of the text."""
        condition = "start_char >= ? AND start_char < ? ORDER BY start_char, seq"
        return self._units("INDEXED BY unit_start", condition, start, end)

    def labels_at(self, level: int) -> list[tuple[int, str, int]]:
        """The parent's `seq`, the label and the first character of each unit of a level."""
        sql = (
            "SELECT parent, path, start_char FROM unit WHERE part = ? AND scheme = ? AND level = ?"
        )
        rows = self._db.all(f"{sql} ORDER BY seq", self.part.id, self.position, level)
        return [(parent, path.rpartition("\t")[2], start) for parent, path, start in rows]

    def paths_of(self, seqs: Sequence[int]) -> dict[int, tuple[str, ...]]:
        """The labels of some units by `seq`, without those whose labels repeat."""
        sql = (
            "SELECT seq, unit.path FROM json_each(?) CROSS JOIN unit"
            " ON part = ? AND scheme = ? AND seq = value WHERE repeat = 1"
        )
        rows = self._db.all(sql, json.dumps(seqs), self.part.id, self.position)
        return {seq: tuple(path.split("\t")) for seq, path in rows}

    def lengths_at(self, level: int) -> list[tuple[list[str], int]]:
        """The labels and the length in characters of each unit of a level; 0 for one left out."""
        sql = (
            "SELECT path, iif(child_level = ?, 0, end_char - start_char) FROM unit"
            " WHERE part = ? AND scheme = ? AND level = ? AND repeat = 1"
        )
        rows = self._db.all(sql, EMPTY, self.part.id, self.position, level)
        return [(path.split("\t"), length) for path, length in rows]

    def last_starting_by(self, position: int) -> Unit | None:
        """The unit that holds a character, or else the last one before it."""
        condition = "start_char <= ? ORDER BY start_char DESC, seq DESC LIMIT 1"
        return next(iter(self._units("INDEXED BY unit_start", condition, position)), None)

    def next_at(self, level: int, after: int) -> Unit | None:
        """The first unit after the `seq` given that is at a level, or is a leaf above it."""
        condition = f"seq > ?3 AND {_AT_LEVEL} ORDER BY seq LIMIT 1"
        return next(iter(self._units("", condition, after, level)), None)

    def previous_at(self, level: int, before: Unit) -> Unit | None:
        """The last unit before another that is at a level, or is a leaf above it."""
        ancestors = {unit.seq for unit in self.ancestors(before)}
        seq = next((n for n in range(before.seq - 1, -1, -1) if n not in ancestors), -1)
        return self.raised_to(level, unit) if (unit := self.get(seq)) else None

    def raised_to(self, level: int, unit: Unit) -> Unit:
        """The unit itself, or its ancestor, that is no deeper than a level."""
        while unit.level > level and (parent := self.get(unit.parent)):
            unit = parent
        return unit

    def _units(self, index: str, condition: str, *parameters: object) -> list[Unit]:
        sql = f"SELECT {_COLUMNS} FROM unit {index} WHERE part = ?1 AND scheme = ?2 AND {condition}"
        return list(map(_unit, self._db.all(sql, self.part.id, self.position, *parameters)))


class Lookup:
    """The tables of units, and of the elements that are open where units start and end."""

    def __init__(self, database: Database) -> None:
        self._db = database

    def table(self, part: Part, position: int) -> UnitTable:
        """The units of a part's scheme, given by its index; 0 is the usual scheme."""
        return UnitTable(self._db, part, position)

    def open_tags(self, document: int, point: Point) -> list[tuple[int, int]]:
        """The byte ranges of the start tags open at a unit's or a part's start or end."""
        if point.open < 0:
            return []
        sql = "SELECT tags FROM open_elements WHERE document = ? AND innermost = ?"
        return list(struct.iter_unpack("<II", self._db.all(sql, document, point.open)[0][0]))

    def insert_units(self, part: int, rows: Iterable[Row]) -> None:
        self._db.run_many(f"INSERT INTO unit VALUES ({int(part)}{', ?' * 18})", rows)

    def insert_open_tags(self, document: int, rows: Iterable[tuple[int, bytes]]) -> None:
        self._db.run_many(f"INSERT INTO open_elements VALUES ({int(document)}, ?, ?)", rows)


def unit_rows(scheme: int, units: Sequence[Unit]) -> Iterator[Row]:
    """Rows for `Lookup.insert_units`. Fast path: plain tuples pickle far faster than Units."""
    keys: list[str] = []
    for (
        seq,
        parent,
        last,
        level,
        child_level,
        kind,
        path,
        repeat,
        start,
        end,
        heading,
        data,
    ) in units:
        key = exact_key(path[-1]).lower()
        if parent >= 0:
            key = f"{keys[parent]}.{key}"
        keys.append(key)
        tree = (scheme, key, seq, parent, last, level, child_level, kind, "\t".join(path), repeat)
        yield tree + start + end + (heading, json.dumps(data) if data else "")


def packed_tags(tags: Sequence[tuple[int, int]]) -> bytes:
    """The byte ranges of start tags, packed for `Lookup.insert_open_tags`."""
    return struct.pack(f"<{2 * len(tags)}I", *chain.from_iterable(tags))


def _unit(row: Row) -> Unit:
    """A Unit from a row of `_COLUMNS`. Fast path: it slices the row and skips the constructors."""
    data = tuple(map(tuple, json.loads(row[15]))) if row[15] else ()
    start = _new_point(row[8:11])
    end = _new_point(row[11:14])
    path = tuple(row[6].split("\t"))
    return _new_unit((*row[:6], path, row[7], start, end, row[14], data))
