"""Places within a work: "5:7-9", "6.851-3", "1447a10-b3", and their canonical spelling."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from dl.citation.place_tokens import Step, read_steps
from dl.citation.place_words import UnitWord
from dl.language.numerals import in_ascii_digits
from dl.model.errors import RequestError
from dl.model.labels import LabelPath, join_path

_PAGE = re.compile(r"(\d+)([a-z])", re.IGNORECASE)
_COLUMN = re.compile(r"([a-h])(\d*)", re.IGNORECASE)
_PAGE_AND_LINE = re.compile(r"(\d+[a-e])(\d+(?:~\d+)?)", re.IGNORECASE)
_BEKKER_PAGE = re.compile(r"\d{3,}[a-e]")
# The marks of East Asian and of Arabic keyboards.
_OTHER_MARKS = str.maketrans("：；，．（）／،؛", ":;,.()/,;")
_NUMBER = re.compile(r"([0-9]{1,9})([a-z]?)")


@dataclass(frozen=True)
class Wording:
    """What the way in which a place was written says, beyond its labels."""

    units: tuple[UnitWord | None, ...] = ()
    """For each label of the start, the unit that a word before it names; empty if none does."""
    bracketed: LabelPath = ()
    """The start as another edition has it: 4.21.34 for "3 (4), 21, 34"."""
    within: str = ""
    """The part of the unit that is meant: "end" for "fin."."""
    is_old_style: bool = False
    """Whether it is written "1, 16", as by dictionaries that count chapters and scenes' lines."""


@dataclass(frozen=True)
class Locator:
    """A unit, a range of units, or a unit with the next ("f") or next few ("ff")."""

    start: LabelPath
    end: LabelPath = ()
    following: str = ""
    wording: Wording = field(default=Wording(), compare=False)


@dataclass
class _Item:
    """An entry of a list as it was written, before it inherits from the one before."""

    opened_by: str
    start: list[str] = field(default_factory=list)
    end: list[str] = field(default_factory=list)
    following: str = ""
    steps: list[Step] = field(default_factory=list)
    """The steps of its start, and then those of its end."""


def parse_place(place: str, style: str) -> list[Locator]:
    """The locators of a place; none for the empty one. Raises RequestError if it is malformed."""
    locators = []
    for group in in_ascii_digits(place).translate(_OTHER_MARKS).split(";"):
        context: LabelPath = ()
        for item in _items(read_steps(group, style, place), style, place):
            start = _filled(item.start, context, style)
            end = _range_end(item.end, start, style) if item.end else ()
            locators.append(Locator(start, end, item.following, _wording(item, start)))
            context = end or start
    return locators


def _wording(item: _Item, start: LabelPath) -> Wording:
    steps = item.steps[: len(item.start)]
    inherited = len(start) - len(steps)
    units = (None,) * inherited + tuple(step.unit for step in steps)
    other = list(start)
    for end, step in enumerate(steps, inherited + 1):
        other[max(end - len(step.bracketed), 0) : end] = step.bracketed
    return Wording(
        units if any(units) else (),
        tuple(other) if tuple(other) != start else (),
        item.steps[-1].within,
        is_old_style=any(step.mark == "," and step.spaced for step in steps[1:]),
    )


def _items(steps: Sequence[Step], style: str, place: str) -> list[_Item]:
    """Group labels into entries. The first separator shows whether a comma divides levels."""
    items: list[_Item] = []
    divider = ""
    for step in steps:
        if not items or step.mark == "and" or _begins_item(step, items, divider, style):
            items.append(_Item(step.mark))
        item = items[-1]
        if item.following or (step.mark == "-" and item.end):
            raise RequestError(f"The place {place!r} goes on after the end of its range")
        path = item.end if item.end or step.mark == "-" else item.start
        if path and not divider:
            divider = step.mark
        path.append(step.label)
        item.steps.append(step)
        item.following = step.following
        if item.following and item.end:
            raise RequestError(f"The place {place!r} is both a range and open-ended")
        if not divider and style != "bible" and _PAGE_AND_LINE.fullmatch(step.label):
            divider = "."
    return items


def _begins_item(step: Step, items: Sequence[_Item], divider: str, style: str) -> bool:
    item = items[-1]
    path = item.end or item.start
    if step.mark == ",":
        if item.following or _is_column(step.label, path) or _are_pages(path[-1], step.label):
            return True
        if not divider:  # "5, 7" is German for 5:7, but "5-7, 9" is a list.
            return len(items) > 1 or (bool(item.end) and step.spaced)
        if divider != ",":
            return True
        if item.end:  # "5,48-6,2" against "5, 7-9, 11"
            return len(path) >= len(item.start) or (step.spaced and not _falls(item))
        return style == "bible" and (len(path) > 1 or (item.opened_by == "," and step.spaced))
    if step.mark == "." and divider:
        if divider == ",":  # "5,7.9" is a German list, but the stop of "1, praef. 9" ends a word.
            return style == "bible" or not path[-1].isalpha()
        verse = style == "bible" and len(item.start) > 1 and (len(path) > 1 or divider == ":")
        return verse and (step.spaced or divider == ":")
    return False


