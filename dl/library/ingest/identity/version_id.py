"""Deciding which version an analysed document belongs to, and which documents it replaces."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from dl.language.slugs import slug
from dl.library.context import LibraryContext
from dl.library.ingest.analyse import AnalysedDocument
from dl.library.ingest.identity.known_files import records_sharing_pages
from dl.library.ingest.identity.same_document import (
    has_other_author,
    has_other_language,
    has_other_words,
    has_same_content,
    is_revision_of,
)
from dl.store.documents import DocumentRecord

_GENERIC_FOLDER = re.compile(r"(?i)(usx|xml|data|texts?|books?|release|src|source)[\d_-]*")


@dataclass
class Identity:
    """Where a document belongs in the library."""

    version: str
    claimed: str
    """The id that the file asks for. If another text has it, `version` is `claimed-2` or so."""
    replaces: list[DocumentRecord] = field(default_factory=list)
    duplicate_of: DocumentRecord | None = None
    """A stored document with the same content, whose own file still exists."""
    warning: str = ""


class _Candidate(NamedTuple):
    """A version that a document could join or begin."""

    version: str
    displaced: list[DocumentRecord]
    shares_folder: bool


def identify(library: LibraryContext, analysis: AnalysedDocument, works: set[str]) -> Identity:
    """Identify a document by its path, or else by its content, or else by the id that it claims."""
    path = analysis.input.path
    claimed = _claimed_id(analysis)
    replaces = _records_of_same_files(library, analysis)

    def declares_other_urn(record: DocumentRecord) -> bool:
        return bool(analysis.inventory.version) and record.claimed != claimed

    previous = library.documents.at(path) or next((r for r in replaces if r.assembler), None)
    if previous:
        if declares_other_urn(previous) or _is_another_work(library, previous, analysis, works):
            identity = _choose_version(library, analysis, works, claimed, replaces)
            identity.warning = (
                f"the file now holds another text, so {previous.version} has lost its old one"
            )
            return identity
        return Identity(previous.version, previous.claimed, replaces)
    for copy in library.documents.with_content(analysis.sources[path] or ""):
        if len(copy.members) > len(analysis.input.members) and copy.claimed != claimed:
            continue  # a copy of its first page is not the manuscript
        if not copy.path.exists() and not declares_other_urn(copy):  # the file was moved
            return Identity(copy.version, copy.claimed, [*replaces, copy])
        if copy.claimed == claimed and has_same_content(library, copy, analysis):
            return Identity(copy.version, claimed, duplicate_of=copy)
    return _choose_version(library, analysis, works, claimed, replaces)


def _claimed_id(analysis: AnalysedDocument) -> str:
    """The CTS URN, or else a slug of the edition's folder, declared id, title or file name."""
    if analysis.inventory.version:
        return analysis.inventory.version
    path = analysis.input.path
    metadata = analysis.metadata
    names = [*metadata.get("id", ()), *metadata.get("title", ()), path.name.split(".")[0]]
    if analysis.edition_is_folder:
        folders = [p.name for p in path.parents if not _GENERIC_FOLDER.fullmatch(p.name)]
        names = folders[:1] + names
    return next((slug(name) for name in names if slug(name)), "document")


def _records_of_same_files(
    library: LibraryContext, analysis: AnalysedDocument
) -> list[DocumentRecord]:
    """The document as it was, and files that were added alone before it included them."""
    records = [record for path in analysis.sources if (record := library.documents.at(path))]
    for record in records_sharing_pages(library, analysis.input):
        if record not in records:
            records.append(record)
    return records


def _is_another_work(
    library: LibraryContext, record: DocumentRecord, analysis: AnalysedDocument, works: set[str]
) -> bool:
    """Whether a path now holds an unrelated text, which must not inherit the id and statements."""
    if record.assembler or analysis.input.stored or works & library.documents.works(record.id):
        return False
    return has_other_author(library, record, analysis) or has_other_words(library, record, analysis)


