"""Strong's numbers, such as G26 for ἀγάπη, and the lemmas that stand beside them."""

import re

_NUMBER = re.compile(r"(?<![^\W_])([GH]?)0*([1-9][0-9]{0,4})(?![0-9])", re.IGNORECASE)
_WHOLE = re.compile("[GH][1-9][0-9]{0,4}")
_HEBREW = re.compile("[\u05d0-\u05ea]")
_GREEK = re.compile("[\u0386-\u03ce\u1f00-\u1fff]")
_PREFIX = re.compile(r"^[A-Za-z][\w.-]*:")


def is_strong_number(text: str) -> bool:
    """Whether a text is a number in the normal form: a capital letter, and no leading zero."""
    return _WHOLE.fullmatch(text) is not None


def strong_numbers(value: str, word: str = "") -> list[str]:
    """The numbers in "strong:G0026 strong:G3588". For a bare one, `word` must show the language."""
    script = "H" if _HEBREW.search(word) else "G" if _GREEK.search(word) else ""
    found = ((letter.upper() or script, digits) for letter, digits in _NUMBER.findall(value))
    return list(dict.fromkeys(letter + digits for letter, digits in found if letter))


def lemmas_beside_numbers(value: str) -> list[str]:
    """The lemmas of a value that holds numbers too: "strong:G26 lemma.TR:ἀγάπη" has one."""
    items = (_PREFIX.sub("", item) for item in value.split())
    has_numbers = re.search("[0-9]", value) is not None
    # A lone Latin letter beside a number marks a prefix or a homonym: "d/5892 b".
    return [
        item
        for item in items
        if item
        and not re.search("[0-9]", item)
        and not (has_numbers and re.fullmatch("[a-z]", item))
    ]
