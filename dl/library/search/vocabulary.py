"""Finds the library's forms that match a word of a query, or nearly do."""

import re
from collections.abc import Callable, Iterator
from fnmatch import translate

from dl.language import folding
from dl.language.greek import has_greek
from dl.language.query import SearchOptions, Word
from dl.language.quotations import are_similar, stem_of
from dl.language.romanisation import (
    INDIC,
    INDIC_LANGUAGES,
    alphabet_variation,
    indic_variation,
    is_indic,
)
from dl.language.variants import EARLY_PRINT, ORTHOGRAPHIES, Variation, possible_keys, variations_of
from dl.library.context import LibraryContext
from dl.library.search.analyses import forms_of_lemma
from dl.model.errors import RequestError
from dl.store.blocks import Blocks
from dl.store.forms import FormRow, Forms

MAX_FORMS = 100_000
_LETTERS = "abcdefghiklmnopqrstuwxyz"
_GREEK = "αβγδεζηθικλμνξοπρστυφχψω"
_LONGEST = 40


def matching_forms(library: LibraryContext, word: Word, options: SearchOptions) -> list[FormRow]:
    """The forms that a search for a word finds in any text: `forms_of`, and their variants."""
    rows = forms_of(library, word, options.exact)
    if not _has_variants(word, options):
        return rows
    variations = variations_of(word.text)
    if options.romanised:
        variations.append(alphabet_variation())
    variants = (row for each in variations for row in _variants(library, word.text, each))
    return list(dict.fromkeys([*rows, *variants, *_in_other_indic_scripts(library, word.text)]))


def forms_in_orthography(
    library: LibraryContext, word: Word, options: SearchOptions, orthography: str
) -> list[FormRow]:
    """Forms that a search for a word also finds in a text that follows one of ORTHOGRAPHIES."""
    if orthography == EARLY_PRINT and word.is_pattern and not options.exact:
        return _forms_with_key(library, word)
    if not (orthography and _has_variants(word, options)):
        return []
    variation = ORTHOGRAPHIES[orthography]
    return _variants(library, word.text, variation) if variation.may_affect(word.text) else []


def _has_variants(word: Word, options: SearchOptions) -> bool:
    return not (options.exact or word.is_lemma or word.is_pattern or len(word.text) > _LONGEST)


def _variants(library: LibraryContext, word: str, variation: Variation) -> list[FormRow]:
    keys = possible_keys(word, variation, Blocks(library.database).key_beginnings)
    normal = variation.normal_form(word)
    rows = Forms(library.database).with_keys(keys)
    return [row for row in rows if variation.normal_form(row.text) == normal]


def _in_other_indic_scripts(library: LibraryContext, word: str) -> list[FormRow]:
    """Sanskrit is printed both in Latin letters and in Indic scripts, so either finds both."""
    if is_indic(word):
        rows = _variants(library, word, indic_variation())
        return [row for row in rows if is_indic(row.text) or row.language in INDIC_LANGUAGES]
    blocks = Blocks(library.database)
    if not library.database.state_cache.one("has Indic", "", lambda: blocks.has_keys_in(INDIC)):
        return []
    return [row for row in _variants(library, word, indic_variation()) if is_indic(row.text)]


def forms_of(library: LibraryContext, word: Word, exact: bool = False) -> list[FormRow]:
    """The library's forms that match a word, a wildcard pattern or a lemma."""
    if word.is_lemma:
        if word.is_pattern:
            raise RequestError(f"a lemma is written in full, and {word.text!r} has a wildcard")
        return forms_of_lemma(library, word.text, exact)
    normal = _exact_form if exact else folding.fold
    rows = _forms_with_key(library, word)
    wanted = _keeping_wildcards(normal, word.text)
    if not exact and not re.search("[uvij]", wanted):
        return rows  # their keys have said all
    texts = folding.map_words(normal, [row.text for row in rows])
    fits = re.compile(translate(wanted)).match
    fits_in_latin = re.compile(translate(folding.latinised(wanted, "la"))).match
    in_latin = folding.map_words(lambda text: folding.latinised(text, "la"), texts)
    return [
        row
        for row, text, latin in zip(rows, texts, in_latin, strict=True)
        if (fits_in_latin(latin) if row.language in folding.LATIN else fits(text))
    ]


def _exact_form(word: str) -> str:
    return folding.exact_form(word).replace(folding.ELISION, "")


def _keeping_wildcards(normal: Callable[[str], str], text: str) -> str:
    return re.sub("[^*?]+", lambda piece: normal(piece[0]), re.sub(r"\*+", "*", text))


def _forms_with_key(library: LibraryContext, word: Word) -> list[FormRow]:
    forms = Forms(library.database)
    key = _keeping_wildcards(folding.index_key, word.text)
    rows = forms.like(key, MAX_FORMS + 1) if word.is_pattern else forms.with_keys([key])
    if len(rows) > MAX_FORMS:
        raise RequestError(f"{word.text!r} fits more than {MAX_FORMS} words; give more letters")
    return rows


def near_spellings(library: LibraryContext, word: str) -> list[list[FormRow]]:
    """Two lists: the forms at edit distance 1, and those at 2 that have the same first letters."""
    from whoosh.support.levenshtein import damerau_levenshtein

    forms = Forms(library.database)
    key = folding.index_key(word)
    if len(key) > _LONGEST or not key.isalpha():
        return []
    alike = forms.keys_starting(key[:2], len(key) - 2, len(key) + 2) if len(key) > 4 else []
    letters = set(key)
    likely = (each for each in alike if len(letters ^ set(each)) <= 3)
    further = [each for each in likely if damerau_levenshtein(key, each, 2) == 2]
    return [forms.with_keys(set(_single_edits(key))), forms.with_keys(further)]


def similar_forms(library: LibraryContext, key: str) -> list[FormRow]:
    """The forms that a word may be a misspelling or another inflection of."""
    if len(key) > _LONGEST or not key.isalpha():
        return []
    forms = Forms(library.database)
    inflections = forms.keys_starting(stem_of(key), 0, len(key) + 4) if len(key) > 3 else []
    edits = filter(None, _single_edits(key)) if len(key) > 2 else ()
    return forms.with_keys({each for each in (*inflections, *edits) if are_similar(key, each)})


def _single_edits(key: str) -> Iterator[str]:
    letters = {*key, *(_GREEK if has_greek(key) else _LETTERS)}
    for at in range(len(key) + 1):
        head = key[:at]
        tail = key[at:]
        yield from (head + tail[1:], head + tail[1:2] + tail[:1] + tail[2:])
        yield from (head + letter + rest for letter in letters for rest in (tail, tail[1:]))
