"""Reading text files and CSV tables, as editors and spreadsheets save them."""

import csv
import io
import logging
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence

from dl.model.errors import DocumentError
from dl.support.decoding import DecodingError, decode_text
from dl.support.messages import printable

_log = logging.getLogger(__name__)

Columns = Mapping[str, Sequence[str]]
"""For each column that is understood, the headings that it may have."""

_MAX_HEADER_LINE = 10


def read_text_file(data: bytes, name: str, may_guess: bool = True) -> str:
    """Return a file's text in NFC, without the Ctrl-Z that DOS tools put at the end.

    With `may_guess`, it may be in Windows-1252, as a spreadsheet saves it.
    """
    warnings: list[str] = []
    try:
        text = decode_text(data, warnings if may_guess else None)
    except DecodingError as error:
        raise DocumentError(f"{name}: {error}") from None
    if "\0" in text:
        raise DocumentError(
            f"{name} is not text, or is UTF-16 without a byte-order mark; save it as UTF-8"
        )
    for warning in warnings:
        _log.warning("warning: %s: %s", printable(name), warning)
    return unicodedata.normalize("NFC", text.removesuffix("\x1a"))


def read_csv_rows(
    text: str, name: str, columns: Columns, required: Sequence[str]
) -> Iterator[tuple[int, dict[str, str]]] | None:
    """Return each row's line number and its cells by column.

    The header is the first line near the top that has the `required` columns; None is returned if
    there is no such line.
    """
    lines = text.split("\n")
    for index, line in enumerate(lines[:_MAX_HEADER_LINE]):
        delimiter = max(",;\t|", key=line.count)
        cells = next(csv.reader([line[:10_000]], delimiter=delimiter, skipinitialspace=True), [])
        headings = [_column(cell, columns) for cell in cells]
        if set(required) <= set(headings):
            return _rows("\n".join(lines[index + 1 :]), index + 1, delimiter, headings, name)
    return None


def _column(heading: str, columns: Columns) -> str:
    key = re.sub(r"[\W_]", "", heading.lower())
    return next((column for column, headings in columns.items() if key in headings), "")


def _rows(
    text: str, lines_above: int, delimiter: str, headings: list[str], name: str
) -> Iterator[tuple[int, dict[str, str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for row in reader:
            cells = [" ".join(cell.split()) for cell in row]
            line = reader.line_num + lines_above
            if any(cells[len(headings) :]):
                raise DocumentError(
                    f"{name}: line {line} has {len(cells)} cells under {len(headings)} headings;"
                    f" put quotes around a cell that holds {delimiter!r}"
                )
            if any(cells):
                values = dict.fromkeys(headings, "")
                for heading, cell in zip(headings, cells, strict=False):
                    values[heading] = values[heading] or cell  # two headings may mean one column
                yield line, values
    except csv.Error as error:
        raise DocumentError(f"{name}: line {reader.line_num + lines_above}: {error}") from None


def split_values(cell: str) -> list[str]:
    """Split a cell that lists values: "Roma; Rome" gives ["Roma", "Rome"]."""
    return [value.strip() for value in re.split("[|;]", cell) if value.strip()]
