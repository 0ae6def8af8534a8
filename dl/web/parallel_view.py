"""The table of versions side by side."""

from typing import Any

from dl.language.greek import transliterate
from dl.library.reader.page import ReaderPage
from dl.library.reader.parallel import ParallelRow, parallel_table
from dl.model.parts import Version
from dl.render.differences import differences
from dl.web.urls import passage_url


def parallel_view(
    page: ReaderPage, beside: list[str], mark_differences: bool, transliterated: bool
) -> dict[str, Any] | None:
    """Return the template's values for the page's version and those `beside` it, if any are."""
    if not beside:
        return None
    others = [page.work_versions.version(version) for version in beside]
    versions = [page.selection.version, *others]
    table = parallel_table(page, beside)
    rows = [
        {"is_cited": row.is_cited, "cells": _cells(row, versions, mark_differences, transliterated)}
        for row in table.rows
    ]
    return {"versions": versions, "rows": rows, "is_abridged": table.is_abridged}


def _cells(
    row: ParallelRow, versions: list[Version], mark_differences: bool, transliterated: bool
) -> list[dict[str, Any] | None]:
    cells: list[dict[str, Any] | None] = []
    for column, cell in enumerate(row.cells):
        if cell is None:
            cells.append(None)
            continue
        comparable = [
            other.text
            for other, version in zip(row.cells, versions, strict=True)
            if mark_differences
            and other
            and other is not cell
            and version.language == versions[column].language
        ]
        segments = differences(cell.text, comparable) if comparable else [(cell.text, False)]
        if transliterated:
            segments = [(transliterate(text), differs) for text, differs in segments]
        url = passage_url(cell.selection) + "#cited"
        cells.append({"place": cell.selection.place, "url": url, "pieces": segments})
    return cells
