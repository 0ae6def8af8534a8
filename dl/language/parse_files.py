"""Tables of parses: MorphGNT and CoNLL-U."""

import re
from collections.abc import Iterator
from functools import cache

from dl.model.errors import DocumentError
from dl.model.words import Parse


def _coded(text: str) -> dict[str, str]:
    return dict(entry.split(" ", 1) for entry in text.split(", "))


_MORPHGNT_CLASSES = _coded(
    "A- adjective, C- conjunction, D- adverb, I- interjection, N- noun, P- preposition,"
    " RA definite article, RD demonstrative pronoun, RI interrogative or indefinite pronoun,"
    " RP personal pronoun, RR relative pronoun, V- verb, X- particle"
)
_MORPHGNT_PLACES = (
    _coded("1 1st person, 2 2nd person, 3 3rd person"),
    _coded("P present, I imperfect, F future, A aorist, X perfect, Y pluperfect"),
    _coded("A active, M middle, P passive"),
    _coded("I indicative, D imperative, S subjunctive, O optative, N infinitive, P participle"),
    _coded("N nominative, G genitive, D dative, A accusative, V vocative"),
    _coded("S singular, P plural"),
    _coded("M masculine, F feminine, N neuter"),
    _coded("C comparative, S superlative"),
)
_UNIVERSAL_CLASSES = _coded(
    "ADJ adjective, ADP adposition, ADV adverb, AUX auxiliary, CCONJ conjunction, DET determiner,"
    " INTJ interjection, NOUN noun, NUM numeral, PART particle, PRON pronoun, PROPN proper noun,"
    " SCONJ subordinating conjunction, VERB verb"
)
_UNIVERSAL_FEATURES = {
    "Person": _MORPHGNT_PLACES[0],
    "Tense": _coded("Pres present, Past past, Fut future, Imp imperfect, Pqp pluperfect"),
    "Aspect": _coded("Imp imperfective, Perf perfective, Prosp prospective"),
    "Voice": _coded("Act active, Mid middle, Pass passive"),
    "Mood": _coded("Ind indicative, Imp imperative, Sub subjunctive, Opt optative"),
    "VerbForm": _coded(
        "Fin finite, Inf infinitive, Part participle, Ger gerund, Gdv gerundive, Sup supine"
    ),
    "Case": _coded(
        "Nom nominative, Gen genitive, Dat dative, Acc accusative, Abl ablative, Voc vocative,"
        " Loc locative"
    ),
    "Number": _coded("Sing singular, Dual dual, Plur plural"),
    "Gender": _coded("Masc masculine, Fem feminine, Neut neuter"),
    "Degree": _coded("Pos positive, Cmp comparative, Sup superlative, Abs superlative"),
}
_MORPHGNT_LINE = re.compile(r"[0-9]{5,6}\s+\S\S\s+\S{8}\s")
_CONLLU_ID = re.compile(r"([0-9]+)(?:-([0-9]+)|(\.[0-9]+))?")


def read_parses(text: str, name: str) -> Iterator[Parse]:
    """Yield a parse for each word of a MorphGNT or CoNLL-U file."""
    lines = [
        (number, line.strip())
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip() and not line.lstrip().startswith("#")
    ]
    reader = _morphgnt if lines and _MORPHGNT_LINE.match(lines[0][1]) else _conllu
    return reader(lines, name)


def _morphgnt(lines: list[tuple[int, str]], name: str) -> Iterator[Parse]:
    for number, line in lines:
        cells = line.split()
        if len(cells) not in (7, 8) or not _MORPHGNT_LINE.match(line):
            raise DocumentError(f"{name}: line {number} lacks the 7 or 8 columns of MorphGNT")
        try:
            description = _morphgnt_description(cells[1], cells[2])
        except KeyError as error:
            raise DocumentError(f"{name}: line {number}: MorphGNT has no code {error}") from None
        yield Parse(cells[-3], cells[-1], description)
        # Other editions do not elide or drop a movable letter in the same places.
        for normal in dict.fromkeys([re.sub("[()]", "", cells[-2]), cells[-2].partition("(")[0]]):
            yield Parse(normal, cells[-1], description, is_attested=False)


@cache
def _morphgnt_description(word_class: str, code: str) -> str:
    features = (own[sign] for own, sign in zip(_MORPHGNT_PLACES, code, strict=True) if sign != "-")
    return ", ".join(filter(None, [_MORPHGNT_CLASSES[word_class], " ".join(features)]))


def _conllu(lines: list[tuple[int, str]], name: str) -> Iterator[Parse]:
    whole = ""
    until = 0  # a token of several words, such as virumque, and its last word
    for number, line in lines:
        cells = [cell.strip() for cell in line.split("\t")]
        if len(cells) != 10 or not (word := _CONLLU_ID.fullmatch(cells[0])):
            raise DocumentError(
                f"{name}: line {number} is neither MorphGNT nor CoNLL-U,"
                " which has a word's number and nine more columns, separated by tabs"
            )
        if word[2]:
            whole = cells[1]
            until = int(word[2])
        elif not word[3]:
            if cells[2] != "_" and cells[3] != "PUNCT":
                description = _conllu_description(cells[3], cells[5])
                yield from (Parse(f, cells[2], description) for f in (cells[1], whole) if f)
            whole = whole if int(word[1]) < until else ""


@cache
def _conllu_description(word_class: str, features: str) -> str:
    given = dict(each.partition("=")[::2] for each in features.split("|") if "=" in each)
    known = [
        " or ".join(names.get(value, f"{feature}={value}") for value in given[feature].split(","))
        for feature, names in _UNIVERSAL_FEATURES.items()
        if feature in given
    ]
    others = [f"{name}={value}" for name, value in given.items() if name not in _UNIVERSAL_FEATURES]
    kind = _UNIVERSAL_CLASSES.get(word_class, word_class.strip("_"))
    return ", ".join(filter(None, [kind, " ".join(known), *others]))
