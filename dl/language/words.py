"""What a word is: a run of letters and digits, with its accents, even over a line's end."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import cache
from itertools import groupby
from typing import NamedTuple

from dl.language.folding import each, key, written

APART = "\x01"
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
def pattern(extra: str = "") -> re.Pattern[str]:
    """Finds words, as its one group. `extra` are further characters to count as letters."""
    categories = [unicodedata.category(chr(code)) for code in range(0x10000)]
    categories[0x2BC] = "Po"  # an apostrophe, though Unicode files it as a letter
    categories[0x3040:0xA000] = ["So"] * (0xA000 - 0x3040)
    categories[0x200C:0x200E] = ["Mn", "Mn"]

    def having(is_wanted: Callable[[str], bool]) -> str:
        ranges = []
        at = 0
        for wanted, run in groupby(map(is_wanted, categories)):
            start = at
            at = at + len(list(run))
            ranges += [f"{chr(start)}-{chr(at - 1)}"] * wanted
        return "".join(ranges)

    letters = having({"Lu", "Ll", "Lt", "Lm", "Lo", "Nd", "Nl", "Co"}.__contains__)
    letters += "\U00010000-\U0001efff" + re.escape(extra)
    inner = f"[{letters}{having({'Mn', 'Mc'}.__contains__)}]"
    small = f"(?=[{having({'Ll', 'Lo'}.__contains__)}])"
    joint = f"(?:(?<![0-9])[-\u2010]\n-?{small}|\n-{small}|[¬\u00ad⸗]\\s{{0,2}}-?)"
    elision = f"['’\u02bc\u1fbd\u1fbf](?<=[{_GREEK}\u0300-\u0345].)"
    word = f"[{letters}]{inner}*+(?:{joint}{inner}++)*+(?:{elision})?"
    return re.compile(f"({word}|[{_IDEOGRAPHS}{APART}])")


def words_of(text: str, extra: str = "") -> list[str]:
    """The words of a short text, as they are listed."""
    return listed(pattern(extra).findall(text))


def first_key(name: str) -> list[str]:
    """What a name of several words is filed under, if it has a word."""
    return each(key, words_of(name)[:1])


def listed(words: Sequence[str]) -> list[str]:
    """Words as `pattern` found them, each made whole."""
    found = list(words)
    odd = [at for at, word in enumerate(found) if not (word.isascii() and word.isalnum())]
    for at, word in zip(
        odd, each(written, [found[at].replace("\n", "\r") for at in odd]), strict=True
    ):
        found[at] = word
    return found


def language_of(word: str, stated: str) -> str:
    """The script knows better than the markup whether a word is Greek."""
    if not word.isascii() and _GREEK_WORD.match(word):
        return stated if stated == "el" else "grc"
    return "" if stated == "grc" else stated
