"""One code for each language, however a file or a reader spells it."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any

from dl.support.shipped import CORPUS
from dl.support.toml_files import parse_toml

_UNDETERMINED = frozenset({"", "und", "mul", "zxx", "mis"})
_HEADER_LANGUAGES = ("en", "de", "fr", "it", "es")
_KANA = re.compile("[\u3041-\u30fa]")
_MIN_WORDS = 20
"""A shorter text may well lack its language's commonest words."""


@cache
def _table() -> dict[str, Any]:
    return parse_toml((CORPUS / "languages.toml").read_bytes(), "languages.toml")


@cache
def _codes() -> dict[str, str]:
    return {name.lower(): code for code, names in _table()["names"].items() for name in names}


@lru_cache(maxsize=512)
def language_code(spelling: str) -> str:
    """`en` for "eng", "English" or "en-GB"; "" for a language that is not stated."""
    spelling = spelling.strip().lower()
    primary = re.split(r"[-_ ]", spelling)[0]
    code = _codes().get(spelling) or _codes().get(primary, primary)
    return code if code not in _UNDETERMINED and re.fullmatch("[a-z]{2,8}", code) else ""


def language_name(code: str) -> str:
    """The English name of a language: "Latin" for "la"."""
    return str(_table()["names"].get(code, [code or "Unknown language"])[0])


def three_letter_code(code: str) -> str:
    """The ISO 639-2 or 639-3 code for one of ours."""
    names = _table()["names"].get(code, ())
    return code if len(code) > 2 else next((n for n in names[1:] if len(n) == 3), "und")


def direction(code: str) -> str:
    """The direction of a language's writing, as a value of HTML's `dir`."""
    if not code:
        return "auto"
    return "rtl" if code in _table()["direction"]["right_to_left"] else "ltr"


@cache
def number_words() -> dict[str, int]:
    """The words for the first few numbers in headings: {"first": 1, "erstes": 1, ...}."""
    by_number = _table()["number_words"].items()
    return {word: int(number) for number, words in by_number for word in words.split()}


def guess_language(text: str) -> str:
    """The language of a sample by its script or its commonest words; "" where that is doubtful."""
    words = re.findall(r"[^\W\d_]+", text.lower())
    scripts = Counter(unicodedata.name(word[0], "?").split()[0] for word in words)
    if 10 * len(_KANA.findall(text)) > sum(map(len, words)):
        return "ja"  # most of its words begin with a Chinese character
    if not words or (script := scripts.most_common(1)[0][0]) != "LATIN":
        return str(_table()["scripts"].get(script, "")) if words else ""
    counts = Counter(words)
    scores = Counter(
        {code: sum(counts[w] for w in common.split()) for code, common in _table()["words"].items()}
    )
    (best, score), (_, runner_up) = scores.most_common(2)
    return best if score > 0.07 * len(words) and score > 1.5 * runner_up else ""


def is_evident(code: str, text: str) -> bool:
    """Whether a sample is long, and full of a language's commonest words. A script is no proof."""
    words = re.findall(r"[^\W\d_]+", text.lower())
    common = set(_table()["words"].get(code, "").split())
    return len(words) >= 100 and sum(word in common for word in words) > 0.1 * len(words)


def choose_language(listed: Sequence[str], text: str) -> str:
    """The language of a sample, given those that its header lists.

    The first is believed unless it is one that headers are written in, and the text is not in it.
    """
    if listed and listed[0] not in _HEADER_LANGUAGES:
        return listed[0]
    guess = guess_language(text)
    if not listed or guess in listed:
        return guess
    words = re.findall(r"[^\W\d_]+", text.lower())
    common = set(_table()["words"][listed[0]].split())
    if len(words) < _MIN_WORDS or sum(word in common for word in words) > 0.02 * len(words):
        return listed[0]
    return next((code for code in listed if code not in _HEADER_LANGUAGES), guess or listed[0])