def _falls(item: _Item) -> bool:
    """Whether the end so far is too low for a verse, as the 6 of "5, 48-6, 2" is."""
    first = _NUMBER.fullmatch(item.start[-1])
    last = _NUMBER.fullmatch(item.end[0])
    return not first or not last or int(last[1]) <= int(first[1])


def _are_pages(*labels: str) -> bool:
    return all(_PAGE.fullmatch(label) or _PAGE_AND_LINE.fullmatch(label) for label in labels)


def _is_column(label: str, context: Sequence[str]) -> bool:
    return bool(_COLUMN.fullmatch(label)) and _page_level(context) is not None


def _page_level(path: Sequence[str]) -> int | None:
    """The level of the "1447a" or "17b" in which a path ends, or which only a line follows."""
    if path and _PAGE.fullmatch(path[-1]):
        return len(path) - 1
    if len(path) > 1 and _PAGE.fullmatch(path[-2]) and path[-1].isdigit():
        return len(path) - 2
    return None


def _filled(labels: Sequence[str], context: LabelPath, style: str) -> LabelPath:
    """The full path of labels that leave out what they share with `context`."""
    level = _page_level(context)
    column = _COLUMN.fullmatch(labels[0])
    if level is not None and column:
        page = context[level][:-1] + column[1]
        return (*context[:level], page, *filter(None, [column[2]]), *labels[1:])
    path = tuple(part for label in labels for part in _split_page(label, style))
    if level is not None and len(path) == 1 and _PAGE.fullmatch(path[0]):
        return context[:level] + path
    return context[: max(0, len(context) - len(path))] + path


def _split_page(label: str, style: str) -> LabelPath:
    found = _PAGE_AND_LINE.fullmatch(label) if style != "bible" else None
    return found.groups() if found else (label,)


def _range_end(labels: Sequence[str], start: LabelPath, style: str) -> LabelPath:
    end = _filled(labels, start, style)
    shortened = len(labels) == 1 and len(end) == len(start) and end[:-1] == start[:-1]
    return (*end[:-1], _with_borrowed_digits(start[-1], end[-1], style)) if shortened else end


def _with_borrowed_digits(first: str, last: str, style: str) -> str:
    """853 for the 3 of "851-3". Verses below 100 are never shortened, so "17-9" is a mistake."""
    low = _NUMBER.fullmatch(first)
    high = _NUMBER.fullmatch(last)
    if not low or not high or len(high[1]) >= len(low[1]):
        return last
    if style == "bible" and len(low[1]) < 3:
        return last
    whole = low[1][: -len(high[1])] + high[1]
    return whole + high[2] if int(high[1]) < int(low[1]) < int(whole) else last


def spell_place(locators: Sequence[Locator], style: str) -> str:
    """The canonical spelling: the shortest usual form that parses back to the same locators."""
    groups: list[str] = []
    first = 0
    for position, locator in enumerate(locators):
        if position and _continues(locators[position - 1], locator):
            longer = f"{groups[-1]}, {_spell(locator, style, len(locator.start) - 1)}"
            if _reads_as(longer, locators[first : position + 1], style):
                groups[-1] = longer
                continue
        groups.append(_spell(locator, style, 0))
        first = position
    return "; ".join(groups)


def _continues(previous: Locator, locator: Locator) -> bool:
    return len(locator.start) > 1 and (previous.end or previous.start)[:-1] == locator.start[:-1]


def _spell(locator: Locator, style: str, inherited: int) -> str:
    start = _spell_path(locator.start[inherited:], style)
    if not locator.end:
        gap = " " if locator.following and not start[-1:].isdigit() else ""
        return start + gap + locator.following
    whole = _spell_path(locator.start, style)
    for end in _short_ends(locator, style):
        if _reads_as(f"{whole}-{end}", [locator], style):
            return f"{start}-{end}"
    return f"{start}-{_spell_path(locator.end, style)}"


def _short_ends(locator: Locator, style: str) -> Iterator[str]:
    start, end = locator.start, locator.end
    if len(start) == len(end) > 1:
        if start[:-1] == end[:-1]:
            yield end[-1]
        elif _BEKKER_PAGE.fullmatch(end[-2]):
            yield _spell_path(end[-2:], style)


def _spell_path(path: LabelPath, style: str) -> str:
    if style == "bible":
        return ":".join(path)
    if len(path) > 1 and _BEKKER_PAGE.fullmatch(path[-2]) and path[-1].isdigit():
        return ".".join(path[:-1]) + path[-1]
    return join_path(path)


def _reads_as(place: str, locators: Sequence[Locator], style: str) -> bool:
    try:
        return parse_place(place, style) == list(locators)
    except RequestError:
        return False
