"""Words of other alphabets, typed in Latin letters: `agape` for ἀγάπη, and `dharma` for धर्म.

The letters' values come from the package AnyAscii. It reads Greek as it is spoken today, so Greek
follows `greek.transliterate`; and it omits the `a` that an Indic consonant carries.
"""

import re
import unicodedata
from collections import defaultdict
from functools import cache
from itertools import chain

from dl.language.folding import fold
from dl.language.greek import transliterate
from dl.language.variants import Variation

INDIC = range(0x0900, 0x0D80)
"""The scripts from Devanagari to Malayalam, which share one scheme of letters."""
INDIC_LANGUAGES = frozenset({"", "sa", "pi", "pra", "hi", "mr", "ne", "bn", "gu", "ta", "te", "kn"})
"""The languages whose words in Latin letters are taken for romanised Indic ones."""

_ALPHABETS = (
    range(0x00DF, 0x0250),  # Latin letters such as þ and ø
    range(0x03E2, 0x0590),  # Cyrillic and Armenian, after Coptic's own letters
    range(0x10D0, 0x10FB),  # Georgian
    range(0x2C80, 0x2CB2),  # Coptic
)
_GREEK = "αβγδεζηθικλμνξοπρστυφχψω"
_OTHER_STYLES = (("ph", "f"), ("kh", "ch"), ("ks", "x"), ("rh", "r"), ("y", "u"), ("c", "k"))
_INDIC_LETTER = re.compile(f"[{chr(INDIC.start)}-{chr(INDIC.stop - 1)}]")
_NO_VOWEL = "\0"
"""Stands for a sign that takes away a consonant's own `a`."""
# Unicode lays all these scripts out alike. The numbers count from the start of one.
_SCRIPT_SIZE = 0x80
_CONSONANTS = range(0x15, 0x3A)
_NUKTA = 0x3C
_VIRAMA = 0x4D
_VOWEL_SIGNS = (*range(0x3E, _VIRAMA + 1), 0x62, 0x63)


def is_indic(word: str) -> bool:
    return _INDIC_LETTER.search(word) is not None


@cache
def indic_variation() -> Variation:
    """Indic scripts and IAST as spellings of each other. IAST's diacritics are ignored."""
    values = _indic_values()
    written_as = defaultdict(list)
    for code, value in values.items():
        letter = chr(code)
        written_as[value.lstrip(_NO_VOWEL)].append(letter)
        if code % _SCRIPT_SIZE in _CONSONANTS:
            script = code - code % _SCRIPT_SIZE
            dotted = letter + chr(script + _NUKTA)
            written_as[value].append(dotted)
            written_as[value[:-1]] += letter, dotted, letter + chr(script + _VIRAMA)
    return Variation(_romanise_indic, written_as)


def _romanise_indic(word: str) -> str:
    return fold(word).translate(_indic_values()).replace(f"a{_NO_VOWEL}", "")


@cache
def _indic_values() -> dict[int, str]:
    values = {}
    for code in INDIC:
        if unicodedata.category(chr(code))[0] in "LM":
            value = _value_of(chr(code))
            if code % _SCRIPT_SIZE in _CONSONANTS:
                value += "a"
            elif code % _SCRIPT_SIZE in _VOWEL_SIGNS:
                value = _NO_VOWEL + value
            values[code] = value
    return values


@cache
def alphabet_variation() -> Variation:
    """Greek, Cyrillic, Armenian, Georgian and Coptic, and Latin letters that keyboards lack."""
    values = _alphabet_values()
    written_as = defaultdict(list, {"n": ["γ"]})
    for letter in chain(_GREEK, map(chr, values)):
        value = romanise(letter)
        written_as[value].append(letter)
        if letter in "αεηιουω":
            written_as[f"h{value}"].append(letter)
        if "CYRILLIC" in unicodedata.name(letter):
            written_as[value] += (letter + sign for sign in "ъь")
    return Variation(romanise, written_as)


def romanise(word: str) -> str:
    """A word in plain Latin letters, in one of the styles in use: `psyche` and `psukhe` agree."""
    latin = fold(transliterate(word)).translate(_alphabet_values())
    for other, usual in _OTHER_STYLES:
        latin = latin.replace(other, usual)
    return latin


@cache
def _alphabet_values() -> dict[int, str]:
    letters = (chr(code) for code in chain(*_ALPHABETS))
    return {ord(each): _value_of(each) for each in letters if each.isalpha() and fold(each) == each}


def _value_of(letter: str) -> str:
    from anyascii import anyascii

    return re.sub("[^a-z]", "", anyascii(letter).lower())
