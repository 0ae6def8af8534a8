"""The catalogue's statements, with where each came from."""

from collections import Counter
from collections.abc import Iterable
from itertools import groupby
from operator import attrgetter

from dl.model.statements import FROM_VERSION, HEADER, PROPERTIES, Statement
from dl.store.database import Database, Row
from dl.store.public_views import is_draft_document

_SINGLE_VALUED = {PROPERTIES[name] for name in ("title", "language", "work", "chunking", "source")}
_COLUMNS = "subject, predicate, object, is_resource, language, datatype, rank"


class Statements:
    """The table of statements. Where sources disagree, those of the best rank are in force."""

    def __init__(self, database: Database, from_drafts: bool = True) -> None:
        """Without `from_drafts`, what the files of drafts say is not read."""
        self._db = database
        self._sources = "1" if from_drafts else f"NOT {is_draft_document('statement.document')}"

    def about(self, subject: str) -> list[Statement]:
        """The statements in force about a resource."""
        return _in_force(self._where("subject = ?", subject))

    def all(self) -> list[Statement]:
        return _in_force(self._where("1"))

    def values(self, subject: str, predicate: str) -> list[str]:
        """The values in force of one property of a resource."""
        statements = self._where("subject = ? AND predicate = ?", subject, predicate)
        return [statement.object for statement in _in_force(statements)]

    def ever_said(self, subject: str, predicate: str) -> list[str]:
        """All values of a property, outranked ones too, so that old titles stay citable."""
        statements = self._where("subject = ? AND predicate = ?", subject, predicate)
        return list(dict.fromkeys(statement.object for statement in statements))

    def librarians(self) -> list[Statement]:
        """The statements that the librarian made, as opposed to those from documents."""
        return self._where("document ISNULL")

    def librarians_about(self, subject: str) -> list[Statement]:
        """The librarian's statements about one resource."""
        rows = self._db.all(
            f"SELECT {_COLUMNS} FROM statement INDEXED BY statement_librarians"
            " WHERE subject = ? AND document ISNULL ORDER BY predicate, rowid",
            subject,
        )
        return list(map(_statement, rows))

    def point_to(self, resource: str, instead_of: str) -> None:
        """Make the statements that have one work as their value have another."""
        self._db.run(
            "UPDATE statement SET object = ? WHERE object = ? AND is_resource"
            " AND (document ISNULL OR predicate = ?)",
            resource,
            instead_of,
            PROPERTIES["comments-on"],
        )

    def delete_borrowed(self, work: str) -> None:
        """Delete what a work has taken from its version's record."""
        self._db.run("DELETE FROM statement WHERE subject = ? AND rank = ?", work, FROM_VERSION)

    def insert(self, statements: Iterable[Statement], document: int | None = None) -> None:
        """Store a document's statements, or with no document the librarian's."""
        rows = ((*statement, document) for statement in dict.fromkeys(statements))
        self._db.run_many("INSERT INTO statement VALUES (?, ?, ?, ?, ?, ?, ?, ?)", rows)

    def withdraw(self, pairs: Iterable[tuple[str, str]]) -> None:
        """Delete the librarian's statements for these pairs of subject and predicate."""
        sql = "DELETE FROM statement WHERE subject = ? AND predicate = ? AND +document ISNULL"
        self._db.run_many(sql, pairs)

    def _where(self, condition: str, *parameters: object) -> list[Statement]:
        sql = f"SELECT {_COLUMNS} FROM statement WHERE {condition} AND {self._sources}"
        rows = self._db.all(f"{sql} ORDER BY 1, 2, rank, rowid", *parameters)
        return list(map(_statement, rows))


def _statement(row: Row) -> Statement:
    return Statement._make((*row[:3], bool(row[3]), *row[4:]))


def _in_force(statements: list[Statement]) -> list[Statement]:
    """The best-ranked statements of each property, from a list sorted by property and rank.

    Where headers disagree on a single-valued property, the commonest value wins, so that the order
    of adding does not matter.
    """
    in_force: list[Statement] = []
    for (_, predicate), group in groupby(statements, key=attrgetter("subject", "predicate")):
        candidates = list(group)
        best = Counter(s for s in candidates if s.rank == candidates[0].rank)
        if candidates[0].rank == HEADER and predicate in _SINGLE_VALUED:
            in_force.append(min(best, key=lambda statement: (-best[statement], statement.object)))
        else:
            in_force += best
    return in_force
