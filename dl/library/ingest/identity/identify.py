"""Deciding a document's ids, and which stored documents it replaces."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from dl.library.context import LibraryContext
from dl.library.ingest.analyse import AnalysedDocument
from dl.library.ingest.identity.claims import FileClaims, claims_of
from dl.library.ingest.identity.editions import Volume
from dl.library.ingest.identity.forwarding import RemovedTexts
from dl.library.ingest.identity.known_files import records_sharing_pages
from dl.library.ingest.identity.predecessors import StoredDocument
from dl.library.ingest.identity.same_document import is_unrelated
from dl.library.ingest.identity.version_id import VersionChoice, VersionIds
from dl.library.ingest.identity.work_id import give_works
from dl.library.ingest.image_paths import is_image
from dl.model.identity import Claim, FormerId
from dl.store.documents import DocumentRecord
from dl.structure.source.cts_inventory import Inventory


@dataclass
class Identity:
    """Where a document belongs in the library."""

    version: str
    claims: FileClaims
    works: list[Claim]
    returning: dict[int, FormerId] = field(default_factory=dict)
    """The removed texts that it brings back, by their rows' ids."""


class Identifier:
    """Identifies the documents of one add."""

    def __init__(self, library: LibraryContext) -> None:
        self._library = library
        self._version_ids = VersionIds(library)
        self.editions = self._version_ids.editions
        self.removed_texts = RemovedTexts(library)

    def identify(self, analysis: AnalysedDocument, predecessor: StoredDocument | None) -> Identity:
        """Give a document its ids, and add any warning about them to its analysis."""
        library = self._library
        claims = claims_of(analysis, library.names)
        if holder := self._rightful_holder(analysis, claims, predecessor):
            analysis.inventory = analysis.inventory_by_name or Inventory()
            sign = "file name" if analysis.inventory_by_name else "title"
            analysis.warnings.append(
                f"its URN {claims.version} belongs to {holder.name}, which is another text,"
                f" so it is identified by its {sign}; give it a URN of its own"
            )
            claims = claims_of(analysis, library.names)
        works = give_works(
            library, analysis, claims.works, predecessor.claims if predecessor else ()
        )
        volume = Volume(analysis.input.path, analysis.mapping, works, claims.fingerprint)
        returning = {} if predecessor else self.removed_texts.matching(claims)
        if analysis.input.new_version:
            choice = VersionChoice(analysis.input.new_version)
        elif predecessor and analysis.input.work_change:
            choice = VersionChoice(predecessor.record.version)
        elif predecessor:
            choice = self._version_ids.for_revision(claims.version, volume, predecessor)
        else:
            former_version = next((row.version for row in returning.values()), "")
            choice = self._version_ids.for_new_text(claims.version, volume, former_version)
        if choice.warning:
            analysis.warnings.append(choice.warning)
        return Identity(choice.version, claims, works, returning)

    def _rightful_holder(
        self, analysis: AnalysedDocument, claims: FileClaims, predecessor: StoredDocument | None
    ) -> Path | None:
        """The file whose URN this one has copied, as happens when a file serves as a template."""
        urn = analysis.inventory.version
        if not urn or (predecessor and predecessor.record.version == urn):
            return None
        holders = self.editions.latest_claiming(urn, limit=10)
        if not holders or (predecessor and predecessor.record.version == holders[0].version):
            return None
        holder = holders[0].latest
        fingerprint = claims.fingerprint
        is_named_otherwise = analysis.inventory_by_name and holders[0].holds_any(fingerprint)
        is_other = is_named_otherwise or is_unrelated(holder.fingerprint, fingerprint)
        return holder.path if is_other else None


def records_of_same_files(
    library: LibraryContext, analysis: AnalysedDocument
) -> list[DocumentRecord]:
    """The document as it was, and files that were added alone before it included them."""
    paths = dict.fromkeys([analysis.input.path, *analysis.sources])
    records = [record for path in paths if (record := library.documents.at(path))]
    for record in records_sharing_pages(library, analysis.input):
        if record not in records:
            records.append(record)
    return records


def original_of_copy(
    library: LibraryContext, analysis: AnalysedDocument, copies: Sequence[DocumentRecord]
) -> DocumentRecord | None:
    """The one of `copies` that has the same id, text and images as a file."""
    if not copies:
        return None
    claimed = claims_of(analysis, library.names).version
    images = _image_hashes(analysis.sources)
    for record in copies:
        is_same_text = (record.claimed, record.delivery) == (claimed, analysis.delivery)
        if is_same_text and _image_hashes(library.documents.sources(record.id)) == images:
            return record
    return None


def _image_hashes(sources: dict[Path, str | None]) -> set[str]:
    return {content for path, content in sources.items() if content and is_image(path)}
