"""Role tokens as a flat run of styled paragraphs, which is what a typesetter takes."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from dl.language.codes import direction
from dl.model.roles import BLOCKS, PARATEXT, SPACED
from dl.render.html import Label
from dl.structure.text.reading_text import GAP
from dl.structure.text.tokens import Close, Open, TextRun, Token

Piece = str | dict[str, Any]
_STYLES = {
    **dict.fromkeys(("emphasis", "title", "stage"), "italic"),
    **dict.fromkeys(("small-caps", "capitals", "speaker"), "caps"),
    **dict.fromkeys(("code", "preformatted"), "code"),
    **{"strong": "bold", "superscript": "raised", "subscript": "lowered", "unclear": "doubtful"},
}
_SIGNS = {
    "supplied": "[]",
    "added": "⟨⟩",
    "deleted": "⟦⟧",
    "expansion": "()",
    "quotation": "“”",
    "ruby-text": "()",
}
_INDENTED = ("block-quotation", "list", "aside")
_SET_APART = frozenset(BLOCKS - {"line", "item", "row", "speaker"})
_KINDS = ("heading", "speaker", "line", "preformatted", "row")
_DEEPEST = 6
_WHITE_SPACE = re.compile(r"[ \t\r\n]+")


@dataclass
class Block:
    """A paragraph, line or heading, as `book.typ` reads it."""

    kind: str
    lang: str
    is_rtl: bool = False
    indent: int = 0
    is_apart: bool = False
    pieces: list[Piece] = field(default_factory=list)


def blocks_of(tokens: Sequence[Token], labels: Iterable[Label], language: str) -> list[Block]:
    """Turn tokens into blocks, with the labels in the margin or the text."""
    return _BlockBuilder(language, sorted(labels, reverse=True)).set(tokens)


def typeset_language(code: str) -> str:
    """Typst's code for a language. Ancient Greek borrows the hyphenation of modern Greek."""
    return "el" if code == "grc" else code if 2 <= len(code) <= 3 else "und"


class _BlockBuilder:
    def __init__(self, language: str, labels: list[Label], is_note: bool = False) -> None:
        self._labels = labels
        self._is_note = is_note
        self._open: list[Open] = [Open("", 0, language)]
        self._blocks: list[Block] = []
        self._pending = "block"
        self._signs = ""
        """What parts the next text from the last, and the opening signs that wait for it."""
        self._is_apart = True

    def set(self, tokens: Sequence[Token]) -> list[Block]:
        at = 0
        while at < len(tokens):
            token = tokens[at]
            if isinstance(token, Open) and token.role in ("note", "gap"):
                end = _matching_close(tokens, at)
                self._note_or_gap(token, tokens[at + 1 : end])
                at = end
            elif isinstance(token, Open):
                self._start(token)
            elif isinstance(token, Close):
                self._end()
            elif isinstance(token, TextRun):
                self._run(token)
            else:
                self._separate(" ")
            at += 1
        return self._blocks

    def _note_or_gap(self, token: Open, inside: Sequence[Token]) -> None:
        if token.role == "gap":
            self._add(self._styled(GAP))
            return
        inner = _BlockBuilder(token.language or self._language, [], True).set(inside)
        pieces = [piece for block in inner for piece in (" ", *block.pieces)][1:]
        if pieces and self._is_note:
            for piece in (" (", *pieces, ")"):
                self._add(piece)
        elif pieces and self._blocks:  # its mark clings to the word before it
            self._blocks[-1].pieces.append({"note": pieces})
        elif pieces:
            self._add({"note": pieces})

    def _start(self, token: Open) -> None:
        if token.role == "joined-break" and self._blocks and self._pending != "block":
            self._pending = ""
            self._add("" if str(self._blocks[-1].pieces[-1]).endswith(("-", "¬")) else "-")
        self._boundary(token.role)
        self._open.append(token)
        if token.role in _SIGNS and token.cut not in ("start", "both"):
            self._signs += _SIGNS[token.role][0]

    def _end(self) -> None:
        token = self._open.pop()
        if token.role in _SIGNS and token.cut not in ("end", "both"):
            if self._signs or not self._blocks:
                self._signs = self._signs[:-1]
            else:
                self._blocks[-1].pieces.append(_SIGNS[token.role][1])
        self._boundary(token.role)

    def _boundary(self, role: str) -> None:
        if role in BLOCKS:
            self._pending = "block"
            in_speech = role == "paragraph" and self._blocks and self._blocks[-1].kind == "speaker"
            self._is_apart |= role in _SET_APART and not in_speech
        elif role in ("break", "joined-break"):
            self._separate("\n")
        elif role in SPACED:
            self._separate("\u2003" if role == "cell" else " ")

    def _separate(self, separator: str) -> None:
        if self._pending in ("", " "):
            self._pending = separator

    def _run(self, run: TextRun) -> None:
        roles = {token.role for token in self._open}
        text = run.shown()
        if "preformatted" in roles:
            self._add(self._styled(text.replace("\t", "    ").replace(" ", "\u00a0")))
            return
        text = _WHITE_SPACE.sub(" ", text)
        self._separate(" " if text.startswith(" ") else self._pending)
        if words := text.strip(" "):
            if not roles & PARATEXT:
                self._label(run.offset + len(run.text))
            signs = self._signs
            self._signs = ""
            self._add(self._styled(signs + unicodedata.normalize("NFC", words)))
            self._pending = " " if text.endswith(" ") else ""

    def _label(self, end: int) -> None:
        label = None
        while self._labels and self._labels[-1].offset < end:
            label = self._labels.pop()
        if label:
            self._add({"verse" if label.style == "inline" else "margin": label.text})

    @property
    def _language(self) -> str:
        return next((token.language for token in reversed(self._open) if token.language), "")

    def _styled(self, text: str) -> Piece:
        styles = list(dict.fromkeys(_STYLES[t.role] for t in self._open if t.role in _STYLES))
        is_own = not self._is_note and self._language == self._open[0].language
        language = "" if is_own else typeset_language(self._language)
        return {"text": text, "styles": styles, "lang": language} if styles or language else text

    def _add(self, piece: Piece) -> None:
        if self._pending == "block":
            self._blocks.append(self._new_block())
            self._pending = ""
            self._is_apart = False
        pieces = self._blocks[-1].pieces
        for each in filter(None, (self._pending, piece)):
            if isinstance(each, str) and pieces and isinstance(pieces[-1], str):
                pieces[-1] += each
            else:
                pieces.append(each)
        self._pending = ""

    def _new_block(self) -> Block:
        roles = [token.role for token in self._open]
        kind = next((role for role in _KINDS if role in roles), "paragraph")
        indent = min(sum(role in _INDENTED for role in roles), _DEEPEST)
        language = self._open[0].language
        is_rtl = direction(self._language) == "rtl"
        return Block(kind, typeset_language(language), is_rtl, indent, self._is_apart)


def _matching_close(tokens: Sequence[Token], start: int) -> int:
    depth = 0
    for at in range(start, len(tokens)):
        depth += isinstance(tokens[at], Open) - isinstance(tokens[at], Close)
        if depth == 0:
            return at
    return len(tokens)
