"""Helpers for the wording of messages."""

import re

_CONTROL_CHARACTER = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f]")


def count_of(number: int, singular: str, plural: str = "") -> str:
    """A number with the words that agree with it: "1 document", "2 documents".

    Give `plural` where the last word's regular plural is not it: "word lies", "words lie".
    """
    if number == 1:
        return f"1 {singular}"
    return f"{number} {plural or _regular_plural(singular)}"


def _regular_plural(noun: str) -> str:
    if re.search("[^aeiou]y$", noun):
        return f"{noun[:-1]}ies"
    if noun.endswith("sis"):
        return f"{noun[:-2]}es"
    if noun.endswith(("ss", "x", "ch", "sh")):
        return f"{noun}es"
    return noun if noun.endswith("s") else f"{noun}s"  # a unit may be named "actus" or "notes"


def printable(text: str) -> str:
    """Text of the same length, without control characters that could steer the terminal."""
    return _CONTROL_CHARACTER.sub("\ufffd", text)
