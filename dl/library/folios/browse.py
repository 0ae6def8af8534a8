"""Finds what pages show of manuscripts: the versions with folios, their scans and their lines."""

from collections.abc import Iterator

from dl.facsimile.rtree.folio import Folio, Scan
from dl.facsimile.rtree.lines import Line
from dl.library.context import LibraryContext
from dl.library.folios.manuscript import Manuscript
from dl.library.lookup.selection import Stretch
from dl.model.errors import NotFoundError
from dl.model.parts import Version
from dl.store.folio_rtree import FolioTree
from dl.store.folios import Folios


def versions_with_folios(library: LibraryContext) -> list[Version]:
    version_ids = Folios(library.database).versions()
    return [version for name in version_ids if (version := library.records.version(name))]


def require_scan(library: LibraryContext, identifier: str) -> Scan:
    """Return the scan with this id, or raise NotFoundError."""
    if scan := Folios(library.database).scan(identifier):
        return scan
    raise NotFoundError(f"the library has no image {identifier!r}")


def folio_labelled(manuscript: Manuscript, label: str) -> Folio | None:
    """Return the first folio that has this label or name, if any has."""
    return manuscript.records.named(manuscript.version.id, label)


def folios_under(manuscript: Manuscript, stretch: Stretch) -> list[Folio]:
    """Return the folios on which a stretch of text lies, in the text's order."""
    return manuscript.records.under(stretch.part.document, stretch.start.char, stretch.end.char)


def lines_on(manuscript: Manuscript, folio: Folio) -> list[Line]:
    return list(manuscript.tree.lines(folio).values())


def has_placed_text(manuscript: Manuscript, folio: Folio) -> bool:
    """Whether any character has a position on the folio."""
    return manuscript.tree.has_characters(folio)


def lines_in(library: LibraryContext, stretch: Stretch) -> Iterator[tuple[int, Line]]:
    """Yield each line that overlaps a stretch of text, after the id of its folio."""
    part, start, end = stretch
    lines = FolioTree(library.database).lines_over(part.document, start.char, end.char)
    for key, line in lines.items():
        yield key.folio, line
