"""Pages of the catalogue's works, authors and versions. Nothing here loads a whole list."""

from collections.abc import Sequence
from typing import NamedTuple

from dl.model.listings import ListedAuthor, ListedVersion, VersionFilter, WorkFilter
from dl.model.parts import Version, Work
from dl.store.database import Database, Row

_WORKS = "work JOIN work_listing ON work_listing.work = work.id"
_VERSIONS = "version JOIN version_listing ON version_listing.version = version.id"
_HOLDINGS = (
    "part JOIN document ON document.id = part.document"
    " JOIN version ON version.id = document.version"
    " JOIN version_listing ON version_listing.version = version.id"
)
_IN_COLLECTION = (
    "SELECT id FROM work WHERE collection = ?"
    " UNION ALL SELECT work FROM further_collection WHERE collection = ?"
)
_ORDERS = {
    "author": "author_key = '', author_key, position, title_key",
    "title": "title_key, author_key",
    "date": f"(SELECT min(year) FROM {_HOLDINGS} WHERE part.work = work.id) NULLS LAST, title_key",
}


class _Where(NamedTuple):
    sql: str
    parameters: tuple[object, ...]


def _all_of(conditions: Sequence[Row]) -> _Where:
    """Join conditions, each of which is its SQL followed by its parameters."""
    sql = " AND ".join(f"({condition[0]})" for condition in conditions) or "1"
    return _Where(sql, tuple(value for condition in conditions for value in condition[1:]))


def _works_where(wanted: WorkFilter) -> _Where:
    conditions: list[Row] = []
    for word in wanted.words:
        # Asked in this order, only the versions that match are joined to their works.
        in_versions = (
            "SELECT part.work FROM version_listing CROSS JOIN document USING (version)"
            " CROSS JOIN part ON part.document = document.id WHERE instr(words, ?)"
        )
        sql = f"instr(work_listing.words, ?) OR work.id IN ({in_versions})"
        conditions.append((sql, f" {word}", f" {word}"))
    if wanted.collection is not None:
        conditions.append((f"work.id IN ({_IN_COLLECTION})", wanted.collection, wanted.collection))
    if wanted.author_key is not None:
        conditions.append(("author_key = ?", wanted.author_key))
    of_version: list[Row] = []
    if wanted.language:
        of_version.append(("version.language = ?", wanted.language))
    if wanted.years:
        of_version.append(("year BETWEEN ? AND ?", *wanted.years))
    if of_version:
        sql, parameters = _all_of(of_version)
        conditions.append((f"work.id IN (SELECT work FROM {_HOLDINGS} WHERE {sql})", *parameters))
    return _all_of(conditions)


def _versions_where(wanted: VersionFilter) -> _Where:
    conditions: list[Row] = []
    if wanted.version:
        conditions.append(("version.id = ?", wanted.version))
    for word in wanted.words:
        conditions.append(("instr(words, ?)", f" {word}"))
    if wanted.drafts_only:
        conditions.append(("version.id IN (SELECT id FROM draft_version)",))
    if wanted.changed_from:
        conditions.append(("changed >= ?", wanted.changed_from))
    if wanted.changed_until:
        conditions.append(("changed <= ?", wanted.changed_until))
    if wanted.after:
        conditions.append(("version.id > ?", wanted.after))
    if wanted.collection is not None:
        sql = (
            "version.id IN (SELECT version FROM part JOIN document ON document.id = part.document"
            f" WHERE work IN ({_IN_COLLECTION}))"
        )
        conditions.append((sql, wanted.collection, wanted.collection))
    return _all_of(conditions)


