"""Finds where a place such as "5:7, 9-12" ends in running text."""

import re
from dataclasses import dataclass, replace

from dl.citation.names import Names
from dl.citation.names.candidates import known_candidates
from dl.citation.names.files import KnownWork
from dl.citation.names.normalise import folded_words
from dl.citation.names.preference import LONGEST_PSALM
from dl.citation.place_tokens import DASHES, FOLLOWING
from dl.citation.places import Locator, parse_place, spell_place
from dl.language.numerals import from_roman
from dl.model.errors import RequestError

POINTERS = frozenset(["book", "bk", "chapter", "chap", "cap", "line", "lines", "ll"])

_LONGEST_LIST = 40
_LONGEST_CHAPTER = 100  # Outside the Psalms: Daniel 3 in the Vulgate.
_ROMAN = r"(?:[ivxlc]{1,9}|[IVXLC]{1,9})(?!\w)"
_ARABIC = r"[1-9][0-9]{0,3}(?![0-9])"
_OPEN = r"(?:ff?|sqq?|seqq?)\b"
_NUMBER = re.compile(
    rf"(?P<roman>{_ROMAN})|(?P<arabic>{_ARABIC})(?P<letter>[a-e](?:[0-9]{{1,2}})?)?(?={_OPEN}|\W|$)"
)
_LEVEL = re.compile(
    r"(?:(?P<mark>\.,|[.,:])(?P<space>\s*)|\s+)"
    rf"(?P<pointer>§+\s*|(?:c|ch|chap|cap|ver|vv|verses?|sc|scene|lines?)\.?\s+(?={_ROMAN}|[0-9]))?"
)
# No classical work has a book 50 or 100: these are "line" and "chapter".
_POINTER = re.compile(rf"(?:l\.\s*(?=[0-9])|(?:cc?|C)\.\s*(?={_ROMAN}|[0-9]))")
_POINTED = re.compile(rf"(?:§|\b(?:{'|'.join(sorted(POINTERS))})\.?)\s*$", re.IGNORECASE)
_NOT_NUMERAL = re.compile(r"l\.\s*[cl]\.|[LC]\.\s?[A-Z][a-z.]")  # "l. c." and initials
_WORD_NEXT = re.compile(r"\s+[^\W\d_]")
_COLUMN = re.compile(r"[a-e](?:[0-9]{1,2})?\b")
_DASH = re.compile(rf"(?:(?<=[ivxlc])\.)? ?[{DASHES}]{{1,2}}\s*")
_OPEN_END = re.compile(rf"\s?(?:et )?({_OPEN})")
_LIST = re.compile(r"(?P<mark>[.,])\s*(?:(?:and|und|u\.)\s+)?|\s+(?:and|und|u\.|&)\s+")
_FOLLOW_ON = re.compile(r"\.?(?:(?P<mark>[;,])\s*(?:(?:and|und|u\.)\s+)?|\s+(?:and|und|u\.|&)\s+)")
_WORD_AFTER = re.compile(r"\.?\s*[^\W\d_]")


@dataclass(frozen=True)
class PlaceInText:
    """A place as it stands in a text. `divider` is the mark between its levels."""

    start: int
    end: int
    locators: tuple[Locator, ...]
    style: str
    divider: str = ""
    roman: bool = False
    # Another number follows that cannot belong to such a place, as in "Phil. II. xxv. 63".
    continues: bool = False
    # A word such as "line" says that the number is a place.
    pointed: bool = False

    @property
    def place(self) -> str:
        return spell_place(self.locators, self.style)

    @property
    def last(self) -> tuple[str, ...]:
        return self.locators[-1].end or self.locators[-1].start

    @classmethod
    def of_tagged(cls, place: str, style: str, end: int) -> "PlaceInText | None":
        """The place of a tagged citation that ends at `end`, or None if it is malformed."""
        try:
            locators = parse_place(place, style)
        except RequestError:
            return None
        return cls(end, end, tuple(locators), style) if locators else None


