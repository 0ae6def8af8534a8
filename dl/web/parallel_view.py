"""The table of versions side by side."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any

from dl.language.greek import transliterate
from dl.library.reader.margin_marks import margin_marks
from dl.library.reader.page import ReaderPage
from dl.library.reader.parallel import Cell, ParallelRow, hits_in_column, parallel_table
from dl.model.parts import Version
from dl.model.spans import Span
from dl.render.differences import Marked, differences
from dl.web.current import argument
from dl.web.references_view import mark_attributes
from dl.web.urls import passage_url
from dl.web.versions_view import VersionsView
from dl.web.view_options import ViewOptions
from dl.web.words.options import options as search_options


def parallel_view(
    page: ReaderPage, versions_view: VersionsView, options: ViewOptions
) -> dict[str, Any] | None:
    """Return the template's values for the page's version and those beside it, if any are."""
    if not versions_view.beside:
        return None
    versions = [page.selection.version, *map(page.work_versions.version, versions_view.beside)]
    table = parallel_table(page, versions_view.beside)
    columns = [
        _column(page, table.rows, versions, column, options) for column in range(len(versions))
    ]
    marks = _marks(page, table.rows, options)
    rows = [
        {"is_cited": row.is_cited, "cells": cells, "mark": mark}
        for row, mark, *cells in zip(table.rows, marks, *columns, strict=True)
    ]
    headings = [
        {
            "name": versions_view.names[version.id],
            "language": version.language,
            "remove_url": versions_view.toggle_url(version.id) if column else "",
        }
        for column, version in enumerate(versions)
    ]
    return {
        "versions": versions,
        "headings": headings,
        "rows": rows,
        "is_abridged": table.is_abridged,
    }


def _column(
    page: ReaderPage,
    rows: Sequence[ParallelRow],
    versions: list[Version],
    column: int,
    options: ViewOptions,
) -> list[dict[str, Any] | None]:
    cells = [row.cells[column] for row in rows]
    query = argument("hit")
    hits = hits_in_column(page.library, cells, query, search_options()) if query else {}
    compared = [
        at
        for at, version in enumerate(versions)
        if options.differences and at != column and version.language == versions[column].language
    ]
    beside = [version.id for version in versions if version != versions[column]]
    parameters = (options.portable_parameters if column else options.parameters) | {"with": beside}
    views: list[dict[str, Any] | None] = []
    for index, (row, cell) in enumerate(zip(rows, cells, strict=True)):
        if cell is None:
            views.append(None)
            continue
        others = [other.text for at in compared if (other := row.cells[at])]
        pieces = differences(cell.text, others) if others else [(cell.text, False)]
        marked = _with_hits(cell, pieces, hits.get(index, []))
        if options.transliterated:
            marked = [(transliterate(text), differs, is_hit) for text, differs, is_hit in marked]
        views.append(
            {
                "place": cell.selection.place,
                "url": passage_url(cell.selection, **parameters) + "#cited",
                "pieces": [(text, differs) for text, differs, _ in marked],
                "marked": marked,
            }
        )
    return views


def _with_hits(cell: Cell, pieces: Marked, hits: list[Span]) -> list[tuple[str, bool, bool]]:
    """Cut a cell's pieces at the hits. Each is its text, whether it differs, and if it is a hit."""
    if not hits:
        return [(text, differs, False) for text, differs in pieces]
    ends = list(accumulate(len(text) for text, _ in pieces))
    differing = [
        Span(end - len(text), end)
        for (text, differs), end in zip(pieces, ends, strict=True)
        if differs
    ]
    borders = sorted({0, *ends, *(border for hit in hits for border in hit)})
    return [
        (cell.text[start:end], _covers(differing, start), _covers(hits, start))
        for start, end in pairwise(borders)
    ]


def _covers(spans: list[Span], position: int) -> bool:
    return any(start <= position < end for start, end in spans)


def _marks(
    page: ReaderPage, rows: Sequence[ParallelRow], options: ViewOptions
) -> list[dict[str, str] | None]:
    """For each row, the attributes of its mark in the margin, if it has one."""
    marks: list[dict[str, str] | None] = [None] * len(rows)
    for section in page.sections:
        part, start, end = section.stretch
        # A row of several units counts as one unit that reaches to the end of its last.
        shown = {
            piece.first.first._replace(end=piece.last.end): (index, cell.selection)
            for index, cell in enumerate(row.cells[0] for row in rows)
            if cell
            for piece in cell.selection.pieces[:1]
            if piece.first.table.part.id == part.id and start < piece.last.end <= end
        }
        for unit, mark in margin_marks(page.library, section.stretch, list(shown)).items():
            index, selection = shown[unit]
            url = passage_url(selection, **options.parameters)
            marks[index] = mark_attributes(mark, selection.place, url)
    return marks
