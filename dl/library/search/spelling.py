"""Other spellings of a query that found nothing."""

import re
from collections import defaultdict

from dl.language import folding
from dl.language.query import Word
from dl.library.context import LibraryContext
from dl.library.search.analyses import analyses_of
from dl.library.search.index import Index
from dl.library.search.vocabulary import near_spellings
from dl.store.forms import FormRow

_OFFERED = 3
_MOST_MENDED = 3
_WEIGHED = 60


def respelled(library: LibraryContext, index: Index, text: str, words: list[Word]) -> list[str]:
    """The query, with each word that the texts lack replaced by one that they have."""
    lacking = [
        word
        for word in dict.fromkeys(words)
        if not word.is_pattern and not len(index.blocks_of(word))
    ]
    if not 0 < len(lacking) <= _MOST_MENDED:
        return []
    choices = [_choices(library, index, word) for word in lacking]
    spellings = []
    for nth in range(_OFFERED if all(choices) else 0):
        spelled = text
        for word, own in zip(lacking, choices, strict=True):
            whole = rf"(?<!\w){re.escape(word.text)}(?![\w:])"
            spelled = re.sub(whole, own[min(nth, len(own) - 1)], spelled)
        spellings.append(spelled)
    return [each for each in dict.fromkeys(spellings) if each != text]


def _choices(library: LibraryContext, index: Index, word: Word) -> list[str]:
    """The nearest, and of those the commonest. For a lemma, the lemmas of those."""
    for rows in near_spellings(library, word.text):
        by_key = defaultdict(list)
        for row in rows:
            by_key[row.key].append(row)
        groups = list(by_key.values())[:_WEIGHED]
        weighed = [(len(index.holding(group)), _usual(group)) for group in groups]
        key = folding.key(word.text)
        weighed.sort(key=lambda pair: (pair[1].key != key, -pair[0]))
        if best := [row for weight, row in weighed if weight][:_OFFERED]:
            if not word.is_lemma:
                return [row.text for row in best]
            return [each.lemma for analyses in analyses_of(library, best) for each in analyses]
    return []


def _usual(rows: list[FormRow]) -> FormRow:
    return min(rows, key=lambda row: (not row.text.islower(), row.text.isupper(), row.id))
