"""Comparing a file with a stored document: is it a copy, a revision, or another text?"""

import re
from pathlib import Path

from dl.library.context import LibraryContext
from dl.library.ingest.analyse import AnalysedDocument
from dl.library.ingest.image_paths import is_image
from dl.model.statements import PROPERTIES, iri_of
from dl.store.documents import DocumentRecord

_SAMPLE_BYTES = 400_000
_MIN_SHINGLES = 200
_MIN_SHARED_FRACTION = 0.25


def has_same_content(
    library: LibraryContext, record: DocumentRecord, analysis: AnalysedDocument
) -> bool:
    """Whether the two have the same text and the same images."""
    stored_images = _image_hashes(library.documents.sources(record.id))
    return record.delivery == analysis.delivery and stored_images == _image_hashes(analysis.sources)


def is_revision_of(
    library: LibraryContext, record: DocumentRecord, analysis: AnalysedDocument
) -> bool:
    """Whether nothing in the language, the author or the words shows it to be another text."""
    return not (
        has_other_language(library, record, analysis)
        or has_other_author(library, record, analysis)
        or has_other_words(library, record, analysis)
    )


def has_other_language(
    library: LibraryContext, record: DocumentRecord, analysis: AnalysedDocument
) -> bool:
    stored = _stated_values(library, record, "language")
    return bool(analysis.language and stored) and analysis.language not in stored


def has_other_author(
    library: LibraryContext, record: DocumentRecord, analysis: AnalysedDocument
) -> bool:
    stored = _stated_values(library, record, "author")
    new = analysis.metadata.get("author", ())
    return bool(stored and new) and stored.isdisjoint(new)


def has_other_words(
    library: LibraryContext, record: DocumentRecord, analysis: AnalysedDocument
) -> bool:
    """Whether the two share few runs of five words. False if either is too short to judge."""
    if not library.blobs.exists(record.delivery):
        return False
    stored = _shingles(library.blobs.get(record.delivery))
    new = _shingles(library.blobs.get(analysis.delivery))
    fewer = min(len(stored), len(new))
    return fewer >= _MIN_SHINGLES and len(stored & new) < _MIN_SHARED_FRACTION * fewer


def _image_hashes(sources: dict[Path, str | None]) -> set[str]:
    return {content for path, content in sources.items() if content and is_image(path)}


def _stated_values(library: LibraryContext, record: DocumentRecord, name: str) -> set[str]:
    """The values that the document itself gives a property, ignoring the librarian's."""
    return set(
        library.statements.said_by(record.id, iri_of("version", record.version), PROPERTIES[name])
    )


def _shingles(xml: bytes) -> set[tuple[bytes, ...]]:
    """Every run of five words in the beginning of a file."""
    words = re.sub(rb"<[^>]*>", b" ", xml[:_SAMPLE_BYTES]).split()
    return set(zip(*(words[offset:] for offset in range(5)), strict=False))
