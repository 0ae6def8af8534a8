"""A lookup table walked as a tree, by depth. A unit's depth is the length of its path."""

from dl.model.units import Unit
from dl.store.lookup import UnitTable

LAST = 1 << 62
"""Greater than any unit's sequence number, and so also a limit that limits nothing."""
# The labels of a path are stored with tabs between them.
_DEPTH = "(1 + length({0}path) - length(replace({0}path, char(9), '')))"
_WITHIN = f"seq BETWEEN ?3 AND ?4 AND {_DEPTH.format('')} BETWEEN ?5 AND ?6"

Bounds = tuple[int, int]
"""The least and the greatest, both included."""


class UnitTree(UnitTable):
    """Finds units by a range of sequence numbers and a range of depths."""

    def within(self, seqs: Bounds, depths: Bounds, limit: int, offset: int = 0) -> list[Unit]:
        """Return the units within both ranges, in document order."""
        condition = f"{_WITHIN} ORDER BY seq LIMIT ?7 OFFSET ?8"
        return self._units("", condition, *seqs, *depths, limit, offset)

    def last_within(self, seqs: Bounds, depths: Bounds, limit: int) -> list[Unit]:
        """Return the last units within both ranges, the last first."""
        return self._units("", f"{_WITHIN} ORDER BY seq DESC LIMIT ?7", *seqs, *depths, limit)

    def count_within(self, seqs: Bounds, depths: Bounds) -> int:
        sql = f"SELECT count(*) FROM unit WHERE part = ?1 AND scheme = ?2 AND {_WITHIN}"
        return int(self._db.column(sql, self.part.id, self.position, *seqs, *depths)[0])

    def nestings(self) -> list[tuple[int, str, str]]:
        """Return each (depth, parent's kind, kind) that occurs, in order of first occurrence."""
        return self._db.all(
            f"""SELECT {_DEPTH.format("child.")}, coalesce(parent.kind, ''), child.kind
                FROM unit AS child LEFT JOIN unit AS parent
                ON parent.part = ?1 AND parent.scheme = ?2 AND parent.seq = child.parent
                WHERE child.part = ?1 AND child.scheme = ?2
                GROUP BY 1, 2, 3 ORDER BY min(child.seq)""",
            self.part.id,
            self.position,
        )
