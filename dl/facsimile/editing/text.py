"""Correcting a line's text, so that markup stays on the characters that stay."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from os.path import commonprefix

from dl.facsimile.editing.change import Change
from dl.facsimile.editing.page import PageLine
from dl.markup.element import local_name
from dl.markup.stream import Edge, StreamElement
from dl.model.errors import RequestError

_FORBIDDEN = re.compile("[\0-\x08\x0e-\x1b\ud800-\udfff\ufffe\uffff]")
_MAX_COMPARISONS = 4_000_000  # pairs of characters


def clean_text(text: str) -> str:
    """Text with single spaces. Raises RequestError for a character that XML cannot hold."""
    if found := _FORBIDDEN.search(text):
        raise RequestError(f"XML cannot hold the character U+{ord(found[0]):04X}")
    return " ".join(text.split())


def transcribe(change: Change, number: int, text: str) -> str:
    """Replace a line's text, changing only the characters that differ."""
    line = change.page.line(number)
    text = clean_text(text)
    if not text and not line.holder and not (line.row and line.row.places):
        raise RequestError(f"{change.name(line)} has no zone, so it needs text; or delete it")
    for start, end, new in _splices(line.text, text):
        if end - start == len(new):
            for at, value in enumerate(new, start):
                _replace(change, line.cells[at : at + 1], value)
        elif start < end:
            _replace(change, line.cells[start:end], new)
        else:
            change.patch.insert(insertion_index(change, line, start, new), new)
    _drop_emptied_abbreviations(change, line)
    drop_emptied(change, line)
    change.texts[number] = text
    change.focus = number
    return f"{'Correct' if line.text else 'Transcribe'} {change.name(line)}"


def _splices(old: str, new: str) -> Iterator[tuple[int, int, str]]:
    head = len(commonprefix([old, new]))  # noqa: RUF071
    tail = len(commonprefix([old[head:][::-1], new[head:][::-1]]))  # noqa: RUF071
    ours = old[head : len(old) - tail]
    theirs = new[head : len(new) - tail]
    if len(ours) * len(theirs) > _MAX_COMPARISONS:
        raise RequestError("too much of this long line has changed; correct one place at a time")
    for kind, a, b, c, d in SequenceMatcher(None, ours, theirs, autojunk=False).get_opcodes():
        if kind != "equal":
            yield head + a, head + b, theirs[c:d]


def _replace(change: Change, cells: list[list[int]], text: str) -> None:
    """New text has the markup of the first character that it replaces."""
    change.patch.insert(cells[0][0], text)
    change.patch.drop(index for cell in cells for index in cell)


def insertion_index(change: Change, line: PageLine, at: int, text: str) -> int:
    """The index for inserted text: outside elements that end or begin there, except a word."""
    items = change.stream.items
    edition = change.edition

    def is_passed(index: int, opens: bool) -> bool:
        if not isinstance(edge := items[index], Edge) or edge.opens != opens:
            return False
        is_word = local_name(edge.node.name) == "w" and " " not in text
        return not (is_word or edition.is_fixed(edge.node))

    if gap := _final_gap(change, line, at, text):
        return change.stream.extents[gap][1] + 1
    if not line.cells:
        if line.holder:
            return change.stream.extents[line.holder][0] + 1
        if line.mark:
            return change.stream.extents[line.mark][1] + 1
        return line.low
    # Letters alone lengthen an expansion. Anything else stands outside its abbreviation.
    abbreviations = [] if text.isalpha() else change.page.abbreviations(line)
    choices = [(each, change.stream.extents[each.choice]) for each in abbreviations]
    if at and (line.text[at - 1] != " " or " " in text):
        after_choice = (high for each, (_, high) in choices if each.end == at)
        index = next(after_choice, line.cells[at - 1][-1]) + 1
        while is_passed(index, False):
            index += 1
        return index
    index = next((low for each, (low, _) in choices if each.start == at), line.cells[at][0])
    while is_passed(index - 1, True):
        index -= 1
    return index


def _final_gap(change: Change, line: PageLine, at: int, text: str) -> StreamElement | None:
    """The gap at a line's end that new text follows, unless it lengthens the word before that."""
    gaps = [gap.node for gap in change.page.gaps(line) if gap.at == at == len(line.text)]
    if not gaps:
        return None
    if line.cells and not text.startswith(" "):
        is_spaced = change.stream.text(line.cells[-1][0] + 1, change.stream.extents[gaps[0]][0])
        return None if is_spaced else gaps[0]
    return gaps[-1]


def _drop_emptied_abbreviations(change: Change, line: PageLine) -> None:
    """An abbreviation goes when all of its expansion is deleted."""
    for abbreviation in change.page.abbreviations(line):
        left = change.patch.items(*change.stream.extents[abbreviation.expan])
        if not any(isinstance(item, str) for item in left):
            change.erase_with_text(abbreviation.choice)


def drop_emptied(change: Change, line: PageLine) -> None:
    """Remove the elements near a line that the edit has left without text."""
    stream = change.stream
    patch = change.patch
    edition = change.edition
    if not patch.dropped:
        return
    near = {edge.node for _, edge in stream.edges_in(line.low, line.high)}
    emptied: list[StreamElement] = []
    for node in (node for node in near if not edition.is_fixed(node)):
        low, high = stream.extents[node]
        left = (item for item in patch.items(low + 1, high + 1) if isinstance(item, str))
        if stream.text(low, high).strip() and not any(text.strip() for text in left):
            emptied.append(node)
    for node in emptied:
        patch.unwrap(node)
    change.release(emptied)
    change.loosen(near)
