"""Normal forms of words, which decide when two spellings are the same word.

Each function takes a word, or many with a line feed between them, which is far faster.
"""

import re
import unicodedata
from collections.abc import Callable, Sequence

ELISION = "’"
LATIN = ("la", "")
"""The languages in which u is v and i is j. One that is not stated may be Latin."""

BRACKETS = "[]<>{}⟨⟩\u2329\u232a\u3008\u3009⟪⟫⟦⟧〚〛⌈⌉⌊⌋⌜⌝⌞⌟⸢⸣⸤⸥"
"""What editors put around the letters that they restore, add or delete."""
INVISIBLE = (
    "\u061c\u180e\u200b\u200e\u200f\u202a\u202b\u202c\u202d\u202e"
    "\u2060\u2061\u2062\u2063\u2064\u2066\u2067\u2068\u2069\ufeff"
)
"""Unicode's format characters that have no glyph, apart from the soft hyphen and the joiners."""

_ELISIONS = re.compile("['\u02bc\u1fbd\u1fbf]")
_JOINT = re.compile(f"[-¬\u00ad\u2010⸗]\\s*-?|\r-|[(){re.escape(BRACKETS)}{INVISIBLE}]")
# A smooth breathing that ends a word with a consonant in it can only be a mark of elision.
_ELIDING_PSILI = re.compile(
    "([βγδζθκλμνξπρστφχψΒΓΔΖΘΚΛΜΝΞΠΡΣΤΦΧΨ](?:[αεηιουω\u0300-\u0345])*?)\u0313$", re.MULTILINE
)
# Not every mark: the vowel signs of Indic scripts are letters to their readers.
_ACCENTS = re.compile(
    "[\u0300-\u036f\u0483-\u0489\u0591-\u05c7\u0730-\u074a"
    "\u0610-\u061a\u0640\u064b-\u065f\u0670\u06d6-\u06ed\u08d3-\u08ff"  # Arabic
    "\u0951-\u0954\u1cd0-\u1ce8"  # Vedic
    "\u1ab0-\u1aff\u1dc0-\u1dff\u200c\u200d\ufe00-\ufe2f"
    "\0-\t\v-/:-@[-`{-\xa9·’\u02bc\u1fbd\u1fbf]+"
)
_LENGTHS = re.compile("[\u0304\u0306]")
_SECOND_ACCENT = re.compile("([\u0301\u0342][^\u0301\n]*)\u0301")
_LIGATURES = (("æ", "ae"), ("œ", "oe"), ("Æ", "Ae"), ("Œ", "Oe"), ("ς", "σ"), ("ꝛ", "r"))
_CONSONANTAL = (("v", "u"), ("j", "i"), ("V", "U"), ("J", "I"))


def map_words(function: Callable[[str], str], words: Sequence[str]) -> list[str]:
    """Apply one of this module's functions to many words in one call, which is a fast path."""
    return function("\n".join(words)).split("\n") if words else []


def listed_form(word: str) -> str:
    """A word as lists show it: rejoined across lines and brackets, and in NFC.

    It has one mark for elision. Inside the given word, a line's end is a carriage return.
    """
    word = _JOINT.sub("", _ELISIONS.sub(ELISION, word))
    if word.isascii():
        return word
    word = unicodedata.normalize("NFD", word)
    return unicodedata.normalize("NFC", _ELIDING_PSILI.sub(rf"\1{ELISION}", word))


def fold(word: str) -> str:
    """A word without case, accents, ligatures, long and final s, and marks of elision."""
    if word.isascii() and word.replace("\n", "").isalnum():
        return word.lower()
    bare = _ACCENTS.sub("", unicodedata.normalize("NFKD", word))
    return _replaced(bare.casefold(), _LIGATURES)


def index_key(word: str) -> str:
    """A word's key in the index: folded, with v as u and j as i in every language."""
    return _replaced(fold(word), _CONSONANTAL)


def exact_form(word: str) -> str:
    """A word with its case and accents. A grave becomes an acute, as it depends on the context."""
    word = unicodedata.normalize("NFKD", word).replace("\u0300", "\u0301")
    return _replaced(word, _LIGATURES)


def latinised(word: str, language: str) -> str:
    """A word with v as u and j as i if its language may be Latin; otherwise unchanged."""
    return _replaced(word, _CONSONANTAL) if language in LATIN else word


def spelling(word: str, language: str) -> str:
    """The form by which parses and dictionaries are matched: folded, but Greek keeps accents."""
    if language != "grc":
        return latinised(fold(word), language)
    accented = _LENGTHS.sub("", exact_form(word.lower()))
    return _SECOND_ACCENT.sub(r"\1", re.sub("[()]", "", accented))


def with_dictionary_accent(word: str) -> str:
    """A Greek word with the accent that it has in isolation."""
    accented = _LENGTHS.sub("", unicodedata.normalize("NFD", word)).replace("\u0300", "\u0301")
    return unicodedata.normalize("NFC", _SECOND_ACCENT.sub(r"\1", accented))


def has_accents(word: str) -> bool:
    return any(map(unicodedata.combining, unicodedata.normalize("NFD", word)))


def _replaced(text: str, pairs: Sequence[tuple[str, str]]) -> str:
    for old, new in pairs:
        text = text.replace(old, new)
    return text