def read_place(
    text: str, start: int, style: str, work: KnownWork | None, names: Names
) -> PlaceInText | None:
    """The place at `start` with its range and list, if `work` can have such a place."""
    pointer = _POINTER.match(text, start) if style != "bible" else None
    reading = _read_path(text, pointer.end() if pointer else start, style, work, names)
    if reading is None:
        return None
    if pointer and reading.roman and len(reading.last) > 1:
        return None  # "cc. liii. liv" is a list of chapters.
    pointed = bool(pointer) or bool(_POINTED.search(text, max(0, start - 12), start))
    reading = _with_end(text, replace(reading, start=start, pointed=pointed), names)
    while len(reading.locators) < _LONGEST_LIST and (longer := _with_item(text, reading, names)):
        reading = _with_end(text, longer, names)
    return reading if _is_possible(reading, work) else None


def read_follow_on(
    text: str, after: PlaceInText, work: KnownWork | None, names: Names
) -> PlaceInText | None:
    """A further place in the same work. It must have levels, or else it could be any number."""
    separator = _FOLLOW_ON.match(text, after.end)
    if not separator or _begins_name(text, separator.end(), names):
        return None
    reading = read_place(text, separator.end(), after.style, work, names)
    if reading is None or len(reading.locators[0].start) < 2 or len(after.last) < 2:
        return None
    # In another manner it is something else: after "5:7", "v. 9" is a verse.
    if reading.roman != after.roman and (after.divider or reading.roman):
        return None
    return reading


def _label(number: re.Match[str]) -> str:
    return str(from_roman(number["roman"]) or "") if number["roman"] else number[0]


def _mark(gap: re.Match[str]) -> str:
    return (gap["mark"] or " ")[-1]


def _read_path(
    text: str, start: int, style: str, work: KnownWork | None, names: Names
) -> PlaceInText | None:
    first = _NUMBER.match(text, start)
    if not first or not _label(first) or _NOT_NUMERAL.match(text, start):
        return None
    numbers = [first]
    divider = ""
    end = first.end()
    continues = False
    while len(numbers) < (2 if style == "bible" else 4):
        gap = _LEVEL.match(text, end)
        number = _NUMBER.match(text, gap.end()) if gap else None
        if not gap or not number or (gap["space"] != "" and _begins_name(text, gap.end(), names)):
            break
        if not _goes_deeper(numbers, gap, number, divider, style):
            continues = _mark(gap) == "."
            break
        if work and work.single_chapter and _mark(gap) == "," and first[0] not in ("1", "i", "I"):
            break  # "Jude 14, 15"
        numbers.append(number)
        divider = divider or _mark(gap)
        end = number.end()
    locators = tuple(parse_place(":".join(map(_label, numbers)), style))
    return PlaceInText(start, end, locators, style, divider, bool(first["roman"]), continues)


def _goes_deeper(
    numbers: list[re.Match[str]],
    gap: re.Match[str],
    number: re.Match[str],
    divider: str,
    style: str,
) -> bool:
    mark = _mark(gap)
    last = numbers[-1]
    if not _label(number):
        return False
    if gap["pointer"]:
        return True
    if number["roman"] and (
        style == "bible" or not last["roman"] or number[0] in ("c", "cc", "l", "C", "L")
    ):
        return False
    if mark == " " or (mark == ":" and gap["space"] and style != "bible"):
        return bool(last["roman"])
    if len(numbers) > 1 and gap["space"] and gap.string[last.start() - 1] in ".:":
        return False  # "6.851. 12" ends a sentence.
    return not divider or mark == divider or bool(last["roman"])


def _with_end(text: str, reading: PlaceInText, names: Names) -> PlaceInText:
    """The reading with the "-9" or "ff" that follows it."""
    *others, locator = reading.locators
    if found := _OPEN_END.match(text, reading.end):
        locator = replace(locator, following=FOLLOWING[found[1]])
        return replace(reading, end=found.end(), locators=(*others, locator))
    dash = _DASH.match(text, reading.end)
    if not dash or _begins_name(text, dash.end(), names):
        return reading
    for end, labels in _range_ends(text, dash.end(), reading):
        written = f"{':'.join(locator.start)}-{':'.join(labels)}"
        ranged = parse_place(written, reading.style)[0]
        if _order(ranged.end) > _order(ranged.start) and _is_near(ranged):
            return replace(reading, end=end, locators=(*others, ranged))
    return reading


