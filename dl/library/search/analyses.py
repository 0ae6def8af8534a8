"""Analyses of forms, and forms of lemmas.

What documents say of their own words comes first, then imported tables, and then the lexicons.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache

from dl.language import folding
from dl.language.greek import has_greek
from dl.language.latin.spellings import spellings, usual_spelling
from dl.language.lemmas import LANGUAGES
from dl.language.strong import is_strong_number
from dl.language.words import Form
from dl.library.context import LibraryContext
from dl.library.search import lexicons
from dl.model.words import Analysis
from dl.store.forms import FormRow, Forms
from dl.store.tagged_words import TaggedWords


def analyses_of(library: LibraryContext, rows: Sequence[FormRow]) -> list[list[Analysis]]:
    """For each form, all its analyses, the likeliest first."""
    return [
        _combined(given, row)
        if given
        else _analyses_of_capitals(library, row)
        or list(lexicons.lexicon_analyses(row.text, row.language))
        for row, given in zip(rows, given_analyses(library, rows), strict=True)
    ]


def given_analyses(library: LibraryContext, rows: Sequence[FormRow]) -> list[list[Analysis]]:
    """For each form, the analyses that documents and imported tables give it."""
    tagged = defaultdict(list)
    if (table := TaggedWords(library.database)).has_any():
        for form, lemma, description, source, count in table.lemmas(row.id for row in rows):
            tagged[form].append(Analysis(lemma, description, source, count))
    imported = zip(rows, _parses(Forms(library.database), rows), strict=True)
    return [[*tagged.get(row.id, ()), *parses] for row, parses in imported]


def _combined(given: list[Analysis], row: FormRow) -> list[Analysis]:
    """The analyses that are attested, then the Latin lexicon's, then those that are possible."""
    attested = [each for each in given if each.attested]
    possible = [each for each in given if not each.attested]
    if len({each.lemma for each in possible}) > 1:  # Morpheus lists them in no order of likelihood
        usual = lexicons.listed_lemmas(row.text, row.language)
        possible.sort(key=lambda each: each.lemma not in usual)
    known = lexicons.lexicon_analyses(row.text, "la") if row.language == "la" else ()
    return [*attested, *(each for each in known if each.description), *possible]


def _is_in_capitals(row: FormRow) -> bool:
    return row.language == "grc" and row.text.isupper() and not folding.has_accents(row.text)


def _analyses_of_capitals(library: LibraryContext, row: FormRow) -> list[Analysis]:
    """Greek capitals bear no accents, so they may be any form that has the same letters."""
    if not _is_in_capitals(row):
        return []
    alike = Forms(library.database).with_keys([row.key])
    accented = [each for each in alike if folding.has_accents(each.text)]
    return list(dict.fromkeys(each for own in analyses_of(library, accented) for each in own))


def _parses(forms: Forms, rows: Sequence[FormRow]) -> Iterator[list[Analysis]]:
    by_key: dict[tuple[str, str], dict[str, list[Analysis]]] = {}
    for key, language, spelling, analysis in forms.parses({row.key for row in rows}):
        spelled = by_key.setdefault((key, language), {})
        spelled.setdefault(spelling, []).append(analysis)
    for _, key, language, text in rows:
        own = by_key.get((key, language))
        yield own.get(folding.spelling(text, language), []) if own else []


def likely_lemmas(analyses: Sequence[Analysis]) -> list[str]:
    """The distinct lemmas that a form is searched and counted under."""
    return list(dict.fromkeys(each.lemma for each in analyses if not each.is_unlikely))


def lemma_keys(library: LibraryContext, forms: Sequence[Form]) -> list[tuple[str, str]]:
    """Pairs of a form's key and a lemma's key: a quick first sieve of a whole page's words."""

    def load(new: list[Form]) -> Iterator[tuple[Form, tuple[str, str]]]:
        keys = folding.map_words(folding.index_key, [form.text for form in new])
        parsed = defaultdict(list)
        for key, lemma_key in Forms(library.database).parsed_lemma_keys(keys):
            parsed[key].append(lemma_key)
        for form, key in zip(new, keys, strict=True):
            yield from ((form, (key, lemma_key)) for lemma_key in parsed[key])
            for lemma in lexicons.listed_lemmas(form.text, form.language):
                yield form, (key, folding.index_key(lemma))

    return [pair for _, pair in library.database.state_cache.rows("lemma keys", forms, load)]


