"""A sample of the library's own words, of which the help on searching makes its examples."""

from collections.abc import Sequence
from typing import NamedTuple

from dl.language.query import SearchOptions
from dl.language.words import Form, words_of
from dl.library.catalogue.browse import works_of_version
from dl.library.context import LibraryContext
from dl.library.lookup.find_version import versions_of
from dl.library.lookup.places.find_unit import match_of
from dl.library.lookup.selection import Selection, UnitRange
from dl.library.reader.first_words import opening_of
from dl.library.search.analyses import analyses_of, form_rows, likely_lemmas, text_languages
from dl.library.search.results import Search
from dl.model.parts import Version

_VERSIONS_TRIED = 5
_PHRASE_WORDS = 3
_GOOD_WORD_LENGTH = 4


class Sample(NamedTuple):
    """A passage, and three successive words of it."""

    passage: Selection
    words: list[str]
    lemma: str
    """That of the last word; empty if the library has no lexicon of its language."""


def sample_of(library: LibraryContext, versions: Sequence[Version]) -> Sample | None:
    """Return a sample from the first of these versions that has one, if possible of long words."""
    samples = []
    for version in versions[:_VERSIONS_TRIED]:
        passage = _middle_passage(library, version)
        words = _longest_phrase(opening_of(library, passage)) if passage else []
        # A word that is broken at the unit's end is not in the index as it stands here.
        if passage and words and Search(library, f'"{" ".join(words)}"', SearchOptions()).total:
            samples.append(
                Sample(passage, words, _lemma(library, Form(version.language, words[-1])))
            )
            if _outer_length(words) >= _GOOD_WORD_LENGTH:
                return samples[-1]
    return samples[0] if samples else None


def beta_code_example(library: LibraryContext) -> str:
    """Return the commonest Greek word in Beta Code, if the library has it; else ""."""
    [row] = form_rows(library, [Form("grc", "καὶ")])
    return "kai/" if row.id else ""


def _middle_passage(library: LibraryContext, version: Version) -> Selection | None:
    """A unit from the middle of the version's first work, where no title page is."""
    for work in works_of_version(library, version.id)[:1]:
        work_versions = versions_of(library, work)
        finder = work_versions.place_finder(version.id)
        part = finder.parts[0]
        table = library.lookup.table(part, 0) if part.schemes else None
        unit = table.last_starting_by((part.start.char + part.end.char) // 2) if table else None
        if table is None or unit is None:
            return finder.selection([])
        match = match_of(table, unit)
        return work_versions.citable(finder.selection([UnitRange(match, match)]))
    return None


def _longest_phrase(text: str) -> list[str]:
    """The successive words of the first lines whose outer two are longest, and so least common."""
    phrases = []
    for line in text.lower().splitlines()[:2]:
        words = words_of(line)
        phrases += [words[at : at + _PHRASE_WORDS] for at in range(len(words) - _PHRASE_WORDS + 1)]
    return max(phrases, key=_outer_length, default=[])


def _outer_length(words: list[str]) -> int:
    return min(len(words[0]), len(words[-1]))


def _lemma(library: LibraryContext, form: Form) -> str:
    if form.language not in text_languages(library):
        return ""
    [analyses] = analyses_of(library, form_rows(library, [form]))
    return next(iter(likely_lemmas(analyses)), "")
