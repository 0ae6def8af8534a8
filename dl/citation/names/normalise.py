"""Turns names into keys, so that different spellings such as "I Cor." and "1cor" are equal."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from itertools import accumulate

from dl.language.numerals import from_roman

# A word is a number or a run of letters with their accents. "1Th" is not an ordinal.
WORD = re.compile(
    r"(?i:1st|2nd|3rd|[4-9]th)\b|\d+|[^\W\d_](?:[^\W\d_]|[\u0300-\u036f\u0591-\u05bd])*|&"
)
_ORDINALS = {
    "1": "first 1st erste erster erstes",
    "2": "second 2nd zweite zweiter zweites",
    "3": "third 3rd dritte dritter drittes",
    "4": "fourth 4th vierte vierter viertes",
    "5": "fifth 5th funfte funfter funftes",
}
_SAME_WORDS = {word: digit for digit, words in _ORDINALS.items() for word in words.split()}
_SAME_WORDS["&"] = "and"
_LIGATURES = str.maketrans({"æ": "ae", "œ": "oe", "ø": "o"})

_BOILERPLATE = re.compile(r"[\s.,:;]*\(?machine[- ]readable text\)?\.?\s*$", re.IGNORECASE)
_BRACKETED = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]")
# A full stop ends a title only after a whole word: not in "Pro M. Tullio" or "St. Mark".
_SUBTITLE = re.compile(r"\s*[:;]\s|\s[-–—]\s|—|,\s+or\b|(?<=[^\W\d_]{5})\.\s")
# Title pages set their parts off by type alone: "Paradise lost a poem in twelve books / by ...".
_TITLE_PAGE_TAIL = re.compile(
    r"\s/\s|(?<=\w)[.,]?\s(?:an?\s(?:\w+\s)?(?:poem|comedy|comedie|tragedy|tragedie|tragi-?comedy"
    r"|play|masque|opera|farce|novel|romance|tale|satire|speech|sermon)\b"
    r"|in\s\w+\s(?:books|volumes|parts|acts|cantos)\b|as it (?:is|was|hath)\b|written by\b)",
    re.IGNORECASE,
)
_ENDS_IN_PARTICLE = re.compile(r"\b(?:of|for|to|in|on|upon|and|or|is|with|from|as)$", re.IGNORECASE)
_ARTICLE = re.compile(r"(?:the|an?|der|die|das|les?|la|il|el)\s+|l['’]", re.IGNORECASE)
_GENRE = re.compile(
    r"(?:tragedy|tragedie|comedy|comedie|(?:famous )?history|life and death|life) of\s+",
    re.IGNORECASE,
)
_LIFE_DATES = re.compile(r"[,\s]+(?:(?:ca?|b|d|fl)\.\s*)?\d.*")
_EPITHET = re.compile(r",?\s+(?:the|of|von|of the)\s.*|,\s*(?:saint|st|jr|sr)\.?$", re.IGNORECASE)


@lru_cache(maxsize=8192)
def fold(word: str) -> str:
    """Normalise one word. Numerals become digits, so that "Fast. i" is not "Fasti"."""
    word = strip_accents_and_case(word)
    if not word.strip("ivx") and (number := from_roman(word)):
        return str(number)
    return _SAME_WORDS.get(word, word)


def strip_accents_and_case(word: str) -> str:
    """A word without case, accents and ligatures."""
    if word.isascii():
        return word.lower()
    letters = unicodedata.normalize("NFKD", word).casefold().translate(_LIGATURES)
    return "".join(letter for letter in letters if letter.isalnum())


def extend_key(key: str, folded: str) -> str:
    """A key with one more word. Numbers stay apart, so that "1.2" is not "12"."""
    return f"{key}.{folded}" if key[-1:].isdigit() and folded[:1].isdigit() else key + folded


def join_key(words: Iterable[str]) -> str:
    """Join normalised words into one key."""
    key = ""
    for word in words:
        key = extend_key(key, word)
    return key


def prefix_keys(words: Iterable[str]) -> list[str]:
    """The keys of the first normalised word, of the first two words, and so on."""
    return list(accumulate(words, extend_key))


def folded_words(text: str) -> list[str]:
    """The words of a text, each normalised by `fold`."""
    return list(map(fold, WORD.findall(text)))


def name_key(text: str) -> str:
    """A name without case, accents, punctuation and spaces, and with 1 for "First" and "I"."""
    word = text.removesuffix(".")
    if word.isascii() and word.isalpha():  # a fast path: most of the names read at start are so
        return fold(word)
    words = folded_words(text)
    key = "".join(words)
    return key if key.isalpha() else join_key(words)


def title_keys(title: str) -> list[str]:
    """The keys under which a catalogue title can be cited, the whole title first."""
    title = " ".join(title.split())
    clean = _without_asides(title)
    forms = [title]
    for form in (clean, _SUBTITLE.split(clean)[0], short_title(title)):
        short = _without(_ARTICLE, form)
        subject = _without(_GENRE, short)
        forms += [form, short, subject]
        if subject != short:  # "The Tragedy of Hamlet, Prince of Denmark"
            forms.append(subject.partition(",")[0])
    return _distinct_keys(forms)


def short_title(title: str) -> str:
    """A title without its subtitle and title-page matter: "Paradise lost"."""
    main = _SUBTITLE.split(_without_asides(title))[0]
    for tail in _TITLE_PAGE_TAIL.finditer(main):
        if not _ENDS_IN_PARTICLE.search(main[: tail.start()]):  # "Notes for a Novel" is whole
            return main[: tail.start()]
    return main


def opening_keys(title: str) -> list[str]:
    """The keys of a title's first two words, first three and so on, with or without its article."""
    words = folded_words(_without(_ARTICLE, title))
    whole = prefix_keys(folded_words(title))
    return [*prefix_keys(words)[1:], *whole[len(whole) - len(words) + 1 :]]


def has_subtitle(title: str) -> bool:
    """Whether a title has a second part, as "Hamlet: a study" has."""
    return short_title(title) != _without_asides(title)


def _without_asides(title: str) -> str:
    return _BRACKETED.sub("", _BOILERPLATE.sub("", title)).strip()


def author_keys(name: str) -> list[str]:
    """The keys under which an author can be cited: whole name, surname, bracketed name."""
    name = " ".join(name.split())
    main = _LIFE_DATES.sub("", _BRACKETED.sub("", name)).strip()
    bare = _EPITHET.sub("", main)
    surname, comma, forenames = bare.partition(",")
    forms = [f"{forenames} {surname}", surname] if comma else [bare, bare.rpartition(" ")[2]]
    bracketed = [inner for inner in _BRACKETED.findall(name) if not re.search(r"\d", inner)]
    return _distinct_keys([name, main, *forms, *bracketed])


def _without(opening: re.Pattern[str], text: str) -> str:
    found = opening.match(text)
    return text[found.end() :] if found else text


def _distinct_keys(forms: Iterable[str]) -> list[str]:
    return [key for key in dict.fromkeys(map(name_key, forms)) if key]
