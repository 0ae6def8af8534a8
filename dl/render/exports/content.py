"""The tokens and numbers of a section, as HTML, EPUB and PDF show them."""

from collections.abc import Iterator

from dl.library.context import LibraryContext
from dl.library.lookup.fragments import tokens_of
from dl.library.reader.export_contents import ExportSection
from dl.render.html import Label, label_style
from dl.structure.text.tokens import Close, Open, Token

_LONGEST_LABEL = 9


def shown_tokens(library: LibraryContext, section: ExportSection) -> list[Token]:
    """A section's tokens, without rejected readings and the source's own numbers."""
    shown = list[Token]()
    depth = 0
    for token in tokens_of(library, section.stretch):
        if depth or (isinstance(token, Open) and token.role in ("rejected", "number")):
            depth += isinstance(token, Open) - isinstance(token, Close)
        else:
            shown.append(token)
    return shown


def labels_of(section: ExportSection) -> Iterator[Label]:
    """Yield the numbers to show. Verse has every fifth, and the first of an excerpt."""
    _, start, end = section.stretch
    table = section.table
    if table is None:
        return
    units = table.starting_between(start.char, end.char)
    parents = {u.seq for u in units if u.start.char > start.char or not section.title}
    parents -= {u.seq for u in units if u.parent < 0 and section.title}
    is_first = not section.title
    for unit in units:
        if unit.child_level < 0 and len(unit.label) <= _LONGEST_LABEL:
            opens_parent = unit.parent in parents and unit.seq == unit.parent + 1
            text = ".".join(unit.path[-2:]) if opens_parent else unit.label
            style = label_style(unit, table.scheme.levels[unit.level], opens_parent or is_first)
            is_first = False
            if "quiet" not in style:
                yield Label(unit.start.char, text[-_LONGEST_LABEL:], "", style)
