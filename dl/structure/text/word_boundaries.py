"""Corrections to the white space between tokens, where markup or script says where words end."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field

from dl.model.roles import BLOCKS, SPACED, UNREAD
from dl.structure.text.tokens import Close, Open, Space, TextRun, Token

# Tibetan, Chinese, Japanese and Yi, with their punctuation. Korean has spaces, and in Thai a
# space is a full stop.
_UNSPACED = (
    "\u0f00-\u0fff\u2e80-\u312f\u3190-\ua4cf\uf900-\ufaff\ufe30-\ufe4f\uff01-\uff9f"
    "\U00020000-\U0003ffff"
)
UNSPACED_SCRIPT = re.compile(f"[{_UNSPACED}]")
"""A character of a script that puts no spaces between words."""

_LINE_END = re.compile(r"((?<![ \t])[ \t]*\n[ \t\n]*)")
_MORPHEME = re.compile("[^/\u2060]+")
_PUNCTUATION_BEFORE_SPACE = ".,;:!?·"
_WORD_ENDING_ROLES = BLOCKS | SPACED | {"break", "gap"}


def is_letter(character: str) -> bool:
    """Whether a character is a letter, or a mark on one, such as a Hebrew or Indic vowel."""
    return unicodedata.category(character)[0] in "LM"


def morphemes(run: TextRun) -> Iterator[TextRun]:
    """The pieces of a run between its dividers, which are slashes or word joiners."""
    for morpheme in _MORPHEME.finditer(run.text):
        yield TextRun(run.offset + morpheme.start(), morpheme.group())


def strip_trailing_space(tokens: list[Token]) -> None:
    """Remove the white space after the last word."""
    for index in range(len(tokens) - 1, -1, -1):
        token = tokens[index]
        if isinstance(token, TextRun):
            if text := token.text.rstrip():
                tokens[index] = token._replace(text=text)
                return
            del tokens[index]


def add_implied_space(tokens: list[Token], following: str, begins_word: bool) -> None:
    """Supply the space in "end.<milestone/>Next" and, if `begins_word`, in "<w>a</w><w>b</w>"."""
    if not following.isalnum() or (index := _last_run(tokens)) is None:
        return
    run = tokens[index]
    assert isinstance(run, TextRun)
    before = run.text[-1]
    if before in _PUNCTUATION_BEFORE_SPACE:
        is_due = following.isalpha()
    else:
        is_due = begins_word and (is_letter(before) or before.isdigit())
    if is_due and not UNSPACED_SCRIPT.match(following):
        index = len(tokens)
        while isinstance(tokens[index - 1], Open):
            index -= 1
        tokens.insert(index, Space())


def continue_last_word(tokens: list[Token]) -> None:
    """Mark the last run as one whose word goes on, unless markup has ended that word."""
    if (index := _last_run(tokens)) is None:
        return
    run = tokens[index]
    assert isinstance(run, TextRun)
    if not run.beta_code or run.text[-1] not in "sS":
        return
    for token in tokens[index + 1 :]:
        if isinstance(token, Space) or token[0] in _WORD_ENDING_ROLES or token[0] == "note":
            return
    tokens[index] = run._replace(word_goes_on=True)


def _last_run(tokens: list[Token]) -> int | None:
    """The index of the run that new text would follow, looking past notes and the like."""
    unread_depth = 0
    for index in range(len(tokens) - 1, -1, -1):
        token = tokens[index]
        if isinstance(token, TextRun):
            if not unread_depth:
                return index
        elif not isinstance(token, Space) and token.role in UNREAD:
            unread_depth += 1 if isinstance(token, Close) else -1
            if unread_depth < 0:
                break
    return None


@dataclass
class _SinceLastWord:
    """What has been passed since the last word of the main text, or of one note."""

    is_unspaced: bool = False
    """Whether that word is in a script without spaces."""
    line_ends: list[int] = field(default_factory=list)
    """The indexes of the tokens that are line ends."""


def without_line_ends(tokens: list[Token]) -> list[Token]:
    """Drop the file's line ends between two characters of a script that has no spaces."""
    pieces = list(_split_at_line_ends(tokens))
    dropped: set[int] = set()
    levels = [_SinceLastWord()]
    for index, token in enumerate(pieces):
        if isinstance(token, TextRun):
            if _LINE_END.fullmatch(token.text):
                levels[-1].line_ends.append(index)
                continue
            if levels[-1].is_unspaced and UNSPACED_SCRIPT.match(token.text):
                dropped.update(levels[-1].line_ends)
            levels[-1] = _SinceLastWord(bool(UNSPACED_SCRIPT.match(token.text[-1])))
        elif isinstance(token, Open) and token.role in UNREAD:
            levels.append(_SinceLastWord())
        elif isinstance(token, Close) and token.role in UNREAD:
            levels.pop()
    return [token for index, token in enumerate(pieces) if index not in dropped]


def _split_at_line_ends(tokens: list[Token]) -> Iterator[Token]:
    """The tokens, with each line end as a run of its own. Preformatted text keeps its lines."""
    preformatted_depth = 0
    for token in tokens:
        if isinstance(token, TextRun) and "\n" in token.text and not preformatted_depth:
            offset = token.offset
            for text in filter(None, _LINE_END.split(token.text)):
                yield TextRun(offset, text, token.beta_code)
                offset += len(text)
            continue
        if isinstance(token, Open | Close) and token.role == "preformatted":
            preformatted_depth += 1 if isinstance(token, Open) else -1
        yield token
