"""Reads a table of cross-references, as OpenBible.info publishes one.

From Verse    To Verse               Votes
Gen.1.1       Prov.8.22-Prov.8.30    76
"""

import re
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import NamedTuple

from dl.citation.names import Names
from dl.language.tables import read_csv_rows
from dl.model.citations import CrossReference
from dl.model.errors import DocumentError

_COLUMNS = {"from": ("fromverse", "from"), "to": ("toverse", "to"), "votes": ("votes",)}
_VERSE = re.compile(r"(.+?)[. ]+([1-9][0-9]{0,2})[.:]([1-9][0-9]{0,2})")
_DASH = re.compile(" ?[-–] ?")
_VOTES = re.compile(r"([-+−]?[0-9]{1,9})(?:\.0)?")  # tables of numbers often come with ".0"
_CREDIT = re.compile(r"[\t,;] ?#([^\t,;\r\n]+?)(?: [0-9]{4}-[0-9]{2}-[0-9]{2})?\s*$")


class _Verse(NamedTuple):
    work: str
    chapter: int
    number: int

    @property
    def place(self) -> str:
        return f"{self.chapter}:{self.number}"


class _CellError(Exception):
    """A cell is faulty. The caller knows its file and line."""


def credit_in(text: str) -> str:
    """Return the credit that ends a table's header, "www.openbible.info CC-BY"; or else ""."""
    found = _CREDIT.search(text[:1000].partition("\n")[0])
    return found[1].strip() if found else ""


def read_cross_references(text: str, file: str, names: Names) -> Iterator[CrossReference]:
    """Yield a table's rows. Raises DocumentError, with the line, at the first faulty one."""
    rows = read_csv_rows(text, file, _COLUMNS, required=("from", "to"))
    if rows is None:
        raise DocumentError(f"{file}: the headings 'From Verse' and 'To Verse' were not found")
    read_verse = cache(partial(_verse, book_id=cache(partial(_book_id, names))))
    for line, row in rows:
        try:
            source = read_verse(row["from"])
            votes = _votes(row.get("votes", ""))
            targets = _targets(row["to"], read_verse)
        except _CellError as error:
            raise DocumentError(f"{file}: line {line}: {error}") from None
        yield from (CrossReference(*source, work, place, votes) for work, place in targets)


def _book_id(names: Names, name: str) -> str:
    book = names.by_label(name, "osis")
    if book is None or book.style != "bible":
        raise _CellError(f"no book of the Bible is called {name!r}")
    return book.id


def _verse(cell: str, book_id: Callable[[str], str]) -> _Verse:
    found = _VERSE.fullmatch(cell)
    if not found or _DASH.search(cell):
        raise _CellError(f"{cell!r} is not one verse, such as Gen.1.1")
    return _Verse(book_id(found[1]), int(found[2]), int(found[3]))


def _targets(cell: str, read_verse: Callable[[str], _Verse]) -> list[tuple[str, str]]:
    """The work and the place of a verse or a range. A range over a book's end gives two."""
    first_text, *rest = _DASH.split(cell, maxsplit=1)
    first = read_verse(first_text)
    if rest and re.fullmatch("[1-9][0-9]{0,2}", rest[0]):
        last = first._replace(number=int(rest[0]))
    else:
        last = read_verse(rest[0]) if rest else first
    if first.work != last.work:
        opening = last.place if last.place == "1:1" else f"1:1-{last.place}"
        return [(first.work, f"{first.place}ff"), (last.work, opening)]
    if last < first:
        raise _CellError(f"the range {cell!r} ends before it begins")
    if first == last:
        return [(first.work, first.place)]
    end = last.number if first.chapter == last.chapter else last.place
    return [(first.work, f"{first.place}-{end}")]


def _votes(cell: str) -> int:
    found = _VOTES.fullmatch(cell or "0")
    if not found:
        raise _CellError(f"the votes must be a whole number, and {cell!r} is not")
    return int(found[1].replace("−", "-"))
