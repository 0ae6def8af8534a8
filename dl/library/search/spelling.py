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

_MAX_SUGGESTIONS = 3
_MAX_MISSPELT_WORDS = 3
_MAX_CANDIDATES = 60


def spelling_suggestions(
    library: LibraryContext, index: Index, text: str, words: list[Word]
) -> list[str]:
    """Versions of a query in which each word that the texts lack is replaced by a similar one."""
    lacking = [
        word
        for word in dict.fromkeys(words)
        if not word.is_pattern and not len(index.blocks_of(word))
    ]
    if not 0 < len(lacking) <= _MAX_MISSPELT_WORDS:
        return []
    choices = [_replacements(library, index, word) for word in lacking]
    if not all(choices):
        return []
    spellings = []
    for nth in range(_MAX_SUGGESTIONS):
        spelled = text
        for word, own in zip(lacking, choices, strict=True):
            whole = rf"(?<!\w){re.escape(word.text)}(?![\w:])"
            spelled = re.sub(whole, own[min(nth, len(own) - 1)], spelled)
        spellings.append(spelled)
    return [each for each in dict.fromkeys(spellings) if each != text]


def _replacements(library: LibraryContext, index: Index, word: Word) -> list[str]:
    """The commonest of the nearest words; for a lemma, their lemmas."""
    for rows in near_spellings(library, word.text):
        by_key = defaultdict(list)
        for row in rows:
            by_key[row.key].append(row)
        groups = list(by_key.values())[:_MAX_CANDIDATES]
        weighed = [(len(index.blocks_with(group)), _usual_spelling(group)) for group in groups]
        key = folding.index_key(word.text)
        weighed.sort(key=lambda pair: (pair[1].key != key, -pair[0]))
        if best := [row for weight, row in weighed if weight][:_MAX_SUGGESTIONS]:
            if not word.is_lemma:
                return [row.text for row in best]
            return [each.lemma for analyses in analyses_of(library, best) for each in analyses]
    return []


def _usual_spelling(rows: list[FormRow]) -> FormRow:
    return min(rows, key=lambda row: (not row.text.islower(), row.text.isupper(), row.id))
