"""All that the library can say of one word."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from dl.language import folding
from dl.language.lemmas import LANGUAGES
from dl.language.query import MAX_WORDS, Phrase, Word, parse
from dl.language.strong import is_strong_number
from dl.language.words import Form, language_of
from dl.library.context import LibraryContext
from dl.library.lookup.former_ids import present_version
from dl.library.search import lexicons
from dl.library.search.analyses import (
    analyses_of,
    form_rows,
    same_spelling,
    same_word,
    text_languages,
)
from dl.library.search.vocabulary import forms_of
from dl.library.words.dictionary import DictionaryEntry, entries_of, located
from dl.library.words.lewis_short import articles_of
from dl.library.words.occurrence import Original, originals_of, own_analyses, tags_at
from dl.library.words.usage import ReadingPlace, Usage, usage_of
from dl.model.errors import NotFoundError, RequestError
from dl.model.words import Analysis
from dl.store.forms import FormRow
from dl.store.latin_lexicon import ArticleRow

_ENTRIES = 6
_LEMMAS = 12
_NOWHERE = ReadingPlace()


class Lemma(NamedTuple):
    """A lemma of the word, with the word's analyses under it."""

    lemma: str
    analyses: list[Analysis]
    entries: list[DictionaryEntry]
    articles: list[ArticleRow]
    """Its entries in Lewis and Short."""
    usage: Usage

    @property
    def is_unlikely(self) -> bool:
        return all(each.is_unlikely for each in self.analyses)

    @property
    def homonyms(self) -> list[list[Analysis]]:
        """Its analyses, grouped by the word that they belong to: os, oris and os, ossis."""
        groups: dict[tuple[str, str], list[Analysis]] = {}
        for each in self.analyses:
            groups.setdefault((each.heading, each.meaning), []).append(each)
        return list(groups.values())

    @property
    def meaning(self) -> str:
        """The meaning of its likeliest analysis that has one."""
        return next((each.meaning for each in self.analyses if each.meaning), "")


class WordStudy(NamedTuple):
    """A word's lemmas, dictionary entries and usage."""

    word: str
    language: str
    usage: Usage
    lemmas: list[Lemma]
    entries: list[DictionaryEntry]
    """For the word as it stands, where it has no analysis."""
    own: list[Analysis]
    """What the document says of this very occurrence. These also come first among the lemmas."""
    originals: list[Original]
    """The Greek or Hebrew words that Strong's numbers give for it."""

    @property
    def lacks_latin_lexicon(self) -> bool:
        """Whether the extra `latin` would say more."""
        return self.language == "la" and lexicons.latin() is None


def study_word(
    library: LibraryContext, text: str, language: str = "", place: ReadingPlace = _NOWHERE
) -> WordStudy:
    """Analyse a word and look it up. `language` is that of its context, if known."""
    if place.version:
        place = place._replace(version=present_version(library, place.version))
        if library.records.version(place.version) is None:
            raise NotFoundError(f"the library has no version {place.version!r}")
    rows = _candidate_forms(library, _one_word(text), language)
    word = rows[0].text
    language = rows[0].language
    tags = tags_at(library, rows[0], place)
    own = own_analyses(library, tags, place)
    analyses = [each for found in analyses_of(library, rows) for each in found]
    lemmas = _lemmas(library, [*(each for each in own if each.lemma), *analyses], language, place)
    entries = [] if lemmas else entries_of(library, [word], language)[word][:_ENTRIES]
    numbers = [word] if is_strong_number(word) else [tag.strong for tag in tags if tag.strong]
    usage = usage_of(library, _forms_query(library, rows), language, place)
    originals = originals_of(library, numbers, place)
    return WordStudy(word, language, usage, lemmas, located(library, entries), own, originals)


def _lemmas(
    library: LibraryContext, analyses: list[Analysis], language: str, place: ReadingPlace
) -> list[Lemma]:
    is_same = same_word if language == "la" else same_spelling
    by_lemma: dict[str, list[Analysis]] = {}
    for analysis in analyses:
        known = (each for each in by_lemma if is_same(each, analysis.lemma, language))
        by_lemma.setdefault(next(known, analysis.lemma), []).append(analysis)
    names = list(by_lemma)[:_LEMMAS]
    entries = entries_of(library, names, language)
    return [
        Lemma(
            lemma,
            _distinct_analyses(by_lemma[lemma]),
            located(library, entries[lemma][:_ENTRIES]),
            articles_of(lemma)[:_ENTRIES] if language == "la" else [],
            usage_of(library, _lemma_query(lemma), language, place),
        )
        for lemma in names
    ]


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
    if language and (own[0].id or not held):
        return own
    if not held:
        return _in_likeliest_language(library, word) or own
    spoken = Counter(row.language for row in held if row.language)
    if language not in spoken:
        if language and analyses_of(library, own)[0]:
            return own
        language = next((each for each in ("la", *spoken) if each in spoken), "")
    held = [row for row in held if row.language == language]
    alike = [row for row in held if same_spelling(row.text, word, language)]
    if not alike and folding.has_accents(word) and analyses_of(library, own)[0]:
        return own
    return sorted(alike or held, key=lambda row: (row.text != word, not row.text.islower()))


def _in_likeliest_language(library: LibraryContext, word: str) -> list[FormRow]:
    """A word that the library lacks, in the first language that can analyse it."""
    held = text_languages(library)
    for language in sorted(
        set(LANGUAGES) - {"grc"}, key=lambda each: (each not in held, each != "la")
    ):
        rows = form_rows(library, [Form(language, word)])
        if (language in held or language == "la") and analyses_of(library, rows)[0]:
            return rows
    return []


def _distinct_analyses(analyses: Iterable[Analysis]) -> list[Analysis]:
    """Without those that differ only in their counts, or in how their lemma is spelled."""
    distinct: dict[tuple[str, ...], Analysis] = {}
    for each in analyses:
        distinct.setdefault((each.description, each.source, each.heading, each.meaning), each)
    return list(distinct.values())
