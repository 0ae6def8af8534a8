"""Lemmas from simplemma, which is asked for each way that editors spell a word."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from dl.language.folding import ELISION, fold, index_key, with_dictionary_accent

LANGUAGES = ("la", "grc", "en")
SOURCE = "simplemma"

_ENCLITIC = re.compile("(?<=..)(?:que|ne|[uv]e)$")
_CONSONANT_U = re.compile("(?:^|(?<=[aeio]))u(?=[aeiou])")
_MANY = 20_000
_MANY_AT_ONCE = 3000
"""Past this many words, the dictionary that is large and quick to ask pays for itself."""


class _Lemmatiser:
    def __init__(self, language: str) -> None:
        self._language = language
        self._asked = 0

    def expect(self, count: int) -> None:
        self._asked += count if count < _MANY_AT_ONCE else _MANY
        self._known, self._guess = _simplemma(self._language, self._asked < _MANY)

    def lemmas(self, word: str) -> list[str]:
        for spelled in self._spellings(word):
            is_small = spelled.islower()
            own = self._known.get(spelled)
            if own and is_small:
                return [own]
            other = self._known.get(spelled.capitalize() if is_small else spelled.lower())
            if own and other and index_key(own) != index_key(other):
                return [own, other]  # a name, or a common word that opens a sentence
            if own or other:
                return [own or other]
        guessed = self._guess(word, self._language)
        return [guessed] if guessed else []

    def _spellings(self, word: str) -> Iterator[str]:
        if word.isupper():
            word = word.capitalize()
        if self._language == "la":
            yield from _latin_spellings(word)
            if (host := _ENCLITIC.sub("", word)) != word:
                yield from _latin_spellings(host)
        elif self._language == "grc":
            yield word
            yield with_dictionary_accent(word)
            yield with_dictionary_accent(word.rstrip(ELISION))
        else:
            yield word
            yield fold(word)


def _latin_spellings(word: str) -> Iterator[str]:
    plain = (word.lower() if word.isascii() else fold(word)).replace("j", "i")
    for spelled in dict.fromkeys([_CONSONANT_U.sub("v", plain), plain, plain.replace("v", "u")]):
        yield spelled.capitalize() if word[0].isupper() else spelled


@cache
def _simplemma(language: str, is_frugal: bool) -> tuple[Any, Any]:
    from simplemma.strategies import DefaultStrategy, dictionaries

    frugal = dictionaries.StreamDictionaryFactory
    quick = dictionaries.DefaultDictionaryFactory
    factory = frugal() if is_frugal else quick()
    return factory.get_dictionary(language), DefaultStrategy(dictionary_factory=factory).get_lemma


_lemmatiser = cache(_Lemmatiser)


def lemmas_of(words: Sequence[str], language: str) -> list[list[str]]:
    """Each word's lemmas, the likeliest first; none if simplemma lacks the word or language."""
    if language not in LANGUAGES or not words:
        return [[] for _ in words]
    lemmatiser = _lemmatiser(language)
    lemmatiser.expect(len(words))
    return [lemmatiser.lemmas(word) if word[:1].isalpha() else [] for word in words]
