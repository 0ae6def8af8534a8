"""Tables of parses in plain text: MorphGNT and CoNLL-U. Perseus's are in `perseus_parses`."""

import re
from collections.abc import Iterator
from functools import cache

from dl.language.morphology import code_table
from dl.language.parse_codes import describe_universal
from dl.language.perseus_parses import DIOGENES_LINE, read_diogenes
from dl.model.errors import DocumentError
from dl.model.words import Parse

_MORPHGNT_CLASSES = code_table(
    "A- adjective, C- conjunction, D- adverb, I- interjection, N- noun, P- preposition,"
    " RA definite article, RD demonstrative pronoun, RI interrogative or indefinite pronoun,"
    " RP personal pronoun, RR relative pronoun, V- verb, X- particle"
)
_MORPHGNT_PLACES = (
    code_table("1 1st person, 2 2nd person, 3 3rd person"),
    code_table("P present, I imperfect, F future, A aorist, X perfect, Y pluperfect"),
    code_table("A active, M middle, P passive"),
    code_table("I indicative, D imperative, S subjunctive, O optative, N infinitive, P participle"),
    code_table("N nominative, G genitive, D dative, A accusative, V vocative"),
    code_table("S singular, P plural"),
    code_table("M masculine, F feminine, N neuter"),
    code_table("C comparative, S superlative"),
)
_MORPHGNT_LINE = re.compile(r"[0-9]{5,6}\s+\S\S\s+\S{8}\s")
_CONLLU_ID = re.compile(r"([0-9]+)(?:-([0-9]+)|(\.[0-9]+))?")


def read_parses(text: str, name: str) -> Iterator[Parse]:
    """Yield a parse for each word of a MorphGNT, CoNLL-U or Diogenes file."""
    lines = [
        (number, line.strip())
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip() and not line.lstrip().startswith("#")
    ]
    if lines and DIOGENES_LINE.match(lines[0][1]):
        return read_diogenes(lines, name)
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
                description = describe_universal(cells[3], cells[5])
                yield from (Parse(f, cells[2], description) for f in (cells[1], whole) if f)
            whole = whole if int(word[1]) < until else ""
