"""Splitting a place into its labels, the marks between them, and the words that describe them."""

import re
from dataclasses import dataclass

from dl.citation.place_words import UnitWord, place_words
from dl.language.numerals import from_chinese, from_hebrew, from_roman
from dl.model.errors import RequestError
from dl.model.labels import LabelPath

DASHES = "‐‑‒–—―−﹘﹣－-"  # The hyphen is last, for use in character classes.
FOLLOWING = {"f": "f", "sq": "f", "seq": "f", "ff": "ff", "sqq": "ff", "seqq": "ff", "ss": "ff"}

_MARK_WORDS = {"and": "and", "und": "and", "et": "and", "&": "and", "+": "and", "to": "-"}
_HEBREW = r"[א-ת]+(?:[״\"][א-ת]|[׳'])"
_TOKEN = re.compile(
    rf"(?P<gap>[\s.,:/{DASHES}]*)(?:"
    rf"(?P<word>{_HEBREW}|\w[\w\u0300-\u036f]*(?:~\d+)?|[§¶]+|[&+])"
    r"|[(\[]\s*(?P<bracketed>\d\w*(?:[., ]+\d\w*)*|[A-Za-z]{1,5})\s*[)\]]"
    r"|(?P<bad>.)|$)",
    re.DOTALL,
)
_OPEN_END = re.compile(r"(\d+(?:[a-e]\d*)?)(ff?|sqq?|ss)")
_LETTERED = re.compile(r"\d+[a-e]")
_FURTHER_LEVEL = re.compile(r"[,.:]?\s*\d+(?![\d(])")
_LONGEST_CLOSING = 2


@dataclass
class Step:
    """One label of a place, with all that was written about it."""

    mark: str
    """What stands before it: one of . , : - a space, or "and"."""
    spaced: bool
    """Whether a space stands directly before it."""
    label: str
    following: str = ""
    """ "f" or "ff", if one of those comes after it."""
    unit: UnitWord | None = None
    """What the word before it names, as "chapter" does."""
    bracketed: LabelPath = ()
    """The numbers in brackets after it, which another edition has."""
    within: str = ""
    """The part of the unit that is meant: "beginning", "middle" or "end"."""


def is_place_word(word: str) -> bool:
    """Whether a word belongs in a place without being a number: "chapter", "ff", "praef"."""
    word = word.lower()
    if word in FOLLOWING or word in _MARK_WORDS or place_words().is_label(word):
        return True
    is_initial = len(word) == 1 and word.isalpha()  # "S." is also Horace's Satires
    return not is_initial and place_words().unit(word) is not None


def read_steps(group: str, style: str, place: str) -> list[Step]:
    """The labels of `group`, which is a part of `place` without semicolons."""
    words = _words(group, style, place)
    within = _remove_closing_words(words)
    steps: list[Step] = []
    carried_mark = ""
    unit = None
    for position, word in enumerate(words):
        after = words[position + 1] if position + 1 < len(words) else None
        lower = word.label.lower()
        mark = carried_mark or word.mark
        if steps and lower in FOLLOWING and word.mark == " ":
            steps[-1].following = FOLLOWING[lower]
        elif steps and after and lower in _MARK_WORDS and word.mark in " ," and after.mark == " ":
            carried_mark = _MARK_WORDS[lower]
            continue
        elif after and _names_a_unit(word, after, steps, style):
            is_deeper = mark in " .," and (style != "bible" or len(steps) == 1)
            carried_mark = ":" if is_deeper else mark
            unit = place_words().unit(lower[0] if lower[0] in "§¶" else word.label)
            continue
        elif steps and mark == " " and lower in "abcde" and steps[-1].label.isdigit():
            steps[-1].label += word.label
        else:
            word.mark = mark
            word.unit = unit if unit and unit.name else None
            steps.append(_as_label(word, steps, place))
        carried_mark = ""
        unit = None
    if steps:
        steps[-1].within = within
    return steps


