"""Lemmas from simplemma's lists of forms, which are asked for each way that editors spell one."""

import re
from collections.abc import Iterable, Iterator, Mapping

from dl.language.folding import ELISION, fold, index_key, with_dictionary_accent
from dl.language.latin.spellings import ENCLITICS

LANGUAGES = ("la", "grc", "en")
SOURCE = "simplemma"
SUFFIXES = {"la": tuple(ENCLITICS), "en": ("s",)}
"""The keys of what may follow a listed form in one word."""

_ENCLITIC = re.compile("(?<=..)(?:que|ne|[uv]e)$")
_CONSONANT_U = re.compile("(?:^|(?<=[aeio]))u(?=[aeiou])")


def listed_pairs(language: str) -> Iterable[tuple[str, str]]:
    """Every form that simplemma lists, with its lemma. Reading them takes seconds."""
    from simplemma.strategies.dictionaries import DefaultDictionaryFactory

    return DefaultDictionaryFactory().get_dictionary(language).items()


def lemmas_of(word: str, language: str, listed: Mapping[str, str]) -> list[str]:
    """A word's lemmas in a language's list of forms, the likeliest first."""
    for spelled in _spellings(word, language) if word[:1].isalpha() else ():
        is_small = spelled.islower()
        own = listed.get(spelled)
        if own and is_small:
            return [own]
        other = listed.get(spelled.capitalize() if is_small else spelled.lower())
        if own and other and index_key(own) != index_key(other):
            return [own, other]  # a name, or a common word that opens a sentence
        if found := own or other:
            return [found]
    return []


def _spellings(word: str, language: str) -> Iterator[str]:
    if word.isupper():
        word = word.capitalize()
    if language == "la":
        yield from _latin_spellings(word)
        if (host := _ENCLITIC.sub("", word)) != word:
            yield from _latin_spellings(host)
    elif language == "grc":
        yield word
        yield with_dictionary_accent(word)
        yield with_dictionary_accent(word.rstrip(ELISION))
    else:
        yield word
        yield fold(word)
        if len(word) > 5:  # a plural that the list lacks
            yield word.removesuffix("s")


def _latin_spellings(word: str) -> Iterator[str]:
    plain = (word.lower() if word.isascii() else fold(word)).replace("j", "i")
    for spelled in dict.fromkeys([_CONSONANT_U.sub("v", plain), plain, plain.replace("v", "u")]):
        yield spelled.capitalize() if word[0].isupper() else spelled
