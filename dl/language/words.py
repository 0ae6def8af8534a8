"""Splitting text into words: runs of letters and digits, with accents, even across lines."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import cache
from itertools import groupby
from typing import NamedTuple

from dl.language.folding import index_key, listed_form, map_words

SEPARATOR = "\x01"
"""Stands between texts that no phrase runs across. XML cannot hold it. It counts as a word."""
INSIDE_WORDS = "-\u2010¬\u00ad⸗'’\u02bc\u1fbd\u1fbf\u200c\u200d"
"""What `pattern` may take into a word, besides letters and marks."""

_IDEOGRAPHS = "\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
_GREEK = "\u0386-\u03c1\u03c3-\u03ff\u1f00-\u1fbc\u1fc2-\u1ffc"  # without final sigma
_GREEK_WORD = re.compile("[\u0386-\u03e1\u1f00-\u1ffc]")


class Form(NamedTuple):
    """A word as a text spells it."""

    language: str
    text: str


@cache
def word_pattern(extra: str = "") -> re.Pattern[str]:
    """A regular expression whose one group is a word. `extra` characters count as letters."""
    categories = [unicodedata.category(chr(code)) for code in range(0x10000)]
    categories[0x2BC] = "Po"  # an apostrophe, though Unicode files it as a letter
    categories[0x3040:0xA000] = ["So"] * (0xA000 - 0x3040)
    categories[0x200C:0x200E] = ["Mn", "Mn"]

    def having(is_wanted: Callable[[str], bool]) -> str:
        ranges = []
        at = 0
        for wanted, run in groupby(map(is_wanted, categories)):
            start = at
            at += len(list(run))
            if wanted:
                ranges.append(f"{chr(start)}-{chr(at - 1)}")
        return "".join(ranges)

    letters = having({"Lu", "Ll", "Lt", "Lm", "Lo", "Nd", "Nl", "Co"}.__contains__)
    letters += "\U00010000-\U0001efff" + re.escape(extra)
    inner = f"[{letters}{having({'Mn', 'Mc'}.__contains__)}]"
    small = f"(?=[{having({'Ll', 'Lo'}.__contains__)}])"
    joint = f"(?:(?<![0-9])[-\u2010]\n-?{small}|\n-{small}|[¬\u00ad⸗]\\s{{0,2}}-?)"
    elision = f"['’\u02bc\u1fbd\u1fbf](?<=[{_GREEK}\u0300-\u0345].)"
    word = f"[{letters}]{inner}*+(?:{joint}{inner}++)*+(?:{elision})?"
    return re.compile(f"({word}|[{_IDEOGRAPHS}{SEPARATOR}])")


def words_of(text: str, extra: str = "") -> list[str]:
    """The words of a short text, each in its `listed_form`."""
    return listed_forms(word_pattern(extra).findall(text))


def first_key(name: str) -> list[str]:
    """A list with the index key of a name's first word; empty if the name has no word."""
    return map_words(index_key, words_of(name)[:1])


def listed_forms(words: Sequence[str]) -> list[str]:
    """The `listed_form` of each word that `word_pattern` found."""
    found = list(words)
    odd = [at for at, word in enumerate(found) if not (word.isascii() and word.isalnum())]
    for at, word in zip(
        odd, map_words(listed_form, [found[at].replace("\n", "\r") for at in odd]), strict=True
    ):
        found[at] = word
    return found


def language_of(word: str, stated: str) -> str:
    """A word's language: the stated one, unless its script shows that it is or is not Greek."""
    if not word.isascii() and _GREEK_WORD.match(word):
        return stated if stated == "el" else "grc"
    return "" if stated == "grc" else stated
