"""What the files of each version hold together, so that another file can be tried against them.

It is kept in memory during an add. Reading a version's files again for each new one would take
time that grows with the square of their number.
"""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from dl.library.context import LibraryContext
from dl.library.ingest.identity.predecessors import StoredDocument
from dl.library.ingest.identity.same_document import has_other_language
from dl.model.identity import Claim, Fingerprint


class Volume(NamedTuple):
    """One file, as far as it matters for joining a version."""

    path: Path
    mapping: str
    claims: list[Claim]
    fingerprint: Fingerprint

    @classmethod
    def of(cls, stored: StoredDocument) -> "Volume":
        return cls(stored.record.path, stored.record.mapping, stored.claims, stored.fingerprint)

    @property
    def only_work(self) -> str:
        """Its work, if the file is one work and not a set of books."""
        return self.claims[0].work if self.claims and not self.claims[0].label else ""


class VersionFiles:
    """The files of one version."""

    def __init__(self, version: str) -> None:
        self.version = version
        self._volumes: dict[int, Volume] = {}
        self._with_text: dict[int, Volume] = {}
        self._holders: dict[tuple[str, str], Path] = {}
        self._folders: Counter[Path] = Counter()

    def __bool__(self) -> bool:
        return bool(self._volumes)

    @property
    def latest(self) -> Volume:
        """The last file to be added, of those that have a text if there are any."""
        return next(reversed((self._with_text or self._volumes).values()))

    def add(self, document: int, volume: Volume) -> None:
        self._volumes[document] = volume
        if volume.claims:
            self._with_text[document] = volume
        self._holders.update(dict.fromkeys(volume.fingerprint.units, volume.path))
        self._folders[volume.path.parent] += 1

    def discard(self, document: int) -> None:
        if volume := self._volumes.pop(document, None):
            self._with_text.pop(document, None)
            self._folders[volume.path.parent] -= 1
            for unit in volume.fingerprint.units:
                self._holders.pop(unit, None)

    def is_in(self, folder: Path) -> bool:
        return self._folders[folder] > 0

    def holds_any(self, fingerprint: Fingerprint) -> bool:
        """Whether the version has one of a file's top-level units already."""
        return not self._holders.keys().isdisjoint(fingerprint.units)

    def clash(self, volume: Volume) -> tuple[str, Path] | None:
        """A top-level unit of a file that the version has already, and the file that holds it."""
        shared = min(volume.fingerprint.units & self._holders.keys(), default=None)
        return (" ".join(shared).strip(), self._holders[shared]) if shared else None

    def is_of_other_work(self, volume: Volume) -> bool:
        both_have_text = bool(volume.claims and self._with_text)
        return both_have_text and volume.only_work != self.latest.only_work

    def accepts(self, volume: Volume) -> bool:
        """Whether a file is a further piece of this edition: other books, or another stretch."""
        if self.clash(volume) or self.is_of_other_work(volume):
            return False
        member = self.latest
        ours = member.fingerprint
        new = volume.fingerprint
        if has_other_language(ours, new):
            return False
        if ours.is_piece or new.is_piece:
            return True
        if member.mapping != volume.mapping:
            return False
        if not new.declares_id and not self.is_in(volume.path.parent):
            return False
        if volume.only_work and member.only_work:
            return bool(new.scheme) and (new.scheme, new.language) == (ours.scheme, ours.language)
        return True


class Editions:
    """The versions that an add has had to look at. Each is read when it is first needed."""

    def __init__(self, library: LibraryContext) -> None:
        self._library = library
        self._by_id: dict[str, VersionFiles] = {}
        self._by_claim: dict[str, dict[str, None]] = {}
        self._leaving: set[int] = set()

    def get(self, version: str) -> VersionFiles:
        """A version's files; none if the id is not in use."""
        if version not in self._by_id:
            edition = self._by_id[version] = VersionFiles(version)
            for record in self._library.documents.of_version(version):
                if record.id not in self._leaving:
                    edition.add(record.id, Volume.of(StoredDocument.load(self._library, record)))
        return self._by_id[version]

    def latest_claiming(self, claimed: str, limit: int) -> list[VersionFiles]:
        """The last few versions whose files ask for an id, the earliest first."""
        if claimed not in self._by_claim:
            self._by_claim[claimed] = dict.fromkeys(
                self._library.documents.versions_claiming(claimed)
            )
        latest = zip(reversed(self._by_claim[claimed]), range(limit), strict=False)
        editions = [self.get(version) for version, _ in latest]
        return [edition for edition in reversed(editions) if edition]

    def set_aside(self, documents: Iterable[StoredDocument]) -> None:
        """Leave out documents that are about to be replaced, so that no file clashes with them."""
        for stored in documents:
            self._leaving.add(stored.record.id)
            if stored.record.version in self._by_id:
                self._by_id[stored.record.version].discard(stored.record.id)

    def add(self, stored: StoredDocument) -> None:
        """Take note of a document that has just been stored."""
        record = stored.record
        self._leaving.discard(record.id)  # the database uses its ids again
        if record.version in self._by_id:
            self._by_id[record.version].add(record.id, Volume.of(stored))
        if record.claimed in self._by_claim:
            self._by_claim[record.claimed][record.version] = None
