"""A parse in a grammar's words, such as "verb, 3rd plural imperfect active indicative"."""

from collections.abc import Iterable

PERSONS = ("1st", "2nd", "3rd")
NUMBERS = ("singular", "dual", "plural")
TENSES = ("present", "imperfect", "future", "aorist", "perfect", "pluperfect", "future perfect")
VOICES = ("active", "middle", "passive", "middle/passive", "deponent")
MOODS = (
    *("indicative", "subjunctive", "optative", "imperative"),
    *("infinitive", "participle", "gerund", "gerundive", "supine"),
)
CASES = ("nominative", "genitive", "dative", "accusative", "ablative", "vocative", "locative")
GENDERS = ("masculine", "feminine", "neuter")
DEGREES = ("comparative", "superlative")

_FINITE_ORDER = (*PERSONS, *NUMBERS, *TENSES, *VOICES, *MOODS, *CASES, *GENDERS, *DEGREES)
_NOMINAL_ORDER = (*TENSES, *VOICES, *MOODS, *CASES, *NUMBERS, *GENDERS, *DEGREES)


def describe(word_class: str, features: Iterable[str]) -> str:
    """Put a part of speech and features in the usual order. A feature may be "x or y"."""
    given = [feature for feature in features if feature]
    order = _FINITE_ORDER if any(each in PERSONS for each in given) else _NOMINAL_ORDER

    def place(feature: str) -> int:
        first = feature.partition(" or ")[0]
        return order.index(first) if first in order else len(order)

    return ", ".join(filter(None, [word_class, " ".join(sorted(given, key=place))]))


def code_table(text: str) -> dict[str, str]:
    """Read "N nominative, G genitive" as a table from codes to words."""
    return dict(entry.split(" ", 1) for entry in text.split(", "))
