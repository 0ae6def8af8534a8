"""The codes in which treebanks, Bibles and Morpheus write a parse, put into a grammar's words."""

import re
from functools import lru_cache

from dl.language.morphology import code_table, describe

_PERSONS = code_table("1 1st, 2 2nd, 3 3rd")
_NUMBERS = code_table("S singular, D dual, P plural")
_GENDERS = code_table("M masculine, F feminine, N neuter")
_CASES = code_table(
    "N nominative, G genitive, D dative, A accusative, B ablative, V vocative, L locative"
)
_DEGREES = code_table("C comparative, S superlative")
_MOODS = code_table(
    "I indicative, S subjunctive, O optative, M imperative, N infinitive, P participle"
)

_PERSEUS = (
    code_table(
        "N noun, V verb, T verb, A adjective, D adverb, L article, G particle, C conjunction,"
        " R preposition, P pronoun, M numeral, I interjection, E interjection, X irregular"
    ),
    _PERSONS,
    _NUMBERS,
    code_table(
        "P present, I imperfect, R perfect, L pluperfect, T future perfect, F future, A aorist"
    ),
    _MOODS | code_table("D gerund, G gerundive, U supine"),
    code_table("A active, P passive, M middle, E middle/passive, D deponent"),
    _GENDERS | {"C": "masculine or feminine"},
    _CASES,
    _DEGREES | {"P": ""},
)

_ROBINSON_CLASSES = code_table(
    "N noun, V verb, A adjective, T article, P personal pronoun, R relative pronoun,"
    " C reciprocal pronoun, D demonstrative pronoun, K correlative pronoun,"
    " I interrogative pronoun, X indefinite pronoun, Q correlative pronoun, F reflexive pronoun,"
    " S possessive pronoun, ADV adverb, CONJ conjunction, COND conjunction, PRT particle,"
    " PREP preposition, INJ interjection, ARAM Aramaic word, HEB Hebrew word"
)
_ROBINSON_VERB = (
    code_table("P present, I imperfect, F future, A aorist, R perfect, L pluperfect"),
    code_table(
        "A active, M middle, P passive, E middle/passive, D middle, O passive, N middle/passive"
    ),
    _MOODS,
)

_UNIVERSAL_CLASSES = code_table(
    "ADJ adjective, ADP adposition, ADV adverb, AUX auxiliary, CCONJ conjunction, DET determiner,"
    " INTJ interjection, NOUN noun, NUM numeral, PART particle, PRON pronoun, PROPN proper noun,"
    " SCONJ subordinating conjunction, VERB verb"
)
_UNIVERSAL_FEATURES = {
    "Person": code_table("1 1st person, 2 2nd person, 3 3rd person"),
    "Tense": code_table("Pres present, Past past, Fut future, Imp imperfect, Pqp pluperfect"),
    "Aspect": code_table("Imp imperfective, Perf perfective, Prosp prospective"),
    "Voice": code_table("Act active, Mid middle, Pass passive"),
    "Mood": code_table(
        "Ind indicative, Imp imperative, Sub subjunctive, Opt optative, Cnd conditional"
    ),
    "VerbForm": code_table(
        "Fin finite, Inf infinitive, Part participle, Ger gerund, Gdv gerundive, Sup supine"
    ),
    "Case": code_table(
        "Nom nominative, Gen genitive, Dat dative, Acc accusative, Abl ablative, Voc vocative,"
        " Loc locative, Ins instrumental"
    ),
    "Number": code_table("Sing singular, Dual dual, Plur plural"),
    "Gender": code_table("Masc masculine, Fem feminine, Neut neuter"),
    "Degree": code_table("Pos positive, Cmp comparative, Sup superlative, Abs superlative"),
}

_MORPHEUS = code_table(
    "sg singular, pl plural, pres present, imperf imperfect, fut future, aor aorist, perf perfect,"
    " plup pluperfect, futperf future perfect, ind indicative, subj subjunctive, opt optative,"
    " imperat imperative, inf infinitive, part participle, act active, mid middle, pass passive,"
    " mp middle/passive, nom nominative, gen genitive, dat dative, acc accusative, abl ablative,"
    " voc vocative, loc locative, masc masculine, fem feminine, neut neuter, comp comparative,"
    " irreg_comp comparative, superl superlative, irreg_superl superlative, adj adjective,"
    " adv adverb, adverbial adverb, conj conjunction, prep preposition, pron pronoun,"
    " partic particle, exclam interjection, indeclform indeclinable, nu_movable movable ν,"
    " contr contracted, unaugmented without augment, attic Attic, ionic Ionic, doric Doric,"
    " aeolic Aeolic, homeric Homeric, parad_form regular form"
)


