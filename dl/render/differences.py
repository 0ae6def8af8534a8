"""The words in which two versions of a passage differ."""

import re
import unicodedata
from difflib import SequenceMatcher

_WORD = re.compile(r"((?:[^\W_][\u0300-\u036f]*)+)")

Marked = list[tuple[str, bool]]
"""A text in pieces, each with whether it differs."""


def differences(text: str, others: list[str]) -> Marked:
    """Mark the words of a text that any of the others lacks. Case and accents do not count."""
    pieces = _WORD.split(text)
    own = list(map(_folded, pieces[1::2]))
    differing = set[int]()
    for other in others:
        matcher = SequenceMatcher(None, own, list(map(_folded, _WORD.findall(other))), False)
        for change, start, end, _, _ in matcher.get_opcodes():
            differing.update(range(start, end) if change != "equal" else ())
    return [
        (piece, at % 2 == 1 and at // 2 in differing) for at, piece in enumerate(pieces) if piece
    ]


def _folded(word: str) -> str:
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", word.casefold()))
