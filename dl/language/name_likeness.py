"""Recognises one name in two languages, as `Cyprus` in Κύπρον and `Egypt` in Ægypto."""

import re
from difflib import SequenceMatcher
from functools import lru_cache

from dl.language.romanisation import romanise

MIN_LIKENESS = 0.75

_SOUNDS = (("[ao][ei]", "e"), ("ou", "u"), ("ei|j", "i"), ("h", ""), (r"(.)\1", r"\1"))
_ENDING = re.compile("(?<=...)[aeiou]+[smn]?$")
_MAX_ENDING = 4


def likeness(word: str, name: str) -> float:
    """How like a name a word is, whatever its ending: MIN_LIKENESS or more if they may be one."""
    word = _sounds(word)
    name = _sounds(name)
    stem = _ENDING.sub("", name)
    if not stem or len(word) > len(name) + _MAX_ENDING:
        return 0
    beginning = word[: len(stem)]
    of_consonants = _ratio(_consonants(beginning), _consonants(stem))
    tie_break = _ratio(word, name) / 100
    return (_ratio(beginning, stem) + of_consonants) / 2 + tie_break


@lru_cache(maxsize=1 << 12)
def _sounds(word: str) -> str:
    spelled = romanise(word)
    for pattern, sound in _SOUNDS:
        spelled = re.sub(pattern, sound, spelled)
    return spelled


def _consonants(word: str) -> str:
    return re.sub("[aeiou]", "", word)


def _ratio(one: str, other: str) -> float:
    return SequenceMatcher(None, one, other).ratio()
