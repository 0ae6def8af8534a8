"""How often and where a word occurs, beginning with the text that is being read."""

from collections import defaultdict
from contextlib import suppress
from typing import NamedTuple

from dl.language.query import Filter, SearchOptions
from dl.library.context import LibraryContext
from dl.library.search.results import ConcordanceLine, Search
from dl.model.errors import RequestError

_EXAMPLES = 5


class ReadingPlace(NamedTuple):
    """Where a word was met: a version, perhaps a work in it, and perhaps the word's offset."""

    version: str = ""
    work: str = ""
    offset: int | None = None
    is_counted: bool = True
    """False to leave out counts and examples, which take long for a common word."""


class TextCount(NamedTuple):
    """The occurrences in one version of one work."""

    work: str
    title: str
    version: str
    version_title: str
    occurrences: int


class Usage(NamedTuple):
    """A word's occurrences, with the query that finds them."""

    query: str
    options: SearchOptions
    texts: list[TextCount]
    """The text being read comes first, and then those that have the word most."""
    here: int | None
    """The occurrences in the text being read; None if there is no such text."""
    examples: list[ConcordanceLine]

    @property
    def frequency(self) -> int:
        """The occurrences in the whole library, in which each edition of a work counts."""
        return sum(text.occurrences for text in self.texts)

    @property
    def works(self) -> list[list[TextCount]]:
        """The texts, grouped by work."""
        by_work = defaultdict(list)
        for text in self.texts:
            by_work[text.work].append(text)
        return list(by_work.values())

    @property
    def once_per_work(self) -> int:
        """The occurrences in one edition of each work: the one being read, or else the fullest."""
        return sum(editions[0].occurrences for editions in self.works)


def usage_of(library: LibraryContext, query: str, language: str, place: ReadingPlace) -> Usage:
    """A query's usage in the texts of its language (`in` is English too), or else in all."""
    options = SearchOptions(exact=language == "grc")
    if not place.is_counted:
        return Usage(query, options, [], None, [])
    within = [f"{query} language:{language}"] if language not in ("grc", "") else []
    for text in (*within, query):
        with suppress(RequestError):  # a lemma may be only a sign
            if (found := Search(library, text, options)).total:
                return _usage(library, found, place)
    return Usage(query, options, [], 0 if place.version else None, [])


def _usage(library: LibraryContext, found: Search, place: ReadingPlace) -> Usage:
    def is_being_read(text: TextCount) -> bool:
        return text.version == place.version and place.work in ("", text.work)

    counts = defaultdict[tuple[str, str, str, str], int](int)
    for part, count in found.occurrences_by_part():
        counts[part.work, part.title, part.version, part.version_title] += count
    texts = sorted(
        (TextCount(*text, count) for text, count in counts.items()),
        key=lambda text: (
            text.version != place.version,
            not is_being_read(text),
            -text.occurrences,
        ),
    )
    here = sum(text.occurrences for text in texts if is_being_read(text))
    sources = [Search(library, found.text, found.options, _filters(place))] if here else []
    examples: dict[str, ConcordanceLine] = {}
    for search in (*sources, found):
        for line in search.lines(0, _EXAMPLES - len(examples)):
            examples.setdefault(f"{line.selection.citation} {line.before[-12:]}", line)
    return Usage(
        found.text, found.options, texts, here if place.version else None, [*examples.values()]
    )


def _filters(place: ReadingPlace) -> list[Filter]:
    named = (("version", place.version), ("work", place.work))
    return [Filter(field, value) for field, value in named if value]
