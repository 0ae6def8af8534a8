"""The documents that a library has, and the source files that each was read from."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from dl.model.severity import INFO, severity_of, with_severity
from dl.store.database import Database, Row


class DocumentRecord(NamedTuple):
    """A stored document: a row of the table `document`."""

    id: int
    path: Path
    """Where it was added from."""
    folder: Path
    """The folder that its includes had to stay within."""
    original: str
    """The hash of the file at `path`."""
    version: str
    claimed: str
    """The id that it asked for, which differs from `version` after a clash."""
    chosen_mapping: str
    """The mapping that the librarian named, if any."""
    mapping: str
    recipe: str
    """What it was indexed with: the digests of its mapping and of the names, joined by a colon."""
    delivery: str
    """The hash of the delivery copy, which all offsets point into."""
    beta_code: bool
    assembler: str
    """What joined the files in `members` into one document, if anything did."""
    members: tuple[Path, ...]
    warnings: list[str]

    @property
    def is_outdated(self) -> bool:
        """Whether its index is still the one that an earlier format had."""
        return not self.recipe


class FileUse(NamedTuple):
    """A stored file's name, the path of the file that it stands for, and whose file that is."""

    name: str
    path: Path
    version: str


class Documents:
    """The tables `document` and `source`."""

    def __init__(self, database: Database) -> None:
        self._db = database

    def portable(self, path: Path) -> str:
        """A path as it is stored: relative if it is inside the library, which may be moved."""
        library_folder = self._db.folder
        return str(
            path.relative_to(library_folder) if path.is_relative_to(library_folder) else path
        )

    def all(self) -> list[DocumentRecord]:
        return self._where("1")

    def at(self, path: Path) -> DocumentRecord | None:
        """The document that was added from this path, if any."""
        return next(iter(self._where("path = ?", self.portable(path))), None)

    def of_version(self, version: str) -> list[DocumentRecord]:
        return self._where("version = ?", version)

    def has_version(self, version: str) -> bool:
        return self._db.one("SELECT 1 FROM document WHERE version = ? LIMIT 1", version) is not None

    def claiming(self, claimed: str) -> list[DocumentRecord]:
        """The documents whose files ask for this version's id."""
        return self._where("claimed = ?", claimed)

    def versions_claiming(self, claimed: str) -> list[str]:
        """The versions of those documents, in the order of their numbers: ode, ode-2, ode-10."""
        sql = "SELECT DISTINCT version FROM document WHERE claimed = ? ORDER BY length(version), 1"
        return self._db.column(sql, claimed)

    def given_to(self, work: str) -> list[DocumentRecord]:
        """The documents of which some part was given to a work."""
        return self._where("id IN (SELECT document FROM claim WHERE work = ?)", work)

    def under(self, folder: Path) -> list[DocumentRecord]:
        """The documents that were added from anywhere below a folder."""
        prefix = self.portable(folder).rstrip("/")
        return self._where("path > ? AND path < ?", f"{prefix}/", f"{prefix}0")  # "0" follows "/"

    def with_content(self, original: str) -> list[DocumentRecord]:
        """The documents whose main file has this hash."""
        return self._where("original = ?", original)

    def including(self, path: Path) -> list[DocumentRecord]:
        """The other documents that this file is a part of."""
        has_source = "id IN (SELECT document FROM source WHERE path = ?1 AND hash NOTNULL)"
        return self._where(f"path != ?1 AND {has_source}", self.portable(path))

    def sources(self, document: int) -> dict[Path, str | None]:
        """The hash of each file that a document asked for; None for one that was absent."""
        rows = self._db.all("SELECT path, hash FROM source WHERE document = ?", document)
        return {self._db.folder / path: content for path, content in rows}

    def stored_files(self) -> set[str]:
        """The names of all the stored files that are in use."""
        return set(
            self._db.column(
                "SELECT delivery FROM document UNION SELECT hash FROM source WHERE hash NOTNULL"
                " UNION SELECT copy FROM edition"
            )
        )

    def count(self) -> int:
        return int(self._db.column("SELECT count(*) FROM document")[0])

    def count_by_mapping(self) -> dict[str, int]:
        return dict(self._db.all("SELECT mapping, count(*) FROM document GROUP BY mapping"))

    def file_uses(self) -> list[FileUse]:
        """Each use that a document makes of a stored file. This reads every format."""
        rows = self._db.all(
            "SELECT hash, source.path, version FROM source"
            " JOIN document ON document.id = source.document WHERE hash NOTNULL"
            " UNION SELECT delivery, path, version FROM document"
            " UNION SELECT copy, path, version FROM edition JOIN document USING (path)"
            " ORDER BY 2, 1"
        )
        return [FileUse(name, self._db.folder / path, version) for name, path, version in rows]

    def has_other_names_than(self, digest: str) -> bool:
        """Whether any document was indexed with names or concordances of another digest."""
        sql = "SELECT 1 FROM document WHERE recipe != '' AND recipe NOT GLOB ? LIMIT 1"
        return self._db.one(sql, f"*:{digest}") is not None

    def insert(self, record: DocumentRecord, sources: Mapping[Path, str | None]) -> int:
        """Insert a document with its sources, and return its new id."""
        columns = record._asdict() | {
            "id": None,
            "path": self.portable(record.path),
            "folder": self.portable(record.folder),
            "members": json.dumps([self.portable(member) for member in record.members]),
            "warnings": _packed(record.warnings),
        }
        placeholders = ", ".join("?" for _ in columns)
        document = self._db.run(f"INSERT INTO document VALUES ({placeholders})", *columns.values())
        rows = ((document, self.portable(path), content) for path, content in sources.items())
        self._db.run_many("INSERT INTO source VALUES (?, ?, ?)", rows)
        return document

    def delete(self, documents: Iterable[int]) -> None:
        """Delete documents, and with them their units, statements and citations."""
        self._db.run_many(
            "DELETE FROM document WHERE id = ?", ((document,) for document in documents)
        )

    def vacate_path(self, document: int) -> None:
        """Free a document's path for another. The same transaction must delete the document."""
        self._db.run("UPDATE document SET path = 'moving ' || id WHERE id = ?", document)

    def mark_all_outdated(self) -> None:
        """Note that every document must be indexed again."""
        self._db.run("UPDATE document SET recipe = ''")

    def add_warning(self, record: DocumentRecord, warning: str) -> None:
        """Give a document one more warning, unless it has it already."""
        warnings = _packed(dict.fromkeys([*record.warnings, warning]))
        self._db.run("UPDATE document SET warnings = ? WHERE id = ?", warnings, record.id)

    def _where(self, condition: str, *parameters: object) -> list[DocumentRecord]:
        sql = f"SELECT * FROM document WHERE {condition} ORDER BY path"
        return [_record(self._db.folder, row) for row in self._db.all(sql, *parameters)]


def _record(library_folder: Path, row: Row) -> DocumentRecord:
    columns = dict(zip(DocumentRecord._fields, row, strict=True))
    columns["path"] = library_folder / columns["path"]
    columns["folder"] = library_folder / columns["folder"]
    columns["members"] = tuple(library_folder / name for name in json.loads(columns["members"]))
    columns["warnings"] = _unpacked(columns["warnings"])
    return DocumentRecord(**columns)


def _packed(warnings: Iterable[str]) -> str:
    """A JSON array. One that needs no action is an object, and any other a string."""
    return json.dumps(
        [
            {"message": message, "severity": INFO} if severity_of(message) == INFO else message
            for message in warnings
        ]
    )


def _unpacked(packed: str) -> list[str]:
    items = json.loads(packed)
    return [with_severity(**item) if isinstance(item, dict) else item for item in items]
