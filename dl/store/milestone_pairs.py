"""The table of elements that are written as two milestones."""

import json
from collections.abc import Iterable

from dl.model.pairs import MilestonePair
from dl.store.database import Database


class MilestonePairs:
    """Reads and writes a document's pairs. Lists of them are in the order of the text."""

    def __init__(self, database: Database) -> None:
        self._db = database

    def insert(self, document: int, pairs: Iterable[MilestonePair]) -> None:
        rows = ((document, *pair[:-1], json.dumps(pair.attributes)) for pair in pairs)
        self._db.run_many("INSERT INTO milestone_pair VALUES (?, ?, ?, ?, ?, ?, ?, ?)", rows)

    def touching(self, document: int, start: int, end: int) -> list[MilestonePair]:
        """The pairs that overlap a span of the text, or have a milestone at its edge."""
        return self._where("document = ? AND start <= ? AND end >= ?", document, end, start)

    def with_roles(self, document: int) -> list[MilestonePair]:
        """The pairs that give their text a role. Most documents have none."""
        return self._db.state_cache.one(
            "pairs", document, lambda: self._where("document = ? AND role != ''", document)
        )

    def _where(self, condition: str, *parameters: object) -> list[MilestonePair]:
        rows = self._db.all(
            "SELECT start, end, name, key, layer, role, attributes FROM milestone_pair"
            f" WHERE {condition} ORDER BY start, end DESC",
            *parameters,
        )
        return [
            MilestonePair._make((*row[:-1], tuple(map(tuple, json.loads(row[-1]))))) for row in rows
        ]
