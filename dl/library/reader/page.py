"""What a reader's page shows: the chunks that hold a passage, and the way to those around them."""

from collections.abc import Iterator
from typing import NamedTuple

from dl.library.context import LibraryContext
from dl.library.lookup.chunks import Chunk, Chunker
from dl.library.lookup.find_version import WorkVersions
from dl.library.lookup.numbering.likely_words import spans_to_mark
from dl.library.lookup.places.find_place import PlaceFinder
from dl.library.lookup.places.find_unit import canonical_path, match_of
from dl.library.lookup.selection import Selection, Stretch, UnitRange
from dl.library.lookup.word_extent import word_extent
from dl.library.reader.short_chunks import MAX_SIBLINGS, page_holding, pages_of
from dl.model.parts import Part, Work
from dl.model.units import Unit
from dl.store.lookup import UnitTable

MAX_SHOWN = 150_000
"""A passage of more characters than this is shown a chunk at a time."""
_WINDOW = 40


class ChunkRun(NamedTuple):
    """Chunks that follow one another."""

    chunker: Chunker
    first: Chunk
    last: Chunk

    @property
    def stretch(self) -> Stretch:
        return self.first.stretch._replace(end=self.last.stretch.end)


class ContentsNode(NamedTuple):
    """A line of the table of contents."""

    scheme: str
    """Empty for the usual one."""
    reference: str
    unit: Unit
    last: Unit
    """The last unit on the same page, which is mostly `unit` itself."""
    is_current: bool
    children: list["ContentsNode"]


