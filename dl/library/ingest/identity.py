"""Which version a document belongs to, and which documents it takes the place of."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count

from dl.language.slugs import slug
from dl.library.context import LibraryContext
from dl.library.ingest.analyse import AnalysedDocument
from dl.library.ingest.assemblers.pages import has_pages
from dl.library.ingest.image_paths import is_image
from dl.library.ingest.input_document import InputDocument
from dl.library.ingest.same_document import has_other_author, has_other_language, has_other_words
from dl.store.documents import DocumentRecord

_PLAIN_FOLDERS = re.compile(r"(?i)(usx|xml|data|texts?|books?|release|src|source)[\d_-]*")


@dataclass
class Placement:
    version: str
    claimed: str
    replaces: list[DocumentRecord] = field(default_factory=list)
    twin: DocumentRecord | None = None
    """The same file, already held from a place where it still is."""
    warning: str = ""


def place(library: LibraryContext, analysis: AnalysedDocument, works: set[str]) -> Placement:
    path = analysis.job.path
    claimed = _claimed_id(analysis)
    # The file itself as it was, and files that were added alone before this one included them.
    replaces = [held for source in analysis.sources if (held := library.documents.at(source))]
    replaces += (held for held in sharing_pages(library, analysis.job) if held not in replaces)
    if own := library.documents.at(path) or next((d for d in replaces if d.assembler), None):
        renamed = analysis.inventory.version and own.claimed != claimed
        if not renamed and not _is_another_work(library, own, analysis, works):
            return Placement(own.version, own.claimed, replaces)
        found = _free_version(library, analysis, works, Placement(claimed, claimed, replaces))
        found.warning = f"the file now holds another text, so {own.version} has lost its old one"
        return found
    for same in library.documents.with_content(analysis.sources[path] or ""):
        if len(same.members) > len(analysis.job.members) and same.claimed != claimed:
            continue  # a copy of its first page is not the manuscript
        if not same.path.exists() and not (analysis.inventory.version and same.claimed != claimed):
            return Placement(same.version, same.claimed, [*replaces, same])
        if same.claimed == claimed and _is_alike(library, same, analysis):
            return Placement(same.version, claimed, twin=same)
    return _free_version(library, analysis, works, Placement(claimed, claimed, replaces))


def _is_another_work(
    library: LibraryContext, held: DocumentRecord, analysis: AnalysedDocument, works: set[str]
) -> bool:
    """A path that is used again must not hand its id, and what is said of it, to a stranger."""
    if held.assembler or analysis.job.stored or works & library.documents.works(held.id):
        return False
    return has_other_author(library, held, analysis) or has_other_words(library, held, analysis)


def sharing_pages(library: LibraryContext, job: InputDocument) -> list[DocumentRecord]:
    """The documents that hold some of a job's page files."""
    found = []
    waiting = set(job.members if has_pages(job.assembler) else ())
    while waiting:
        page = waiting.pop()
        for held in filter(None, (library.documents.at(page), *library.documents.including(page))):
            found.append(held)
            waiting -= set(held.members)
    return sorted(found, key=lambda held: held.id)


def _is_alike(library: LibraryContext, held: DocumentRecord, analysis: AnalysedDocument) -> bool:
    """The same text, with the same images."""
    theirs, ours = (
        {content for path, content in sources.items() if content and is_image(path)}
        for sources in (library.documents.sources(held.id), analysis.sources)
    )
    return held.delivery == analysis.delivery and theirs == ours


def _claimed_id(analysis: AnalysedDocument) -> str:
    path = analysis.job.path
    metadata = analysis.metadata
    if analysis.inventory.version:
        return analysis.inventory.version
    names = [*metadata.get("id", ()), *metadata.get("title", ()), path.name.split(".")[0]]
    if analysis.edition_is_folder:
        names[:0] = [p.name for p in path.parents if not _PLAIN_FOLDERS.fullmatch(p.name)][:1]
    return next(filter(None, map(slug, names)), "document")


def _free_version(
    library: LibraryContext, analysis: AnalysedDocument, works: set[str], found: Placement
) -> Placement:
    """The first id, of the claimed one and its alternatives, that this document can take."""
    fitting: list[tuple[str, list[DocumentRecord], bool]] = []
    for version in _alternatives(found.claimed):
        held = [d for d in library.documents.of_version(version) if d not in found.replaces]
        moved = _displaced(library, analysis, works, held, found.claimed)
        if moved is not None:
            beside = any(d.path.parent == analysis.job.path.parent for d in held)
            fitting.append((version, moved, beside))
        if not held:
            break
    # The files of one folder stay together, even when a clash has given them another id.
    found.version, moved, _ = max(fitting, key=lambda option: option[2])
    found.replaces += moved
    if moved:
        found.warning = f"it replaces the earlier state that was added from {moved[0].path}"
    if found.version != found.claimed and not library.documents.of_version(found.version):
        other = next(iter(library.documents.of_version(found.claimed)), None)
        found.warning = (
            f"the id {found.claimed} belongs to {other.path.name if other else 'another file'},"
            f" so this is kept beside it as {found.version}"
        )
    return found


def _alternatives(claimed: str) -> Iterator[str]:
    yield claimed
    yield from (f"{claimed}-{number}" for number in count(2))


def _displaced(
    library: LibraryContext,
    analysis: AnalysedDocument,
    works: set[str],
    held: list[DocumentRecord],
    claimed: str,
) -> list[DocumentRecord] | None:
    """What must go for the document to join a version; None if it cannot join."""
    path = analysis.job.path
    is_declared = bool(analysis.inventory.version or "id" in analysis.metadata)
    displaced = []
    for other in held:
        theirs = library.documents.works(other.id)
        is_gone = not other.path.exists()
        if other.claimed != claimed:
            return None
        may_have_moved = is_gone and (other.path.name == path.name or (is_declared and theirs))
        if may_have_moved and theirs <= works and _is_later_state(library, other, analysis):
            displaced.append(other)
        elif not _is_companion(library, analysis, works, other, theirs, is_declared):
            return None
    return displaced


def _is_later_state(
    library: LibraryContext, held: DocumentRecord, analysis: AnalysedDocument
) -> bool:
    signs = (has_other_language, has_other_author, has_other_words)
    return not any(differs(library, held, analysis) for differs in signs)


def _is_companion(
    library: LibraryContext,
    analysis: AnalysedDocument,
    works: set[str],
    other: DocumentRecord,
    theirs: set[str],
    is_declared: bool,
) -> bool:
    """Whether two files are pieces of one edition: other books, or other stretches of one work."""
    is_near = other.path.parent == analysis.job.path.parent
    if other.mapping != analysis.mapping or not (is_near or is_declared):
        return False
    # A language that is only guessed may be wrong for one short book.
    if "language" in analysis.metadata and has_other_language(library, other, analysis):
        return False
    if not works & theirs:
        return not (works and theirs) or any(part.label for part in analysis.parts)
    parts = [part for part in library.parts.of_version(other.version) if part.document == other.id]
    if len(parts) != 1 or len(analysis.parts) != 1 or not parts[0].schemes:
        return False
    own = analysis.parts[0]
    (part,) = parts
    if part.version.language != analysis.language or not own.schemes:
        return False
    taken = {unit.label for unit in library.lookup.table(part, 0).children(None)}
    return own.schemes[0].name == part.schemes[0].name and taken.isdisjoint(own.top_labels)
