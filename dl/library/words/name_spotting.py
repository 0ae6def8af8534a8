"""Finding the names of a list in a text, in any inflection that the library can analyse."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from itertools import chain, compress, count
from operator import itemgetter
from typing import Generic, NamedTuple, TypeVar

from dl.language import folding
from dl.language.greek import transliterate
from dl.language.words import Form, words_of
from dl.library.context import LibraryContext
from dl.library.search.analyses import analyses_of, form_rows, lemma_keys, likely_lemmas, word_key
from dl.library.search.tokenized_text import TokenizedText

T = TypeVar("T")
_WITHIN_A_NAME = re.compile(r"[\s\-\u2010'’\u02bc]*")


class NameOccurrence(NamedTuple, Generic[T]):
    first: int
    last: int
    """Its first and last word."""
    meanings: list[T]


class NameSpotter:
    """Finds names in one text. Only the few forms whose keys fit a name are analysed."""

    def __init__(self, library: LibraryContext, tokenized: TokenizedText) -> None:
        self._library = library
        self.tokenized = tokenized
        self.lemmas: dict[int, list[str]] = {}
        """Of the forms that are in a name, by their numbers."""
        self._spellings: dict[int, set[str]] = {}

    @cached_property
    def keys(self) -> dict[str, None]:
        """The index keys that a name's words must have to occur in the text."""
        others = (*self._lemma_keys, *self._greek_names)
        return dict.fromkeys(chain(self.tokenized.keys, map(itemgetter(1), others)))

    @cached_property
    def _lemma_keys(self) -> list[tuple[str, str]]:
        return lemma_keys(self._library, self.tokenized.forms)

    @cached_property
    def _greek_names(self) -> list[tuple[int, str]]:
        """The number of each form, with each of its spellings."""
        languages = self.tokenized.languages
        spellings = enumerate(self.tokenized.spellings if "grc" in languages else ())
        names = [n for n, text in spellings if text[0].isupper() and languages[n] == "grc"]
        self._analyse(names)
        return [(number, spelling) for number in names for spelling in self._spellings[number]]

    def _forms_under(self, keys: set[str]) -> dict[str, set[int]]:
        """The forms that may be a word with each of these keys."""
        found: dict[str, set[int]] = {key: set() for key in keys}
        meant = defaultdict(list, {key: [key] for key in keys})
        for key, lemma_key in (pair for pair in self._lemma_keys if pair[1] in keys):
            meant[key].append(lemma_key)
        for number in compress(count(), map(meant.__contains__, self.tokenized.keys)):
            for key in meant[self.tokenized.keys[number]]:
                found[key].add(number)
        for number, spelling in (pair for pair in self._greek_names if pair[1] in keys):
            found[spelling].add(number)
        return found

    def find(self, names: Iterable[tuple[str, T]]) -> Iterator[NameOccurrence[T]]:
        """Yield the names' occurrences in order. Where they overlap, the first and longest wins."""
        by_form = self._by_first_form(names)
        free = 0
        for at in self.tokenized.places_of(list(by_form)).tolist():
            candidates = by_form[int(self.tokenized.numbers[at])] if at >= free else []
            if fitting := [(len(words), m) for words, m in candidates if self._fits(words, at)]:
                free = at + max(length for length, _ in fitting)
                longest = (meaning for length, meaning in fitting if at + length == free)
                yield NameOccurrence(at, free - 1, list(dict.fromkeys(longest)))

    def _by_first_form(
        self, names: Iterable[tuple[str, T]]
    ) -> dict[int, list[tuple[list[str], T]]]:
        by_form = defaultdict(list)
        needed = set[int]()
        spelled = [(*_words_and_keys(name), meaning) for name, meaning in names]
        under = self._forms_under({key for _, keys, _ in spelled for key in keys})
        for words, keys, meaning in spelled:
            forms = [under[key] for key in keys]
            if all(forms):
                needed.update(*forms)
                for number in forms[0]:
                    by_form[number].append((words, meaning))
        self._analyse(list(needed - self.lemmas.keys()))
        return by_form

    def _analyse(self, numbers: list[int]) -> None:
        def find(forms: list[Form]) -> Iterator[tuple[Form, list[str]]]:
            analysed = analyses_of(self._library, form_rows(self._library, forms))
            return zip(forms, map(likely_lemmas, analysed), strict=True)

        forms = list(map(self.tokenized.form, numbers))
        known = dict(self._library.database.state_cache.rows("lemmas", forms, find))
        for number, form in zip(numbers, forms, strict=True):
            self.lemmas[number] = known[form]
            self._spellings[number] = _spellings(form.text, form.language, *known[form])

    def _fits(self, words: list[str], start: int) -> bool:
        numbers = self.tokenized.numbers[start : start + len(words)].tolist()
        forms = list(map(self.tokenized.form, numbers))
        # A name keeps a capital, though not each: "the sea of Galilee".
        is_name = words[0][0].isupper()
        if len(forms) < len(words) or (is_name and not any(f.text[0].isupper() for f in forms)):
            return False
        gaps = map(self.tokenized.before, range(start + 1, start + len(words)))
        return all(
            _spelling(word, form.text, form.language) in self._spellings.get(number, ())
            for word, form, number in zip(words, forms, numbers, strict=True)
        ) and all(map(_WITHIN_A_NAME.fullmatch, gaps))


@lru_cache(maxsize=1 << 12)
def _words_and_keys(name: str) -> tuple[list[str], list[str]]:
    words = words_of(name)
    return words, folding.map_words(folding.index_key, words)


@lru_cache(maxsize=1 << 14)
def _spellings(text: str, language: str, *lemmas: str) -> set[str]:
    """What a form may stand for in a name. Gazetteers spell Greek in Latin letters."""
    words = {text, *lemmas}
    is_common_word = any(map(str.islower, lemmas[:1]))  # Ἄνδρες is from ἀνήρ, and is not Aner
    if language == "grc" and text[0].isupper() and not is_common_word:
        initial = folding.fold(text)[:1]  # a list may give Μύρρα the lemma of its synonym Σμύρνα
        words |= {transliterate(word) for word in words if folding.fold(word)[:1] == initial}
    return {_spelling(word, text, language) for word in words}


@lru_cache(maxsize=1 << 14)
def _spelling(word: str, text: str, language: str) -> str:
    """In any language a name may keep its Latin spelling: Iudaea is Judaea."""
    return word_key(word, "la" if text[0].isupper() else language)
