"""A version's folios, and how the places on them are cited."""

from collections.abc import Iterable
from functools import cached_property

from dl.facsimile.folio import Folio, Scan
from dl.facsimile.labels import bare_label, stem_of
from dl.library.context import LibraryContext
from dl.library.lookup.find_place import MAX_PIECES, PlaceFinder
from dl.library.lookup.find_unit import match_of
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.resolve import resolve
from dl.library.lookup.selection import Selection, Stretch, UnitRange
from dl.model.errors import NotFoundError, RequestError
from dl.model.parts import Part
from dl.model.units import FACSIMILE, Unit
from dl.store.folio_rtree import CharacterRun, FolioTree
from dl.store.folios import Folios
from dl.store.lookup import UnitTable

_LISTED = 8


def folio_scheme(part: Part) -> int | None:
    """The position of the scheme of folios and lines, if the part is coupled to images."""
    return next((at for at, each in enumerate(part.schemes) if each.source == FACSIMILE), None)


class Manuscript:
    """A version that has folios."""

    def __init__(self, library: LibraryContext, version: str) -> None:
        self.library = library
        self.parts = library.parts.of_version(version)
        if not self.parts:
            raise NotFoundError(f"the library has no version {version!r}")
        self.version = self.parts[0].version
        if all(folio_scheme(part) is None for part in self.parts):
            raise NotFoundError(f"the version {version} has no folios")
        self.records = Folios(library.database)
        self.tree = FolioTree(library.database)

    @cached_property
    def documents(self) -> list[int]:
        return list(dict.fromkeys(part.document for part in self.parts))

    def folios(self) -> list[Folio]:
        return [folio for each in self.documents for folio in self.records.of_document(each)]

    def folio(self, name: str) -> Folio:
        if folio := self.records.named(self.version.id, name) or self._respelled(name):
            return folio
        labels = [each.label for each in self.records.of_document(self.documents[0], _LISTED + 1)]
        listed = ", ".join(labels[:_LISTED]) + ", …" * (len(labels) > _LISTED)
        raise NotFoundError(f"{self.version.id} has no folio {name!r}; it has {listed}")

    def _respelled(self, name: str) -> Folio | None:
        """People write "f. 38v" and "38v.jpg" too."""
        return self.records.named(self.version.id, bare_label(stem_of(name)))

    def scans(self, folio: Folio) -> list[Scan]:
        """Those that the library has."""
        return [scan for scan in self.records.scans(folio) if scan.id]

    def unit_at(self, document: int, offset: int, level: int = 1) -> tuple[UnitTable, Unit] | None:
        """The line that holds a character; the folio, at level 0 or where no line does."""
        for part in self.parts:
            is_here = part.document == document and part.start.char <= offset <= part.end.char
            if is_here and (position := folio_scheme(part)) is not None:
                table = self.library.lookup.table(part, position)
                if unit := table.last_starting_by(offset):
                    return table, table.raised_to(level if offset < unit.end.char else 0, unit)
        return None

    def stretch_at(self, document: int, offset: int) -> Stretch | None:
        """All of the folio that holds a character."""
        found = self.unit_at(document, offset, 0)
        return Stretch(found[0].part, found[1].start, found[1].end) if found else None

    def cite_folio(self, folio: Folio) -> Selection | None:
        """None for a folio that the text does not mention."""
        starts = (start for start, _ in self.records.leaves(folio))
        return self._cite(self.unit_at(folio.document, start, 0) for start in starts)

    def cite_runs(self, document: int, runs: Iterable[CharacterRun]) -> Selection | None:
        return self._cite(self.unit_at(document, r.span[0], int(bool(r.line.label))) for r in runs)

    def _cite(self, places: Iterable[tuple[UnitTable, Unit] | None]) -> Selection | None:
        pieces: list[UnitRange] = []
        for table, unit in filter(None, places):
            hit = match_of(table, unit)
            last = pieces[-1].last if pieces else None
            if last and last.table.part.work != table.part.work:
                break
            if last and last.first.level == unit.level and 0 <= unit.seq - last.first.seq <= 1:
                pieces[-1] = UnitRange(pieces[-1].first, hit)
            else:
                pieces.append(UnitRange(hit, hit))
        if len(pieces) > MAX_PIECES:
            pieces = [UnitRange(pieces[0].first, pieces[-1].last)]
        work = self.library.records.work(pieces[0].first.table.part.work) if pieces else None
        own = [part for part in self.parts if work and part.work == work.id]
        return PlaceFinder(self.library, work, own).selection(pieces) if work else None


def cited_in(
    library: LibraryContext, citation: str, options: LookupOptions
) -> tuple[Manuscript, Selection]:
    """Unless a version is asked for, one that has folios is preferred to one that has none."""
    coupled = () if options.version else Folios(library.database).versions()
    known = (version for version in map(library.records.version, coupled) if version)
    ranked = sorted(known, key=lambda version: version.language not in options.preferred)
    preferred = (*(version.id for version in ranked), *options.preferred)
    selection, *others = resolve(library, citation, options._replace(preferred=preferred))
    if others:
        raise RequestError(f"{citation!r} names several works; ask for one at a time")
    return Manuscript(library, selection.version.id), selection
