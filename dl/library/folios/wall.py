"""The wall: a grid with a row for each version of a work and a column for each folio.

Only the tiles in sight are read.
"""

from functools import cache
from typing import NamedTuple

from dl.facsimile.rtree.folio import Folio, Scan
from dl.library.alignment.counterparts import counterpart
from dl.library.context import LibraryContext
from dl.library.folios.manuscript import Manuscript, folio_scheme
from dl.library.lookup.find_version import WorkVersions
from dl.library.lookup.selection import Selection
from dl.model.errors import NotFoundError
from dl.model.parts import Version
from dl.store.folios import Folios

ACROSS = 4
DOWN = 2
"""How many columns and rows are in sight on either side of the focus."""


class Tile(NamedTuple):
    """One version's counterpart of the text in one column."""

    selection: Selection | None = None
    folio: Folio | None = None
    """The folio that holds most of the passage."""
    scan: Scan | None = None
    is_split: bool = False
    """Whether other folios hold some too."""


class Wall:
    """The visible part of the grid. Its columns are the folios of `manuscript`.

    The focus is on the column with the index `at`, and on the row of the version with the id `row`.
    """

    def __init__(self, manuscript: Manuscript, folios: list[Folio], at: int, row: str) -> None:
        self.manuscript = manuscript
        self.folios = folios
        self.at = at
        self.columns = range(max(at - ACROSS, 0), min(at + ACROSS + 1, len(folios)))
        self._library = manuscript.library
        self._records = manuscript.records
        self._work_versions = cache(self._load_work_versions)
        self._cited = {column: manuscript.cite_folio(folios[column]) for column in self.columns}
        cited = self._cited[at]
        work_versions = self._work_versions(cited.work.id if cited else manuscript.parts[0].work)
        ranked = sorted(
            work_versions.versions.values(), key=lambda parts: folio_scheme(parts[0]) is None
        )
        self.work = work_versions.work
        self.versions = [parts[0].version for parts in ranked]
        ids = [version.id for version in self.versions]
        if row and row not in ids:
            raise NotFoundError(f"{self.work.title} has no version {row!r}")
        self.row = ids.index(row or manuscript.version.id)
        self.rows = range(max(self.row - DOWN, 0), min(self.row + DOWN + 1, len(ids)))

    def tile(self, version: Version, column: int) -> Tile:
        """What a version has in a visible column. The tile is empty if it lacks that text."""
        cited = self._cited[column]
        if version.id == self.manuscript.version.id:
            folio = self.folios[column]
            return Tile(cited, folio, first_scan(self._records, folio))
        if cited is None:
            return Tile()
        work_versions = self._work_versions(cited.work.id)
        if version.id not in work_versions.versions:
            return Tile()
        other = counterpart(self._library, work_versions, cited, version.id)
        return self._tile_of(other) if other else Tile()

    def _tile_of(self, selection: Selection) -> Tile:
        shares: dict[Folio, int] = {}
        for part, start, end in selection.stretches:
            for folio in self._records.under(part.document, start.char, end.char):
                leaves = self._records.leaves(folio)
                shares[folio] = sum(
                    max(min(leaf.end, end.char) - max(leaf.start, start.char), 0) for leaf in leaves
                )
        if not shares:
            return Tile(selection)
        folio = max(shares, key=shares.__getitem__)
        return Tile(selection, folio, first_scan(self._records, folio), len(shares) > 1)

    def _load_work_versions(self, work: str) -> WorkVersions:
        record = self._library.records.work(work)
        assert record is not None
        return WorkVersions(self._library, record)


def first_scan(records: Folios, folio: Folio) -> Scan | None:
    """A folio's first image whose file the library has."""
    return next((scan for scan in records.scans(folio) if scan.id), None)


def first_folios(
    library: LibraryContext, limit: int | None = None
) -> list[tuple[Version, Scan | None]]:
    """The versions that have folios, each with the image of its first."""
    records = Folios(library.database)
    versions = []
    for version in records.versions()[:limit]:
        parts = library.parts.of_version(version)
        if coupled := next((part for part in parts if folio_scheme(part) is not None), None):
            folio = records.at(coupled.document, 0)
            versions.append((coupled.version, first_scan(records, folio) if folio else None))
    return versions
