"""The ids that a file asks for, by its URN, its declared id or its title."""

import re
from typing import NamedTuple

from dl.citation.names import Names
from dl.language.slugs import slug
from dl.library.ingest.analyse import AnalysedDocument, AnalysedPart
from dl.model.identity import Fingerprint

_GENERIC_FOLDER = re.compile(r"(?i)(usx|usfm|xml|data|texts?|books?|release|src|source)[\d_-]*")
_TRAILING_PARENTHESIS = re.compile(r"\s*\([^()]*\)$")


class FileClaims(NamedTuple):
    """What an analysed file says of itself."""

    version: str
    works: tuple[str, ...]
    """One for each part."""
    fingerprint: Fingerprint


def claims_of(analysis: AnalysedDocument, names: Names) -> FileClaims:
    works = tuple(_claimed_work(analysis, part, names) for part in analysis.parts)
    return FileClaims(_claimed_version(analysis), works, _fingerprint(analysis))


def is_established(work: str, names: Names) -> bool:
    """Whether a work's id is the world's (a URN, or one of the names) and not made from a title."""
    return work.startswith("urn:cts:") or names.work(work) is not None


def work_title(analysis: AnalysedDocument, part: AnalysedPart) -> str:
    """The title that a file gives the work in one of its parts."""
    if part.label and not analysis.inventory.work:
        is_code = part.label.isupper() or part.label.isdecimal()
        return part.heading if part.heading and is_code else part.label
    return _TRAILING_PARENTHESIS.sub("", analysis.title) or analysis.title


def _claimed_version(analysis: AnalysedDocument) -> str:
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


def _claimed_work(analysis: AnalysedDocument, part: AnalysedPart, names: Names) -> str:
    """A work's id, from its CTS URN, or the known names, or else its title."""
    inventory = analysis.inventory
    if inventory.work and inventory.comments_on:
        # A commentary shares the URN of the work that it comments on, but is no version of it.
        return inventory.version or inventory.work
    if inventory.work:
        return known.id if (known := names.by_urn(inventory.work)) else inventory.work
    if part.label:
        return part.known_work or _id_from(work_title(analysis, part), analysis.author, names)
    if known := names.identify(analysis.title, analysis.author or None):
        return known.id
    declared = "" if analysis.author else slug(analysis.metadata.get("id", [""])[0])
    work = declared or _id_from(analysis.title, analysis.author, names)
    return whole.id if (whole := names.whole_of(work)) else work


def _id_from(title: str, author: str, names: Names) -> str:
    """An id for a work that has no known one, such as `milton.paradise-lost`."""
    work = slug(_TRAILING_PARENTHESIS.sub("", title) or title) or "untitled"
    surname = slug(author.split(",")[0]).rpartition("-")[2]
    if surname and not work.startswith(surname):
        work = f"{surname}.{work}"
    return f"{work}-work" if names.work(work) else work


def _fingerprint(analysis: AnalysedDocument) -> Fingerprint:
    parts = analysis.parts
    return Fingerprint(
        file_name=analysis.input.path.name,
        title=analysis.title,
        author=analysis.author,
        language=analysis.language,
        states_language=bool(analysis.inventory.language) or "language" in analysis.metadata,
        declares_id=bool(analysis.inventory.version) or "id" in analysis.metadata,
        is_piece=analysis.piece is not None,
        scheme=parts[0].schemes[0].name if parts and parts[0].schemes else "",
        labels=tuple((part.known_work or part.label, tuple(part.top_labels)) for part in parts),
        sketch=analysis.sketch,
    )
