"""CSV in which text stays text when a spreadsheet opens it."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

Cell = str | int | float
# A formula; or what would be read as a number, a date or a truth value.
_NOT_TEXT = re.compile(
    r"\s*(?:[=+\-@＝＋－＠]|(?:[\d\W_]*\d[\d\W_]*(?:e\d+)?|true|false)\s*$"
    r"|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\W*\d[\d\W]*$)|[\t\r]",
    re.IGNORECASE,
)


def csv_lines(headings: Sequence[str], rows: Iterable[Sequence[Cell]]) -> Iterator[str]:
    """Yield lines of CSV, after a byte-order mark, without which Excel misreads Greek."""
    buffer = io.StringIO("\ufeff")
    buffer.seek(1)
    writer = csv.writer(buffer, quoting=csv.QUOTE_NONNUMERIC)
    for row in chain([headings], rows):
        writer.writerow(f"'{c}" if isinstance(c, str) and _NOT_TEXT.match(c) else c for c in row)
        yield buffer.getvalue()
        buffer.seek(0)
        buffer.truncate()
