"""Decides which works are meant by a name that several have, such as "Col." or "Tacitus"."""

import re
from collections.abc import Iterable, Sequence

from dl.citation.names.candidates import (
    CANONICAL,
    SHORT_TITLE,
    TITLE,
    NameCandidate,
    distinct,
)
from dl.citation.names.files import is_abbreviation
from dl.citation.names.normalise import name_key
from dl.citation.names.registry import Names
from dl.language.numerals import from_roman

LONGEST_PSALM = 176
_THREE_LEVELS = re.compile(r"\W*\w+\.\w+\.\w")
_TWO_LEVELS = re.compile(r"\W*([0-9]{1,4}|[ivxlcIVXLC]+)\s*([.,:])\s*([0-9]{1,4})")


def best_candidates(
    candidates: Sequence[NameCandidate], place: str, names: Names
) -> tuple[int, tuple[str, ...]]:
    """The best rank among equally long candidates that can have such a place, and its works."""
    candidates = _of_style_of_place(candidates, place, names)
    rank = min(each.rank for each in candidates)
    works = _works(each for each in candidates if each.rank == rank)
    if rank == TITLE and len(works) > 1:
        works = tuple(id for id in works if _can_have(id, place, names)) or works
    return rank, works


def preferred_works(
    candidates: Sequence[NameCandidate], name: str, place: str, names: Names
) -> tuple[int, tuple[str, ...]]:
    """As `best_candidates`, but for a citation that is looked up in a library.

    An author's name beats a title, and what the library holds beats what it lacks. If several
    works remain, the lookup sees which of them has the place.
    """
    # A work without shipped names has no style, so a novel called "Ruth" may be cited as "3:1".
    unstyled = [each for each in candidates if not any(map(names.work, each.works))]
    candidates = _of_style_of_place(candidates, place, names)
    authors = [each for each in candidates if _is_authors_full_name(each, name, names)]
    rank, works = best_candidates(authors or candidates, place, names)
    # An abbreviation without its author is too weak: "Ps. 23" must never be Plautus's Pseudolus.
    others = [each for each in candidates if each.rank != SHORT_TITLE]
    titled = _works(each for each in others if each.rank == TITLE)
    rivals: Sequence[str] = ()
    if authors and place.strip(" ."):
        rivals = titled  # "Phaedrus 245c" and "Julius Caesar 3.2.73" are in works with that title
    elif rank == CANONICAL and place.startswith(". "):
        rivals = [
            id for id in titled if names.work(id)
        ]  # Colossians is "Col", but either is "Col."
    if any(map(names.is_in_library, works)):
        return rank, distinct([*works, *filter(names.is_in_library, rivals)])
    if held := [id for id in _works([*others, *unstyled]) if names.is_in_library(id)]:
        return min(rank, TITLE), distinct([*works, *held])
    return rank, distinct([*works, *rivals])


def style_of(work_id: str, names: Names) -> str:
    """How a work is cited: "bible" or "classical"."""
    work = names.work(work_id)
    return work.style if work else "classical"


def _is_authors_full_name(candidate: NameCandidate, name: str, names: Names) -> bool:
    key = name_key(name)
    spellings = names.data.author_names.get(candidate.author, ()) if candidate.is_alone else ()
    return any(name_key(each) == key for each in spellings if not is_abbreviation(each))


def _works(candidates: Iterable[NameCandidate]) -> tuple[str, ...]:
    return distinct(id for each in candidates for id in each.works)


def _of_style_of_place(
    candidates: Sequence[NameCandidate], place: str, names: Names
) -> Sequence[NameCandidate]:
    """Keep the works that are cited by such a place, if there are any."""
    style = style_of_place(place) if len(candidates) > 1 else None
    if style is None:
        return candidates
    kept = (
        each._replace(works=tuple(id for id in each.works if style_of(id, names) == style))
        for each in candidates
    )
    return [each for each in kept if each.works] or candidates


def style_of_place(place: str) -> str | None:
    """The style that a place shows, if any: no verse is "2.2.33", and "5:7" is one."""
    if _THREE_LEVELS.match(place):
        return "classical"
    numbers = _TWO_LEVELS.match(place)
    return "bible" if numbers and numbers[2] == ":" else None


def _can_have(work_id: str, place: str, names: Names) -> bool:
    """Lucan has no book 11, and Luke no verse 546."""
    work = names.work(work_id)
    numbers = _TWO_LEVELS.match(place)
    if not work or not numbers:
        return True
    chapter = int(numbers[1]) if numbers[1].isdigit() else from_roman(numbers[1]) or 0
    if work.chapters and chapter > work.chapters and not work.single_chapter:
        return False
    return work.style != "bible" or int(numbers[3]) <= LONGEST_PSALM
