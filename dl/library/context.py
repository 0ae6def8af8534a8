"""An opened library: the database, files and settings that every use case works with."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from dl.citation.concordance import Concordances
from dl.citation.names import Names
from dl.model.errors import LibraryError
from dl.store.blobs import Blobs, MissingFileError
from dl.store.citations import Citations
from dl.store.database import Database
from dl.store.documents import Documents
from dl.store.lookup import Lookup
from dl.store.parts import Parts
from dl.store.records import Records
from dl.store.statements import Statements
from dl.structure.mapping.loading import Mappings
from dl.structure.mapping.rules import Mapping
from dl.support.files import hash_of, temporary_cache

_log = logging.getLogger(__name__)

T = TypeVar("T")
DATABASE = "library.sqlite"
SETTINGS = ("mappings", "names", "concordances")
"""The folders that hold a librarian's own TOML files."""
STAGING = ".staging"
"""The folder in which the holder of the write lock prepares a whole new state of the library."""
_MAX_READ_RETRIES = 8


class OutdatedFormatError(LibraryError):
    """The library must be upgraded first, which `dl.library.admin.opening` does."""


class LibraryContext:
    """A library's folder, opened, and created if it does not exist."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder.expanduser().resolve()
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise LibraryError(f"{folder} cannot be a library: {error.strerror}") from None
        _refuse_if_database_lost(self.folder)
        self.database = _open_database(self.folder)
        self.blobs = Blobs(self.database.folder / "files")
        self.documents = Documents(self.database)
        self.parts = Parts(self.database)
        self.lookup = Lookup(self.database)
        self.citations = Citations(self.database)
        self.statements = Statements(self.database)
        self.records = Records(self.database)
        self._recipes: dict[str, str] = {}

    @property
    def cache(self) -> Path:
        """The folder for decoded scans and long exports, all of which can be made again."""
        return self.folder / "cache" if self.database.is_writable else temporary_cache()

    @cached_property
    def mappings(self) -> Mappings:
        return Mappings([self.folder / "mappings"])

    @cached_property
    def names(self) -> Names:
        return Names.load([self.folder / "names"], self.records)

    @cached_property
    def concordances(self) -> Concordances:
        return Concordances.load([self.folder / "concordances"])

    def mapping(self, name: str, recipe: str) -> Mapping:
        """A document's mapping, reloaded if `recipe` shows that another process changed it."""
        if self._recipes.get(name) != recipe:
            if recipe != self.recipe(name):
                self.reload_settings()
            self._recipes[name] = recipe
        return self.mappings.get(name)

    def reload_settings(self) -> None:
        """Forget the mappings, names and concordances, so that they are read again."""
        for name in SETTINGS:
            self.__dict__.pop(name, None)

    def recipe(self, mapping: str) -> str:
        """A digest of the settings that decide how a document is indexed: mapping and names."""
        digest = self.mappings.get(mapping).digest if mapping in self.mappings else ""
        names = [path.read_bytes() for path in sorted(self.folder.glob("names/*.toml"))]
        return hash_of(b"\0".join([digest.encode(), *names]))[:16]

    def read(self, action: Callable[[], T], seconds: float = 0) -> T:
        """Run `action` in one read transaction. `seconds`, if given, limits its queries."""
        for _ in range(_MAX_READ_RETRIES):
            try:
                with self.database.transaction(seconds=seconds):
                    return action()
            except MissingFileError:
                pass  # a writer replaced the document and deleted its file meanwhile
        with self.database.transaction(seconds=seconds):
            return action()

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Hold the write lock, and afterwards delete the stored files that nothing uses.

        The lock keeps one writer from deleting a file that another is adding.
        """
        import shutil

        from dl.support.locks import locked

        if not self.database.is_writable:
            raise LibraryError(f"{self.folder} cannot be written: the library is read-only")
        with locked(self.folder):
            self.database.prepare_to_write()
            self.reload_settings()
            shutil.rmtree(self.folder / STAGING, ignore_errors=True)  # its maker was killed
            try:
                yield
            except LibraryError:
                with suppress(LibraryError, OSError):  # on a full disk, give the room back
                    self._delete_unused_files()
                raise
            self._delete_unused_files()

    def _delete_unused_files(self) -> None:
        with self.database.transaction():
            unused = self.blobs.others_than(self.documents.stored_files())
        _log.info("sweeping the file store; unused files to delete: %d", len(unused))
        if unused:
            self.database.sync()  # or a power cut could bring back a state that needs them
        for path in unused:
            path.unlink(missing_ok=True)


def upgraded_copy(database: Database) -> Path:
    """The folder in the cache from which a read-only library of an older format is read."""
    library = hash_of(bytes(database.folder))[:16]
    return temporary_cache() / "upgraded" / library / database.fingerprint()


def _open_database(folder: Path) -> Database:
    database = Database(folder / DATABASE)
    if not database.is_outdated:
        return database
    database.close()
    if not database.is_writable and (copy := upgraded_copy(database)).exists():
        return Database(copy / DATABASE, read_only=True)
    raise OutdatedFormatError(f"{folder} has an older format; any `dl` command upgrades it")


def _refuse_if_database_lost(folder: Path) -> None:
    """Raise if there are stored files but no database, as the next write would delete them all."""
    database = folder / DATABASE
    if not (database.exists() and database.stat().st_size) and any(folder.glob("files/??/*")):
        raise LibraryError(
            f"{database} is missing or empty, though files/ holds documents;"
            " restore a backup, or move files/ away to begin again"
        )
