"""Laying a text out by one of its structures: manuscript lines, say, and not verse lines."""

from collections.abc import Iterator

from dl.library.lookup.hierarchies import units_over
from dl.library.lookup.selection import Stretch
from dl.library.reader.page import ReaderPage
from dl.structure.text.tokens import Close, Open, TextRun, Token

_LINE_ROLES = frozenset({"line", "break", "joined-break", "stanza"})


def with_chosen_lines(page: ReaderPage, stretch: Stretch, tokens: list[Token]) -> list[Token]:
    """The tokens, with a line for each unit of the scheme that the reader chose, if any."""
    table = page.numbering_table(stretch.part)
    if table is None or not (
        page.lines or _is_hierarchy_of_lines(table.scheme.source, table.scheme.levels[-1].unit)
    ):
        return tokens
    units = units_over(table, stretch.start.char, stretch.end.char)
    starts = [unit.start.char for unit in units if unit.child_level < 0][1:]
    return list(_with_breaks(tokens, starts[::-1]))


def _is_hierarchy_of_lines(source: str, unit: str) -> bool:
    """A master has no one structure to be laid out by, so the cited one serves."""
    return source == "hierarchy" and (unit == "l" or unit.endswith("line"))


def _with_breaks(tokens: list[Token], due: list[int]) -> Iterator[Token]:
    in_note = 0
    for token in tokens:
        if isinstance(token, Open | Close):
            if token.role == "note":
                in_note += 1 if isinstance(token, Open) else -1
            if token.role in _LINE_ROLES and not in_note:
                # Verse lines part their words even where the file has no space between them.
                token = token._replace(role="phrase" if token.role == "line" else "inline")
        while (
            isinstance(token, TextRun)
            and not in_note
            and due
            and due[-1] < token.offset + len(token.text)
        ):
            at = max(due.pop() - token.offset, 0)
            if at:
                yield token._replace(text=token.text[:at])
            token = token._replace(offset=token.offset + at, text=token.text[at:])
            yield from (Open("break", token.offset), Close("break", token.offset))
        yield token
