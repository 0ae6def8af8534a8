"""An opened library: the database, files and settings that every use case works with."""

import logging
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from dl.citation.concordance import Concordances
from dl.citation.names import Names
from dl.library.folder import (
    DATABASE,
    RESTORING,
    SETTINGS,
    STAGING,
    has_stored_files,
    names_digest,
    settings_state,
)
from dl.model.errors import LibraryError, MappingError
from dl.store.blobs import Blobs, MissingFileError
from dl.store.citations import Citations
from dl.store.database import Database
from dl.store.documents import Documents
from dl.store.drafts import Drafts
from dl.store.identities import Claims, FormerIds
from dl.store.listings import Listings
from dl.store.lookup import Lookup
from dl.store.milestone_pairs import MilestonePairs
from dl.store.parts import Parts
from dl.store.records import Records
from dl.store.statements import Statements
from dl.structure.mapping.loading import Mappings
from dl.structure.mapping.rules import Mapping
from dl.support.files import hash_of, temporary_cache
from dl.support.messages import printable

_log = logging.getLogger(__name__)

T = TypeVar("T")
_MAX_READ_RETRIES = 8
_UNINDEXED_NAMES = "names/ or concordances/ has changed; run `dl reindex` to take it up fully"


class OutdatedFormatError(LibraryError):
    """The library must be upgraded first, which `dl.library.admin.opening` does."""


class LibraryContext:
    """A library's folder, opened, and created if it does not exist.

    With `as_is` it is opened read-only whatever its format, to be copied or verified.
    With `is_public` it is the library as the public sees it, which has no drafts.
    """

    def __init__(self, folder: Path, as_is: bool = False, is_public: bool = False) -> None:
        self.is_public = is_public
        self.folder = folder.expanduser().resolve()
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise LibraryError(f"{folder} cannot be a library: {error.strerror}") from None
        self.wait_for_restore()
        _refuse_if_database_lost(self.folder)
        self.database = _open_database(self.folder, as_is, is_public)
        self.blobs = Blobs(self.database.folder / "files")
        self.documents = Documents(self.database)
        self.claims = Claims(self.database)
        self.former_ids = FormerIds(self.database)
        self.parts = Parts(self.database)
        self.lookup = Lookup(self.database)
        self.citations = Citations(self.database)
        self.milestone_pairs = MilestonePairs(self.database)
        self.statements = Statements(self.database)
        self.records = Records(self.database)
        self.drafts = Drafts(self.database)
        self.listings = Listings(self.database)
        self._recipes: dict[str, str] = {}
        self._settings_state = settings_state(self.folder)

    @property
    def cache(self) -> Path:
        """The folder for decoded scans and long exports, all of which can be made again."""
        return self.folder / "cache" if self.database.is_writable else temporary_cache()

    @cached_property
    def mappings(self) -> Mappings:
        return Mappings([self.folder / "mappings"])

    @cached_property
    def names(self) -> Names:
        return self._load_names()

    @cached_property
    def concordances(self) -> Concordances:
        return self._load_concordances()

    @cached_property
    def _names_digest(self) -> str:
        return names_digest(self.folder)

    def _load_names(self) -> Names:
        return Names.load([self.folder / "names"], self.records)

    def _load_concordances(self) -> Concordances:
        return Concordances.load([self.folder / "concordances"])

    def mapping(self, name: str, recipe: str) -> Mapping:
        """A document's mapping. A new `recipe` is a sign that another process has changed it."""
        if self._recipes.get(name) != recipe:
            self.follow_settings()
            self._recipes[name] = recipe
        return self.mappings.get(name)

    def reload_settings(self) -> None:
        """Forget the mappings, names and concordances, so that they are read again."""
        for name in (*SETTINGS, "_names_digest"):
            self.__dict__.pop(name, None)

    def follow_settings(self) -> None:
        """Read the settings again if their files have changed. Faulty names are not taken up."""
        state = settings_state(self.folder)
        if state == self._settings_state:
            return
        self.__dict__.pop("mappings", None)
        self.__dict__.pop("_names_digest", None)
        try:
            self.names = self._load_names()
            self.concordances = self._load_concordances()
        except MappingError as error:
            _log.warning("%s", printable(str(error)))
        else:
            self.warn_of_unindexed_names()
        self._settings_state = state

    def warn_of_unindexed_names(self) -> None:
        """Log a warning if the library's own names or concordances are newer than its index."""
        with suppress(LibraryError):  # damage is reported by whatever needs the damaged part
            if self._names_digest and self.documents.has_other_names_than(self._names_digest):
                _log.warning(_UNINDEXED_NAMES)

    def recipe(self, mapping: str) -> str:
        """A digest of the settings that decide how a document is indexed."""
        digest = self.mappings.get(mapping).digest if mapping in self.mappings else ""
        return f"{digest}:{self._names_digest}"

    def wait_for_restore(self) -> None:
        """Return at once, unless a restore is just putting its files in place."""
        if os.access(f"{self.folder}/{RESTORING}", os.F_OK):
            from dl.library.replacement import wait_for_restore

            wait_for_restore(self.folder)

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

        from dl.library.replacement import finish_restore
        from dl.support.locks import locked

        if not self.database.is_writable:
            raise LibraryError(f"{self.folder} cannot be written: the library is read-only")
        with locked(self.folder):
            finish_restore(self.folder)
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


def _open_database(folder: Path, as_is: bool, is_public: bool) -> Database:
    database = Database(folder / DATABASE, read_only=as_is, hides_drafts=is_public)
    if as_is or not database.is_outdated:
        return database
    database.close()
    if not database.is_writable and (copy := upgraded_copy(database)).exists():
        return Database(copy / DATABASE, read_only=True, hides_drafts=is_public)
    raise OutdatedFormatError(f"{folder} has an older format; any `dl` command upgrades it")


def _refuse_if_database_lost(folder: Path) -> None:
    """Raise if there are stored files but no database, as the next write would delete them all."""
    database = folder / DATABASE
    if not (database.exists() and database.stat().st_size) and has_stored_files(folder):
        raise LibraryError(
            f"{database} is missing or empty, though files/ holds documents;"
            " run `dl restore BACKUP`, or move files/ away to begin again"
        )
