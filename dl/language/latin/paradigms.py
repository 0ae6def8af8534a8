"""Paradigms: the endings that go with a stem, each with its parse and its share of a word's uses.

They are made from Whitaker's table of inflections. There a class is two numbers (3 1 is `rex`),
and 0 stands for every class or variant. An entry has up to four stems, numbered from 1.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from math import prod
from typing import Any, NamedTuple

from dl.language.latin.spellings import latin_key
from dl.language.morphology import CASES, GENDERS, code_table, describe

WORD_CLASSES = code_table(
    "N noun, V verb, ADJ adjective, ADV adverb, PRON pronoun, NUM numeral, PREP preposition,"
    " CONJ conjunction, INTERJ interjection"
)
_CASES = code_table(
    "NOM nominative, GEN genitive, DAT dative, ACC accusative, ABL ablative, VOC vocative,"
    " LOC locative"
)
_NAMES = {
    "person": code_table("1 1st, 2 2nd, 3 3rd"),
    "number": code_table("S singular, P plural"),
    "tense": code_table(
        "PRES present, IMPF imperfect, FUT future, PERF perfect, PLUP pluperfect,"
        " FUTP future perfect"
    ),
    "voice": code_table("ACTIVE active, PASSIVE passive"),
    "mood": code_table(
        "IND indicative, SUB subjunctive, IMP imperative, INF infinitive, PPL participle"
    ),
    "case": _CASES,
    "comparison": code_table("COMP comparative, SUPER superlative"),
}
_GENDERS = {"M": GENDERS[:1], "F": GENDERS[1:2], "N": GENDERS[2:], "C": GENDERS[:2], "X": GENDERS}
_SHARES = {
    **dict(zip(CASES, (0.27, 0.13, 0.07, 0.3, 0.22, 0.006, 0.001), strict=True)),
    **{"singular": 0.68, "plural": 0.32, "1st": 0.17, "2nd": 0.09, "3rd": 0.74},
    **{"present": 0.5, "imperfect": 0.1, "future": 0.05, "perfect": 0.3, "pluperfect": 0.04},
    **{"future perfect": 0.01, "active": 0.8, "passive": 0.2, "deponent": 0.8},
    **{"indicative": 0.55, "subjunctive": 0.14, "imperative": 0.1, "infinitive": 0.15},
    **{"participle": 0.1, "gerundive": 0.01, "gerund": 0.02, "supine": 0.001},
    **{"comparative": 0.06, "superlative": 0.05},
}
"""Roughly how often each feature is met. They only order the parses of an ambiguous form."""
_RARITY = {"A": 1.0, "B": 0.3, "C": 0.1, "D": 0.03}
_LATE_OR_EARLY = "ABEFGH"


class Ending(NamedTuple):
    """An ending's key, the parse that it gives, and how common it is within its paradigm."""

    key: str
    description: str
    weight: float


Paradigm = tuple[Ending, ...]


class StemClass(NamedTuple):
    """All that decides which endings a stem takes, in Whitaker's codes."""

    part_of_speech: str
    declension: int
    variant: int
    stem_number: int
    gender: str = ""
    """Of a noun."""
    kind: str = ""
    """Of a verb: DEP, SEMIDEP, IMPERS or INTRANS."""


class Paradigms:
    """Makes the paradigm of each class of stem."""

    def __init__(self, inflections: Iterable[Any]) -> None:
        self._inflections = defaultdict(list)
        for each in inflections:
            is_verbal = each.pos in ("VPAR", "SUPINE")
            self._inflections["V" if is_verbal else each.pos, each.stem_key].append(each)
        self._made: dict[StemClass, Paradigm] = {}

    def of(self, stem: StemClass) -> Paradigm:
        """The endings of a class of stem; none if Whitaker gives it none."""
        if stem not in self._made:
            self._made[stem] = merged(self._endings(stem))
        return self._made[stem]

    def _endings(self, stem: StemClass) -> Iterator[Ending]:
        word_class = WORD_CLASSES[stem.part_of_speech]
        for inflection in self._inflections[stem.part_of_speech, stem.stem_number]:
            if not _fits(inflection, stem):
                continue
            rarity = _RARITY.get(inflection.freq, 0.01)
            if inflection.age in _LATE_OR_EARLY:
                rarity *= 0.1
            for features in _readings(inflection, stem):
                weight = rarity * _share(features)
                if stem.kind == "INTRANS" and "passive" in features:
                    weight *= 0.2
                key = latin_key(inflection.ending)
                yield Ending(key, describe(word_class, features), weight)
                for other, share in _other_endings(key, features, stem):
                    yield Ending(other, describe(word_class, features), weight * share)