class Listings:
    """The tables `work_listing` and `version_listing`, and the queries that use them."""

    def __init__(self, database: Database) -> None:
        self._db = database

    def put_work(self, work: str, author_key: str, title_key: str, words: Sequence[str]) -> None:
        sql = "INSERT OR REPLACE INTO work_listing VALUES (?, ?, ?, ?)"
        self._db.run(sql, work, author_key, title_key, _joined(words))

    def put_version(self, version: str, year: int | None, words: Sequence[str]) -> None:
        """Store a version's listing, as changed today."""
        sql = "INSERT OR REPLACE INTO version_listing VALUES (?, ?, date('now'), ?)"
        self._db.run(sql, version, year, _joined(words))

    def mark_versions_changed(self, work: str) -> None:
        """Note that the records of a work's versions have changed today."""
        self._db.run(
            "UPDATE version_listing SET changed = date('now') WHERE version IN (SELECT version"
            " FROM part JOIN document ON document.id = part.document WHERE work = ?)",
            work,
        )

    def works(self, wanted: WorkFilter, order: str, offset: int, limit: int) -> list[Work]:
        """Some of the works that match, by `author`, `title` or `date`."""
        where, parameters = _works_where(wanted)
        sql = f"SELECT work.* FROM {_WORKS} WHERE {where} ORDER BY {_ORDERS[order]}, work.id"
        rows = self._cached(f"{sql} LIMIT ? OFFSET ?", *parameters, limit, offset)
        return list(map(Work._make, rows))

    def count_works(self, wanted: WorkFilter) -> int:
        where, parameters = _works_where(wanted)
        return int(self._cached(f"SELECT count(*) FROM {_WORKS} WHERE {where}", *parameters)[0][0])

    def authors(self, wanted: WorkFilter, offset: int, limit: int) -> list[ListedAuthor]:
        """Some of the authors of the works that match, by name."""
        where, parameters = _works_where(wanted)
        rows = self._cached(
            f"SELECT min(author), author_name, count(*) FROM {_WORKS}"
            f" WHERE author_key != '' AND {where} GROUP BY author_key"
            " ORDER BY author_key LIMIT ? OFFSET ?",
            *parameters,
            limit,
            offset,
        )
        return list(map(ListedAuthor._make, rows))

    def count_authors(self) -> int:
        sql = "SELECT count(DISTINCT author_key) FROM work_listing WHERE author_key != ''"
        return int(self._cached(sql)[0][0])

    def author_key(self, author: str) -> str | None:
        """The key under which the author with this id is listed, if the library has one."""
        row = self._db.one(f"SELECT author_key FROM {_WORKS} WHERE author = ? LIMIT 1", author)
        return row[0] if row else None

    def collections(self) -> list[tuple[str, int]]:
        """Each collection with its number of works, in the order of their first works.

        The works that are in none come last, under an empty name.
        """
        return self._cached(
            """SELECT collection, count(*) FROM (
                   SELECT collection, position FROM work UNION ALL
                   SELECT further_collection.collection, position
                   FROM further_collection JOIN work ON work.id = further_collection.work
               ) GROUP BY collection ORDER BY collection = '', min(position), collection"""
        )

    def languages(self) -> list[tuple[str, int]]:
        """Each language, with the number of works that have a version in it; commonest first."""
        return self._cached(
            f"SELECT language, count(DISTINCT work) FROM {_HOLDINGS}"
            " WHERE language != '' GROUP BY 1 ORDER BY 2 DESC, 1"
        )

    def centuries(self) -> list[tuple[int, int]]:
        """Each hundred years' first year, with the number of works that have a version of then."""
        return self._cached(
            f"SELECT year / 100 * 100, count(DISTINCT work) FROM {_HOLDINGS}"
            " WHERE year NOTNULL GROUP BY 1 ORDER BY 1"
        )

    def versions(self, wanted: VersionFilter, offset: int, limit: int) -> list[ListedVersion]:
        """Some of the versions that match, by id."""
        where, parameters = _versions_where(wanted)
        sql = f"SELECT changed, version.* FROM {_VERSIONS} WHERE {where} ORDER BY version.id"
        rows = self._db.all(f"{sql} LIMIT ? OFFSET ?", *parameters, limit, offset)
        return [ListedVersion(Version._make(row[1:]), row[0]) for row in rows]

    def count_versions(self, wanted: VersionFilter) -> int:
        where, parameters = _versions_where(wanted)
        rows = self._cached(f"SELECT count(*) FROM {_VERSIONS} WHERE {where}", *parameters)
        return int(rows[0][0])

    def earliest_change(self) -> str:
        """The first day on which a version last changed; today if there is none."""
        sql = "SELECT coalesce(min(changed), date('now')) FROM version_listing"
        return str(self._db.column(sql)[0])

    def texts_of_works(self, offset: int, limit: int) -> list[tuple[str, str, str]]:
        """For some works in the order of their ids: the work, a version of it, and its change."""
        return self._db.all(
            f"SELECT DISTINCT work, version.id, changed FROM {_HOLDINGS}"
            " WHERE work IN (SELECT id FROM work ORDER BY id LIMIT ? OFFSET ?) ORDER BY 1, 2",
            limit,
            offset,
        )

    def _cached(self, sql: str, *parameters: object) -> list[Row]:
        return self._db.state_cache.one(
            "listings", (sql, parameters), lambda: self._db.all(sql, *parameters)
        )


def _joined(words: Sequence[str]) -> str:
    return "".join(f" {word}" for word in dict.fromkeys(words))
