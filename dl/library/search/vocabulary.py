"""Finds the library's forms that match a word of a query, or nearly do."""

import re
from collections.abc import Callable, Iterator
from fnmatch import translate

from dl.language import folding
from dl.language.greek import has_greek
from dl.language.query import Word
from dl.library.context import LibraryContext
from dl.library.search.analyses import forms_of_lemma
from dl.model.errors import RequestError
from dl.store.forms import FormRow, Forms

MAX_FORMS = 100_000
_LETTERS = "abcdefghiklmnopqrstuwxyz"
_GREEK = "αβγδεζηθικλμνξοπρστυφχψω"
_LONGEST = 40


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


def _single_edits(key: str) -> Iterator[str]:
    letters = {*key, *(_GREEK if has_greek(key) else _LETTERS)}
    for at in range(len(key) + 1):
        head = key[:at]
        tail = key[at:]
        yield from (head + tail[1:], head + tail[1:2] + tail[:1] + tail[2:])
        yield from (head + letter + rest for letter in letters for rest in (tail, tail[1:]))
