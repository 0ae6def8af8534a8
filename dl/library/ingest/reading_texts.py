"""The reading texts of a document that is being indexed, and snippets of them."""

from bisect import bisect_right

from dl.structure.text.milestone_pairs import find_pairs, unended, with_spanning_roles
from dl.structure.text.reading_text import ReadingText, language_changes, side_readings
from dl.structure.units.document import Document

_CONTEXT_CHARS = 110
_MAX_COMMENT_CHARS = 500


class ReadingTexts:
    """The reading text of each body and of each note."""

    def __init__(self, document: Document) -> None:
        offsets = document.offsets
        self.pairs = find_pairs(document.tree.root, offsets, document.mapping, document.flow.roles)
        document.warnings += unended(document.flow.roles, self.pairs)
        flows = [
            with_spanning_roles(document.flow.of(body, offsets.span(body)[0]), self.pairs)
            for body in document.bodies
        ]
        self.main = [ReadingText(tokens) for tokens in flows]
        self.notes = [note for tokens in flows for note in side_readings(tokens) if note.text]
        self.languages = [change for tokens in flows for change in language_changes(tokens)]
        self._note_spans = [note.extent for note in self.notes]
        self._body_starts = [offsets.span(body)[0] for body in document.bodies]

    def reading_at(self, offset: int) -> ReadingText:
        """The reading text of the note that contains an offset, or else of the body."""
        index = bisect_right(self._note_spans, offset + 1, key=lambda span: span[0]) - 1
        if index >= 0 and offset < self._note_spans[index][1]:
            return self.notes[index]
        return self._main_at(offset)

    def _main_at(self, offset: int) -> ReadingText:
        return self.main[max(bisect_right(self._body_starts, offset) - 1, 0)]

    def between(self, start: int, end: int) -> str:
        """The text between two offsets of the document, shortened if it is long."""
        reading = self.reading_at(start)
        first = reading.position(start)
        last = reading.position(end)
        return _window(reading.text[first:last].strip(), 0, _MAX_COMMENT_CHARS)

    def snippet(self, start: int, end: int) -> str:
        """The words around a citation, to be shown beside the passage that it cites."""
        reading = self.reading_at(start)
        main = self._main_at(start)
        first = reading.position(start)
        last = reading.position(end)
        rest = reading.text[first : first + _MAX_COMMENT_CHARS + 1].partition("\n")[0]
        if reading.text[first - 1 : first] in ("", "\n") and len(rest) > last - first + 40:
            return _window(rest, 0, _MAX_COMMENT_CHARS)  # a lemma, and the note on it
        text = _window(reading.text, first - _CONTEXT_CHARS, last + _CONTEXT_CHARS)
        if reading is main or len(text) > _CONTEXT_CHARS:
            return text
        anchor = main.position(start)  # a bare reference in a note says little without its text
        return (
            f"{_window(main.text, anchor - _CONTEXT_CHARS, anchor).rstrip(' …')} [{text}]".strip()
        )


def _window(text: str, start: int, end: int) -> str:
    """A slice of a text, cut to whole words, with an ellipsis where the text goes on."""
    words = text[max(start, 0) : end].split()
    if start > 0:
        words[:1] = ["…"]
    if end < len(text) and len(words) > 1:
        words[-1:] = ["…"] if text[end].isalnum() else [words[-1], "…"]
    return " ".join(words)
