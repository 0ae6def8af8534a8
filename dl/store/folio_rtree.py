"""The folio R-tree: a folio's record leads to its lines' boxes, and a line's to its characters.

A line's box is worked out from its characters whenever it is written, so it is always the smallest.
"""

from collections.abc import Iterable
from typing import NamedTuple

from dl.facsimile.folio import Folio
from dl.facsimile.geometry import Box
from dl.facsimile.lines import Character, Line
from dl.facsimile.packing import pack, unpack
from dl.model.errors import NotFoundError
from dl.store.database import Database, Row


class Key(NamedTuple):
    folio: int
    number: int


class CharacterRun(NamedTuple):
    """Characters that follow one another in a line."""

    key: Key
    line: Line
    characters: list[Character]

    @property
    def span(self) -> tuple[int, int]:
        return self.characters[0].offset, self.characters[-1].offset + 1

    @property
    def is_estimate(self) -> bool:
        return any(character.is_estimate for character in self.characters)


def line_row(line: Line) -> Row:
    """A plain tuple, which crosses between processes far faster than a Line."""
    return line.label, line.start, line.end, *(line.box or (None,) * 4), pack(line)


class FolioTree:
    def __init__(self, database: Database) -> None:
        self._db = database

    def text_range(self, folio: Folio, box: Box) -> list[CharacterRun]:
        """The characters whose outlines share some area with a box, in the text's order."""
        meets = "folio = ? AND max_x > ? AND max_y > ? AND min_x < ? AND min_y < ?"
        lines = self._lines(meets, folio.id, *box).items()
        return [CharacterRun(key, line, run) for key, line in lines for run in line.in_box(box)]

    def image_range(self, document: int, start: int, end: int) -> list[CharacterRun]:
        """The characters of a span, over any number of lines and folios."""
        lines = self.lines_over(document, start, end).items()
        return [
            CharacterRun(key, line, run) for key, line in lines if (run := line.in_span(start, end))
        ]

    def lines_over(self, document: int, start: int, end: int) -> dict[Key, Line]:
        # A note's line lies within another, so the search goes back by the longest line.
        return self._lines(
            """document = ?1 AND end_char > ?2 AND start_char < ?3 AND start_char > ?2 - (
                   SELECT max(end_char - start_char) FROM folio_line WHERE document = ?1)""",
            *(document, start, end),
        )

    def lines(self, folio: Folio) -> dict[Key, Line]:
        return self._lines("folio = ?", folio.id)

    def rows(self, folio: Folio) -> list[Row]:
        """As `insert_rows` takes them."""
        return self._db.all(
            "SELECT label, start_char, end_char, min_x, min_y, max_x, max_y, records"
            " FROM folio_line CROSS JOIN folio_characters USING (folio, number)"
            " WHERE folio = ? ORDER BY number",
            folio.id,
        )

    def has_characters(self, folio: Folio) -> bool:
        sql = "SELECT 1 FROM folio_line WHERE folio = ? AND min_x NOTNULL LIMIT 1"
        return self._db.one(sql, folio.id) is not None

    def line(self, key: Key) -> Line:
        if (line := self._lines("folio = ? AND number = ?", *key).get(key)) is None:
            raise NotFoundError(f"the folio has no line with the number {key.number}")
        return line

    def box(self, key: Key) -> Box | None:
        """A line's box as it is stored."""
        sql = "SELECT min_x, min_y, max_x, max_y FROM folio_line WHERE folio = ? AND number = ?"
        row = self._db.one(f"{sql} AND min_x NOTNULL", *key)
        return Box._make(row) if row else None

    def insert(self, folio: Folio, line: Line) -> Key:
        return self.insert_rows(folio, [line_row(line)])[0]

    def insert_rows(self, folio: Folio, rows: Iterable[Row]) -> list[Key]:
        last = "SELECT coalesce(max(number), 0) FROM folio_line WHERE folio = ?"
        with self._db.transaction(write=True):
            first = self._db.column(last, folio.id)[0] + 1
            keyed = {Key(folio.id, number): row for number, row in enumerate(rows, first)}
            self._db.run_many(
                f"INSERT INTO folio_line VALUES (?{', ?' * 9})",
                ((*key, folio.document, *row[:-1]) for key, row in keyed.items()),
            )
            pages = ((*key, row[-1]) for key, row in keyed.items())
            self._db.run_many("INSERT INTO folio_characters VALUES (?, ?, ?)", pages)
        return list(keyed)

    def update(self, key: Key, line: Line) -> None:
        *record, page = line_row(line)
        columns = "label, start_char, end_char, min_x, min_y, max_x, max_y"
        own = "WHERE folio = ? AND number = ?"
        with self._db.transaction(write=True):
            self.line(key)
            self._db.run(f"UPDATE folio_line SET ({columns}) = (?{', ?' * 6}) {own}", *record, *key)
            self._db.run(f"UPDATE folio_characters SET records = ? {own}", page, *key)

    def delete(self, key: Key) -> None:
        self._db.run("DELETE FROM folio_line WHERE folio = ? AND number = ?", *key)

    def put_character(self, key: Key, character: Character) -> None:
        """Insert a character, or update the one at its offset."""
        with self._db.transaction(write=True):
            self.update(key, self.line(key).with_character(character))

    def delete_character(self, key: Key, offset: int) -> None:
        with self._db.transaction(write=True):
            self.update(key, self.line(key).without_character(offset))

    def _lines(self, condition: str, *parameters: object) -> dict[Key, Line]:
        rows = self._db.all(
            "SELECT folio, number, label, start_char, end_char, records FROM folio_line"
            f" CROSS JOIN folio_characters USING (folio, number) WHERE {condition}",
            *parameters,
        )
        rows.sort(key=lambda row: (row[3], row[:2]))
        return {Key(*row[:2]): unpack(*row[2:]) for row in rows}
