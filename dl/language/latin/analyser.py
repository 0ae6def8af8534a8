"""Analyses a Latin form as a stem, an ending and perhaps an enclitic, and ranks the readings."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Protocol

from dl.language import folding
from dl.language.latin.declensions import regular_parses, third_parses
from dl.language.latin.spellings import ENCLITICS, hosts, latin_key, usual_spelling
from dl.language.numerals import from_roman
from dl.model.words import Analysis, LatinReading

SOURCE = "Whitaker’s Words"
INFERRED = "ending"
"""The source of a parse that only the ending shows, where the lemma is from a list of forms."""

_LONGEST_ENDING = 11
_UNLIKELY = 0.004
"""A lexeme is an unlikely reading of a form if it has a smaller share of its occurrences."""
_LISTED_BONUS = 2
_COMMON = 20
"""With a capital, a word that is commoner than this is more likely itself than a name."""
_ENCLITIC_NAMES = {"que": "-que “and”", "ne": "-ne (a question)", "ue": "-ve “or”", "st": "est"}


class Lexicon(Protocol):
    """Where stems and endings are looked up."""

    def readings(self, pairs: Sequence[tuple[str, str]]) -> list[LatinReading]:
        """The readings of each pair of a stem's key and an ending that go together."""


def splits(key: str) -> list[tuple[str, str]]:
    """Each way to divide a word into a stem and an ending."""
    first = max(len(key) - _LONGEST_ENDING, 0)
    return [(key[:at], key[at:]) for at in range(first, len(key) + 1)]


def spelling_fit(word: str, stem: str, lemma: str) -> float:
    """How well a word's capital and its u and v suit a stem: `volvit` is not from `volo`."""
    fit = 1.0
    if lemma[0].isupper():
        fit = 20.0 if word[0].isupper() else 0.1
    written = word[1 : len(stem)].lower()
    if written != stem[1:].lower() and "j" not in written:
        fit *= 0.002 if "v" in written else 0.1 if "v" in word.lower() else 0.4
    return fit


def analyse(word: str, lexicon: Lexicon, listed: Sequence[Analysis]) -> list[Analysis]:
    """All analyses of a word, the likeliest first.

    `listed` are its lemmas in a list of forms, which has many names that the lexicon lacks.
    """
    folded = folding.fold(word)
    plain = folded.capitalize() if word[0].isupper() else folded
    found = _ranked(_weighed(plain, lexicon), {_lemma_key(each.lemma) for each in listed})
    known = {_lemma_key(each.lemma) for each in found}
    others = [each for each in listed if _lemma_key(each.lemma) not in known]
    if not found:
        inferred = (parsed for each in others for parsed in _by_ending(plain, each))
        return [*_as_numeral(word), *inferred]
    is_name = word[0].isupper()
    names = [p for e in others if is_name and e.lemma[0].isupper() for p in _by_ending(plain, e)]
    rest = [each._replace(is_unlikely=True) for each in others if each.lemma[0].islower()]
    is_common_word = found[0].frequency > _COMMON or found[0].lemma[0].isupper()
    ranked = [*found, *names] if is_common_word else [*names, *found]
    return [*ranked, *_as_numeral(word), *rest]


@lru_cache(maxsize=1 << 14)
def _lemma_key(lemma: str) -> str:
    return latin_key(usual_spelling(folding.fold(lemma)))


def _weighed(word: str, lexicon: Lexicon) -> Iterator[tuple[float, LatinReading]]:
    for host, enclitic in hosts(latin_key(word)):
        for reading in lexicon.readings(splits(host)):
            if "locative" in reading.description and not _has_locative(reading.lemma):
                continue
            weight = reading.weight * spelling_fit(word, reading.stem, reading.lemma)
            if enclitic:
                described = f"{reading.description}, with {_ENCLITIC_NAMES[enclitic]}"
                yield weight * ENCLITICS[enclitic], reading._replace(description=described)
            else:
                yield weight, reading


def _has_locative(lemma: str) -> bool:
    return lemma[0].isupper() or lemma in ("domus", "rus", "humus", "militia", "bellum", "vesper")


def _ranked(weighed: Iterable[tuple[float, LatinReading]], listed: set[str]) -> list[Analysis]:
    """Lemmas by their summed weights, within each its lexemes, and within those the parses."""
    parses = defaultdict[tuple[str, str, str, str], float](float)
    for weight, reading in weighed:
        key = (reading.lemma, reading.heading, reading.meaning, reading.description)
        parses[key] = max(parses[key], weight)
    totals = defaultdict[tuple[str, ...], float](float)
    for key, weight in parses.items():
        weight *= _LISTED_BONUS if _lemma_key(key[0]) in listed else 1
        for group in ((), key[:1], key[:3]):
            totals[group] += weight
    order = sorted(parses, key=lambda k: (-totals[k[:1]], -totals[k[:3]], k[:3], -parses[k]))
    return [
        Analysis(
            lemma,
            description,
            SOURCE,
            heading=heading,
            meaning=meaning,
            frequency=totals[(lemma,)],
            is_unlikely=totals[lemma, heading, meaning] < _UNLIKELY * totals[()],
        )
        for lemma, heading, meaning, description in order
    ]


def _by_ending(word: str, listed: Analysis) -> list[Analysis]:
    """The parses of a noun or adjective, from its ending and its lemma's; or the lemma alone."""
    lemma = latin_key(folding.fold(listed.lemma))
    is_name = word[0].isupper()
    for host, enclitic in hosts(latin_key(word)):
        parses = regular_parses(host, lemma) or (third_parses(host, lemma) if is_name else [])
        suffix = f", with {_ENCLITIC_NAMES[enclitic]}" if enclitic else ""
        if parses:
            return [Analysis(listed.lemma, parse + suffix, INFERRED) for parse in parses]
    return [listed]


def _as_numeral(word: str) -> list[Analysis]:
    if re.fullmatch("[IVXLCDM]{2,}|[IVX]", word) and (value := from_roman(word)):
        return [Analysis(word, "numeral", INFERRED, meaning=str(value))]
    return []
