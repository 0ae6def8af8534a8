"""Splits a long text into words. It is a fast path for `words.word_pattern`, with equal results.

Most of a text is plain letters between plain gaps, which arrays can part. Only the stretches that
hold anything else are shown to the pattern.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import count
from typing import NamedTuple

import numpy as np

from dl.language.positions import Numbers
from dl.language.words import CLUSTERED, INSIDE_WORDS, SEPARATOR, listed_forms, word_pattern

_GAP, _LETTER, _DOUBTFUL = range(3)
_KNOWN = 0x2100
"""Characters from this one on are all doubtful."""
_SAFE_BOUNDARY = re.compile(r"(?<=\w) (?=\w)")
_BATCH_SIZE = 1 << 17


class Tokenization(NamedTuple):
    """For each word of a text, its start, its end and the number of its spelling."""

    starts: Numbers
    ends: Numbers
    numbers: Numbers
    spellings: list[str]
    """What each number stands for."""


def tokenize(text: str) -> Tokenization:
    numbering: dict[str, int] = defaultdict(count().__next__)
    found = [np.zeros((3, 0), np.int32)]
    for done, batch in _batches(text):
        borders, words = _words(np.frombuffer(batch.encode("utf-32-le", "surrogatepass"), "<u4"))
        numbers = np.fromiter(map(numbering.__getitem__, words), np.int32, len(words))
        borders = borders.astype(np.int32) + done
        columns = np.stack([borders[::2], borders[1::2], numbers])
        found.append(columns.take(columns[0].argsort(kind="stable"), axis=1))
    starts, ends, numbers = np.concatenate(found, axis=1)
    return Tokenization(starts, ends, numbers, listed_forms(list(numbering)))


def _batches(text: str) -> Iterator[tuple[int, str]]:
    start = 0
    while start < len(text):
        safe = _SAFE_BOUNDARY.search(text, start + _BATCH_SIZE)
        end = safe.end() if safe else len(text)
        yield start, text[start:end]
        start = end


def _words(codes: Numbers) -> tuple[Numbers, list[str]]:
    """The plain words and then the others, with their starts and ends by turns."""
    kinds = _character_kinds().take(codes, mode="clip")
    is_letter = kinds == _LETTER
    places = _widen_to_words(np.flatnonzero(kinds == _DOUBTFUL), codes, is_letter)
    pieces = word_pattern().split(_text(codes[places]))
    ends = np.fromiter(map(len, pieces), np.intp, len(pieces)).cumsum()[:-1]
    ends[1::2] -= 1
    others = places[ends]
    others[1::2] += 1
    is_letter[places] = False
    plain = np.flatnonzero(np.diff(is_letter, prepend=False, append=False))
    words = _text(codes * is_letter + ~is_letter * np.uint32(ord(" "))).split()
    return np.concatenate([plain, others]), words + pieces[1::2]


def _widen_to_words(doubtful: Numbers, codes: Numbers, is_letter: Numbers) -> Numbers:
    """The positions of doubtful characters, widened both ways to a space between letters."""
    is_safe = (codes[1:-1] == ord(" ")) & is_letter[:-2] & is_letter[2:]
    cuts = np.concatenate([[0], np.flatnonzero(is_safe) + 2, [len(codes)]])
    cells = cuts.searchsorted(doubtful, "right")
    cells = cells[np.diff(cells, prepend=0) > 0]
    starts = cuts[cells - 1]
    sizes = cuts[cells] - cuts[cells - 1]
    places: Numbers = np.repeat(starts - sizes.cumsum() + sizes, sizes) + np.arange(sizes.sum())
    return places


def _text(codes: Numbers) -> str:
    return codes.astype("<u4", copy=False).tobytes().decode("utf-32-le", "surrogatepass")


@cache
def _character_kinds() -> Numbers:
    def kind(character: str) -> int:
        if character in INSIDE_WORDS + SEPARATOR or unicodedata.category(character)[0] == "M":
            return _DOUBTFUL
        return _LETTER if word_pattern().fullmatch(character) else _GAP

    kinds = np.array([*map(kind, map(chr, range(_KNOWN))), _DOUBTFUL], np.uint8)
    for codes in CLUSTERED:
        kinds[codes.start : codes.stop] = _DOUBTFUL
    return kinds
