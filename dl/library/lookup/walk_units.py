"""The units of a version in reading order: its table of contents, and its smallest units."""

from collections.abc import Iterator
from typing import NamedTuple

from dl.citation.places import Locator
from dl.library.context import LibraryContext
from dl.library.lookup.citation_trees import WorkInVersion, editions_among
from dl.library.lookup.find_version import WorkVersions
from dl.library.lookup.former_ids import parts_served_as
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.places.find_place import PlaceFinder
from dl.library.lookup.places.find_unit import match_of
from dl.library.lookup.resolve import resolve
from dl.library.lookup.selection import Selection, UnitRange
from dl.model.errors import NotFoundError, RequestError
from dl.model.parts import Part
from dl.model.units import Unit
from dl.store.lookup import UnitTable


class WalkedUnit(NamedTuple):
    selection: Selection
    unit: Unit | None
    """None for a text that has no units, and is cited only as a whole."""
    path: tuple[str, ...]
    """Its canonical labels, outermost first."""
    is_innermost: bool
    """Whether the walk goes no deeper here."""
    is_exact: bool
    """False where it holds more than its citation names, as a mark on every fifth line does."""


class _Source(NamedTuple):
    edition: WorkInVersion
    place_finder: PlaceFinder
    part: Part
    table: UnitTable | None


class UnitWalk:
    """The units of a version, or of one work in it, in the usual scheme or a named one."""

    def __init__(self, library: LibraryContext, version: str, work: str, scheme: str) -> None:
        self._library = library
        self._sources: list[_Source] = []
        errors = []
        for edition in _editions(library, version, work):
            try:
                self._sources += self._sources_in(edition, edition.version.id, scheme)
            except NotFoundError as error:  # another work of the version may have the scheme
                errors.append(error)
        if errors and not self._sources:
            raise errors[0]

    @property
    def parts(self) -> list[Part]:
        return [source.part for source in self._sources]

    def units(self, depth: int | None) -> Iterator[WalkedUnit]:
        """Parents before their children, down to `depth` levels. Each is read when reached."""
        for source in self._sources:
            if source.table is not None:
                yield from _walk(source.place_finder, source.table, depth)
            else:
                whole = Selection(source.edition.work, [source.part], [])
                is_whole_work = len(source.edition.parts) == 1
                yield WalkedUnit(whole, None, (), is_innermost=True, is_exact=is_whole_work)

    def _sources_in(self, edition: WorkInVersion, version: str, scheme: str) -> list[_Source]:
        place_finder = WorkVersions(self._library, edition.work, version).place_finder(version)
        if scheme:
            tables = place_finder.named(scheme)
            own = {part.id for part in edition.parts}
            return [_Source(edition, place_finder, t.part, t) for t in tables if t.part.id in own]
        return [
            _Source(edition, place_finder, part, self._usual_table(part)) for part in edition.parts
        ]

    def _usual_table(self, part: Part) -> UnitTable | None:
        return self._library.lookup.table(part, 0) if part.schemes else None


def _editions(library: LibraryContext, version: str, work: str) -> list[WorkInVersion]:
    """All the works of a version, or the one that has `work` as its id or its name."""
    editions = editions_among(library, parts_served_as(library, version))
    if not editions:
        raise NotFoundError(f"the library has no version {version!r}")
    if not work:
        return editions
    work_ids = {work, *(part.work for part in parts_served_as(library, work=work))}
    if by_id := [edition for edition in editions if edition.work.id in work_ids]:
        return by_id
    selection, *others = resolve(library, work, LookupOptions(version=version))
    if others or selection.pieces:
        raise RequestError(f"work must be the name of one work, without a place; {work!r} is not")
    return [edition for edition in editions if edition.work.id == selection.work.id]


def _walk(place_finder: PlaceFinder, table: UnitTable, depth: int | None) -> Iterator[WalkedUnit]:
    unit = table.get(0)
    while unit is not None:
        match = match_of(table, unit)
        selection = place_finder.selection([UnitRange(match, match)])
        is_innermost = unit.last == unit.seq or len(unit.path) == depth
        is_sparse = bool(table.scheme.levels[unit.level].gap)
        is_exact = (
            not is_sparse or place_finder.at([Locator(match.path)], table.scheme.name).is_exact
        )
        yield WalkedUnit(selection, unit, match.path, is_innermost, is_exact)
        unit = table.get(unit.last + 1 if is_innermost else unit.seq + 1)
