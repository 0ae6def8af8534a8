"""A word's analyses as lines of text, for a terminal."""

from collections.abc import Iterator

from dl.library.words import lewis_short
from dl.library.words.dictionary import DictionaryEntry
from dl.library.words.study import Lemma, WordStudy
from dl.library.words.usage import Usage


def study_lines(study: WordStudy) -> Iterator[str]:
    """The word, and under it each lemma with its parses and definitions."""
    remark = "" if study.lemmas or study.originals else ": no analysis"
    yield f"{study.word} ({_count(study.usage)}){remark}"
    yield from (f"  {_definition(entry)}" for entry in study.entries)
    for original in study.originals:
        yield f"  {original.number} {original.lemma}".rstrip() + f" ({_count(original.usage)})"
        yield from (f"    {_definition(entry)}" for entry in original.entries)
    for lemma in study.lemmas:
        yield f"  {lemma.lemma} ({_count(lemma.usage)}){', unlikely' if lemma.is_unlikely else ''}"
        yield from (f"    {line}" for line in _lemma_lines(lemma))


def _lemma_lines(lemma: Lemma) -> Iterator[str]:
    for analyses in lemma.homonyms:
        if title := ": ".join(filter(None, [analyses[0].heading, analyses[0].meaning])):
            yield title
        yield from (f"{each.description or 'lemma only'} [{each.source}]" for each in analyses)
    yield from map(_definition, lemma.entries)
    for each in lemma.articles:
        yield f"{each.brief and f'“{each.brief}” '}[{lewis_short.citation_of(each)}]"


def _definition(entry: DictionaryEntry) -> str:
    return f"“{entry.brief}” [{entry.selection.version.id}]"


def _count(usage: Usage) -> str:
    total = f"{usage.once_per_work}×"
    if usage.frequency != usage.once_per_work:
        total += f" in one edition of each work, {usage.frequency}× in all editions"
    return total if usage.here is None else f"{usage.here}× in this version; {total}"
