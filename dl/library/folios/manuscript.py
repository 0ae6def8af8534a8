"""A version's folios, and how the places on them are cited."""

from collections.abc import Iterable
from functools import cached_property

from dl.facsimile.labels import bare_label, stem_of
from dl.facsimile.rtree.folio import Folio, Scan
from dl.library.context import LibraryContext
from dl.library.lookup.former_ids import present_version
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.places.find_place import PlaceFinder
from dl.library.lookup.places.find_unit import match_of
from dl.library.lookup.places.read_place import MAX_PIECES
from dl.library.lookup.resolve import resolve
from dl.library.lookup.selection import Selection, Stretch, UnitRange
from dl.model.errors import NotFoundError, RequestError
from dl.model.parts import Part
from dl.model.units import FACSIMILE, Unit
from dl.store.folio_rtree import CharacterRun, FolioTree
from dl.store.folios import Folios
from dl.store.lookup import UnitTable

_MAX_LISTED_FOLIOS = 8
_FOLIO_LEVEL = 0
_LINE_LEVEL = 1


def folio_scheme(part: Part) -> int | None:
    """The position of the scheme of folios and lines, if the part is coupled to images."""
    return next(
        (position for position, scheme in enumerate(part.schemes) if scheme.source == FACSIMILE),
        None,
    )


class Manuscript:
    """A version that has folios. Making one for any other version raises NotFoundError."""

    def __init__(self, library: LibraryContext, version: str) -> None:
        self.library = library
        self.parts = library.parts.of_version(present_version(library, version))
        if not self.parts:
            raise NotFoundError(f"the library has no version {version!r}")
        self.version = self.parts[0].version
        if all(folio_scheme(part) is None for part in self.parts):
            raise NotFoundError(f"the version {version} has no folios")
        self.records = Folios(library.database)
        self.tree = FolioTree(library.database)

    @cached_property
    def documents(self) -> list[int]:
        """The ids of the version's documents, in order."""
        return list(dict.fromkeys(part.document for part in self.parts))

    def folios(self) -> list[Folio]:
        return [
            folio for document in self.documents for folio in self.records.of_document(document)
        ]

    def folio(self, name: str) -> Folio:
        """The folio with a label or another name. Raises NotFoundError, which lists some."""
        if folio := self.records.named(self.version.id, name) or self._respelled(name):
            return folio
        labels = [
            listed_folio.label
            for listed_folio in self.records.of_document(self.documents[0], _MAX_LISTED_FOLIOS + 1)
        ]
        listed = ", ".join(labels[:_MAX_LISTED_FOLIOS])
        if len(labels) > _MAX_LISTED_FOLIOS:
            listed += ", …"
        raise NotFoundError(f"{self.version.id} has no folio {name!r}; it has {listed}")

    def is_found_by_label(self, folio: Folio) -> bool:
        """False where an earlier volume has a folio of the same label."""
        return self.records.named(self.version.id, folio.label) == folio

    def _respelled(self, name: str) -> Folio | None:
        """The folio for a name written like "f. 38v" or "38v.jpg"."""
        return self.records.named(self.version.id, bare_label(stem_of(name)))

    def scans(self, folio: Folio) -> list[Scan]:
        """Those of a folio's images whose files the library has."""
        return [scan for scan in self.records.scans(folio) if scan.id]

    def unit_at(
        self, document: int, offset: int, level: int = _LINE_LEVEL
    ) -> tuple[UnitTable, Unit] | None:
        """The line that holds a character; the folio, at level 0 or where no line does."""
        for part in self.parts:
            is_here = part.document == document and part.start.char <= offset <= part.end.char
            if is_here and (position := folio_scheme(part)) is not None:
                table = self.library.lookup.table(part, position)
                if unit := table.last_starting_by(offset):
                    return table, table.raised_to(
                        level if offset < unit.end.char else _FOLIO_LEVEL, unit
                    )
        return None

    def stretch_at(self, document: int, offset: int) -> Stretch | None:
        """The text of the whole folio that holds a character."""
        located = self.unit_at(document, offset, _FOLIO_LEVEL)
        if located is None:
            return None
        table, unit = located
        return Stretch(table.part, unit.start, unit.end)

    def cite_folio(self, folio: Folio) -> Selection | None:
        """The passage that a folio holds, or None if the text does not mention the folio."""
        starts = (start for start, _ in self.records.leaves(folio))
        return self._cite(self.unit_at(folio.document, start, _FOLIO_LEVEL) for start in starts)

    def cite_runs(self, document: int, runs: Iterable[CharacterRun]) -> Selection | None:
        """The passage of the lines that hold some runs. A line beside the text cites its folio."""
        return self._cite(
            self.unit_at(document, run.span.start, _LINE_LEVEL if run.line.label else _FOLIO_LEVEL)
            for run in runs
        )

    def _cite(self, units: Iterable[tuple[UnitTable, Unit] | None]) -> Selection | None:
        """One selection of some units, with neighbours merged into ranges."""
        ranges: list[UnitRange] = []
        for table, unit in filter(None, units):
            match = match_of(table, unit)
            last = ranges[-1].last if ranges else None
            if last and last.table.part.work != table.part.work:
                break
            if last and last.first.level == unit.level and 0 <= unit.seq - last.first.seq <= 1:
                ranges[-1] = UnitRange(ranges[-1].first, match)
            else:
                ranges.append(UnitRange(match, match))
        if len(ranges) > MAX_PIECES:
            ranges = [UnitRange(ranges[0].first, ranges[-1].last)]
        work = self.library.records.work(ranges[0].first.table.part.work) if ranges else None
        if work is None:
            return None
        parts = [part for part in self.parts if part.work == work.id]
        return PlaceFinder(self.library, work, parts).selection(ranges)


def cited_in(
    library: LibraryContext, citation: str, options: LookupOptions
) -> tuple[Manuscript, Selection]:
    """The manuscript and the passage that a citation names.

    Unless a version is asked for, one that has folios is preferred to one that has none.
    """
    coupled = () if options.version else Folios(library.database).versions()
    known = (version for version in map(library.records.version, coupled) if version)
    ranked = sorted(known, key=lambda version: version.language not in options.preferred)
    preferred = (*(version.id for version in ranked), *options.preferred)
    selection, *others = resolve(library, citation, options._replace(preferred=preferred))
    if others:
        raise RequestError(f"{citation!r} names several works; ask for one at a time")
    return Manuscript(library, selection.version.id), selection