class ReaderPage:
    """The chunks that show a passage, the spans to mark in them, and the navigation around them."""

    def __init__(
        self,
        library: LibraryContext,
        work_versions: WorkVersions,
        selection: Selection,
        chunking: str = "",
        lines: str = "",
    ) -> None:
        """`lines` names a scheme whose finest units are to be the page's lines."""
        self.library = library
        self.work_versions = work_versions
        self.selection = selection
        self.place_finder: PlaceFinder = work_versions.place_finder(selection.version.id)
        self._chunking = chunking
        self.lines = self.place_finder.named(lines) if lines else []
        stretches = selection.stretches
        size = sum(stretch.end.char - stretch.start.char for stretch in stretches)
        self.is_abridged = bool(selection.pieces) and size > MAX_SHOWN
        self.cited: list[tuple[Part, int, int]] = []
        """The spans to mark. None is, where the page shows nothing else."""
        if self.is_abridged or not selection.pieces:
            chunker = self._chunker(stretches[0].part)
            chunk = (
                chunker.holding(stretches[0].start.char) if selection.pieces else chunker.first()
            )
            self.sections = [self._page_of(chunker, chunk)]
            return
        if section := self._one_chunk():
            self.sections = [section]
            return
        self.cited = [(stretch.part, *span) for stretch, span in spans_to_mark(library, selection)]
        self.sections = list(self._sections())
        is_one_run = len(self.cited) == len(self.sections) == 1
        if is_one_run and not selection.in_work_numbering and self._fills(self.sections[0]):
            self.cited = []

    @property
    def shown(self) -> Selection:
        """The first section, as it is cited."""
        return self._cite(self.sections[0])

    @property
    def subject(self) -> Selection:
        """What the page is about: the marked passage, or else all that it shows."""
        is_all_shown = bool(self.selection.pieces) and not self.is_abridged
        return self.selection if is_all_shown else self.shown

    def _cite(self, run: ChunkRun) -> Selection:
        chunker, first, last = run
        if chunker.table is None or first.unit is None or last.unit is None:
            return self.place_finder.selection([])
        ends = match_of(chunker.table, first.unit), match_of(chunker.table, last.unit)
        return self.place_finder.selection([UnitRange(*ends)])

    def neighbour(self, step: int) -> Selection | None:
        """The page before this one (-1) or after it (1), in the next file if need be."""
        chunker, first, last = self.sections[0 if step < 0 else -1]
        chunk = chunker.before(first) if step < 0 else chunker.after(last)
        at = self.selection.parts.index(chunker.part) + step
        if chunk is None and 0 <= at < len(self.selection.parts):
            chunker = self._chunker(self.selection.parts[at], lenient=True)
            chunk = chunker.first() if step > 0 else chunker.holding(chunker.part.end.char)
            if chunk.unit is None and chunker.part.schemes:
                return self._top_units(chunker.part)
        return self._cite(self._page_of(chunker, chunk)) if chunk and chunk.unit else None

    def numbering_table(self, part: Part) -> UnitTable | None:
        """The scheme whose numbers stand beside the text."""
        if chosen := next((table for table in self.lines if table.part.id == part.id), None):
            return chosen
        cited = (piece.first.table for piece in self.selection.pieces)
        table = next((each for each in cited if each.part.id == part.id), None)
        if table and (
            not table.scheme.named_only
            or 0.5 < table.scheme.levels[-1].count / _leaf_count(part) < 2
        ):
            return table
        return self.library.lookup.table(part, 0) if part.schemes else None

    def contents(self) -> list[ContentsNode]:
        """The units down to the chunks, unfolded along the way to the page."""
        chunker, current, _ = self.sections[0]
        entries: list[ContentsNode] = []
        for part in self.selection.parts:
            own = chunker if part.id == chunker.part.id else self._chunker(part, lenient=True)
            table = own.table or (self.library.lookup.table(part, 0) if part.schemes else None)
            unit = current.unit if own is chunker else None
            if table and (own.table or table.scheme.levels[0].count <= _WINDOW):
                trail = [*table.ancestors(unit), unit] if unit else []
                entries += self._entries(own, table, None, trail)
        return entries

    def _entries(
        self, chunker: Chunker, table: UnitTable, parent: Unit | None, trail: list[Unit]
    ) -> Iterator[ContentsNode]:
        units = table.children(parent, MAX_SIBLINGS + 1)
        if len(units) > MAX_SIBLINGS:
            units = _units_near(table, trail[0]) if trail else units[:_WINDOW]
            pages = [[unit] for unit in units]
        else:
            pages = pages_of(self.selection.work, chunker, units)
        scheme = table.scheme.name if table.position else ""
        for page in pages:
            unit = page[0]
            ends = page if len(page) == 1 else (unit, page[-1])
            reference = "-".join(".".join(canonical_path(table, end)) for end in ends)
            is_on_trail = bool(trail) and unit.seq <= trail[0].seq <= page[-1].seq
            is_open = is_on_trail and len(trail) > 1
            children = list(self._entries(chunker, table, unit, trail[1:])) if is_open else []
            yield ContentsNode(
                scheme, reference, unit, page[-1], is_on_trail and not is_open, children
            )

    def _page_of(self, chunker: Chunker, chunk: Chunk) -> ChunkRun:
        return ChunkRun(chunker, *page_holding(self.selection.work, chunker, chunk))

    def _top_units(self, part: Part) -> Selection:
        table = self.library.lookup.table(part, 0)
        units = table.children(None)
        return self.place_finder.selection(
            [UnitRange(match_of(table, units[0]), match_of(table, units[-1]))]
        )

    def _chunker(self, part: Part, lenient: bool = False) -> Chunker:
        usual = Chunker(self.library, part)
        if not self._chunking or (lenient and self._chunking not in usual.choices):
            return usual
        return Chunker(self.library, part, self._chunking)

    def _one_chunk(self) -> ChunkRun | None:
        """The passage's page if that is just its chunk; a fast path, as no words need be marked."""
        (first, last), *others = self.selection.pieces
        chunker = self._chunker(first.table.part)
        unit = first.first
        if others or first.bounds or last.last != unit or last.table is not first.table:
            return None
        if chunker.table is None or chunker.table.position != first.table.position:
            return None
        chunk = chunker.holding(unit.start.char)
        page = self._page_of(chunker, chunk)
        return page if page.first.unit == page.last.unit == unit else None

    def _sections(self) -> Iterator[ChunkRun]:
        open_section: ChunkRun | None = None
        for part, start, end in self.cited:
            chunker = self._chunker(part, lenient=open_section is not None)
            section = self._page_of(chunker, chunker.holding(start))
            if end > section.stretch.end.char:
                last = self._page_of(chunker, chunker.holding(end - 1)).last
                section = section._replace(last=last)
            if open_section and _touch(open_section.stretch, section.stretch):
                chunks = (*open_section[1:], *section[1:])
                ordered = sorted(chunks, key=lambda chunk: chunk.stretch.start)
                section = ChunkRun(chunker, ordered[0], ordered[-1])
            elif open_section:
                yield open_section
            open_section = section
        if open_section:
            yield open_section

    def _fills(self, section: ChunkRun) -> bool:
        first = section.first.unit
        last = section.last.unit
        _, start, end = self.cited[0]
        if first is None or last is None:
            return False
        piece = self.selection.pieces[0]
        table = section.chunker.table
        if table and piece.first.table.position == table.position:
            opens = piece.first.first.level <= first.level and piece.first.first.seq <= first.seq
            closes = piece.last.last.level <= last.level and last.seq <= piece.last.last.last
            return opens and closes
        whole = Stretch(section.chunker.part, first.start, last.end)
        inner = word_extent(self.library, whole)
        return start <= inner[0] and inner[1] <= end


def last_chunk(library: LibraryContext, work: Work, version: str) -> Selection | None:
    """The last page of a version's text of a work, or of one page its last top-level unit."""
    place_finder = WorkVersions(library, work, version).place_finder(version)
    part = place_finder.parts[-1]
    chunker = Chunker(library, part)
    if chunker.table is None:
        chunker = Chunker(library, part, chunker.choices[0])
    chunk = chunker.holding(part.end.char)
    return chunker.selection(place_finder, chunk) if chunk.unit else None


def _leaf_count(part: Part) -> int:
    return part.schemes[0].levels[-1].count or 1


def _touch(one: Stretch, other: Stretch) -> bool:
    return one.part.id == other.part.id and one.start <= other.end and other.start <= one.end


def _units_near(table: UnitTable, unit: Unit) -> list[Unit]:
    """The units near one, for contents that are too long to list, such as a dictionary's."""
    units = [unit]
    while len(units) < _WINDOW // 2 and (before := table.previous_at(unit.level, units[0])):
        units.insert(0, before)
    while len(units) < _WINDOW and (after := table.next_at(unit.level, units[-1].last)):
        units.append(after)
    return units
