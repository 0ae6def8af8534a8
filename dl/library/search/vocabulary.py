"""Which of the library's forms a word of a query means, and which it may have been meant for."""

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
    if word.is_lemma:
        if word.is_pattern:
            raise RequestError(f"a lemma is written in full, and {word.text!r} has a wildcard")
        return forms_of_lemma(library, word.text, exact)
    normal = _exactly if exact else folding.fold
    rows = _filed_under(library, word)
    wanted = _keeping_wildcards(normal, word.text)
    if not exact and not re.search("[uvij]", wanted):
        return rows  # their keys have said all
    texts = folding.each(normal, [row.text for row in rows])
    fits = re.compile(translate(wanted)).match
    fits_in_latin = re.compile(translate(folding.latinised(wanted, "la"))).match
    in_latin = folding.each(lambda text: folding.latinised(text, "la"), texts)
    return [
        row
        for row, text, latin in zip(rows, texts, in_latin, strict=True)
        if (fits_in_latin(latin) if row.language in folding.LATIN else fits(text))
    ]


def _exactly(word: str) -> str:
    return folding.strict(word).replace(folding.ELISION, "")


def _keeping_wildcards(normal: Callable[[str], str], text: str) -> str:
    return re.sub("[^*?]+", lambda piece: normal(piece[0]), re.sub(r"\*+", "*", text))


def _filed_under(library: LibraryContext, word: Word) -> list[FormRow]:
    forms = Forms(library.database)
    key = _keeping_wildcards(folding.key, word.text)
    rows = forms.like(key, MAX_FORMS + 1) if word.is_pattern else forms.with_keys([key])
    if len(rows) > MAX_FORMS:
        raise RequestError(f"{word.text!r} fits more than {MAX_FORMS} words; give more letters")
    return rows


def near_spellings(library: LibraryContext, word: str) -> list[list[FormRow]]:
    """The forms that are one slip away, and those that are two away and begin alike."""
    from whoosh.support.levenshtein import damerau_levenshtein

    forms = Forms(library.database)
    key = folding.key(word)
    if len(key) > _LONGEST or not key.isalpha():
        return []
    alike = forms.keys_starting(key[:2], len(key) - 2, len(key) + 2) if len(key) > 4 else []
    letters = set(key)
    likely = (each for each in alike if len(letters ^ set(each)) <= 3)
    further = [each for each in likely if damerau_levenshtein(key, each, 2) == 2]
    return [forms.with_keys(set(_slips(key))), forms.with_keys(further)]


def _slips(key: str) -> Iterator[str]:
    letters = {*key, *(_GREEK if has_greek(key) else _LETTERS)}
    for at in range(len(key) + 1):
        head = key[:at]
        tail = key[at:]
        yield from (head + tail[1:], head + tail[1:2] + tail[:1] + tail[2:])
        yield from (head + letter + rest for letter in letters for rest in (tail, tail[1:]))
