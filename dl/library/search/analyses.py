"""Analyses of forms, and forms of lemmas. An imported table takes precedence over simplemma."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from dl.language import folding
from dl.language.lemmas import SOURCE
from dl.language.words import Form
from dl.library.context import LibraryContext
from dl.model.words import Analysis
from dl.store.forms import FormRow, Forms


def analyses_of(library: LibraryContext, rows: Sequence[FormRow]) -> list[list[Analysis]]:
    """For each form, all its analyses, the likeliest first."""
    forms = Forms(library.database)
    guessed = defaultdict(list)
    headwords = defaultdict(list)
    for number, lemma in forms.lemmas(row.id for row in rows):
        guessed[number].append(lemma)
    for key, language, lemma in forms.headwords({row.key for row in rows}):
        headwords[key, language].append(lemma)

    def by_simplemma(row: FormRow) -> list[Analysis]:
        lemmas = guessed[row.id]
        # It gives one lemma, though `cano` is a headword as well as a case of `canus`.
        own = [each for each in headwords.get((row.key, row.language), ()) if each not in lemmas]
        if own and row.key not in map(folding.index_key, lemmas):
            lemmas = [*lemmas, *[h for h in own if same_spelling(h, row.text, row.language)][:1]]
        return [Analysis(lemma, "", SOURCE, 0) for lemma in lemmas]

    return [
        own or _analyses_of_capitals(library, row) or by_simplemma(row)
        for row, own in zip(rows, _parses(forms, rows), strict=True)
    ]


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
    for key, language, spelling, *analysis in forms.parses({row.key for row in rows}):
        spelled = by_key.setdefault((key, language), {})
        spelled.setdefault(spelling, []).append(Analysis._make(analysis))
    for _, key, language, text in rows:
        own = by_key.get((key, language))
        yield own.get(folding.spelling(text, language), []) if own else []


def likeliest_lemmas(library: LibraryContext, rows: Sequence[FormRow]) -> list[str]:
    """Each form's likeliest lemma, or the form itself if it has no analysis."""
    forms = Forms(library.database)
    guessed = dict(reversed(forms.lemmas(row.id for row in rows)))
    pairs = zip(rows, _parses(forms, rows), strict=True)
    return [own[0].lemma if own else guessed.get(row.id, row.text) for row, own in pairs]


def form_rows(library: LibraryContext, forms: Sequence[Form]) -> list[FormRow]:
    """The stored row of each form. A form that the library lacks gets a row with the id 0."""
    keys = folding.map_words(folding.index_key, [form.text for form in forms])
    held = {(row.language, row.text): row for row in Forms(library.database).with_keys(set(keys))}
    return [held.get(form) or FormRow(0, key, *form) for form, key in zip(forms, keys, strict=True)]


def forms_of_lemma(library: LibraryContext, lemma: str, exact: bool = False) -> list[FormRow]:
    """The library's forms of a lemma. Accents count if some lemma has just those (εἰμί, εἶμι)."""
    forms = Forms(library.database)
    held = forms.with_ids(forms.ids_under([folding.index_key(lemma)]))
    alike = forms.with_keys({row.key for row in held if row.language == "grc"})
    held = list(dict.fromkeys([*held, *filter(_is_in_capitals, alike)]))
    analysed = [
        (r, {a.lemma for a in own}) for r, own in zip(held, analyses_of(library, held), strict=True)
    ]
    comparisons = []
    if exact or folding.has_accents(lemma):
        comparisons.append(same_spelling)
    if not exact:
        comparisons.append(same_word)
    for is_alike in comparisons:
        if rows := [
            row
            for row, lemmas in analysed
            if any(is_alike(lemma, each, row.language) for each in lemmas)
        ]:
            return rows
    return []


def same_word(one: str, other: str, language: str) -> bool:
    """Whether two words are equal apart from case and accents."""
    return word_key(one, language) == word_key(other, language)


def same_spelling(one: str, other: str, language: str) -> bool:
    """Whether two words are equal apart from case and, unless they are Greek, accents."""
    return folding.spelling(one, language) == folding.spelling(other, language)


def word_key(word: str, language: str) -> str:
    """A word without case and accents, and in Latin with v as u and j as i."""
    return folding.latinised(folding.fold(word), language)