def form_rows(library: LibraryContext, forms: Sequence[Form]) -> list[FormRow]:
    """The stored row of each form. A form that the library lacks gets a row with the id 0."""
    keys = folding.map_words(folding.index_key, [form.text for form in forms])
    held = {(row.language, row.text): row for row in Forms(library.database).with_keys(set(keys))}
    return [held.get(form) or FormRow(0, key, *form) for form, key in zip(forms, keys, strict=True)]


def given_form_keys(library: LibraryContext, lemma_keys: Collection[str]) -> set[str]:
    """Some lemmas' keys, and those of the forms that documents and tables give such a lemma."""
    parsed = Forms(library.database).parsed_keys(lemma_keys)
    return {*lemma_keys, *parsed, *TaggedWords(library.database).form_keys(lemma_keys)}


def _forms_under(library: LibraryContext, lemma_keys: Collection[str]) -> list[FormRow]:
    """The library's forms that may have a lemma with one of these keys; `analyses_of` decides."""
    keys = given_form_keys(library, lemma_keys)
    for key in lemma_keys:
        for language in ["grc"] if has_greek(key) else set(text_languages(library)) - {"grc"}:
            keys |= lexicons.form_keys(key, language)
    return Forms(library.database).with_keys(keys)


def text_languages(library: LibraryContext) -> list[str]:
    """The languages that have a lexicon, and that some of the library's words are in."""
    return library.database.state_cache.one(
        "form languages", "", lambda: Forms(library.database).languages_among(LANGUAGES)
    )


def forms_of_lemma(library: LibraryContext, lemma: str, exact: bool = False) -> list[FormRow]:
    """The library's forms of a lemma. Accents count if some lemma has just those (εἰμί, εἶμι)."""
    return library.database.state_cache.one(
        "forms of lemmas", (lemma, exact), lambda: _forms_of_lemma(library, lemma, exact)
    )


def _forms_of_lemma(library: LibraryContext, lemma: str, exact: bool) -> list[FormRow]:
    if is_strong_number(lemma):
        tagged = TaggedWords(library.database).with_number(lemma)
        return Forms(library.database).with_ids({row.form for row in tagged})
    held = _forms_under(library, set(map(folding.index_key, spellings(folding.fold(lemma)))))
    analysed = list(zip(held, analyses_of(library, held), strict=True))
    comparisons = []
    if exact or folding.has_accents(lemma):
        comparisons.append(same_spelling)
    if not exact:
        comparisons.append(same_word)
    for is_alike in comparisons:
        found = [
            (row, each)
            for row, analyses in analysed
            for each in analyses
            if is_alike(lemma, each.lemma, row.language)
        ]
        if found:
            likely = [row for row, each in found if not each.is_unlikely]
            return list(dict.fromkeys(likely or [row for row, _ in found]))
    return []


def same_word(one: str, other: str, language: str) -> bool:
    """Whether two words are equal apart from case, accents and, in Latin, assimilation."""
    if language == "la":
        return _usual_key(one) == _usual_key(other)
    return word_key(one, language) == word_key(other, language)


@lru_cache(maxsize=1 << 12)
def _usual_key(word: str) -> str:
    return folding.index_key(usual_spelling(folding.fold(word)))


def same_spelling(one: str, other: str, language: str) -> bool:
    """Whether two words are equal apart from case and, unless they are Greek, accents."""
    return folding.spelling(one, language) == folding.spelling(other, language)


def word_key(word: str, language: str) -> str:
    """A word without case and accents, and in Latin with v as u and j as i."""
    return folding.latinised(folding.fold(word), language)
