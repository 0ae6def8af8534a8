"""The source's own spellings of words that an editor has regularised or corrected.

Each is indexed at the position of the word that is read, so a phrase may mix the two.
"""

from collections.abc import Iterator
from difflib import SequenceMatcher

from dl.language import folding
from dl.language.words import Form, language_of, words_of
from dl.library.search.tokenized_text import TokenizedText
from dl.model.spans import Span


def source_spellings(tokenized: TokenizedText) -> list[tuple[int, Form]]:
    """Pairs of a word's position and another form that the source has there, in order."""
    found = []
    for span, source in _source_texts(tokenized):
        first = int(tokenized.ends.searchsorted(span.start, "right"))
        end = int(tokenized.starts.searchsorted(span.end))
        read = list(map(tokenized.form, tokenized.numbers[first:end].tolist()))
        for at, written in _aligned([form.text for form in read], words_of(source)):
            if written != read[at].text:
                found.append((first + at, Form(language_of(written, read[at].language), written)))
    return found


def _source_texts(tokenized: TokenizedText) -> list[tuple[Span, str]]:
    """Whole words of the text, with the source's text of them. A choice may be of one letter."""
    text = tokenized.text
    found: list[tuple[Span, str]] = []
    done = 0
    for span, source in tokenized.source_texts():
        if span.start < done:  # a choice around another
            continue
        start = _word_border(text, span.start, -1)
        end = _word_border(text, span.end, 1)
        before = text[start : span.start]
        if found and start < found[-1][0].end:
            (start, previous_end), previous = found.pop()
            before = previous[: len(previous) - (previous_end - done)] + text[done : span.start]
        found.append((Span(start, end), before + source + text[span.end : end]))
        done = span.end
    return found


def _word_border(text: str, at: int, step: int) -> int:
    """The nearest position that has white space before it (-1) or after it (1), or is far off."""
    for border in range(at, at + step * 40, step):
        beside = text[max(border - 1, 0) : border] if step < 0 else text[border : border + 1]
        if not beside.strip():
            break
    return border


def _aligned(read: list[str], written: list[str]) -> Iterator[tuple[int, str]]:
    """Each written word, with the index of the word that is read in its place."""
    if len(read) == len(written):
        yield from enumerate(written)
    elif read:
        read_keys = folding.map_words(folding.index_key, read)
        matcher = SequenceMatcher(None, read_keys, folding.map_words(folding.index_key, written))
        for _, start, end, first, last in matcher.get_opcodes():
            for nth, word in enumerate(written[first:last]):
                yield min(start + nth * (end - start) // (last - first), len(read) - 1), word
