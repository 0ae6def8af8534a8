"""The lemmas of a passage or a work, with their counts and meanings."""

from collections import Counter
from dataclasses import dataclass, field

from dl.language import folding
from dl.language.words import SEPARATOR, Form
from dl.library.context import LibraryContext
from dl.library.lookup.fragments import tokens_of
from dl.library.lookup.selection import Selection, Stretch
from dl.library.search.analyses import analyses_of, form_rows, likely_lemmas
from dl.library.search.bulk_lemmas import quick_analyses
from dl.library.search.tagged_words import numbers_in
from dl.library.search.tokenized_text import TokenizedText
from dl.library.words.dictionary import entries_of
from dl.model.errors import RequestError
from dl.model.words import Analysis
from dl.store.blocks import Blocks
from dl.store.tagged_words import TaggedWords

MAX_CHARACTERS = 10_000_000
_MAX_ANALYSED_FORMS = 12_000
"""Rarer forms get their lemmas from the word lists, so that a long work is listed in seconds."""


@dataclass
class VocabularyItem:
    """A lemma, with the counts of its forms in a passage."""

    lemma: str
    language: str
    source: str
    """Of its analysis; empty for a form that has none."""
    forms: Counter[str] = field(default_factory=Counter)
    rivals: dict[str, None] = field(default_factory=dict)
    """Other lemmas that some of its forms may belong to."""
    brief: str = ""

    @property
    def count(self) -> int:
        return self.forms.total()


def vocabulary(
    library: LibraryContext, selections: list[Selection], alphabetical: bool = False
) -> list[VocabularyItem]:
    """The passages' lemmas, the commonest first. A form counts for its own or likeliest lemma."""
    counted = _count_forms(library, selections).most_common()
    items = dict[tuple[str, str], VocabularyItem]()
    rows = form_rows(library, [form for (form, _), _ in counted])
    analysed = analyses_of(library, rows[:_MAX_ANALYSED_FORMS])
    analysed += quick_analyses(library, rows[_MAX_ANALYSED_FORMS:])
    for ((form, own_lemma), count), analyses in zip(counted, analysed, strict=True):
        analyses = [each for each in analyses if each.lemma == own_lemma] or analyses
        first = analyses[0] if analyses else Analysis(form.text, "", "")
        lemma = first.lemma
        group = form.language, folding.spelling(lemma, form.language)
        item = items.setdefault(group, VocabularyItem(lemma, form.language, first.source))
        item.brief = item.brief or _meaning(analyses, lemma)
        item.forms[form.text] += count
        item.rivals |= {each: None for each in likely_lemmas(analyses) if each != lemma}
    for language in {item.language for item in items.values()}:
        own = [item for item in items.values() if item.language == language]
        entries = entries_of(library, [item.lemma for item in own], language)
        for item in own:
            item.brief = next((entry.brief for entry in entries[item.lemma]), item.brief)
    return sorted(
        items.values(),
        key=lambda item: (0 if alphabetical else -item.count, folding.index_key(item.lemma)),
    )


def _meaning(analyses: list[Analysis], lemma: str) -> str:
    return next((each.meaning for each in analyses if each.lemma == lemma and each.meaning), "")


def stretches_to_read(selections: list[Selection]) -> list[Stretch]:
    """The selections' stretches. Raises RequestError if they are too long to read at once."""
    stretches = [stretch for selection in selections for stretch in selection.stretches]
    if sum(each.end.char - each.start.char for each in stretches) > MAX_CHARACTERS:
        raise RequestError(
            f"this has more than {MAX_CHARACTERS:,} characters; ask for a part of it"
        )
    return stretches


def _count_forms(library: LibraryContext, selections: list[Selection]) -> Counter[tuple[Form, str]]:
    """Counts each form under the lemma that the document gives it there, or else under ""."""
    counted = Counter[tuple[Form, str]]()
    for stretch in stretches_to_read(selections):
        language = Blocks(library.database).language(stretch.part)
        tokenized = TokenizedText.of(tokens_of(library, stretch), language)
        lemmas = _own_lemmas(library, stretch, tokenized)
        words = zip(tokenized.numbers.tolist(), lemmas, strict=True)
        for (number, lemma), count in Counter(words).items():
            form = tokenized.form(number)
            if form.text != SEPARATOR and not form.text.isdigit():
                counted[form, lemma] += count
    return counted


def _own_lemmas(library: LibraryContext, stretch: Stretch, tokenized: TokenizedText) -> list[str]:
    """For each word, the first lemma that the document gives it, if any."""
    table = TaggedWords(library.database)
    by_offset: dict[int, str] = {}
    if table.has_any(stretch.part.id):
        forms = (row.id for row in form_rows(library, tokenized.forms))
        for row in reversed(table.of_forms(forms, stretch.part.id)):
            if row.tag.lemma:
                by_offset |= dict.fromkeys(numbers_in([row.offsets]).tolist(), row.tag.lemma)
    return [by_offset.get(offset, "") for offset in tokenized.offsets.tolist()]
