"""The reading text: one reading, no notes, whole words, and a way back to the offsets."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise

from dl.language.greek import from_beta_code
from dl.model.roles import BLOCKS, SPACED, UNREAD
from dl.structure.text.tokens import Close, Open, Space, TextRun, Token

GAP = "[…]"
_WORD = re.compile(r"\S+")
_SHAPING = BLOCKS | SPACED | {"break", "joined-break", "marker", "gap"}
_SIDE = frozenset({"note", "aside"})
_UNREAD_AT_SIDE = UNREAD - _SIDE
_HYPHENS = "-¬\u00ad\u2010\u2e17"


class ReadingText:
    """The plain view of some tokens. `unread` are the roles that it leaves out."""

    def __init__(self, tokens: Sequence[Token], unread: frozenset[str] = UNREAD) -> None:
        self._pieces: list[str] = []
        self._runs: list[TextRun] = []
        self.starts: list[int] = []
        """Where each run begins in `text`."""
        self.offsets: list[int] = []
        """Where each run begins in the document."""
        self._words: dict[int, tuple[list[int], list[tuple[int, int]]]] = {}
        self._is_marked = False
        self._length = 0
        self._separator = ""
        self._verbatim = 0
        self._read(iter(tokens), unread)
        self.text = "".join(self._pieces)

    @property
    def extent(self) -> tuple[int, int]:
        """The document's offsets for the whole of a text that is not empty."""
        first, last = self._runs[0], self._runs[-1]
        start = first.offset + len(first.text) - len(first.text.lstrip())
        return start, last.offset + len(last.text.rstrip())

    def source_span(self, start: int, end: int) -> tuple[int, int]:
        """The document's offsets for a stretch of `text` that begins and ends in words."""
        return self._source(start, False), self._source(end - 1, True)

    def source_spans(self, start: int, end: int) -> list[tuple[int, int]]:
        """The same, in a piece for each run, so that nothing unread lies inside one."""
        inner = self.starts[bisect_right(self.starts, start) : bisect_right(self.starts, end - 1)]
        pieces = ((a, self.text[a:b].rstrip()) for a, b in pairwise([start, *inner, end]))
        return [self.source_span(a, a + len(piece)) for a, piece in pieces if piece]

    def position(self, offset: int) -> int:
        """Where in `text` the document's character at `offset` is, or the next one that is read."""
        at = bisect_right(self.offsets, offset) - 1
        if at < 0:
            return 0
        run = self._runs[at]
        start = self.starts[at]
        before = run.text[: offset - run.offset]
        shown = from_beta_code(before) if run.beta_code else before
        return min(start + len(" ".join(shown.split())), self._end_of(at))

    def _end_of(self, at: int) -> int:
        return self.starts[at + 1] if at + 1 < len(self.starts) else len(self.text)

    def _source(self, position: int, after: bool) -> int:
        # A run keeps its words through every change, so the nth word here is the nth there.
        at = max(bisect_right(self.starts, position) - 1, 0)
        run = self._runs[at]
        (shown, written) = self._words_of(at)
        nth = max(bisect_right(shown, position) - 1, 0)
        if nth >= len(written):
            return run.offset + len(run.text)
        (start, end) = written[nth]
        letters = position + 1 - shown[nth]
        if run.beta_code:
            word = run.text[start:end]
            return run.offset + start + _beta_length(word, letters - (not after))
        return run.offset + min(start + letters - (not after), end)

    def _words_of(self, at: int) -> tuple[list[int], list[tuple[int, int]]]:
        """Where a run's words start in `text`, and their spans in the run."""
        if at not in self._words:
            shown = _WORD.finditer(self.text, self.starts[at], self._end_of(at))
            written = _WORD.finditer(self._runs[at].text)
            starts = [word.start() for word in shown] or [self.starts[at]]
            self._words[at] = starts, [word.span() for word in written]
        return self._words[at]

    def _read(self, tokens: Iterator[Token], unread: frozenset[str]) -> None:
        for token in tokens:
            if isinstance(token, TextRun):
                self._run(token)
            elif isinstance(token, Space):
                self._separator = self._separator or " "
            elif (role := token.role) in unread:
                if type(token) is Open:
                    _pass_over(tokens)
            elif role in _SHAPING:
                self._boundary(token)
                if role == "gap" and type(token) is Open:
                    _pass_over(tokens)  # what a gap holds only describes it

    def _run(self, run: TextRun) -> None:
        text = from_beta_code(run.text) if run.beta_code else run.text
        if self._verbatim:
            if text:
                self._append(text, run)
                self._separator = ""
            return
        if not self._separator and text[:1].isspace():
            self._separator = " "
        if shown := text.strip():
            is_tidy = "  " not in shown and shown.isprintable()
            self._append(shown if is_tidy else " ".join(shown.split()), run)
            self._separator = " " if text[-1].isspace() else ""

    def _append(self, shown: str, run: TextRun) -> None:
        if self._separator == "break":
            self._break_before(shown)
        elif self._is_marked and self._separator != "\n" and self._runs_on(shown):
            self._join()  # over a page's or a column's end
        self._is_marked = False
        if self._pieces and self._separator:
            self._pieces.append(self._separator)
            self._length += 1
        self._runs.append(run)
        self.offsets.append(run.offset)
        self.starts.append(self._length)
        self._pieces.append(shown)
        self._length += len(shown)

    def _break_before(self, shown: str) -> None:
        """A line break parts words, unless a hyphen says that one word runs over it."""
        self._separator = "\n"
        if self._runs_on(shown):
            self._join()

    def _runs_on(self, shown: str) -> bool:
        last = "".join(piece[-2:] for piece in self._pieces[-2:])[-2:]  # the hyphen may be a run
        hyphenated = len(last) == 2 and last[0].isalpha() and last[1] in _HYPHENS
        return hyphenated and (shown[0].islower() or last[1] != "-")

    def _join(self) -> None:
        self._separator = ""
        if self._pieces and self._pieces[-1].endswith(tuple(_HYPHENS)):
            self._pieces[-1] = self._pieces[-1][:-1]
            self._length -= 1

    def _boundary(self, token: Open | Close) -> None:
        role = token.role
        opens = type(token) is Open
        if role == "preformatted":
            self._verbatim += 1 if opens else -1
        if role in BLOCKS:
            self._separator = "\n"
        elif role in SPACED:
            self._separator = self._separator or " "
        elif role == "break" and self._separator != "\n":
            self._separator = "break"
        elif role == "joined-break" and opens:
            self._join()
        elif role == "marker":
            self._is_marked = True
        elif role == "gap" and opens:
            self._append(GAP, TextRun(token.offset, ""))
            self._separator = ""