def merged(endings: Iterable[Ending]) -> Paradigm:
    """Endings without repeats, each with the greatest weight that it was given."""
    weights: dict[tuple[str, str], float] = {}
    for key, description, weight in endings:
        weights[key, description] = max(weight, weights.get((key, description), 0))
    return tuple(Ending(*ending, weight) for ending, weight in weights.items())


def contracted(perfect: Paradigm, vowel: str) -> Paradigm:
    """The endings of a perfect stem that has lost its v after `vowel`: amasti, norunt, audiit."""

    def shortened(key: str) -> Iterator[str]:
        if key.startswith("is"):
            yield key[1:]
        if vowel == "i":
            yield key
        elif key.startswith("er") and key != "ere":
            yield key[1:]

    return merged(
        Ending(key, each.description, each.weight * 0.2)
        for each in perfect
        for key in shortened(each.key)
    )


def features_of(inflection: Any) -> list[str]:
    """The names of the features of one of Whitaker's inflections or unique forms, but gender."""
    named = (names.get(getattr(inflection, field), "") for field, names in _NAMES.items())
    return list(filter(None, named))


def _fits(inflection: Any, stem: StemClass) -> bool:
    if inflection.decl_which not in (0, stem.declension):
        return False
    if inflection.decl_var not in (0, stem.variant):
        return False
    if stem.part_of_speech == "V" and stem.declension >= 8 and not inflection.decl_which:
        return False  # these classes hold only a verb's odd forms
    if stem.part_of_speech == "N":
        return not set(_GENDERS[inflection.gender]).isdisjoint(_GENDERS[stem.gender])
    return True


def _readings(inflection: Any, stem: StemClass) -> Iterator[list[str]]:
    """The features that an inflection has on this class of stem; none if it cannot go with it."""
    features = features_of(inflection)
    if stem.part_of_speech != "N" and inflection.gender != "X" and inflection.pos != "SUPINE":
        is_personal = stem.part_of_speech == "PRON" and stem.declension == 5
        features += [] if is_personal else [" or ".join(_GENDERS[inflection.gender])]
    if stem.part_of_speech == "N":
        yield [*features, " or ".join(_GENDERS[stem.gender]) if stem.gender != "X" else ""]
    elif stem.part_of_speech == "V":
        yield from _verb_readings(inflection, features, stem.kind)
    else:
        yield features


def _verb_readings(inflection: Any, features: list[str], kind: str) -> Iterator[list[str]]:
    if inflection.pos == "SUPINE":
        yield ["supine", _CASES[inflection.case]]
    elif {"future", "passive", "participle"} <= set(features):
        yield [*(f for f in features if f not in ("future", "passive", "participle")), "gerundive"]
        is_oblique = inflection.case in ("GEN", "DAT", "ACC", "ABL")
        if is_oblique and inflection.number == "S" and "neuter" in _GENDERS[inflection.gender]:
            yield ["gerund", _CASES[inflection.case]]
    elif kind == "IMPERS" and inflection.person in "12":
        return
    elif "passive" in features and (kind == "DEP" or (kind == "SEMIDEP" and "perfect" in features)):
        yield ["deponent" if feature == "passive" else feature for feature in features]
    elif kind != "DEP" or "participle" in features:
        yield features


def _share(features: list[str]) -> float:
    share = prod(_SHARES.get(feature, 1) for feature in features)
    if "participle" in features and "perfect" in features:
        share *= 16 if "passive" in features else 4
    if {"1st", "singular", "present", "indicative"} <= set(features):
        share *= 2.5  # it is also the headword, which readers type
    if "imperative" in features and "future" in features:
        share *= 0.05
    genders = [feature for feature in features if feature.startswith(GENDERS)]
    return share * (genders[0].count(" or ") + 1) / 3 if genders else share


def _other_endings(key: str, features: list[str], stem: StemClass) -> Iterator[tuple[str, float]]:
    """The poets' endings that Whitaker lacks or limits, each with its share."""
    is_third = stem.declension == 3 or "participle" in features or "comparative" in features
    if is_third and key.endswith("es") and "accusative" in features:
        yield key[:-2] + "is", 0.05 if stem.part_of_speech == "N" else 0.3
    if key.endswith("ntium"):
        yield key[:-3] + "um", 0.1
    if key == "orum" and stem.part_of_speech == "N":
        yield "um", 0.01
    if "2nd" in features and (short := re.sub("(?<=[ae])ris$", "re", key)) != key:
        yield short, 0.1
