"""The folio R-tree in SQLite: its two range queries, its insertion, update and deletion.

The tree has three levels. A folio's record leads to its lines' boxes, and a line's record to its
characters. A line's box is computed from its characters whenever the line is written, so it is
always the smallest that holds them.
"""

from collections.abc import Iterable
from typing import NamedTuple

from dl.facsimile.geometry import Box
from dl.facsimile.rtree.folio import Folio
from dl.facsimile.rtree.lines import Character, Line
from dl.facsimile.rtree.packing import pack, unpack
from dl.model.errors import NotFoundError
from dl.model.spans import Span
from dl.store.database import Database, Row


class Key(NamedTuple):
    """Identifies a line: its folio's id, and a number that stays when other lines come and go."""

    folio: int
    number: int


class CharacterRun(NamedTuple):
    """Characters that follow one another in a line."""

    key: Key
    line: Line
    characters: list[Character]

    @property
    def span(self) -> Span:
        return Span(self.characters[0].offset, self.characters[-1].offset + 1)

    @property
    def is_estimate(self) -> bool:
        return any(character.is_estimate for character in self.characters)


def line_row(line: Line) -> Row:
    """A line as the tree stores it: label, start, end, the box's four edges, packed characters.

    A plain tuple is a fast path: it crosses between processes far faster than a `Line`.
    """
    box = line.box or (None, None, None, None)
    return line.label, line.start, line.end, *box, pack(line)


def shifted_row(row: Row, distance: int) -> Row:
    """A `line_row` moved along the text. Its packed characters count from the line's start."""
    label, start, end, *box_and_characters = row
    return label, start + distance, end + distance, *box_and_characters


class FolioTree:
    """The lines and characters of all the folios in a library."""

    def __init__(self, database: Database) -> None:
        self._db = database

    def text_range(self, folio: Folio, box: Box) -> list[CharacterRun]:
        """The characters whose outlines share some area with a box, in the text's order."""
        condition = "folio = ? AND max_x > ? AND max_y > ? AND min_x < ? AND min_y < ?"
        lines = self._lines(condition, folio.id, *box).items()
        return [CharacterRun(key, line, run) for key, line in lines for run in line.in_box(box)]

    def image_range(self, document: int, start: int, end: int) -> list[CharacterRun]:
        """The characters of a span, over any number of lines and folios."""
        lines = self.lines_over(document, start, end).items()
        return [
            CharacterRun(key, line, run) for key, line in lines if (run := line.in_span(start, end))
        ]

    def lines_over(self, document: int, start: int, end: int) -> dict[Key, Line]:
        """The lines that overlap a span of a document, in the text's order."""
        # A note's line lies within another, so the search goes back by the longest line.
        return self._lines(
            """document = ?1 AND end_char > ?2 AND start_char < ?3 AND start_char > ?2 - (
                   SELECT max(end_char - start_char) FROM folio_line WHERE document = ?1)""",
            document,
            start,
            end,
        )

    def lines(self, folio: Folio) -> dict[Key, Line]:
        """A folio's lines, in the text's order."""
        return self._lines("folio = ?", folio.id)

    def rows(self, folio: Folio) -> list[Row]:
        """A folio's lines as `insert` takes them, without unpacking their characters."""
        return self._db.all(
            "SELECT label, start_char, end_char, min_x, min_y, max_x, max_y, records"
            " FROM folio_line CROSS JOIN folio_characters USING (folio, number)"
            " WHERE folio = ? ORDER BY number",
            folio.id,
        )

    def has_characters(self, folio: Folio) -> bool:
        """Whether any of a folio's text has a place on its image."""
        sql = "SELECT 1 FROM folio_line WHERE folio = ? AND min_x NOTNULL LIMIT 1"
        return self._db.one(sql, folio.id) is not None

    def line(self, key: Key) -> Line:
        if (line := self._lines("folio = ? AND number = ?", *key).get(key)) is None:
            raise NotFoundError(f"the folio has no line with the number {key.number}")
        return line

    def insert(self, folio: Folio, rows: Iterable[Row]) -> list[Key]:
        """Add lines, each a `line_row`, with their characters to a folio. Returns their keys."""
        last_number = "SELECT coalesce(max(number), 0) FROM folio_line WHERE folio = ?"
        with self._db.transaction(write=True):
            first = self._db.column(last_number, folio.id)[0] + 1
            by_key = {Key(folio.id, number): row for number, row in enumerate(rows, first)}
            self._db.run_many(
                "INSERT INTO folio_line VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                ((*key, folio.document, *row[:-1]) for key, row in by_key.items()),
            )
            self._db.run_many(
                "INSERT INTO folio_characters VALUES (?, ?, ?)",
                ((*key, row[-1]) for key, row in by_key.items()),
            )
        return list(by_key)

    def update(self, key: Key, line: Line) -> None:
        """Replace a line and its characters. Raises NotFoundError if there is no such line."""
        *record, packed = line_row(line)
        columns = "label, start_char, end_char, min_x, min_y, max_x, max_y"
        where = "WHERE folio = ? AND number = ?"
        with self._db.transaction(write=True):
            self.line(key)
            sql = f"UPDATE folio_line SET ({columns}) = (?, ?, ?, ?, ?, ?, ?) {where}"
            self._db.run(sql, *record, *key)
            self._db.run(f"UPDATE folio_characters SET records = ? {where}", packed, *key)

    def delete(self, folio_id: int, number: int | None = None) -> None:
        """Delete a folio's line with its characters; without a number, all of its lines."""
        sql = "DELETE FROM folio_line WHERE folio = ?1 AND (?2 IS NULL OR number = ?2)"
        self._db.run(sql, folio_id, number)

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
        lines = {
            Key(folio, number): unpack(label, start, end, packed)
            for folio, number, label, start, end, packed in rows
        }
        return {key: lines[key] for key in sorted(lines, key=lambda key: (lines[key].start, key))}
