"""One lemma for each of very many forms, for counting.

The Latin lexicon is too slow for a corpus's whole vocabulary, so only the word lists stand in for
what documents and tables do not give.
"""

from collections.abc import Collection, Iterator, Sequence

from dl.language import folding
from dl.language.lemmas import SOURCE, SUFFIXES, lemmas_of
from dl.library.context import LibraryContext
from dl.library.search import lexicons
from dl.library.search.analyses import given_analyses, given_form_keys
from dl.model.words import Analysis
from dl.store.forms import FormRow, Forms


def quick_analyses(library: LibraryContext, rows: Sequence[FormRow]) -> list[list[Analysis]]:
    """Like `analyses_of`, without the Latin lexicon."""
    return [
        given or [Analysis(e, "", SOURCE) for e in lexicons.listed_lemmas(row.text, row.language)]
        for row, given in zip(rows, given_analyses(library, rows), strict=True)
    ]


def forms_with_lemmas(
    library: LibraryContext, lemma_keys: Collection[str], language: str
) -> Iterator[tuple[FormRow, str]]:
    """The forms that may have a lemma with one of these keys, each with its first lemma."""
    forms = Forms(library.database)
    listed = lexicons.listed_forms(lemma_keys, language)
    keys = given_form_keys(library, lemma_keys)
    keys.update(folding.map_words(folding.index_key, list(listed)))
    rows = [row for row in forms.with_keys(keys) if row.language == language]
    suffixes = SUFFIXES.get(language, ())
    rows += (
        row
        for row in forms.ending_in(language, suffixes)
        if row.key not in keys and any(row.key.removesuffix(each) in keys for each in suffixes)
    )
    for row, given in zip(rows, given_analyses(library, rows), strict=True):
        if given:
            yield row, given[0].lemma
        else:
            yield row, listed.get(row.text) or [*lemmas_of(row.text, language, listed), row.text][0]
