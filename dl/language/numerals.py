"""Roman, Hebrew and Chinese numerals, and the digits of other scripts."""

import re
import unicodedata

_ROMAN = re.compile(r"m{0,3}(cm|cd|d?c{0,4})(xc|xl|l?x{0,4})(ix|iv|v?i{0,4})")
_VALUES = {"m": 1000, "cm": 900, "d": 500, "cd": 400, "c": 100, "xc": 90, "l": 50}
_VALUES |= {"xl": 40, "x": 10, "ix": 9, "v": 5, "iv": 4, "i": 1}
_SYMBOL = re.compile("cm|cd|xc|xl|ix|iv|.")
_HEBREW = re.compile("ת*[קרש]?(?:ט[וז]|[יכלמנסעפצ]?[אבגדהוזחט]?)")
_HEBREW_VALUES = dict(
    zip(
        "אבגדהוזחטיכלמנסעפצקרשת",
        (*range(1, 10), *range(10, 100, 10), 100, 200, 300, 400),
        strict=True,
    )
)
_HEBREW_PLAIN = str.maketrans("ךםןףץ", "כמנפצ", "׳״'\"")
_CHINESE_DIGITS = "〇一二三四五六七八九"
_CHINESE = re.compile("(D?千)?(D?百)?[零〇]?(D?十)?(D)?".replace("D", f"[{_CHINESE_DIGITS[1:]}]"))


def from_roman(text: str) -> int | None:
    """The value of a numeral in either case (IIII too), or None if it is not one."""
    text = text.lower()
    if not text or not _ROMAN.fullmatch(text):
        return None
    return sum(_VALUES[symbol] for symbol in _SYMBOL.findall(text))


def to_roman(number: int) -> str:
    """The upper-case numeral for 1 to 3999."""
    numeral = ""
    for symbol, value in _VALUES.items():
        times, number = divmod(number, value)
        numeral += symbol * times
    return numeral.upper()


def from_hebrew(text: str) -> int | None:
    """The value of a Hebrew numeral, with or without its marks, or None if it is not one."""
    letters = text.translate(_HEBREW_PLAIN)
    if not letters or not _HEBREW.fullmatch(letters):
        return None
    return sum(_HEBREW_VALUES[letter] for letter in letters)


def from_chinese(text: str) -> int | None:
    """The value of a Chinese or Japanese numeral, as 二十三 or 二三, or None if it is not one."""
    if 0 < len(text) <= 4 and set(text) <= set(_CHINESE_DIGITS):
        return int("".join(str(_CHINESE_DIGITS.index(digit)) for digit in text))
    if not text or not (match := _CHINESE.fullmatch(text)):
        return None
    places = zip(match.groups(), (1000, 100, 10, 1), strict=True)
    return sum(max(_CHINESE_DIGITS.find(part[0]), 1) * power for part, power in places if part)


def in_ascii_digits(text: str) -> str:
    """The text with the digits of any script, such as Arabic's ٥, written as 0 to 9."""
    if text.isascii():
        return text
    return re.sub(r"\d", lambda digit: str(unicodedata.decimal(digit[0])), text)
