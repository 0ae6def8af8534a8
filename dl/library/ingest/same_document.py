"""Whether a file is a later state of a held document, or another text that came the same way."""

import re

from dl.library.context import LibraryContext
from dl.library.ingest.analyse import AnalysedDocument
from dl.model.statements import PROPERTIES, iri_of
from dl.store.documents import DocumentRecord

_SAMPLE = 400_000
_ENOUGH = 200
_LEAST_SHARED = 0.25


def has_other_language(
    library: LibraryContext, held: DocumentRecord, analysis: AnalysedDocument
) -> bool:
    theirs = _said(library, held, "language")
    return bool(analysis.language and theirs) and analysis.language not in theirs


def has_other_author(
    library: LibraryContext, held: DocumentRecord, analysis: AnalysedDocument
) -> bool:
    theirs = _said(library, held, "author")
    ours = analysis.metadata.get("author", ())
    return bool(theirs and ours) and theirs.isdisjoint(ours)


def has_other_words(
    library: LibraryContext, held: DocumentRecord, analysis: AnalysedDocument
) -> bool:
    """Whether the two share few runs of words. Of very short texts nothing can be said."""
    if not library.blobs.exists(held.delivery):
        return False
    theirs, ours = (_runs(library.blobs.get(name)) for name in (held.delivery, analysis.delivery))
    fewer = min(len(theirs), len(ours))
    return fewer >= _ENOUGH and len(theirs & ours) < _LEAST_SHARED * fewer


def _said(library: LibraryContext, held: DocumentRecord, name: str) -> set[str]:
    """What the document itself says, whatever the librarian has said since."""
    return set(
        library.statements.said_by(held.id, iri_of("version", held.version), PROPERTIES[name])
    )


def _runs(xml: bytes) -> set[tuple[bytes, ...]]:
    words = re.sub(rb"<[^>]*>", b" ", xml[:_SAMPLE]).split()
    return set(zip(*(words[at:] for at in range(5)), strict=False))
