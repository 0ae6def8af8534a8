"""The tables behind lasting ids: documents' claims and fingerprints, and the former ids."""

import json
from collections.abc import Sequence

from dl.model.identity import SPLIT, Claim, Fingerprint, FormerId, TopLevel
from dl.store.database import Database, Row


class Claims:
    """The tables `claim` and `fingerprint`."""

    def __init__(self, database: Database) -> None:
        self._db = database

    def of_document(self, document: int) -> list[Claim]:
        """A claim for each of a document's parts, in their order."""
        rows = self._db.all(
            "SELECT label, claimed, work, placement FROM claim"
            " WHERE document = ? ORDER BY position",
            document,
        )
        return list(map(Claim._make, rows))

    def fingerprint(self, document: int) -> Fingerprint:
        """A document's fingerprint; an empty one if an earlier release indexed it."""
        row = self._db.one("SELECT content FROM fingerprint WHERE document = ?", document)
        return _fingerprint(row[0]) if row else Fingerprint()

    def work_given_to(self, claimed: str) -> str:
        """The work of the stored parts that make this claim; empty if none does."""
        sql = "SELECT work FROM claim WHERE claimed = ? AND placement != ? LIMIT 1"
        return str(next(iter(self._db.column(sql, claimed, SPLIT)), ""))

    def founding_version(self, work: str) -> str:
        """The one version that a work was made from; empty if it was made from several.

        Versions that the librarian has put there count only if there is no other.
        """
        rows = self._db.all(
            """SELECT version, min(CASE WHEN claim.work IS NOT part.work THEN 2
                                        WHEN placement = '' THEN 0
                                        WHEN placement = ? THEN 1 ELSE 2 END)
               FROM part JOIN document ON document.id = part.document
               LEFT JOIN claim ON claim.document = part.document AND claim.label = part.label
               WHERE part.work = ? GROUP BY version ORDER BY 2, 1 LIMIT 2""",
            SPLIT,
            work,
        )
        has_two_founders = len(rows) == 2 and rows[1][1] == 0
        return str(rows[0][0]) if rows and not has_two_founders else ""

    def is_given(self, work: str) -> bool:
        """Whether any stored part was given to a work."""
        return self._db.one("SELECT 1 FROM claim WHERE work = ? LIMIT 1", work) is not None

    def insert(self, document: int, claims: Sequence[Claim], fingerprint: Fingerprint) -> None:
        rows = ((document, position, *claim) for position, claim in enumerate(claims))
        self._db.run_many("INSERT INTO claim VALUES (?, ?, ?, ?, ?, ?)", rows)
        content = json.dumps(vars(fingerprint))
        self._db.run("INSERT INTO fingerprint VALUES (?, ?)", document, content)

    def withdraw(self, document: int, claimed: str) -> None:
        """Stop a claim from drawing other files to its work, since its file no longer makes it."""
        sql = "UPDATE claim SET claimed = '' WHERE document = ? AND +claimed = ?"
        self._db.run(sql, document, claimed)


class FormerIds:
    """The table `former_id`. Lists have the latest row first."""

    def __init__(self, database: Database) -> None:
        self._db = database

    def of_version(self, version: str, work: str = "") -> list[FormerId]:
        """What became of a version's texts, or of its text of one work."""
        if work:
            return self._where("version = ? AND work = ?", version, work)
        return self._where("version = ?", version)

    def of_work(self, work: str) -> list[FormerId]:
        """What became of the texts that have left a work."""
        return self._where("work = ? AND new_work != work", work)

    def works_moved_to(self, work: str) -> list[str]:
        return self._db.column("SELECT DISTINCT work FROM former_id WHERE new_work = ?", work)

    def of_author(self, author: str) -> list[FormerId]:
        return self._where("author = ?", author)

    def removed_claiming_version(self, claimed: str) -> dict[int, FormerId]:
        """The removed texts whose files asked for a version's id, by their rows' ids."""
        sql = "SELECT rowid, * FROM former_id WHERE claimed_version = ? ORDER BY rowid DESC"
        return {row[0]: _former_id(row[1:]) for row in self._db.all(sql, claimed)}

    def removed_work_claiming(self, claimed: str) -> str:
        """The work of the latest removed text that asked for a work's id; empty if none did."""
        sql = "SELECT work FROM former_id WHERE claimed_work = ? ORDER BY rowid DESC LIMIT 1"
        return str(next(iter(self._db.column(sql, claimed)), ""))

    def has_version(self, version: str) -> bool:
        return bool(self._db.one("SELECT 1 FROM former_id WHERE version = ? LIMIT 1", version))

    def names_leading_to(self, work: str) -> list[tuple[str, str, bool]]:
        """Each id and title that a work has had, and whether it was that of only one book of it."""
        return self._db.all(
            """WITH RECURSIVE earlier(work, title) AS (
                   SELECT ?, '' UNION
                   SELECT former_id.work, former_id.title FROM earlier
                   JOIN former_id ON new_work = earlier.work
               )
               SELECT work, title, EXISTS (
                   SELECT 1 FROM former_id
                   WHERE work = earlier.work AND new_work != work AND top_level != ''
               ) FROM earlier""",
            work,
        )

    def insert(self, former: FormerId) -> None:
        """Add a row, in place of any that says the same."""
        columns = former._asdict() | {
            "labels": json.dumps(former.labels),
            "top_level": json.dumps(former.top_level) if former.top_level else "",
            "fingerprint": json.dumps(vars(former.fingerprint)) if former.fingerprint else "",
        }
        placeholders = ", ".join("?" for _ in columns)
        self._db.run(f"INSERT OR REPLACE INTO former_id VALUES ({placeholders})", *columns.values())

    def delete(self, row_id: int) -> None:
        self._db.run("DELETE FROM former_id WHERE rowid = ?", row_id)

    def _where(self, condition: str, *parameters: object) -> list[FormerId]:
        columns = ", ".join(FormerId._fields)
        sql = f"SELECT {columns} FROM former_id WHERE {condition} ORDER BY rowid DESC"
        return list(map(_former_id, self._db.all(sql, *parameters)))


def _former_id(row: Row) -> FormerId:
    columns = dict(zip(FormerId._fields, row, strict=True))
    top_level = columns["top_level"]
    fingerprint = columns["fingerprint"]
    columns["labels"] = tuple(json.loads(columns["labels"]))
    columns["top_level"] = TopLevel(*json.loads(top_level)) if top_level else None
    columns["fingerprint"] = _fingerprint(fingerprint) if fingerprint else None
    return FormerId(**columns)


def _fingerprint(content: str) -> Fingerprint:
    values = json.loads(content)
    values["labels"] = tuple((book, tuple(labels)) for book, labels in values["labels"])
    values["sketch"] = tuple(values["sketch"])
    return Fingerprint(**values)
