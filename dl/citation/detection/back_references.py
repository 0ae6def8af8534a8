"""Reads "ibid. 5, 3" and "id. Off. 1, 5", which refer to the citation before them.

A wrong link is worse than none, so these are read only while nothing else that might be a
citation has come between, and only with a place as deep as the earlier one.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from dl.citation.detection.place_extent import PlaceInText, read_place
from dl.citation.mention import Mention
from dl.citation.names import KnownWork, Names
from dl.citation.names.candidates import titles_by
from dl.citation.names.normalise import WORD, fold

_MAX_GAP = 300
_MAX_TITLE = 60
_BACK_REFERENCE = re.compile(
    r"\b(?:(?:[Ii]d\.,?\s*)?(?P<ibid>[Ii]b(?:id|\.(?=,?\s))|[Ii]bidem|[Ee]bd)|[Ii]d(?=\.)|[Ii]dem)"
    r"(?!\w)\.?,?\s*"
)
# A number, an abbreviated name, "Smith, Rome" and "op. cit." may each be another source.
_OTHER_SOURCE = re.compile(r"\d|\b(?!Cf\.|Comp\.)[A-Z]\w*(?:\.|, [A-Z])|\bcit\.|\bl\. ?c\.")
_NOTHING_FOLLOWS = re.compile(r"[;)\]]|$|(?<=\n)")
_BEFORE_PLACE = re.compile(r"\.?,?\s*")


def read_back_reference(
    text: str, earlier: PlaceInText, work: KnownWork, limit: int, names: Names
) -> tuple[int, PlaceInText, Mention] | None:
    """The start, place and mention of a reference back to a citation, if it ends by `limit`."""
    found = _BACK_REFERENCE.search(text, earlier.end, min(limit, earlier.end + _MAX_GAP))
    if not found or _OTHER_SOURCE.search(text, earlier.end, found.start()):
        return None
    for target, start in _targets(text, found, work, names):
        place = read_place(text, start, target.style, target, names)
        if place is None and found["ibid"] and _NOTHING_FOLLOWS.match(text, found.end()):
            place = replace(earlier, end=found.start() + len(found[0].rstrip()))
        if place is None or place.end > limit:
            continue
        # After 6.851, "ib. 9" may be a line or a book.
        if target is not work or len(place.locators[0].start) >= len(earlier.last):
            return (
                found.start(),
                place,
                Mention((target.id,), place.place, name=target.abbreviation),
            )
    return None


def _targets(
    text: str, found: re.Match[str], work: KnownWork, names: Names
) -> Iterator[tuple[KnownWork, int]]:
    """The works that may be meant, each with the offset at which its place would begin."""
    if found["ibid"]:
        yield work, found.end()
        return
    words = list(WORD.finditer(text, found.end(), found.end() + _MAX_TITLE))
    titles = list(titles_by(work.author or "", [fold(word[0]) for word in words], 0, names))
    for title in reversed(titles):
        if len(title.works) == 1 and (
            gap := _BEFORE_PLACE.match(text, words[title.words - 1].end())
        ):
            yield names.data.works[title.works[0]], gap.end()
    if not titles and names.data.default_works.get(work.author or "") == work.id:
        yield work, found.end()