def reading_text(tokens: Sequence[Token]) -> str:
    """A passage's text. One that is wholly deleted, or wholly an aside, is not shown as empty."""
    text = ReadingText(tokens).text or ReadingText(tokens, _UNREAD_AT_SIDE).text
    if not text and (deleted := ReadingText(tokens, UNREAD - {"deleted"}).text):
        return f"⟦{deleted}⟧"
    return text


def side_readings(tokens: Sequence[Token]) -> Iterator[ReadingText]:
    """The reading of each note and aside that the main reading leaves out."""
    depth = start = 0
    for at in [at for at, token in enumerate(tokens) if token and token[0] in _SIDE]:
        depth += 1 if (opens := type(tokens[at]) is Open) else -1
        if depth == 1 and opens:
            start = at + 1
        elif depth == 0:
            yield ReadingText(tokens[start:at], _UNREAD_AT_SIDE)


def language_changes(tokens: Sequence[Token]) -> list[tuple[int, str]]:
    """Each offset from which another language holds; "" is the version's own."""
    if not any(type(token) is Open and token.language for token in tokens):
        return []
    changes = []
    stack = [""]
    is_around_all = True
    for token in tokens:
        if isinstance(token, Open):
            # What the elements around a whole text say is the catalogue's to overrule.
            is_around_all = is_around_all and token.role == "inline"
            stack.append(stack[-1] if is_around_all else token.language or stack[-1])
            if stack[-1] != stack[-2]:
                changes.append((token.offset, stack[-1]))
        elif isinstance(token, Close) and stack.pop() != stack[-1]:
            changes.append((token.offset, stack[-1]))
        elif isinstance(token, TextRun) and is_around_all:
            is_around_all = token.text.isspace()
    return changes


def _pass_over(tokens: Iterator[Token]) -> None:
    """To the end of the element that has just been opened."""
    depth = 1
    for kind in map(type, tokens):
        depth += (kind is Open) - (kind is Close)
        if not depth:
            return


def _beta_length(word: str, letters: int) -> int:
    """How much of a Beta Code word makes its first `letters` Greek characters."""
    lengths = range(len(word) if letters else 0, -1, -1)
    return next(n for n in lengths if len(from_beta_code(word[:n])) <= letters)