@lru_cache(maxsize=1 << 14)
def describe_codes(part_of_speech: str, morphology: str) -> str:
    """A document's codes for one word, in words if their scheme is known, and else as they are."""
    if "=" in morphology or part_of_speech in _UNIVERSAL_CLASSES:
        return describe_universal(part_of_speech, morphology)
    codes = [re.sub(r"^[\w.-]+:", "", code) for code in morphology.split()]  # robinson:N-NSF
    described = [describe_perseus(code) or _describe_robinson(code) for code in codes]
    if described and all(described):
        return "; ".join(described)
    given = [describe_perseus(part_of_speech) or part_of_speech, " ".join(codes)]
    return ", ".join(filter(None, given))


@lru_cache(maxsize=1 << 12)
def describe_perseus(code: str) -> str:
    """The nine places of Perseus's treebanks, as in "v3spia---"; "" if it is no such code."""
    signs = code.upper().replace("_", "-")
    if len(code) != len(_PERSEUS) or code != code.lower():
        return ""
    if any(sign != "-" and sign not in table for table, sign in zip(_PERSEUS, signs, strict=True)):
        return ""
    word_class, *features = (t.get(sign, "") for t, sign in zip(_PERSEUS, signs, strict=True))
    return describe(word_class, features)


def _describe_robinson(code: str) -> str:
    """Robinson's codes for the New Testament, as in "V-2AAI-3S"; "" if it is no such code."""
    kind, *groups = code.split("-")
    if kind not in _ROBINSON_CLASSES:
        return ""
    features: list[str] = []
    for group in groups:
        if verb := kind == "V" and re.fullmatch("2?([PIFARL])([AMPEDON])([ISOMNP])", group):
            features += (t[sign] for t, sign in zip(_ROBINSON_VERB, verb.groups(), strict=True))
        elif finite := re.fullmatch("([123])([SP])", group):
            features += [_PERSONS[finite[1]], _NUMBERS[finite[2]]]
        elif noun := re.fullmatch("(?:[123][SP]?)?([NGDAV])([SP])([MFN]?)", group):
            features += [_CASES[noun[1]], _NUMBERS[noun[2]], _GENDERS.get(noun[3], "")]
        elif group in _DEGREES:
            features.append(_DEGREES[group])
        elif group not in ("PRI", "NUI", "LI", "OI", "N", "I", "K", "ATT", "ABB"):
            return ""
    return describe(_ROBINSON_CLASSES[kind], features)


@lru_cache(maxsize=1 << 14)
def describe_universal(word_class: str, features: str) -> str:
    """The part of speech and the features of Universal Dependencies: "NOUN", "Case=Acc"."""
    given = dict(each.partition("=")[::2] for each in features.split("|") if "=" in each)
    word_class = given.pop("UPosTag", word_class)  # where ParlaMint's files keep it
    known = [
        " or ".join(names.get(value, f"{feature}={value}") for value in given[feature].split(","))
        for feature, names in _UNIVERSAL_FEATURES.items()
        if feature in given
    ]
    others = [f"{name}={value}" for name, value in given.items() if name not in _UNIVERSAL_FEATURES]
    unread = "" if "=" in features else features.strip("_")
    kind = _UNIVERSAL_CLASSES.get(word_class, word_class.strip("_"))
    return ", ".join(filter(None, [kind, " ".join(known), *others, unread]))


@lru_cache(maxsize=1 << 14)
def describe_morpheus(word_class: str, features: str, remarks: str) -> str:
    """Morpheus's abbreviations: "verb", "pres ind act 3rd sg", "attic epic"."""
    kind = "verb" if word_class == "part" else _MORPHEUS.get(word_class, word_class)
    named = [
        " or ".join(_MORPHEUS.get(value, value) for value in feature.split("/"))
        for feature in features.split()
    ]
    if word_class == "part" and "participle" not in named:
        named.append("participle")
    noted = ", ".join(_MORPHEUS.get(each, each.replace("_", " ")) for each in remarks.split())
    return " ".join(filter(None, [describe(kind, named), noted and f"({noted})"]))
