"""Which versions and works are drafts, and wiping them from a copy. `public_views` hides them."""

import json

from dl.model.statements import iri_of
from dl.store.database import IN_JSON_ARRAY, Database
from dl.store.public_views import ANY_DRAFT, HIDDEN_ROWS

_BLOCKS_PER_READ = 2000


class Drafts:
    """The tables `draft_version` and `draft_work`. To the public both are empty."""

    def __init__(self, database: Database) -> None:
        self._db = database

    def versions(self) -> frozenset[str]:
        """The ids of the versions that are drafts."""
        sql = "SELECT id FROM draft_version"
        return self._db.state_cache.one(sql, None, lambda: frozenset(self._db.column(sql)))

    def has_work(self, work: str) -> bool:
        """Whether a work is hidden, as all its versions are drafts."""
        return self._db.one("SELECT 1 FROM draft_work WHERE id = ?", work) is not None

    def are_any(self) -> bool:
        return bool(self._db.column(f"SELECT {ANY_DRAFT}")[0])

    def set_version(self, version: str, is_draft: bool) -> None:
        self._set("version", version, is_draft)

    def refresh_work(self, work: str) -> None:
        """Hide a work if it has only drafts. One that has lost all its texts stays as it was."""
        statuses = self._db.column(
            "SELECT DISTINCT version IN (SELECT id FROM draft_version)"
            " FROM part JOIN document ON document.id = part.document WHERE work = ?",
            work,
        )
        if statuses:
            self._set("work", work, all(statuses))

    def _set(self, kind: str, name: str, is_draft: bool) -> None:
        if is_draft:
            sql = f"INSERT OR IGNORE INTO draft_{kind} VALUES (?, ?)"
            self._db.run(sql, name, iri_of(kind, name))
        else:
            self._db.run(f"DELETE FROM draft_{kind} WHERE id = ?", name)

    def wipe_traces(self) -> None:
        """Erase what removed drafts have left in the file. This is for a copy that nobody uses."""
        with self._db.transaction(write=True):
            for table, is_hidden in HIDDEN_ROWS.items():  # the draft tables come last
                self._db.run(f"DELETE FROM {table} WHERE {is_hidden}")
            used = json.dumps(sorted(self._forms_in_use()))
            self._db.run(f"DELETE FROM form WHERE id NOT {IN_JSON_ARRAY}", used)
            self._db.run("INSERT INTO block_keys (block_keys) VALUES ('rebuild')")
        self._db.run("VACUUM")

    def _forms_in_use(self) -> set[int]:
        import numpy as np

        used: set[int] = set()
        sql = "SELECT id, forms FROM block WHERE id > ? ORDER BY id LIMIT ?"
        last = 0
        while rows := self._db.all(sql, last, _BLOCKS_PER_READ):
            forms = np.frombuffer(b"".join(row[1] for row in rows), "<u4")
            used.update(np.unique(forms).tolist())
            last = rows[-1][0]
        return used