def _range_ends(text: str, start: int, reading: PlaceInText) -> list[tuple[int, list[str]]]:
    """The ways to read what follows a dash, likeliest first."""
    first = _NUMBER.match(text, start)
    if not first or not _label(first) or (first["roman"] and not reading.roman):
        column = _COLUMN.match(text, start)
        paged = column and any(label[-1].isalpha() for label in reading.last)
        return [(column.end(), [column[0]])] if column and paged else []
    ends = [(first.end(), [_label(first)])]
    gap = _LEVEL.match(text, first.end())
    second = _NUMBER.match(text, gap.end()) if gap else None
    if gap and second and second["arabic"] and gap["mark"] == reading.divider:
        deep = (second.end(), [_label(first), second[0]])
        ends.insert(0 if first["roman"] or not gap["space"] else 1, deep)
    return ends[:1] if first["roman"] and len(ends) > 1 else ends


def _is_near(ranged: Locator) -> bool:
    """A dash also sets off a remark, and the number after it may be a year or a page."""
    first, last = _order(ranged.start), _order(ranged.end)
    return next((b[0] - a[0] for a, b in zip(first, last, strict=False) if a != b), 0) < 400


def _with_item(text: str, reading: PlaceInText, names: Names) -> PlaceInText | None:
    """The reading with one more verse or line of its list."""
    separator = _LIST.match(text, reading.end)
    number = _NUMBER.match(text, separator.end()) if separator else None
    if not separator or not number or number["roman"] or _begins_name(text, number.start(), names):
        return None
    if _begins_place(text, number.end(), reading) or not _joins_list(separator, number, reading):
        return None
    path = (*reading.last[:-1], number[0])
    ascends = _order(path) > _order(reading.last) and _is_near(Locator(reading.last, path))
    if reading.style != "bible" and separator["mark"] == "," and reading.roman:
        # "xxi. 4, 12" is a list of chapters or a chapter and section. Chapter 4 holds for both.
        sure = ascends and _order(reading.last)[-1][0] > LONGEST_PSALM
        if not sure:
            return replace(reading, end=number.end())
    if not ascends or (reading.style == "bible" and int(number["arabic"]) > LONGEST_PSALM):
        return None
    return replace(reading, end=number.end(), locators=(*reading.locators, Locator(path)))


def _joins_list(separator: re.Match[str], number: re.Match[str], reading: PlaceInText) -> bool:
    if separator["mark"] != ".":
        return len(reading.last) > 1 or reading.style == "bible"
    # German lists have full stops, "5, 7. 9", but so has the end of a note before the next one.
    numbers_a_note = separator[0] != "." and _WORD_NEXT.match(number.string, number.end())
    return reading.style == "bible" and reading.divider == "," and not numbers_a_note


def _begins_place(text: str, end: int, reading: PlaceInText) -> bool:
    """Whether the number that ends here is the first level of a place of its own."""
    gap = _LEVEL.match(text, end)
    if not gap or gap["mark"] != reading.divider or not _NUMBER.match(text, gap.end()):
        return False
    return not gap["space"] or not reading.roman


def _order(path: tuple[str, ...]) -> list[tuple[int, str]]:
    found = (re.fullmatch(r"([0-9]*)(.*)", label) for label in path)
    return [(int(each[1] or 0), each[2]) for each in found if each]


def _begins_name(text: str, position: int, names: Names) -> bool:
    """Whether the number here is that of a book, as in "Matt 5:7, 1 John 3:2"."""
    number = _NUMBER.match(text, position)
    if not number or _label(number) not in ("1", "2", "3", "4", "5"):
        return False
    if not _WORD_AFTER.match(text, number.end()):
        return False
    matches = known_candidates(folded_words(text[position : position + 40]), names)
    return any(match.words > 1 for match in matches)


def _is_possible(reading: PlaceInText, work: KnownWork | None) -> bool:
    if reading.style != "bible":
        return True
    paths = [_order(path) for each in reading.locators for path in (each.start, each.end) if path]
    if any(number > LONGEST_PSALM for path in paths for number, _ in path):
        return False
    if work is None or work.chapters is None:
        return True
    if work.chapters < _LONGEST_CHAPTER and any(path[-1][0] > _LONGEST_CHAPTER for path in paths):
        return False
    verses_only = work.single_chapter and not reading.roman
    return all(path[0][0] <= work.chapters or (verses_only and len(path) == 1) for path in paths)
