"""Helpers for the wording of messages."""

import re

_CONTROL_CHARACTER = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f]")


def count_of(number: int, singular: str, plural: str = "") -> str:
    """A number with the words that agree with it: "1 document", "2 documents".

    Give `plural` where adding an s does not make it: `count_of(n, "entry", "entries")`.
    """
    words = singular if number == 1 else plural or f"{singular}s"
    return f"{number} {words}"


def printable(text: str) -> str:
    """Text of the same length, without control characters that could steer the terminal."""
    return _CONTROL_CHARACTER.sub("\ufffd", text)
