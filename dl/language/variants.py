"""Spelling variants: ways of writing a word that its index key does not bring together.

They are resolved when a query is run, so they cost nothing when a document is added.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from dl.language.folding import fold, index_key

_MAX_UNCHECKED_KEYS = 24

_IOTA_AFTER_LONG_VOWEL = re.compile("(?i)([ηω][\u0300-\u0342]*)ι(?![\u0300-\u0342])")
_ALPHA_WITH_SUBSCRIPT = re.compile("(?i)(α[\u0300-\u0342]*)\u0345")
_UMLAUT = re.compile("(?i)([aou])[\u0308\u0364]")
_ARABIC_LETTER = "[\u0621-\u06d3]"
# The Quran writes some long a's as a small alef, above the line or on a silent letter.
_SMALL_ALEF = re.compile("\u0648\u0670|\u0649\u0670(?=\\w)|(?<!\u0649)\u0670")
_ALEF = "\u0627"
_HAMZA = "\u0621"
_ARABIC_VARIANTS = {
    _ALEF: ("\u0671",),  # with wasla
    "\u064a": ("\u0649", "\u06cc"),  # yeh: without dots, and Persian
    "\u0643": ("\u06a9",),  # kaf: Persian
    "\u0647": ("\u0629",),  # heh: teh marbuta
}
_USUAL_ARABIC = {
    ord(variant): usual for usual, variants in _ARABIC_VARIANTS.items() for variant in variants
}


class Variation(NamedTuple):
    """One way in which spellings differ. Words are variants if their normal forms are equal."""

    normal_form: Callable[[str], str]
    written_as: Mapping[str, Sequence[str]]
    """For some letters of a normal form, what else an index key may have in their place."""
    concerns: str = "."
    """A pattern for the words that it gives variants, in decomposed letters."""

    def may_affect(self, word: str) -> bool:
        """Whether a word may have variants of this kind."""
        return re.search(self.concerns, unicodedata.normalize("NFD", word.lower())) is not None


def _without_adscript(word: str) -> str:
    return fold(_IOTA_AFTER_LONG_VOWEL.sub(r"\1", unicodedata.normalize("NFD", word)))


def _with_alpha_adscript(word: str) -> str:
    return _without_adscript(_ALPHA_WITH_SUBSCRIPT.sub(r"\1ι", unicodedata.normalize("NFD", word)))


def _umlaut_as_e(word: str) -> str:
    return fold(_UMLAUT.sub(r"\1e", unicodedata.normalize("NFD", word)))


def _usual_arabic(word: str) -> str:
    return fold(word).translate(_USUAL_ARABIC).replace(_HAMZA + _ALEF, _ALEF)


def _small_alef_in_full(word: str) -> str:
    return _usual_arabic(_SMALL_ALEF.sub(_ALEF, word))


def _as_in_early_print(word: str) -> str:
    return index_key(fold(word).replace("vv", "w"))


_ADSCRIPTS = {"η": ("ηι",), "ω": ("ωι",)}
_ALEFS = (*_ARABIC_VARIANTS[_ALEF], _HAMZA + _ALEF)
_IN_ANY_TEXT = (
    Variation(_without_adscript, _ADSCRIPTS, "[ηω]"),
    Variation(_umlaut_as_e, {"ae": ("a",), "oe": ("o",), "ue": ("u",)}, "[aou][e\u0308\u0364]"),
    Variation(_usual_arabic, _ARABIC_VARIANTS | {_ALEF: _ALEFS}, _ARABIC_LETTER),
    Variation(
        _small_alef_in_full,
        _ARABIC_VARIANTS | {_ALEF: (*_ALEFS, "", "\u0648", "\u0649")},
        _ARABIC_LETTER,
    ),
)

EARLY_PRINT = "early-print"
ADSCRIPT = "adscript"
ORTHOGRAPHIES = {
    EARLY_PRINT: Variation(_as_in_early_print, {"w": ("uu",)}, "[uvwij]"),
    ADSCRIPT: Variation(_with_alpha_adscript, _ADSCRIPTS, "\u0345"),
}
"""Variations that hold only in the texts that show them: elsewhere `value` is not `valve`."""


def variations_of(word: str) -> list[Variation]:
    """The variations that may give a word another spelling in any text."""
    return [variation for variation in _IN_ANY_TEXT if variation.may_affect(word)]


def possible_keys(
    word: str, variation: Variation, in_use: Callable[[set[str]], set[str]]
) -> set[str]:
    """The index keys that a word's variants may have.

    `in_use` returns those of some strings that begin a key, which keeps their number small.
    """
    normal = variation.normal_form(word)
    # For each position in the normal form, the beginnings of keys that spell it up to there.
    beginnings: list[set[str]] = [{""}, *(set() for _ in normal)]
    for at in range(len(normal)):
        if len(beginnings[at]) > _MAX_UNCHECKED_KEYS:
            beginnings[at] = in_use(beginnings[at])
        for length, written in _continuations(normal[at:], variation):
            beginnings[at + length].update(each + written for each in beginnings[at])
    return beginnings[-1]


def _continuations(rest: str, variation: Variation) -> Iterator[tuple[int, str]]:
    """Each way to write the first letters of `rest`, with how many letters it stands for."""
    yield 1, index_key(rest[0])
    for length in range(1, min(len(rest), 4) + 1):
        for written in variation.written_as.get(rest[:length], ()):
            yield length, written
