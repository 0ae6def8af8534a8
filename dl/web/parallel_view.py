"""The table of versions side by side."""

from typing import Any

from dl.language.greek import transliterate
from dl.library.reader.page import ReaderPage
from dl.library.reader.parallel import ParallelRow, parallel
from dl.model.parts import Version
from dl.render.differences import differences
from dl.web.urls import passage_url


def parallel_view(
    page: ReaderPage, beside: list[str], marked: bool, transliterated: bool
) -> dict[str, Any] | None:
    if not beside:
        return None
    others = [page.work_versions.place_finder(version).selection([]).version for version in beside]
    versions = [page.selection.version, *others]
    found = parallel(page, beside)
    rows = [
        {"is_cited": row.is_cited, "cells": _cells(row, versions, marked, transliterated)}
        for row in found.rows
    ]
    return {"versions": versions, "rows": rows, "is_abridged": found.is_abridged}


def _cells(
    row: ParallelRow, versions: list[Version], marked: bool, transliterated: bool
) -> list[dict[str, Any] | None]:
    cells: list[dict[str, Any] | None] = []
    for at, cell in enumerate(row.cells):
        if cell is None:
            cells.append(None)
            continue
        alike = [
            other.text
            for other, version in zip(row.cells, versions, strict=True)
            if marked and other and other is not cell and version.language == versions[at].language
        ]
        pieces = differences(cell.text, alike) if alike else [(cell.text, False)]
        if transliterated:
            pieces = [(transliterate(text), differs) for text, differs in pieces]
        url = passage_url(cell.selection) + "#cited"
        cells.append({"place": cell.selection.place, "url": url, "pieces": pieces})
    return cells
