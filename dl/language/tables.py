"""Text files and tables, as editors and spreadsheets save them."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence

from dl.model.errors import DocumentError
from dl.support.toml_files import decode_text

Columns = Mapping[str, Sequence[str]]
"""For each column that is understood, the headings that it may have."""

_HEADER_WITHIN = 10


def text_of(data: bytes, name: str) -> str:
    try:
        text = decode_text(data)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise DocumentError(f"{name}: line {line} is not UTF-8; save the file as UTF-8") from None
    if "\0" in text:
        raise DocumentError(f"{name} is not text, or is UTF-16 unmarked; save it as UTF-8")
    return unicodedata.normalize("NFC", text.removesuffix("\x1a"))


def rows_of(
    text: str, name: str, columns: Columns, required: Sequence[str]
) -> Iterator[tuple[int, dict[str, str]]] | None:
    """Each row's line and cells; None if no row near the top has the required headings."""
    lines = text.split("\n")
    for at, line in enumerate(lines[:_HEADER_WITHIN]):
        delimiter = max(",;\t|", key=line.count)
        cells = next(csv.reader([line[:10_000]], delimiter=delimiter, skipinitialspace=True), [])
        headings = [_column(cell, columns) for cell in cells]
        if set(required) <= set(headings):
            return _rows("\n".join(lines[at + 1 :]), at + 1, delimiter, headings, name)
    return None


def _column(heading: str, columns: Columns) -> str:
    plain = re.sub(r"[\W_]", "", heading.lower())
    return next((column for column, headings in columns.items() if plain in headings), "")


def _rows(
    text: str, skipped: int, delimiter: str, headings: list[str], name: str
) -> Iterator[tuple[int, dict[str, str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for row in reader:
            cells = [" ".join(cell.split()) for cell in row]
            line = reader.line_num + skipped
            if any(cells[len(headings) :]):
                raise DocumentError(
                    f"{name}: line {line} has {len(cells)} cells under {len(headings)} headings;"
                    f" put quotes around a cell that holds {delimiter!r}"
                )
            if any(cells):
                filled = [pair for pair in zip(headings, cells, strict=False) if pair[1]]
                yield line, dict.fromkeys(headings, "") | dict(reversed(filled))
    except csv.Error as error:
        raise DocumentError(f"{name}: line {reader.line_num + skipped}: {error}") from None


def several(cell: str) -> list[str]:
    """The values of a cell that lists some."""
    return [value.strip() for value in re.split("[|;]", cell) if value.strip()]
