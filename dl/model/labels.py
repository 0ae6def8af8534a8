"""How labels are compared. They are text: "194a", "pr" and "359.1" are all labels."""

import re
import unicodedata
from collections.abc import Iterable

LabelPath = tuple[str, ...]
"""The labels of a unit and its ancestors, outermost first: `("5", "7")` for Matt 5:7."""

_TOKEN = re.compile(r"\d+|[^\W\d_]+|[^\s.:,_/#|]")
_DASHES = str.maketrans(dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212", "-"))
_DIGIT = re.compile(r"\d")
_NUMBERS = re.compile(r"[0-9]+(?:\.[1-9][0-9]*)+")
_DOUBLED_DELIMITER = re.compile(r"\.(?=[ .:,/#|]\w)")
_NO_PART_OF_NUMBER = re.compile(r"(?<=[0-9a-z])\?{1,3}(?=\.|$)|(?<=[0-9])-(?=[rv][ab]?\b)")
"""An editor's doubt, as in "8?", and the hyphen in a leaf's "12-r"."""
_NUMBER = re.compile(r"[0-9]{1,9}(?![0-9])")


def exact_key(text: str) -> str:
    """A label or reference with its separators made alike: "1447a10" is "1447.a.10"."""
    if text.isascii():
        if text[:1] != "0" and (text.isdigit() or _NUMBERS.fullmatch(text)):
            return text
    else:
        text = unicodedata.normalize("NFC", text).translate(_DASHES)
        text = _DIGIT.sub(lambda digit: str(unicodedata.decimal(digit[0])), text)
    if "?" in text or "-" in text:
        text = _NO_PART_OF_NUMBER.sub("", text)
    return ".".join(token.lstrip("0") or "0" for token in _TOKEN.findall(text))


def path_key(path: Iterable[str]) -> str:
    """What a lookup table is indexed by. Case is folded here, and decides only among ties."""
    return ".".join(map(exact_key, path)).lower()


def join_path(path: Iterable[str]) -> str:
    """Labels joined by full stops, but for one that begins with its own: "1.5" or "1:5"."""
    return _DOUBLED_DELIMITER.sub("", ".".join(path))


def leading_number(label: str) -> int | None:
    found = _NUMBER.match(label)
    return int(found.group()) if found else None
