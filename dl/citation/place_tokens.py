"""The words of a place: labels, the marks between them, and words that only point at them."""

import re
from dataclasses import dataclass

from dl.language.numerals import from_roman
from dl.model.errors import RequestError

DASHES = "‐‑‒–—―−﹘﹣－-"  # The hyphen is last, for use in character classes.
FOLLOWING = {"f": "f", "sq": "f", "seq": "f", "ff": "ff", "sqq": "ff", "seqq": "ff", "ss": "ff"}

_UNIT_WORDS = frozenset(
    """§ ¶ book books bk lib liber buch chapter chapters chap chaps ch chs cap kap kapitel verse
    verses vers ver vv vs line lines ll act scene sc section sections sect sec para paragraph
    poem letter no""".split()  # noqa: SIM905
)
_MARK_WORDS = {"and": "and", "und": "and", "et": "and", "&": "and", "+": "and", "to": "-"}
_TOKEN = re.compile(
    rf"(?P<gap>[\s.,:{DASHES}]*)(?:(?P<word>\w[\w\u0300-\u036f]*(?:~\d+)?|[§¶]+|[&+])|(?P<bad>.)|$)",
    re.DOTALL,
)
_OPEN_END = re.compile(r"(\d+(?:[a-e]\d*)?)(ff?|sqq?|ss)")


@dataclass
class Step:
    """A label with the mark before it: one of . , : - a space, or "and"."""

    mark: str
    spaced: bool
    label: str
    following: str = ""


def is_place_word(word: str) -> bool:
    """Whether a word belongs in a place without being a label: "chapter", "ff", "and"."""
    word = word.lower()
    return word in _UNIT_WORDS or word in FOLLOWING or word in _MARK_WORDS


def read_steps(group: str, style: str, place: str) -> list[Step]:
    """The labels of `group`, a part of `place` without semicolons."""
    words = _words(group, place)
    steps: list[Step] = []
    carried = ""
    for position, word in enumerate(words):
        after = words[position + 1] if position + 1 < len(words) else None
        lower = word.label.lower()
        mark = carried or word.mark
        if steps and lower in FOLLOWING and word.mark == " ":
            steps[-1].following = FOLLOWING[lower]
        elif steps and after and lower in _MARK_WORDS and word.mark in " ," and after.mark == " ":
            carried = _MARK_WORDS[lower]
            continue
        elif after and _only_points(word, after, steps, style):
            deeper = mark in " .," and (style != "bible" or len(steps) == 1)
            carried = ":" if deeper else mark
            continue
        elif steps and mark == " " and lower in "abcde" and steps[-1].label.isdigit():
            steps[-1].label += word.label
        else:
            steps.append(_step(mark, word, place))
        carried = ""
    return steps


def _words(group: str, place: str) -> list[Step]:
    words: list[Step] = []
    for token in _TOKEN.finditer(group):
        if token["bad"]:
            raise RequestError(f"The place {place!r} cannot hold {token['bad']!r}")
        mark = _mark(token["gap"], place)
        if mark == "-" and not (words and token["word"]):
            raise RequestError(f"The range {place!r} needs a place on each side of its dash")
        if token["word"]:
            words.append(Step(mark, token["gap"][-1:].isspace(), token["word"]))
        elif mark == ":":
            raise RequestError(f"The place {place!r} lacks a number after its colon")
    return words


def _mark(gap: str, place: str) -> str:
    """The one mark in a gap. A full stop beside another only closes a numeral: "v., 7"."""
    marks = "".join("-" if mark in DASHES else mark for mark in gap if not mark.isspace())
    marks = marks.replace("--", "-")
    marks = marks.removeprefix(".") or marks
    if len(marks) > 1 or (marks == "." and gap.count(".") > 1):
        raise RequestError(f"The place {place!r} lacks a number within {gap.strip()!r}")
    return marks or " "


def _only_points(word: Step, after: Step, steps: list[Step], style: str) -> bool:
    """Whether a word only says what kind of unit the next label is."""
    lower = word.label.lower()
    if lower[0] in "§¶":
        return True
    if after.mark not in " .":
        return False
    if lower in _UNIT_WORDS:
        # Labels stand close together, as in "3.sc.2"; words have a space near them.
        apart = word.spaced or after.spaced or not steps
        return apart and (after.label[0].isdigit() or from_roman(after.label) is not None)
    if lower == "l" and not steps and style != "bible":  # No classical work has a book 50.
        return after.spaced and after.mark == "." and word.label == "l" and after.label.isdigit()
    if lower not in ("v", "l") or not steps or not word.spaced or not after.label[0].isdigit():
        return False
    if style == "bible":  # Between chapter and verse there is no room for a numeral.
        return lower == "v" and word.mark != "-" and (len(steps) == 1 or steps[0].label.isdigit())
    return steps[-1].label.isdigit() and word.mark in " ," and after.mark == "."


def _step(mark: str, word: Step, place: str) -> Step:
    if word.label[0] in "§¶&+":
        raise RequestError(f"The place {place!r} lacks a number beside {word.label!r}")
    if found := _OPEN_END.fullmatch(word.label):
        return Step(mark, word.spaced, found[1], FOLLOWING[found[2]])
    return Step(mark, word.spaced, word.label)
