"""What a document says of its own words: lemmas, parses and Strong's numbers."""

from collections.abc import Iterator
from functools import cache

from dl.language.parse_codes import describe_codes
from dl.language.strong import lemmas_beside_numbers, strong_numbers
from dl.model.spans import Span
from dl.model.words import WordTag
from dl.structure.units.document import Document


def word_tags(document: Document) -> Iterator[tuple[Span, tuple[WordTag, ...]]]:
    """The span of each element that `[words]` matches, with its tags: one for each lemma."""
    rule = document.mapping.words
    fields = (rule.lemma, rule.pos, rule.morph, rule.strong)
    tags_of = cache(_tags)
    for element in document.select(rule.match):
        lemma, pos, morph, strong = (document.tree.first_string(f, element) for f in fields)
        letter = next(filter(str.isalpha, "".join(element.itertext())), "") if strong else ""
        if tags := tags_of(lemma, pos, morph, strong, letter):
            yield Span(*document.offsets.span(element)), tags


def _tags(lemma: str, pos: str, morph: str, strong: str, letter: str) -> tuple[WordTag, ...]:
    """`letter` is the word's first. One value may hold both lemmas and numbers, as in OSIS."""
    numbers = strong_numbers(strong, letter)
    lemmas = lemmas_beside_numbers(lemma) if lemma == strong else [lemma] * bool(lemma)
    count = max(len(lemmas), len(numbers), bool(pos or morph))
    codes = morph.split()
    if count == 1 or len(codes) != count:
        codes = [morph] * count
    if lemmas and numbers and len(lemmas) != len(numbers):  # which goes with which is not said
        described = describe_codes(pos, morph)
        return (
            *(WordTag(each, described, "") for each in lemmas),
            *(WordTag("", described, each) for each in numbers),
        )
    return tuple(
        WordTag(
            lemmas[at] if lemmas else "",
            describe_codes(pos, codes[at]),
            numbers[at] if numbers else "",
        )
        for at in range(count)
    )
