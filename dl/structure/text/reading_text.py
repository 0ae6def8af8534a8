"""The reading text: a passage as plain text, with a way back to the document's offsets.

Notes and rejected readings are left out, broken words are joined, and Beta Code becomes Greek.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise

from dl.language.greek import from_beta_code
from dl.model.roles import BLOCKS, SPACED, UNREAD
from dl.model.spans import Span
from dl.structure.text.tokens import Close, Open, Space, TextRun, Token
from dl.structure.text.word_boundaries import UNSPACED_SCRIPT, is_letter

GAP = "[…]"
_WORD = re.compile(r"\S+")
_STOP_OR_COMMA = re.compile(r"[.,](?! ?\.)")
_LAYOUT_ROLES = BLOCKS | SPACED | {"break", "joined-break", "marker", "gap", "capitals"}
_INTERRUPTING_ROLES = frozenset({"heading", "speaker", "stage"})
_SIDE_ROLES = frozenset({"note", "aside"})
_UNREAD_BUT_SIDE_ROLES = UNREAD - _SIDE_ROLES
_HYPHENS = "-¬\u00ad\u2010\u2e17"
_HYPHENS_AT_JOINS = (
    *_HYPHENS,
    "=",
)  # "=" is a hyphen only where the markup says that a word runs on


class ReadingText:
    """The plain view of some tokens. `unread` are the roles that it leaves out."""

    def __init__(self, tokens: Sequence[Token], unread: frozenset[str] = UNREAD) -> None:
        self._pieces: list[str] = []
        self._runs: list[TextRun] = []
        self.starts: list[int] = []
        """Where each run begins in `text`."""
        self.offsets: list[int] = []
        """Where each run begins in the document."""
        self.interruptions: list[Span] = []
        """The spans of `text` that are headings, speakers' names or stage directions."""
        self.source_texts: list[tuple[Span, str]] = []
        """The spans of `text` that an editor has respelled, each with what the source has."""
        self._interruption_starts: list[int] = []
        self._choices: list[tuple[int, list[str]]] = []
        """For each open choice, how many runs come before it, and the source's text in it."""
        self._words: dict[int, tuple[list[int], list[tuple[int, int]]]] = {}
        self._after_marker = False
        self._after_note = False
        self._length = 0
        self._separator = ""
        """What is due before the next run: nothing, a space, a newline, or "break" (undecided)."""
        self._preformatted_depth = 0
        self._capitals_depth = 0
        self._read(iter(tokens), unread)
        self.text = "".join(self._pieces)

    @property
    def extent(self) -> Span:
        """The span in the document of the whole text, which must not be empty."""
        first = self._runs[0]
        last = self._runs[-1]
        start = first.offset + len(first.text) - len(first.text.lstrip())
        return Span(start, last.offset + len(last.text.rstrip()))

    def source_span(self, start: int, end: int) -> Span:
        """The span in the document of a stretch of `text` that begins and ends in words."""
        return Span(self._source(start, after=False), self._source(end - 1, after=True))

    def source_spans(self, start: int, end: int) -> list[Span]:
        """Like `source_span`, but one span for each run, so that none holds a note."""
        inner = self.starts[bisect_right(self.starts, start) : bisect_right(self.starts, end - 1)]
        pieces = ((a, self.text[a:b].rstrip()) for a, b in pairwise([start, *inner, end]))
        return [self.source_span(a, a + len(piece)) for a, piece in pieces if piece]

    def position(self, offset: int) -> int:
        """Where in `text` the document's character at `offset` is, or the next one that is read."""
        index = bisect_right(self.offsets, offset) - 1
        if index < 0:
            return 0
        run = self._runs[index]
        start = self.starts[index]
        shown = run.shown(0, offset - run.offset)
        return min(start + len(" ".join(shown.split())), self._end_of(index))

    def _end_of(self, index: int) -> int:
        return self.starts[index + 1] if index + 1 < len(self.starts) else len(self.text)

    def _source(self, position: int, after: bool) -> int:
        """The document's offset before, or after, the character at `position` in `text`."""
        # A run keeps its words through every change, so the nth word here is the nth there.
        index = max(bisect_right(self.starts, position) - 1, 0)
        run = self._runs[index]
        shown_starts, written_spans = self._words_of(index)
        nth = max(bisect_right(shown_starts, position) - 1, 0)
        if nth >= len(written_spans):
            return run.offset + len(run.text)
        start, end = written_spans[nth]
        letters = position - shown_starts[nth]
        if after:
            letters += 1
        if run.beta_code:
            return run.offset + start + _beta_length(run.text[start:end], letters)
        return run.offset + min(start + letters, end)

    def _words_of(self, index: int) -> tuple[list[int], list[tuple[int, int]]]:
        """Where a run's words start in `text`, and their spans in the run."""
        if index not in self._words:
            shown = _WORD.finditer(self.text, self.starts[index], self._end_of(index))
            written = _WORD.finditer(self._runs[index].text)
            starts = [word.start() for word in shown] or [self.starts[index]]
            self._words[index] = starts, [word.span() for word in written]
        return self._words[index]

    def _read(self, tokens: Iterator[Token], unread: frozenset[str]) -> None:
        for token in tokens:
            if isinstance(token, TextRun):
                self._add_run(token)
            elif isinstance(token, Space):
                self._separator = self._separator or " "
            elif (role := token.role) in unread:
                if type(token) is Open:
                    if token.href and role == "rejected" and self._choices:
                        self._choices[-1][1].append(ReadingText(_inner_tokens(tokens)).text)
                    else:
                        _skip_element(tokens)
                    self._after_note = self._after_note or role == "note"
            elif role == "choice":
                self._choice_boundary(token)
            elif role in _LAYOUT_ROLES:
                self._boundary(token)
                if role == "gap" and type(token) is Open:
                    _skip_element(tokens)  # what a gap holds only describes it

    def _choice_boundary(self, token: Open | Close) -> None:
        if type(token) is Open:
            self._choices.append((len(self.starts), []))
        elif self._choices:
            first_run, source_texts = self._choices.pop()
            if source_texts and first_run < len(self.starts):
                span = Span(self.starts[first_run], self._length)
                self.source_texts.append((span, source_texts[0]))

    def _interruption_boundary(self, opens: bool) -> None:
        if opens:
            self._interruption_starts.append(self._length)
        elif self._interruption_starts:
            start = self._interruption_starts.pop()
            if not self._interruption_starts:
                self.interruptions.append(Span(start, self._length))

    def _add_run(self, run: TextRun) -> None:
        text = run.shown() if run.beta_code else run.text
        if self._capitals_depth:
            text = _in_capitals(text)
        if self._preformatted_depth:
            if text:
                self._append(text, run)
                self._separator = ""
            return
        if not self._separator and text[:1].isspace():
            self._separator = " "
        if shown := text.strip():
            is_tidy = "  " not in shown and shown.isprintable()  # a fast path: no need to split
            self._append(shown if is_tidy else " ".join(shown.split()), run)
            self._separator = " " if text[-1].isspace() else ""

    def _append(self, shown: str, run: TextRun) -> None:
        if self._separator == "break":
            if self._repeats_hyphen(shown):
                shown = shown[1:]
                skipped = run.text.index("-") + 1
                run = run._replace(offset=run.offset + skipped, text=run.text[skipped:])
            self._break_before(shown)
        elif (
            self._after_marker
            and self._separator != "\n"
            and self._continues_hyphenated_word(shown)
        ):
            self._join_word()  # over a page's or a column's end
        if self._after_note:
            self._after_note = False
            if self._separator == " " and _STOP_OR_COMMA.match(run.text):
                self._separator = ""  # the space belonged to the note
        self._after_marker = False
        if self._pieces and self._separator:
            self._pieces.append(self._separator)
            self._length += 1
        self._runs.append(run)
        self.offsets.append(run.offset)
        self.starts.append(self._length)
        self._pieces.append(shown)
        self._length += len(shown)

    def _break_before(self, shown: str) -> None:
        """A line break separates words, unless a hyphen or the script lets one run over it."""
        self._separator = "\n"
        if self._continues_hyphenated_word(shown):
            self._join_word()
        elif UNSPACED_SCRIPT.match(shown) and UNSPACED_SCRIPT.match(self._last_characters()[-1:]):
            self._separator = ""

    def _repeats_hyphen(self, shown: str) -> bool:
        """Whether a line begins with a broken word's hyphen again: "eton-" and then "-nait"."""
        is_before_letter = shown[0] == "-" and shown[1:2].isalpha()
        return is_before_letter and self._continues_hyphenated_word(shown[1:])

    def _last_characters(self) -> str:
        """The last two characters so far, which may be in two runs."""
        return "".join(piece[-2:] for piece in self._pieces[-2:])[-2:]

    def _continues_hyphenated_word(self, shown: str) -> bool:
        last = self._last_characters()
        if len(last) < 2 or last[1] not in _HYPHENS or not is_letter(last[0]):
            return False
        # A plain hyphen before a capital or a figure is the word's own: "Anglo-Saxon".
        return last[1] != "-" or (is_letter(shown[0]) and not shown[0].isupper())

    def _join_word(self) -> None:
        self._separator = ""
        if self._pieces and self._pieces[-1].endswith(_HYPHENS_AT_JOINS):
            self._pieces[-1] = self._pieces[-1][:-1]
            self._length -= 1

    def _boundary(self, token: Open | Close) -> None:
        role = token.role
        opens = type(token) is Open
        if role in _INTERRUPTING_ROLES:
            self._interruption_boundary(opens)
        elif role == "preformatted":
            self._preformatted_depth += 1 if opens else -1
        if role in BLOCKS:
            self._separator = "\n"
        elif role in SPACED:
            self._separator = self._separator or " "
        elif role == "break" and self._separator != "\n":
            self._separator = "break"
        elif role == "joined-break" and opens:
            self._join_word()
        elif role == "marker":
            self._after_marker = True
        elif role == "capitals":
            self._capitals_depth += 1 if opens else -1
        elif role == "gap" and opens:
            self._append(GAP, TextRun(token.offset, ""))
            self._separator = ""