def _choose_version(
    library: LibraryContext,
    analysis: AnalysedDocument,
    works: set[str],
    claimed: str,
    replaces: list[DocumentRecord],
) -> Identity:
    """Take the first of `claimed`, `claimed-2`, ... that is free or that the document can join."""
    candidates = []
    for version in _numbered_ids(claimed):
        records = [r for r in library.documents.of_version(version) if r not in replaces]
        displaced = _displaced_by_joining(library, analysis, works, records, claimed)
        if displaced is not None:
            shares_folder = any(r.path.parent == analysis.input.path.parent for r in records)
            candidates.append(_Candidate(version, displaced, shares_folder))
        if not records:
            break
    # The files of one folder stay together, even when a clash has given them another id.
    chosen = max(candidates, key=lambda candidate: candidate.shares_folder)
    warning = _warning_for(library, chosen, claimed)
    return Identity(chosen.version, claimed, replaces + chosen.displaced, warning=warning)


def _numbered_ids(claimed: str) -> Iterator[str]:
    yield claimed
    yield from (f"{claimed}-{number}" for number in count(2))


def _warning_for(library: LibraryContext, chosen: _Candidate, claimed: str) -> str:
    if chosen.version != claimed and not library.documents.of_version(chosen.version):
        owners = library.documents.of_version(claimed)
        owner = owners[0].path.name if owners else "another file"
        return f"the id {claimed} belongs to {owner}, so this is kept beside it as {chosen.version}"
    if chosen.displaced:
        return f"it replaces the earlier state that was added from {chosen.displaced[0].path}"
    return ""


def _displaced_by_joining(
    library: LibraryContext,
    analysis: AnalysedDocument,
    works: set[str],
    records: list[DocumentRecord],
    claimed: str,
) -> list[DocumentRecord] | None:
    """Which of a version's documents this one would replace; None if it cannot join the version."""
    displaced = []
    for record in records:
        if record.claimed != claimed:
            return None
        if _was_moved_and_revised(library, record, analysis, works):
            displaced.append(record)
        elif not _is_same_edition(library, record, analysis, works):
            return None
    return displaced


def _was_moved_and_revised(
    library: LibraryContext, record: DocumentRecord, analysis: AnalysedDocument, works: set[str]
) -> bool:
    if record.path.exists():
        return False
    stored_works = library.documents.works(record.id)
    has_same_name = record.path.name == analysis.input.path.name
    if not has_same_name and not (_declares_id(analysis) and stored_works):
        return False
    return stored_works <= works and is_revision_of(library, record, analysis)


def _is_same_edition(
    library: LibraryContext, record: DocumentRecord, analysis: AnalysedDocument, works: set[str]
) -> bool:
    """Whether two files are pieces of one edition: other books, or other stretches of one work."""
    shares_folder = record.path.parent == analysis.input.path.parent
    if record.mapping != analysis.mapping or not (shares_folder or _declares_id(analysis)):
        return False
    # A language that is only guessed may be wrong for one short book.
    if "language" in analysis.metadata and has_other_language(library, record, analysis):
        return False
    stored_works = library.documents.works(record.id)
    if works & stored_works:
        return _is_other_stretch(library, record, analysis)
    return not works or not stored_works or any(part.label for part in analysis.parts)


def _is_other_stretch(
    library: LibraryContext, record: DocumentRecord, analysis: AnalysedDocument
) -> bool:
    """Whether two files hold different top-level units of one work, such as books 1-6 and 7-12."""
    parts = [p for p in library.parts.of_version(record.version) if p.document == record.id]
    if len(parts) != 1 or len(analysis.parts) != 1:
        return False
    stored = parts[0]
    new = analysis.parts[0]
    if not stored.schemes or not new.schemes or stored.version.language != analysis.language:
        return False
    labels = {unit.label for unit in library.lookup.table(stored, 0).children(None)}
    return new.schemes[0].name == stored.schemes[0].name and labels.isdisjoint(new.top_labels)


def _declares_id(analysis: AnalysedDocument) -> bool:
    return bool(analysis.inventory.version) or "id" in analysis.metadata
