"""Versions side by side, aligned by unit."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dl.language.query import SearchOptions
from dl.library.alignment.counterparts import counterpart
from dl.library.context import LibraryContext
from dl.library.lookup.find_version import WorkVersions
from dl.library.lookup.fragments import tokens_of
from dl.library.lookup.places.find_unit import match_of
from dl.library.lookup.selection import Selection, Stretch, UnitRange
from dl.library.reader.page import ReaderPage
from dl.library.search.hits import hit_spans
from dl.model.spans import Span
from dl.model.units import Unit
from dl.store.lookup import UnitTable
from dl.structure.text.reading_text import ReadingText, reading_text

MAX_ROWS = 2000
MAX_BESIDE = 3


class Cell(NamedTuple):
    """One version's part of a row."""

    selection: Selection
    text: str


class ParallelRow(NamedTuple):
    cells: list[Cell | None]
    """One for each version; None where it has nothing."""
    is_cited: bool


class ParallelTable(NamedTuple):
    rows: list[ParallelRow]
    is_abridged: bool


_AlignedUnits = list[Selection | None]


def versions_beside(work_versions: WorkVersions, own: str, wanted: Sequence[str]) -> list[str]:
    """Return those of the wanted versions that have the work, and fit beside the version `own`."""
    held = (
        version
        for version in wanted
        if version in work_versions.versions or version in work_versions.versions_elsewhere
    )
    return [version for version in held if version != own][:MAX_BESIDE]


def parallel_table(page: ReaderPage, versions: Sequence[str]) -> ParallelTable:
    """Align the page's text with `versions`, in rows as fine as the coarsest version allows."""
    lines: list[_AlignedUnits] = []
    leaves = _leaves(page)
    for own in _around_cited(page, leaves):
        line = [own, *(counterpart(page.library, page.work_versions, own, v) for v in versions)]
        if lines and any(map(_overlap, lines[-1], line)):
            line = list(map(_joined, lines.pop(), line))
        lines.append(line)
    return ParallelTable(
        [_row(page, line) for line in _with_unmatched(page, lines)], len(leaves) > MAX_ROWS
    )


def hits_in_column(
    library: LibraryContext, cells: Sequence[Cell | None], query: str, options: SearchOptions
) -> dict[int, list[Span]]:
    """Return where a query's words stand in the text of each cell that has any, by its index."""
    stretches = [stretch for cell in cells if cell for stretch in cell.selection.stretches]
    spans = {}
    for part in {stretch.part.id: stretch.part for stretch in stretches}.values():
        own = [stretch for stretch in stretches if stretch.part.id == part.id]
        whole = Stretch(part, min(each.start for each in own), max(each.end for each in own))
        spans[part.id] = hit_spans(library, whole, query, options)
    hits = {index: _hits_in(library, cell, spans) for index, cell in enumerate(cells) if cell}
    return {index: found for index, found in hits.items() if found}


def _hits_in(library: LibraryContext, cell: Cell, spans: dict[int, list[Span]]) -> list[Span]:
    """Turn the spans of each part's document into spans of a cell's text."""
    stretches = cell.selection.stretches
    inside = [
        [span for span in spans[part.id] if start.char <= span.start < end.char]
        for part, start, end in stretches
    ]
    if not any(inside):
        return []
    hits = []
    before = 0
    for stretch, own in zip(stretches, inside, strict=True):
        tokens = tokens_of(library, stretch)
        reading = ReadingText(tokens)
        for span in own:
            start = reading.position(span.start)
            words = reading.text[start : reading.position(span.end)]
            start += before + len(words) - len(words.lstrip())
            if words.strip():  # a hit in a note has no words here
                hits.append(Span(start, start + len(words.strip())))
        before += len(reading_text(tokens)) + len("\n")
    return hits


