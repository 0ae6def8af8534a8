"""Beta Code in, and transliteration out."""

import re
import unicodedata
from functools import lru_cache

_BETA_ACCENT = re.compile(r"[aehiouw][()/\\=]", re.IGNORECASE)
_GREEK_LETTER = re.compile("[\u0370-\u03ff\u1f00-\u1fff]")
_GREEK_WORD = re.compile("(?:[\u0386\u0388-\u03ff\u1f00-\u1fbc\u1fc2-\u1ffc][\u0300-\u036f]*)+")
# Before an editor's brackets in a word, or before the hyphen that ends a line.
_SIGMA_INSIDE_WORD = re.compile(r"ς(?=[\[\]<>]+[^\W\d]|[-\u2010]$)")
_LATIN = dict(
    zip(
        "αβγδεζηθικλμνξοπρσςϲτυφχψωϝ",
        "a b g d e z ē th i k l m n x o p r s s s t y ph ch ps ō w".split(),  # noqa: SIM905
        strict=True,
    )
)
_ROUGH = "\u0314"
_DIAERESIS = "\u0308"


def looks_like_beta_code(text: str) -> bool:
    """Whether text has no Greek letters, and accents as often as Greek has."""
    accents = len(_BETA_ACCENT.findall(text))
    return accents > 0 and accents * 3 >= len(text.split()) and not has_greek(text)


def has_greek(text: str) -> bool:
    return _GREEK_LETTER.search(text) is not None


def from_beta_code(text: str, word_goes_on: bool = False) -> str:
    """Convert word by word, keeping the white space. `word_goes_on` is said of the last word."""
    greek = re.sub(r"\S+", lambda word: _word_from_beta_code(word.group()), text)
    return f"{greek[:-1]}σ" if word_goes_on and greek.endswith("ς") else greek


@lru_cache(maxsize=65536)
def _word_from_beta_code(word: str) -> str:
    from betacode.conv import beta_to_uni

    # Perseus's marks of length and of doubt, which the converter does not know as such.
    greek = beta_to_uni(re.sub(r"(?<=[aiu])[_^]", "", word))
    return unicodedata.normalize("NFC", _SIGMA_INSIDE_WORD.sub("σ", greek))


def transliterate(text: str) -> str:
    """Greek words in Latin letters, after the SBL's general-purpose style; accents are dropped."""
    return _GREEK_WORD.sub(lambda word: _transliterate_word(word.group()), text)


@lru_cache(maxsize=65536)
def _transliterate_word(word: str) -> str:
    letters = re.findall(".[\u0300-\u036f]*", unicodedata.normalize("NFD", word.lower()))
    latin = "".join(_latin_letter(letters, at) for at in range(len(letters)))
    if any(_ROUGH in letter and letter[0] != "ρ" for letter in letters[:2]):
        latin = "h" + latin
    if len(letters) > 1 and word.isupper():
        return latin.upper()
    return latin.capitalize() if word[0] != word[0].lower() else latin


def _latin_letter(letters: list[str], at: int) -> str:
    letter = letters[at][0]
    marks = letters[at][1:]
    before = letters[at - 1][0] if at else " "
    after = letters[at + 1] if at + 1 < len(letters) else " "
    if letter == "γ" and after[0] in "γκξχ":
        return "n"
    if letter == "ρ" and (_ROUGH in marks or before == "ρ"):
        return "rh"
    in_diphthong = before in "αεηοω" or (after[0] == "ι" and _DIAERESIS not in after)
    if letter == "υ" and in_diphthong and _DIAERESIS not in marks:
        return "u"
    return _LATIN.get(letter, letter)
