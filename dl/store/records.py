"""The records of works and versions, kept in plain tables so that no lookup waits for RDF."""

import json
from collections.abc import Iterable

from dl.model.parts import Version, Work
from dl.store.database import Database, Row
from dl.store.parts import Parts

_FROM_NAMES = "FROM name JOIN work ON work.id = name.work WHERE is_author"


class Records:
    """The tables of works, versions, and the name keys that works are cited by."""

    def __init__(self, database: Database) -> None:
        self._db = database

    def work(self, work: str) -> Work | None:
        row = self._cached_row("SELECT * FROM work WHERE id = ?", work)
        return Work._make(row) if row else None

    def _cached_row(self, sql: str, name: str) -> Row | None:
        return self._db.state_cache.one(sql, name, lambda: self._db.one(sql, name))

    def works(self) -> list[Work]:
        """Every work, in the catalogue's order."""
        order = "collection = '', collection, author_name COLLATE NOCASE, position, title"
        return list(map(Work._make, self._db.all(f"SELECT * FROM work ORDER BY {order}")))

    def is_held(self, work: str) -> bool:
        """Whether the library has any text of a work."""
        return self._db.one("SELECT 1 FROM part WHERE work = ? LIMIT 1", work) is not None

    def version(self, version: str) -> Version | None:
        row = self._cached_row("SELECT * FROM version WHERE id = ?", version)
        return Version._make(row) if row else None

    def versions(self) -> list[Version]:
        return list(map(Version._make, self._db.all("SELECT * FROM version ORDER BY id")))

    def version_named(self, name: str) -> str | None:
        """The id of the one version that has this id or identifier, in any case."""
        if self.version(name):
            return name
        if self._cached_row("SELECT 1 FROM former_id WHERE version = ? LIMIT 1", name):
            return None  # it was another text's id
        sql = "SELECT version FROM version_name WHERE name = ?"
        found = self._db.state_cache.one(sql, name, lambda: self._db.column(sql, name.casefold()))
        found = [id for id in found if id.casefold() == name.casefold()] or found
        return found[0] if len(found) == 1 else None

    def version_id(self, name: str) -> str:
        """As `version_named`, but an unknown name is returned as it is, for the error message."""
        return (name and self.version_named(name)) or name

    def put_version(self, version: Version, identifiers: Iterable[str] = ()) -> None:
        """Store a version with its further identifiers, in place of any earlier."""
        self.delete_version(version.id)
        self._db.run("INSERT INTO version VALUES (?, ?, ?, ?, ?, ?)", *version)
        rows = ((name.casefold(), version.id) for name in (version.id, *identifiers))
        self._db.run_many("INSERT OR IGNORE INTO version_name VALUES (?, ?)", rows)

    def delete_version(self, version: str) -> None:
        self._db.run("DELETE FROM version_name WHERE version = ?", version)
        self._db.run("DELETE FROM version WHERE id = ?", version)

    def put_work(self, work: Work, keys: Iterable[str], author_keys: Iterable[str]) -> None:
        """Store a work with the keys of its names and its author's, in place of any earlier."""
        self.delete_work(work.id)
        self._db.run(f"INSERT INTO work VALUES (?{', ?' * (len(work) - 1)})", *work)
        names = [(0, key) for key in keys] + [(1, key) for key in author_keys]
        rows = ((is_author, key, work.id) for is_author, key in names if key)
        self._db.run_many("INSERT OR IGNORE INTO name VALUES (?, ?, ?)", rows)

    def put_former_names(self, work: str, names: Iterable[tuple[str, str]]) -> None:
        """Store the keys that a work answers to as long as no work has them in its own right.

        Each comes with the id that it means: the work's, or the former one of a piece of it.
        """
        rows = ((key, means, work) for key, means in names if key)
        self._db.run_many("INSERT OR IGNORE INTO former_name VALUES (?, ?, ?)", rows)

    def put_further_collections(self, work: str, collections: Iterable[str]) -> None:
        rows = ((work, collection) for collection in collections)
        self._db.run_many("INSERT OR IGNORE INTO further_collection VALUES (?, ?)", rows)

    def further_collections(self) -> list[tuple[str, str]]:
        """Each work that is in several collections, with each of those but its first."""
        return self._db.all("SELECT work, collection FROM further_collection")

    def further_collections_of(self, work: str) -> list[str]:
        return self._db.column("SELECT collection FROM further_collection WHERE work = ?", work)

    def delete_work(self, work: str) -> None:
        """Delete a work's record, and note that citations of it must be resolved again."""
        self._db.run("DELETE FROM work WHERE id = ?", work)
        self._db.run("INSERT OR IGNORE INTO unsettled VALUES (?)", work)

    def set_cited_as(self, work: str, name: str) -> None:
        self._db.run("UPDATE work SET cited_as = ? WHERE id = ?", name, work)

    def namesakes(self, works: list[str]) -> list[str]:
        """The works that share a name, or an author's name, with any of these."""
        return self._db.column(
            """WITH own AS (SELECT DISTINCT is_author, name.key
                            FROM json_each(?) JOIN name ON work = value)
               SELECT work FROM own JOIN name USING (is_author, key)
               UNION SELECT work FROM own JOIN former_name USING (key)""",
            json.dumps(works),
        )

    def unsettled(self) -> list[str]:
        """The works that have changed since the citations of them were resolved."""
        return self._db.column("SELECT work FROM unsettled")

    def mark_settled(self) -> None:
        self._db.run("DELETE FROM unsettled")

    # The citation parser's view of the catalogue.

    def works_named(self, key: str) -> list[tuple[str, str | None]]:
        """The id and the author's id of each work that has a name with this key."""
        return self._db.state_cache.one("works named", key, lambda: self._load_works_named(key))

    def _load_works_named(self, key: str) -> list[tuple[str, str | None]]:
        author = "nullif(author, '')"
        return self._db.all(
            f"SELECT id, {author} {_FROM_NAMES} = 0 AND key = ?", key
        ) or self._db.all(
            f"SELECT means, {author} FROM former_name JOIN work ON id = work WHERE key = ?", key
        )

    def works_in(self, version: str) -> list[str]:
        """The ids of the works that a version holds."""
        return list(dict.fromkeys(work for _, work in Parts(self._db).subjects(version)))

    def authors_named(self, key: str) -> list[str]:
        sql = f"SELECT DISTINCT author {_FROM_NAMES} = 1 AND key = ?"
        return self._db.state_cache.one(sql, key, lambda: self._db.column(sql, key))

    def works_by(self, author: str) -> list[str]:
        return self._db.column("SELECT id FROM work WHERE author = ? ORDER BY position", author)

    def names_starting(self, key_prefix: str, limit: int) -> list[str]:
        """The titles of the works that have a name whose key begins so."""
        return [work.title for work in self.works_starting(key_prefix, limit)]

    def works_starting(self, key_prefix: str, limit: int, by_author: bool = False) -> list[Work]:
        rows = self._db.all(
            f"SELECT DISTINCT work.* {_FROM_NAMES} = ? AND key >= ? AND key < ? LIMIT ?",
            by_author,
            key_prefix,
            key_prefix + "\U0010ffff",
            limit,
        )
        return list(map(Work._make, rows))