def _words(group: str, style: str, place: str) -> list[Step]:
    words: list[Step] = []
    for token in _TOKEN.finditer(group):
        if token["bad"]:
            raise RequestError(f"The place {place!r} cannot hold {token['bad']!r}")
        mark = _mark(token["gap"], place)
        is_level = bool(words and token["bracketed"]) and _is_subdivision(token, style)
        if mark == "-" and not (words and (token["word"] or is_level)):
            raise RequestError(f"The range {place!r} needs a place on each side of its dash")
        if token["word"]:
            words.append(Step(mark, token["gap"][-1:].isspace(), token["word"]))
        elif is_level:
            words.append(Step("." if mark == " " else mark, False, token["bracketed"]))
        elif token["bracketed"]:
            if not words or words[-1].bracketed:
                raise RequestError(f"The place {place!r} needs a number before each bracket")
            words[-1].bracketed = tuple(re.findall(r"\w+", token["bracketed"]))
        elif mark == ":":
            raise RequestError(f"The place {place!r} lacks a number after its colon")
    return words


def _is_subdivision(token: re.Match[str], style: str) -> bool:
    """Whether a bracket holds a lower level, as in "1(2)(b)", and not another edition's number."""
    label = token["bracketed"]
    before = token.string[: token.start()]
    after = token.string[token.end() :]
    if style == "bible" or not label.isalnum() or _FURTHER_LEVEL.match(after):
        return False
    is_in_series = before.endswith(")") or after.lstrip().startswith("(")
    return is_in_series or not token["gap"] or label.islower()


def _mark(gap: str, place: str) -> str:
    """The one mark in a gap. A full stop beside another only closes a numeral: "v., 7"."""
    marks = "".join("-" if mark in DASHES else mark for mark in gap if not mark.isspace())
    marks = marks.replace("--", "-")
    marks = marks.removeprefix(".") or marks
    if len(marks) > 1 or (marks == "." and gap.count(".") > 1):
        raise RequestError(f"The place {place!r} lacks a number within {gap.strip()!r}")
    return "." if marks == "/" else marks or " "


def _remove_closing_words(words: list[Step]) -> str:
    """Take "fin.", "al." and the like off the end. Returns the part of the unit that they name."""
    if not words or not words[-1].label.isalpha():
        return ""
    for length in range(min(_LONGEST_CLOSING, len(words) - 1), 0, -1):
        closing = words[-length:]
        part = place_words().closing(" ".join(word.label for word in closing))
        if part is not None and closing[0].spaced:
            del words[-length:]
            return _remove_closing_words(words) or part
    return ""


def _names_a_unit(word: Step, after: Step, steps: list[Step], style: str) -> bool:
    """Whether a word only says what kind of unit the next label is."""
    lower = word.label.lower()
    if lower[0] in "§¶":
        return True
    if lower[0].isdigit() or after.mark not in " ." or place_words().unit(lower) is None:
        return False
    if len(lower) == 1:
        return after.label[0].isdigit() and _is_abbreviation(word, after, steps, style)
    # Labels stand close together, as in "3.sc.2"; words have a space near them.
    is_apart = word.spaced or after.spaced or not steps
    return is_apart and (after.label[0].isdigit() or from_roman(after.label) is not None)


def _is_abbreviation(word: Step, after: Step, steps: list[Step], style: str) -> bool:
    """Whether one letter before a number names a unit. "v", "l" and "c" are also numerals."""
    letter = word.label.lower()
    if not steps:
        if from_roman(letter) is None:
            return True
        is_line = word.label == "l" and style != "bible"  # No classical work has a book 50.
        return is_line and after.spaced and after.mark == "." and after.label.isdigit()
    if not word.spaced:
        return False
    if style == "bible":  # Between chapter and verse there is no room for a numeral.
        return letter == "v" and word.mark != "-" and (len(steps) == 1 or steps[0].label.isdigit())
    is_column = letter == "c" and word.mark == " "  # "17 c. 5"
    return steps[-1].label.isdigit() and word.mark in " ," and after.mark == "." and not is_column


def _as_label(word: Step, steps: list[Step], place: str) -> Step:
    """The word with its label in figures, and an attached "ff" split off."""
    if word.label[0] in "§¶&+":
        raise RequestError(f"The place {place!r} lacks a number beside {word.label!r}")
    if found := _OPEN_END.fullmatch(word.label):
        ends_lettered_range = found[2] == "f" and any(
            _LETTERED.fullmatch(before.label) and step.mark == "-"
            for before, step in zip(steps, [*steps[1:], word], strict=False)
        )
        if not ends_lettered_range:  # "2a-2f"
            word.label = found[1]
            word.following = FOLLOWING[found[2]]
    elif not word.label.isascii() and (
        number := from_hebrew(word.label) or from_chinese(word.label)
    ):
        word.label = str(number)
    return word
