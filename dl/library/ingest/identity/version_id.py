"""Giving a document to a version. A corrected title changes no version's id."""

from collections.abc import Iterator
from typing import NamedTuple

from dl.library.context import LibraryContext
from dl.library.ingest.identity.editions import Editions, VersionFiles, Volume
from dl.library.ingest.identity.predecessors import StoredDocument
from dl.library.ingest.identity.work_id import numbered_ids

_MAX_EDITIONS_TRIED = 50
"""Of the versions with one title. A folder may hold thousands that are called "Letter"."""


class VersionChoice(NamedTuple):
    version: str
    warning: str = ""


class VersionIds:
    """Chooses the versions of the documents of one add."""

    def __init__(self, library: LibraryContext) -> None:
        self._library = library
        self.editions = Editions(library)
        self._untried_ids: dict[str, Iterator[str]] = {}

    def for_revision(self, claimed: str, volume: Volume, earlier: StoredDocument) -> VersionChoice:
        """The version of a file that continues a stored document: as a rule, the one it had."""
        record = earlier.record
        has_new_claim = claimed != record.claimed
        has_new_units = bool(earlier.fingerprint.labels) and (
            earlier.fingerprint.labels != volume.fingerprint.labels
        )
        has_new_work = Volume.of(earlier).only_work != volume.only_work
        if not (has_new_claim or has_new_units or has_new_work):
            return VersionChoice(record.version)
        if has_new_claim and claimed.startswith("urn:cts:") and claimed != record.version:
            return self.for_new_text(claimed, volume)
        siblings = self.editions.get(record.version)
        if not siblings:
            joined = self._edition_to_join(claimed, volume)
            return VersionChoice(joined.version if joined else record.version)
        if has_new_units and (clash := siblings.clash(volume)):
            version = self.for_new_text(claimed, volume).version
            cause = f"{clash[1].name} has {clash[0]} of {record.version} too"
            return VersionChoice(version, f"{cause}, so this file is kept beside it as {version}")
        if siblings.is_of_other_work(volume):
            return self.for_new_text(claimed, volume)
        return VersionChoice(record.version)

    def for_new_text(self, claimed: str, volume: Volume, former_version: str = "") -> VersionChoice:
        """The version that a file joins or begins. It may be back from `former_version`."""
        if former_version:
            edition = self.editions.get(former_version)
            if edition.accepts(volume) if edition else not self._was_renamed(former_version):
                return VersionChoice(former_version)
        if joined := self._edition_to_join(claimed, volume):
            return VersionChoice(joined.version)
        if self._is_free(claimed) or self._may_take_back(claimed, volume):
            return VersionChoice(claimed)
        untried = self._untried_ids.setdefault(claimed, numbered_ids(claimed, first=2))
        version = next(each for each in untried if self._is_free(each))
        owner = self.editions.get(claimed)
        has_it = f"belongs to {owner.latest.path.name}" if owner else "was another text's"
        warning = f"the id {claimed} {has_it}, so this is kept beside it as {version}"
        if owner:
            warning += f"; if it is another work, run `dl catalog split {version}`"
        return VersionChoice(version, warning)

    def _edition_to_join(self, claimed: str, volume: Volume) -> VersionFiles | None:
        editions = self.editions.latest_claiming(claimed, _MAX_EDITIONS_TRIED)
        fitting = [edition for edition in editions if edition.accepts(volume)]
        # The files of one folder stay together, even when a clash has given them another id.
        return max(fitting, key=lambda edition: edition.is_in(volume.path.parent), default=None)

    def _is_free(self, version: str) -> bool:
        """An id that was once served is not given to another text."""
        library = self._library
        return not (
            library.documents.has_version(version) or library.former_ids.has_version(version)
        )

    def _may_take_back(self, version: str, volume: Volume) -> bool:
        """An id that a file declares is its publisher's to give, whatever had it before."""
        if not volume.fingerprint.declares_id or self.editions.get(version):
            return False
        if version.startswith("urn:cts:"):
            return True
        return not (self._library.documents.has_version(version) or self._was_renamed(version))

    def _was_renamed(self, version: str) -> bool:
        rows = self._library.former_ids.of_version(version)
        return bool(rows) and not rows[0].is_removed
