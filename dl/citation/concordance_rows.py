"""Reads the rows of a concordance, such as "9:22-39 = 10:1-18", into links between verses."""

import re
from collections.abc import Iterable, Sequence

from dl.citation.names.normalise import name_key
from dl.citation.numbering import EVERY_VERSE, ChapterLinks, Verse

_SIDE = r"([0-9]{1,6})(?:-([0-9]{1,6})|:([0-9]{1,6})(?:-([0-9]{1,6}))?)?"
_ROW = re.compile(rf"\s*{_SIDE}\s*=\s*(?:none|(?:([0-9]?[^\W\d]\S*)\s+)?{_SIDE})\s*")
_LONGEST_ROW = 2000


def read_rows(work: str, rows: Iterable[str]) -> dict[int, ChapterLinks]:
    """The links of each chapter that has rows. Raises ValueError for a faulty row."""
    chapters: dict[int, dict[int, tuple[Verse, ...]]] = {}
    for row in rows:
        for own, bases in _read_row(work, row):
            links = chapters.setdefault(own.chapter, {})
            links[own.number] = tuple(dict.fromkeys((*links.get(own.number, ()), *bases)))
    _refuse_mixed_links(chapters)
    return dict(chapters)


def read_verses(work: str, entries: Iterable[str]) -> frozenset[Verse]:
    """The verses of entries such as "17:21" and "6:11-14". Raises ValueError for a faulty one."""
    verses: set[Verse] = set()
    for entry in entries:
        found = re.fullmatch(_SIDE, entry)
        if not found or not found[3]:
            raise ValueError(f'{entry!r} is not like "17:21" or "6:11-14"')
        verses.update(_units(work, found.groups(), entry))
    return frozenset(verses)


def read_chapters(entries: Iterable[str]) -> frozenset[int]:
    """The chapters of entries such as "7" and "37-39". Raises ValueError for a faulty one."""
    chapters: set[int] = set()
    for entry in entries:
        found = re.fullmatch(_SIDE, entry)
        if not found or found[3]:
            raise ValueError(f'{entry!r} is not like "7" or "37-39"')
        chapters.update(unit.chapter for unit in _units("", found.groups(), entry))
    return frozenset(chapters)


def write_rows(work: str, chapter: int, links: ChapterLinks) -> list[str]:
    """The rows that `read_rows` reads as these links."""
    runs: list[list[tuple[int, Verse | None]]] = []
    for number, bases in sorted(links.items()):
        for base in bases or (None,):
            if runs and _continues(runs[-1], number, base):
                runs[-1].append((number, base))
            else:
                runs.append([(number, base)])
    return [_write_row(work, chapter, run) for run in runs]


def _read_row(work: str, row: str) -> list[tuple[Verse, list[Verse]]]:
    found = _ROW.fullmatch(row)
    if not found or bool(found[3]) != bool(found[8] or not found[6]):
        raise ValueError(f'{row!r} is not like "10-112 = 11-113" or "9:22-39 = 10:1-18"')
    own = _units(work, found.groups()[:4], row)
    if not found[6]:
        return [(verse, []) for verse in own]
    bases = _units(name_key(found[5]) if found[5] else work, found.groups()[5:], row)
    if len(own) == len(bases):
        return [(verse, [base]) for verse, base in zip(own, bases, strict=True)]
    if found[3] and 1 in (len(own), len(bases)):
        return [(verse, bases) for verse in own]
    raise ValueError(f"{row!r} sets {len(own)} units against {len(bases)}")


def _units(work: str, side: Sequence[str | None], row: str) -> list[Verse]:
    chapter, last_chapter, verse, last_verse = side
    first = int(verse or chapter or 0)
    numbers = range(first, int(last_verse or last_chapter or first) + 1)
    if not 0 < len(numbers) <= _LONGEST_ROW:
        raise ValueError(f"{row!r} runs backwards or over more than {_LONGEST_ROW} units")
    if verse:
        return [Verse(work, int(chapter or 0), number) for number in numbers]
    return [Verse(work, number, EVERY_VERSE) for number in numbers]


def _refuse_mixed_links(chapters: dict[int, dict[int, tuple[Verse, ...]]]) -> None:
    numbers = {("own", chapter): set(links) for chapter, links in chapters.items()}
    for links in chapters.values():
        for bases in links.values():
            for base in bases:
                numbers.setdefault((f"base {base.work}", base.chapter), set()).add(base.number)
    for (_, chapter), linked in numbers.items():
        if EVERY_VERSE in linked and len(linked) > 1:
            raise ValueError(f"chapter {chapter} is linked both whole and by verse")


def _continues(run: list[tuple[int, Verse | None]], number: int, base: Verse | None) -> bool:
    """Whether a link extends a row: both sides step on, or one does and the other stands still."""
    last_number, last_base = run[-1]
    if base is None or last_base is None:
        return base is last_base and number == last_number + 1
    step = (number - last_number, base.number - last_base.number)
    if base[:2] != last_base[:2] or step not in ((1, 1), (1, 0), (0, 1)):
        return False
    first_number, first_base = run[0]
    if len(run) == 1 or first_base is None:
        return True
    return step == (last_number > first_number, last_base.number > first_base.number)


def _write_row(work: str, chapter: int, run: list[tuple[int, Verse | None]]) -> str:
    first_number, first_base = run[0]
    last_number, last_base = run[-1]
    own = _write_side(chapter, first_number, last_number)
    if first_base is None or last_base is None:
        return f"{own} = none"
    other_work = "" if first_base.work == work else f"{first_base.work} "
    base = _write_side(first_base.chapter, first_base.number, last_base.number)
    return f"{own} = {other_work}{base}"


def _write_side(chapter: int, first: int, last: int) -> str:
    return f"{chapter}:{first}" if first == last else f"{chapter}:{first}-{last}"
