"""The words, keys and years that the catalogue is searched and sorted by."""

import re
from collections.abc import Iterable

from dl.language.slugs import slug

_YEAR = re.compile(r"(?<![0-9])[12][0-9]{3}(?![0-9])")
_MAX_CHARS = 2000


def listing_words(*texts: str) -> tuple[str, ...]:
    """Return words without case or accents: "Émile's Ἰλιάς" gives `emiles` and `ilias`."""
    return tuple(filter(None, slug(" ".join(texts), _MAX_CHARS).split("-")))


def sort_key(text: str) -> str:
    """Return a key that ignores case, accents and punctuation, and puts 2 before 10."""
    return re.sub("[0-9]+", lambda number: number[0].zfill(8), " ".join(listing_words(text)))


def year_in(dates: Iterable[str]) -> str:
    """Return the first year of four digits in some dates; empty if there is none."""
    found = _YEAR.search(" ".join(dates))
    return found[0] if found else ""
