"""How common each lexeme is, estimated from a body of Latin that nobody has parsed.

An ambiguous form's count is shared among its lexemes in proportion to their frequencies, which are
then counted anew (expectation-maximisation). So `os` gets most of `oris`, since `ore` is common.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from dl.language.latin.analyser import spelling_fit, splits
from dl.language.latin.lexemes import Lexeme
from dl.language.latin.paradigms import Paradigm
from dl.language.latin.spellings import ENCLITICS, hosts, latin_key

_ROUNDS = 8
_COMMON = 8
_MAX_GAIN = 100

_StemIndex = dict[str, list[tuple[int, str, float, dict[str, float]]]]
"""By a stem's key: its lexeme's number, its spelling and weight, and the weight of each ending."""


def lexeme_weights(lexemes: list[Lexeme], counts: Counter[str]) -> list[float]:
    """For each lexeme, the factor that turns the weight of one of its forms into a frequency."""
    stems, totals = _index(lexemes)
    readings = [
        (form, lexeme, weight)
        for form, word in enumerate(counts)
        for lexeme, weight in _readings(word, stems, lexemes)
    ]
    forms, owners, weights = map(np.array, zip(*readings, strict=True))
    totals /= [lexeme.plausibility for lexeme in lexemes]
    shares = weights / totals[owners]
    occurrences = np.array(list(counts.values()))[forms]
    guessed = np.array([lexeme.frequency for lexeme in lexemes])
    # Else a rare word of one form, as the adverb `qui`, takes all that the estimate leaves over.
    ceilings = np.where(guessed < _COMMON, guessed * _MAX_GAIN, np.inf)
    frequencies = guessed
    for _ in range(_ROUNDS):
        claims = frequencies[owners] * shares
        counted = occurrences * claims / np.bincount(forms, claims)[forms]
        frequencies = np.minimum(guessed + np.bincount(owners, counted, len(lexemes)), ceilings)
    return list((frequencies / totals).tolist())


def _index(lexemes: list[Lexeme]) -> tuple[_StemIndex, np.ndarray]:
    """The stems by their keys, and the summed weight of each lexeme's forms."""
    by_paradigm: dict[int, tuple[dict[str, float], float]] = {}
    stems: _StemIndex = defaultdict(list)
    totals = []
    for number, lexeme in enumerate(lexemes):
        sums = {}
        for spelling, paradigm, weight in lexeme.stems:
            if id(paradigm) not in by_paradigm:
                by_paradigm[id(paradigm)] = _ending_weights(paradigm)
            endings, sums[id(paradigm)] = by_paradigm[id(paradigm)]
            stems[latin_key(spelling)].append((number, spelling, weight, endings))
        totals.append(sum(sums.values()))
    return stems, np.array(totals)


def _ending_weights(paradigm: Paradigm) -> tuple[dict[str, float], float]:
    weights = defaultdict[str, float](float)
    for ending in paradigm:
        weights[ending.key] += ending.weight
    return dict(weights), sum(weights.values())


def _readings(word: str, stems: _StemIndex, lexemes: list[Lexeme]) -> Iterator[tuple[int, float]]:
    for host, enclitic in hosts(latin_key(word)):
        for stem, ending in splits(host):
            for number, spelling, weight, endings in stems.get(stem, ()):
                if ending in endings:
                    fit = spelling_fit(word, spelling, lexemes[number].lemma)
                    yield number, weight * endings[ending] * ENCLITICS.get(enclitic, 1) * fit
