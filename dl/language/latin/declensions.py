"""Parses of the nouns and adjectives that Whitaker lacks, from their endings alone."""

from collections.abc import Iterator

_THIRD = "is gen. sg., i dat. sg., em acc. sg., a acc. sg., e abl. sg., es nom. pl., es acc. pl."
DECLENSIONS = {
    "a": "a nom. sg., a abl. sg., ae gen. sg., ae dat. sg., am acc. sg., an acc. sg., ae nom. pl.,"
    " arum gen. pl., is abl. pl., as acc. pl.",
    "ae": "ae nom. pl., arum gen. pl., is dat. pl., is abl. pl., as acc. pl.",
    "as": "as nom. sg., ae gen. sg., ae dat. sg., am acc. sg., an acc. sg., a abl. sg., a voc. sg.",
    "e": "e nom. sg., es gen. sg., ae dat. sg., en acc. sg., e abl. sg.",
    "es": "es nom. sg., ae gen. sg., en acc. sg., " + _THIRD,
    "us": "us nom. sg., i gen. sg., o dat. sg., um acc. sg., o abl. sg., e voc. sg., i nom. pl.,"
    " orum gen. pl., is dat. pl., is abl. pl., os acc. pl., a nom. sg. f., a abl. sg. f.,"
    " a nom. pl. n., a acc. pl. n., ae gen. sg. f., ae dat. sg. f., ae nom. pl. f.,"
    " am acc. sg. f., arum gen. pl. f., as acc. pl. f.",
    "os": "os nom. sg., i gen. sg., o dat. sg., on acc. sg., um acc. sg., o abl. sg.",
    "um": "um nom. sg., um acc. sg., i gen. sg., o dat. sg., o abl. sg.",
    "i": "i nom. pl., orum gen. pl., is dat. pl., is abl. pl., os acc. pl.",
}
"""The endings of the words that the lexicon lacks, most of them names, by the lemma's ending."""
_ABBREVIATIONS = {
    **{"nom.": "nominative", "gen.": "genitive", "dat.": "dative", "acc.": "accusative"},
    **{"abl.": "ablative", "voc.": "vocative", "sg.": "singular", "pl.": "plural"},
    **{"f.": "feminine", "n.": "neuter"},
}


def regular_parses(form: str, lemma: str) -> list[str]:
    """The parses of a form whose lemma's ending shows its declension. Both are keys."""
    for lemma_ending, declension in DECLENSIONS.items():
        stem = lemma.removesuffix(lemma_ending)
        if stem != lemma and (found := [p for e, p in declined(declension) if form == stem + e]):
            return found
    return []


def third_parses(form: str, lemma: str) -> list[str]:
    """The parses of a name of the third declension, whose stem the lemma hides: Arcas, Arcadis."""
    if lemma.endswith(("a", "us", "um")) or form.endswith("ue") or form[:2] != lemma[:2]:
        return []
    if form == lemma:
        return ["nominative singular"]
    plural = "um gen. pl., ibus dat. pl., ibus abl. pl., as acc. pl."
    third = declined(f"{_THIRD}, os gen. sg., {plural}")
    return [parse for ending, parse in third if form.endswith(ending)]


def declined(declension: str) -> Iterator[tuple[str, str]]:
    """Each ending of one of the tables above, with its parse."""
    for entry in declension.split(", "):
        ending, *features = entry.split()
        yield ending, " ".join(_ABBREVIATIONS[each] for each in features)
