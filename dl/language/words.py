"""Splitting text into words: runs of letters and digits, with accents, even across lines."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache
from itertools import chain, groupby
from typing import NamedTuple

from dl.language.folding import BRACKETS, INVISIBLE, index_key, listed_form, map_words

SEPARATOR = "\x01"
"""Stands between texts that no phrase runs across. XML cannot hold it. It counts as a word."""
INSIDE_WORDS = "-\u2010¬\u00ad⸗'’\u02bc\u1fbd\u1fbf\u200c\u200d()" + BRACKETS + INVISIBLE
"""What `word_pattern` may take into a word, besides letters and marks."""
CLUSTERED = (
    range(0x0E00, 0x0F00),  # Thai and Lao
    range(0x1000, 0x10A0),  # Myanmar
    range(0x1780, 0x1800),  # Khmer
    range(0x1950, 0x19E0),  # Tai Le and New Tai Lue
    range(0x1A20, 0x1AB0),  # Tai Tham
    range(0xAA60, 0xAAE0),  # more of Myanmar, and Tai Viet
)
"""The alphabets that put no spaces between words (Unicode's line-breaking class SA).

Only a dictionary could divide them, so each cluster of letters that no word's border can fall
inside counts as a word, and a real word is sought as a phrase of them.
"""

_IDEOGRAPHS = "\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
_VOWELS_BEFORE = "\u0e40-\u0e44\u0ec0-\u0ec4"
_VOWELS_AFTER = "\u0e30\u0e32\u0e33\u0e45\u0eb0\u0eb2\u0eb3"
_STACKERS = "\u1039\u17d2\u1a60"  # each puts the next consonant below the last
_GREEK = "\u0386-\u03c1\u03c3-\u03ff\u1f00-\u1fbc\u1fc2-\u1ffc"  # without final sigma
_GREEK_WORD = re.compile("[\u0386-\u03e1\u1f00-\u1ffc]")


class Form(NamedTuple):
    """A word as a text spells it."""

    language: str
    text: str


@cache
def word_pattern(extra: str = "") -> re.Pattern[str]:
    """A regular expression whose one group is a word. `extra` characters count as letters."""
    letters = _characters("Lu", "Ll", "Lt", "Lm", "Lo", "Nd", "Nl", "Co")
    letters += "\U00010000-\U0001efff" + re.escape(extra)
    marks = _characters("Mn", "Mc")
    inner = f"[{letters}{marks}]"
    joint = f"(?:{_line_joint()}|{_bracket_joint(inner)}|[{INVISIBLE}]++)"
    may_join = f"(?=[\n{re.escape(INSIDE_WORDS)}])"  # a fast path
    elision = f"['’\u02bc\u1fbd\u1fbf](?<=[{_GREEK}\u0300-\u0345].)"
    word = f"[{letters}]{inner}*+(?:{may_join}{joint}{inner}++)*+(?:{elision})?"
    base = f"[{_characters('clustered')}]"
    attached = f"[{_STACKERS}]{base}|[{marks}{_VOWELS_AFTER}]"
    cluster = f"[{_VOWELS_BEFORE}]*{base}(?:{attached})*+"
    return re.compile(f"({word}|[{_IDEOGRAPHS}{SEPARATOR}]|{cluster})")


def _line_joint() -> str:
    """A pattern for what joins the halves of a word that is broken over a line."""
    brackets = f"[{re.escape(BRACKETS)}]*+"
    small = f"(?={brackets}[{_characters('Ll', 'Lo')}])"
    hyphen = f"(?<![0-9])[-\u2010]\n-?{small}|\n-{small}|[¬\u00ad⸗]\\s{{0,2}}-?"
    return f"{brackets}(?:{hyphen}){brackets}"


def _bracket_joint(inner: str) -> str:
    """A pattern for an editor's brackets inside a word, as in `Imp[era]tor` and `co(n)s(ul)`.

    Before a figure, or a capital after a small letter, they part words: `said[1]`, `said[Behold`.
    """
    bracket = f"[{re.escape(BRACKETS)}]"
    opening = f"\\((?=(?:{inner}|{bracket}){{1,40}}+\\))"
    capital = f"[{_characters('Lu')}]"
    signs = f"(?:{bracket}|{opening}|\\)){{1,4}}+"
    return f"(?<![0-9])(?:(?<={capital}){signs}|{signs}(?!{capital}))(?![0-9])"


def _characters(*categories: str) -> str:
    """The inside of a character class for some of Unicode's general categories."""
    return "".join(ranges for category, ranges in _category_runs() if category in categories)


@cache
def _category_runs() -> list[tuple[str, str]]:
    """Each run of characters that have one category, as that and a range such as "a-z"."""
    categories = [unicodedata.category(chr(code)) for code in range(0x10000)]
    categories[0x2BC] = "Po"  # an apostrophe, though Unicode files it as a letter
    categories[0x3040:0xA000] = ["So"] * (0xA000 - 0x3040)
    categories[0x200C:0x200E] = ["Mn", "Mn"]
    for code in chain(*CLUSTERED):
        if categories[code] in ("Lo", "Lm"):
            categories[code] = "clustered"
    runs = []
    end = 0
    for category, run in groupby(categories):
        start = end
        end += len(list(run))
        runs.append((category, f"{chr(start)}-{chr(end - 1)}"))
    return runs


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