def _around_cited(page: ReaderPage, leaves: list[Selection]) -> list[Selection]:
    if len(leaves) <= MAX_ROWS:
        return leaves
    cited = next((at for at, leaf in enumerate(leaves) if _is_cited(page, leaf)), 0)
    first = min(max(cited - MAX_ROWS // 10, 0), len(leaves) - MAX_ROWS)
    return leaves[first : first + MAX_ROWS]


def _leaves(page: ReaderPage) -> list[Selection]:
    found = []
    for section in page.sections:
        part, start, end = section.stretch
        if (table := page.numbering_table(part)) is None:
            return [page.place_finder.selection([])]
        units = table.starting_between(start.char, end.char)
        before = table.last_starting_by(start.char)
        if before and before not in units and before.end.char > start.char + 20:
            units.insert(0, before)
        found += [_selection(page.selection, table, u) for u in units if u.child_level < 0]
    return found


def _selection(like: Selection, table: UnitTable, unit: Unit) -> Selection:
    hit = match_of(table, unit)
    keyword = like.keyword if like.scheme == table.scheme else ""
    return like._replace(
        pieces=[UnitRange(hit, hit)], is_named=table.position > 0, keyword=keyword, remark=""
    )


def _overlap(one: Selection | None, other: Selection | None) -> bool:
    if one is None or other is None:
        return False
    before = one.stretches[-1]
    after = other.stretches[0]
    return before.part.id == after.part.id and after.start < before.end and before.start < after.end


def _joined(one: Selection | None, other: Selection | None) -> Selection | None:
    """One range from the earlier of two selections to the later."""
    if one is None or other is None or not one.pieces or one.work != other.work:
        return one or other
    first = min(one.pieces[0].first, other.pieces[0].first, key=lambda hit: hit.start)
    last = max(one.pieces[-1].last, other.pieces[-1].last, key=lambda hit: hit.end)
    return one._replace(pieces=[UnitRange(first, last)])


def _with_unmatched(page: ReaderPage, lines: list[_AlignedUnits]) -> Iterator[_AlignedUnits]:
    """Yield the rows, with one more for each verse that only another version has."""
    latest: dict[int, Selection] = {}
    for line in lines:
        extra: dict[tuple[str, ...], _AlignedUnits] = {}
        for column, selection in enumerate(line):
            if column and selection and selection.pieces:
                for table, unit in _skipped(latest.get(column), selection, line[0]):
                    skipped = _selection(selection, table, unit)
                    if not _stands_elsewhere(page, skipped):
                        extra.setdefault(unit.path, [None] * len(line))[column] = skipped
                latest[column] = selection
        yield from extra.values()
        yield line


def _stands_elsewhere(page: ReaderPage, skipped: Selection) -> bool:
    """Whether the page's version has a skipped verse after all, as when two are swapped."""
    if skipped.work != page.selection.work or not skipped.parts[0].numbering:
        return False
    own_version = page.selection.version.id
    return counterpart(page.library, page.work_versions, skipped, own_version) is not None


def _skipped(
    before: Selection | None, selection: Selection, own: Selection | None
) -> list[tuple[UnitTable, Unit]]:
    """The few units of another version between its previous row and this one."""
    table = selection.pieces[0].first.table
    unit = selection.pieces[0].first.first
    if before and before.pieces[-1].last.table.part.id == table.part.id:
        after = before.pieces[-1].last.last.last
    elif own and own.pieces[0].first.first.seq == own.pieces[0].first.first.parent + 1:
        after = unit.parent  # such as a psalm's title, where it counts as a verse
    else:
        return []
    between = (
        filter(None, map(table.get, range(after + 1, unit.seq))) if unit.seq - after < 6 else ()
    )
    return [(table, each) for each in between if each.child_level < 0]


def _row(page: ReaderPage, line: _AlignedUnits) -> ParallelRow:
    cells = [Cell(each, _text(page, each.stretches)) if each else None for each in line]
    return ParallelRow(cells, line[0] is not None and _is_cited(page, line[0]))


def _is_cited(page: ReaderPage, selection: Selection) -> bool:
    return any(
        part.id == stretch.part.id
        and Span(start, end).overlaps(Span(stretch.start.char, stretch.end.char))
        for part, start, end in page.cited
        for stretch in selection.stretches
    )


def _text(page: ReaderPage, stretches: list[Stretch]) -> str:
    return "\n".join(reading_text(tokens_of(page.library, stretch)) for stretch in stretches)