def reading_text(tokens: Sequence[Token]) -> str:
    """A passage's text. One that is wholly deleted, or wholly an aside, is not shown as empty."""
    text = ReadingText(tokens).text or ReadingText(tokens, _UNREAD_BUT_SIDE_ROLES).text
    if not text and (deleted := ReadingText(tokens, UNREAD - {"deleted"}).text):
        return f"⟦{deleted}⟧"
    return text


def side_readings(tokens: Sequence[Token]) -> Iterator[ReadingText]:
    """The reading text of each note and aside, which the main text leaves out."""
    depth = 0
    start = 0
    # A fast path without type tests: a Space is an empty tuple, and a role is the first field.
    boundaries = [index for index, token in enumerate(tokens) if token and token[0] in _SIDE_ROLES]
    for index in boundaries:
        opens = type(tokens[index]) is Open
        depth += 1 if opens else -1
        if depth == 1 and opens:
            start = index + 1
        elif depth == 0:
            yield ReadingText(tokens[start:index], _UNREAD_BUT_SIDE_ROLES)


def language_changes(tokens: Sequence[Token]) -> list[tuple[int, str]]:
    """Each offset at which the language changes, and the new one; empty for the version's own."""
    if not any(type(token) is Open and token.language for token in tokens):
        return []
    changes = []
    stack = [""]
    is_around_all = True
    for token in tokens:
        if isinstance(token, Open):
            # The language of an element around the whole text is left to the catalogue.
            is_around_all = is_around_all and token.role == "inline"
            stack.append(stack[-1] if is_around_all else token.language or stack[-1])
            if stack[-1] != stack[-2]:
                changes.append((token.offset, stack[-1]))
        elif isinstance(token, Close) and stack.pop() != stack[-1]:
            changes.append((token.offset, stack[-1]))
        elif isinstance(token, TextRun) and is_around_all:
            is_around_all = token.text.isspace()
    return changes


def _skip_element(tokens: Iterator[Token]) -> None:
    """Consume the tokens up to the end of the element that has just been opened."""
    depth = 1
    for kind in map(type, tokens):
        if kind is Open:
            depth += 1
        elif kind is Close:
            depth -= 1
            if not depth:
                return


def _inner_tokens(tokens: Iterator[Token]) -> list[Token]:
    """Like `_skip_element`, but returns what the element holds."""
    inner: list[Token] = []
    depth = 1
    for token in tokens:
        depth += (type(token) is Open) - (type(token) is Close)
        if not depth:
            break
        inner.append(token)
    return inner


def _in_capitals(text: str) -> str:
    """Upper case of the same length, so that offsets hold: "ß" stays as it is."""
    return "".join(letter.upper() if len(letter.upper()) == 1 else letter for letter in text)


def _beta_length(word: str, letters: int) -> int:
    """How much of a Beta Code word makes its first `letters` Greek characters."""
    lengths = range(len(word) if letters else 0, -1, -1)
    return next(n for n in lengths if len(from_beta_code(word[:n])) <= letters)
