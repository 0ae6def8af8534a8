"""All that the library can say of one word."""

from collections import Counter
from contextlib import suppress
from typing import NamedTuple

from dl.language import folding
from dl.language.query import MAX_WORDS, Phrase, SearchOptions, Word, parse
from dl.language.words import Form, language_of
from dl.library.context import LibraryContext
from dl.library.lookup.selection import Selection
from dl.library.search.analyses import analyses_of, form_rows, same_spelling
from dl.library.search.results import ConcordanceLine, Count, Search
from dl.library.search.vocabulary import forms_of
from dl.library.words.dictionary import entries_of, entry_selection
from dl.model.errors import RequestError
from dl.model.words import Analysis
from dl.store.forms import FormRow

_EXAMPLES = 5
_WORKS = 5
_ENTRIES = 6
_LEMMAS = 12


class DictionaryEntry(NamedTuple):
    """An entry in one of the library's dictionaries, with the opening of its definition."""

    selection: Selection
    headword: str
    brief: str


class Usage(NamedTuple):
    """How often and where a word occurs, with the query that finds it."""

    query: str
    options: SearchOptions
    frequency: int
    works: list[Count]
    """The passages of the works that have it most."""
    examples: list[ConcordanceLine]


class Lemma(NamedTuple):
    """A lemma of the word, with the word's analyses under it."""

    lemma: str
    analyses: list[Analysis]
    entries: list[DictionaryEntry]
    usage: Usage


class WordStudy(NamedTuple):
    """A word's lemmas, dictionary entries and usage."""

    word: str
    language: str
    usage: Usage
    lemmas: list[Lemma]
    entries: list[DictionaryEntry]
    """For the word as it stands, where it has no analysis."""


def study_word(library: LibraryContext, text: str, language: str = "") -> WordStudy:
    """Analyse a word and look it up. `language` is that of its context, if known."""
    rows = _candidate_forms(library, _one_word(text), language)
    word = rows[0].text
    language = rows[0].language
    by_lemma: dict[str, dict[Analysis, None]] = {}
    for analysis in (each for analyses in analyses_of(library, rows) for each in analyses):
        known = (each for each in by_lemma if same_spelling(each, analysis.lemma, language))
        by_lemma.setdefault(next(known, analysis.lemma), {})[analysis] = None
    entries = _entries(library, list(by_lemma)[:_LEMMAS] or [word], language)
    lemmas = [
        Lemma(
            lemma,
            _distinct_analyses(analyses),
            entries[lemma],
            _usage(library, _lemma_query(lemma), language),
        )
        for lemma, analyses in list(by_lemma.items())[:_LEMMAS]
    ]
    usage = _usage(library, _forms_query(library, rows), language)
    return WordStudy(word, language, usage, lemmas, [] if lemmas else entries[word])


def _lemma_query(lemma: str) -> str:
    """A query for a lemma, without a table's own signs, as in οὕτω(ς) and sum#1."""
    return "lemma:" + "".join(c for c in lemma if c.isalnum() or folding.has_accents(c))


def _forms_query(library: LibraryContext, rows: list[FormRow]) -> str:
    """A query for the forms. Greek is searched exactly (ὅ is not ὁ), so it lists each case."""
    if rows[0].language != "grc":
        return rows[0].text.lower()
    wanted = {folding.spelling(row.text, "grc") for row in rows}
    held = (row.text for row in forms_of(library, Word(rows[0].text)))
    texts = [rows[0].text, *(text for text in held if folding.spelling(text, "grc") in wanted)]
    return " OR ".join(
        list({folding.exact_form(text): text for text in texts}.values())[:MAX_WORDS]
    )


def _one_word(text: str) -> str:
    query = parse(f'"{text}"' if text.isalpha() else text)  # NOT is a word here
    if not isinstance(query, Phrase) or len(query.words) > 1 or query.words[0].is_pattern:
        raise RequestError(f"give one word; {text!r} is not")
    return query.words[0].text


def _candidate_forms(library: LibraryContext, word: str, language: str) -> list[FormRow]:
    """The form itself; or, for one typed without its accents or language, all that it may be."""
    language = language_of(word, language)
    own = form_rows(library, [Form(language, word)])
    held = forms_of(library, Word(word))
    if (language and own[0].id) or not held:
        return own
    spoken = Counter(row.language for row in held if row.language)
    if language not in spoken:
        language = next((each for each in ("la", *spoken) if each in spoken), "")
    held = [row for row in held if row.language == language]
    alike = [row for row in held if same_spelling(row.text, word, language)]
    if not alike and folding.has_accents(word) and analyses_of(library, own)[0]:
        return own
    return sorted(alike or held, key=lambda row: (row.text != word, not row.text.islower()))


def _distinct_analyses(analyses: dict[Analysis, None]) -> list[Analysis]:
    """Without those that differ only in how their lemma is spelled."""
    return list({each[1:]: each for each in analyses}.values())


def _entries(
    library: LibraryContext, lemmas: list[str], language: str
) -> dict[str, list[DictionaryEntry]]:
    return {
        lemma: [DictionaryEntry(entry_selection(library, row), *row[3:]) for row in rows[:_ENTRIES]]
        for lemma, rows in entries_of(library, lemmas, language).items()
    }


def _usage(library: LibraryContext, query: str, language: str) -> Usage:
    """A query's usage in the texts of its language (`in` is English too), or else in all."""
    options = SearchOptions(exact=language == "grc")
    within = [f"{query} language:{language}"] if language not in ("grc", "") else []
    for text in (*within, query):
        with suppress(RequestError):  # a lemma may be only a sign
            if (found := Search(library, text, options)).total:
                works = found.counts()["work"][:_WORKS]
                examples = [*found.lines(0, _EXAMPLES)]
                return Usage(text, options, found.occurrences, works, examples)
    return Usage(query, options, 0, [], [])
