"""A lookup table walked as a tree, by depth. A unit's depth is the length of its path."""

from dl.model.units import Unit
from dl.store.lookup import UnitTable

LAST = 1 << 62
_DEPTH = "(1 + length({0}path) - length(replace({0}path, char(9), '')))"
_WITHIN = f"seq BETWEEN ?3 AND ?4 AND {_DEPTH.format('')} BETWEEN ?5 AND ?6"

Bounds = tuple[int, int]
"""The least and the greatest, both included."""


class UnitTree(UnitTable):
    def within(self, seqs: Bounds, depths: Bounds, limit: int, offset: int = 0) -> list[Unit]:
        condition = f"{_WITHIN} ORDER BY seq LIMIT ?7 OFFSET ?8"
        return self._units("", condition, *seqs, *depths, limit, offset)

    def last_within(self, seqs: Bounds, depths: Bounds, limit: int) -> list[Unit]:
        """Backwards from the end."""
        return self._units("", f"{_WITHIN} ORDER BY seq DESC LIMIT ?7", *seqs, *depths, limit)

    def count_within(self, seqs: Bounds, depths: Bounds) -> int:
        sql = f"SELECT count(*) FROM unit WHERE part = ?1 AND scheme = ?2 AND {_WITHIN}"
        return int(self._db.column(sql, self.part.id, self.position, *seqs, *depths)[0])

    def nestings(self) -> list[tuple[int, str, str]]:
        """Each depth, parent's kind and own kind that occur together, as they first occur."""
        return self._db.all(
            f"""SELECT {_DEPTH.format("own.")}, coalesce(above.kind, ''), own.kind
                FROM unit AS own LEFT JOIN unit AS above
                ON above.part = ?1 AND above.scheme = ?2 AND above.seq = own.parent
                WHERE own.part = ?1 AND own.scheme = ?2 GROUP BY 1, 2, 3 ORDER BY min(own.seq)""",
            *(self.part.id, self.position),
        )
