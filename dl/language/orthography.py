"""Recognises the texts whose spelling follows a convention of `variants.ORTHOGRAPHIES`."""

import re
from collections.abc import Sequence

import numpy as np

from dl.language.folding import LATIN
from dl.language.positions import Numbers
from dl.language.variants import ADSCRIPT, EARLY_PRINT

_LAST_YEAR_OF_EARLY_PRINT = 1700
_MIN_SHARE = 0.001
"""A text with fewer telltale words only quotes them."""
# Common words of English, German, French, Italian and Spanish, as early printers set them.
_EARLY_WORDS = frozenset(
    {"haue", "loue", "giue", "euery", "ouer", "vnto", "vpon", "vp", "vnder", "vse"}
    | {"vnd", "vnnd", "vns", "vmb", "auec", "auoir", "vn", "vne", "vna", "vno"}
)
_ADSCRIPT_ENDING = re.compile("[ηωῆῶ]ι$", re.MULTILINE)
_SUBSCRIPT_ENDING = re.compile("[ῃῳῇῷ]$", re.MULTILINE)


def orthography_of(spellings: Sequence[str], numbers: Numbers, language: str, date: str) -> str:
    """The name of a text's orthography, or "". `numbers` has each word's index in `spellings`."""
    if language == "grc":
        listed = "\n".join(spellings)
        is_adscript = len(_ADSCRIPT_ENDING.findall(listed)) > len(_SUBSCRIPT_ENDING.findall(listed))
        return ADSCRIPT if is_adscript else ""
    if language in LATIN:
        return ""
    year = re.search("(?<![0-9])1[0-9]{3}(?![0-9])", date)
    if year and int(year[0]) <= _LAST_YEAR_OF_EARLY_PRINT:
        return EARLY_PRINT
    is_telltale = np.fromiter(map(_EARLY_WORDS.__contains__, spellings), bool, len(spellings))
    return EARLY_PRINT if is_telltale[numbers].sum() > _MIN_SHARE * len(numbers) else ""
